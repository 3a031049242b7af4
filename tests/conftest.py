import signal
from functools import cache
from pathlib import Path

import pytest
import wine  # noqa: F401 (before anything asks for the platform)
from helpers import SMALL, write_catalog
from hypothesis import settings

import tablegen

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """Reference data of other publishers, which lies beside the checkout and is not part of it."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "outside").is_dir():
        pytest.skip("the folder of outside reference data is absent")
    return folder


@pytest.fixture
def ctrl_c():
    """Tests that a shell runs in the background would ignore it, and so would the processes that they start."""
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, earlier)


@pytest.fixture
def small(tmp_path):
    """A catalog of three screws, with its print."""
    return write_catalog(tmp_path / "small", SMALL)


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The folder of a bundled catalog's output, built once."""

    @cache
    def folder(name, lang):
        output = tmp_path_factory.mktemp("built")
        tablegen.build(name, output=output, lang=lang)
        return output / name

    return lambda name, lang="en": folder(name, lang)
