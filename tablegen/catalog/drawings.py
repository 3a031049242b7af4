"""Reads the drawings that a user gives for products."""

import io
import re
from base64 import b64encode
from pathlib import Path
from typing import NamedTuple

from tablegen.catalog.fields import Named
from tablegen.catalog.schema import LOGO_SUFFIXES, About
from tablegen.errors import InputError
from tablegen.tomlfile import inside

_MOST_BYTES = 5_000_000  # each drawing is copied into every output
_NUMBER = re.compile(r"-?\d*\.?\d+(?:e[-+]?\d+)?")
_SVG = "{http://www.w3.org/2000/svg}"
_EXPORT = "Export it again as SVG, PNG or JPEG, in one file that links to no other."


class OwnDrawing(NamedTuple):
    svg: str
    aspect: float  # width by height


def own_drawings(about: About, folder: Path) -> dict[str, OwnDrawing]:
    return {entry.drawing.text: _read(entry.drawing, folder) for entry in about.product if entry.drawing}


def _read(named: Named, folder: Path) -> OwnDrawing:
    path = inside(folder, folder / named.text.replace("\\", "/"), named.place)
    if not path.is_file() or path.suffix.lower() not in LOGO_SUFFIXES:
        problem = f"'{named.text}' is not a file here, or of the wrong kind."
        raise InputError(problem, f"Give a {', '.join(LOGO_SUFFIXES)} file.", named.place)
    if path.stat().st_size > _MOST_BYTES:
        raise InputError(f"'{named.text}' is larger than {_MOST_BYTES // 10**6} MB.", "Export it smaller.", named.place)
    try:
        drawing = (_svg if path.suffix.lower() == ".svg" else _picture)(path.read_bytes())
    except (OSError, SyntaxError, ValueError, LookupError, ZeroDivisionError, RecursionError):
        drawing = None
    if not (drawing and drawing.aspect > 0):
        raise InputError(f"'{named.text}' cannot be read as a drawing.", _EXPORT, named.place)
    return drawing


def _svg(content: bytes) -> OwnDrawing | None:
    """Keeps what is drawn, and drops what could run."""
    from xml.etree import ElementTree

    root = ElementTree.fromstring(content)
    for element in list(root.iter()):
        element[:] = [child for child in element if child.tag not in (f"{_SVG}script", f"{_SVG}foreignObject")]
        is_link = element.tag == f"{_SVG}a"
        for key in [key for key in element.attrib if key.casefold().startswith("on") or (is_link and "href" in key)]:
            del element.attrib[key]
    links = (value for element in root.iter() for key, value in element.items() if "href" in key)
    if root.tag != f"{_SVG}svg" or not all(link.startswith(("#", "data:image/")) for link in links):
        return None
    *_, width, height = map(float, _NUMBER.findall(root.get("viewBox") or f"{root.get('width')} {root.get('height')}"))
    return OwnDrawing(ElementTree.tostring(root, encoding="unicode"), width / height)


def _picture(content: bytes) -> OwnDrawing | None:
    from PIL import Image

    try:
        with Image.open(io.BytesIO(content), formats=["PNG", "JPEG"]) as picture:
            picture.load()
    except Image.DecompressionBombError:
        return None
    size = f'width="{picture.width}" height="{picture.height}"'
    link = f"data:image/{'png' if picture.format == 'PNG' else 'jpeg'};base64,{b64encode(content).decode()}"
    return OwnDrawing(
        f'<svg xmlns="{_SVG[1:-1]}" {size}><image {size} href="{link}"/></svg>', picture.width / picture.height
    )
