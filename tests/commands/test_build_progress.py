"""What a build tells the bar."""

import pytest
from helpers import SMALL, write_catalog

from tablegen.api.build import BuildOptions, build_catalogs


@pytest.mark.parametrize("parallel", [False, True])
def test_the_bar_moves_within_each_catalog_and_never_back(tmp_path, parallel):
    catalogs, told = [write_catalog(tmp_path / name, SMALL) for name in ("one", "two")], []
    options = BuildOptions(tmp_path / "out", "xlsx,csv", None, None, (), None, values=False)
    build_catalogs(catalogs, options, lambda task, done, total: told.append((task, done / total)), parallel=parallel)
    tasks, shares = zip(*told, strict=True)
    assert {f"{name}: {stage}" for name in ("one", "two") for stage in ("computing", "workbook")} <= set(tasks)
    assert list(shares) == sorted(shares) and shares[0] == 0 and 0.9 < shares[-1] <= 1
