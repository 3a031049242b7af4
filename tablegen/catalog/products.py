"""Checks what catalog.toml says of products and their parameters, and reads the user's own drawings."""

import io
import re
from base64 import b64encode
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from tablegen.catalog.fields import Named
from tablegen.catalog.schema import LOGO_SUFFIXES, About, ProductEntry
from tablegen.catalog.specs import Spec
from tablegen.errors import InputError, Place, suggest
from tablegen.tomlfile import TomlFile, inside

_MOST_BYTES = 5_000_000  # each drawing is copied into every output
_NUMBER = re.compile(r"-?\d*\.?\d+(?:e[-+]?\d+)?")
_SVG = "{http://www.w3.org/2000/svg}"
_EXPORT = "Export it again as SVG, PNG or JPEG, in one file that links to no other."


class OwnDrawing(NamedTuple):
    svg: str
    aspect: float  # width by height


def require_known(named: Named, known: Collection[str], what: str) -> None:
    if named.text not in known:
        raise InputError(f"There is no {what} '{named.text}'.", suggest(named.text, known, 30), named.place)


def check_products(about: About, specs: Mapping[str, Spec], main: TomlFile, names: Collection[str]) -> None:
    """Refuses an entry that names what the catalog does not have. `names` are all that it gives a value."""
    for name in about.parameter:
        require_known(Named(name, main.place("parameter", name)), names, "column or input")
    for index, entry in enumerate(about.product):
        place = main.place("product", index)
        if entry.tables and (entry.spec or entry.rows):
            raise InputError("A product is found either by `tables`, or by `spec` and `rows`.", "Remove one.", place)
        if entry.spec:
            require_known(entry.spec, specs, "spec")
        for parameter in entry.parameters:
            require_known(parameter, names, "column or input")
        _check_rows(entry, [specs[entry.spec.text]] if entry.spec else specs.values(), place)


def _check_rows(entry: ProductEntry, specs: Collection[Spec], place: Place) -> None:
    for name, text in entry.rows.items():
        require_known(Named(name, place), {key for spec in specs for key in spec.key if key not in spec.numeric}, "key")
        texts = {row[name].key.casefold() for spec in specs if name in spec.key for row in spec.rows.values()}
        require_known(Named(text.casefold(), place), texts, f"row with {name} =")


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
    root = ElementTree.fromstring(content)
    for element in list(root.iter()):
        element[:] = [child for child in element if child.tag not in (f"{_SVG}script", f"{_SVG}foreignObject")]
        element.attrib = {key: value for key, value in element.items() if not key.casefold().startswith("on")}
    links = (value for each in root.iter() if each.tag != f"{_SVG}a" for key, value in each.items() if "href" in key)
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
