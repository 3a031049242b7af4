"""The ZIP archive of a Word file or a workbook."""

import io
from collections.abc import Mapping
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo


def undated_archive(contents: Mapping[str, bytes]) -> bytes:
    """Packs files without the time of day, so that two builds give the same bytes."""
    file = io.BytesIO()
    with ZipFile(file, "w") as archive:
        for name, content in contents.items():
            archive.writestr(ZipInfo(name), content, ZIP_DEFLATED)
    return file.getvalue()
