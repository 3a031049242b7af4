"""tablegen new"""

from pathlib import Path

from tablegen.api import File
from tablegen.api.output import write_files
from tablegen.catalog.definitions import STANDARD
from tablegen.catalog.targets import find_target
from tablegen.errors import InputError, Place
from tablegen.tomlfile import inside


def new(folder: File, *, source: File | None = None) -> Path:
    """Starts a catalog: a small template, or a copy of `source`. It never overwrites."""
    start_catalog(Path(folder), source)
    return Path(folder)


def start_catalog(folder: Path, source: File | None) -> list[Path]:
    if folder.exists() and not (folder.is_dir() and not any(folder.iterdir())):
        raise InputError(
            "This already exists, and nothing is overwritten.", "Name a new or empty folder.", Place(folder)
        )
    origin, tables = (STANDARD / "starters" / "screws", ()) if source is None else find_target(source)
    if tables:
        raise InputError("--from copies a whole catalog.", f"Write --from {origin.name}.")
    paths = [path for path in sorted(origin.rglob("*")) if path.is_file()]
    visible = [
        path for path in paths if not any(part.startswith((".", "~$")) for part in path.relative_to(origin).parts)
    ]
    return write_files({folder / path.relative_to(origin): inside(origin, path).read_bytes() for path in visible})
