"""Excel's notes on cells: their text in one part, and their boxes in a drawing of the old VML kind."""

import re
from collections.abc import Sequence

from openpyxl.utils import coordinate_to_tuple

from tablegen.read.grid import MARK_AUTHOR
from tablegen.render.marking.marks import Mark
from tablegen.render.marking.parts import RELATIONS, Parts, add, add_text, child, children, relations_namespace
from tablegen.render.xml_text import without_controls

_TYPE = "application/vnd.openxmlformats-officedocument"
_NO_NOTES = '<comments xmlns="{}"><authors/><commentList/></comments>'
_AFTER_RUNS = ("rPh", "phoneticPr")
_AFTER_DRAWING = ("legacyDrawingHF", "drawingHF", "picture", "oleObjects", "controls", "webPublishItems")
_LAST_IN_SHEET = (*_AFTER_DRAWING, "tableParts", "extLst")
_NO_BOXES = """<xml xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office"
 xmlns:x="urn:schemas-microsoft-com:office:excel">
<o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data="{}"/></o:shapelayout>
<v:shapetype id="_x0000_t202" coordsize="21600,21600" o:spt="202" path="m,l,21600r21600,l21600,xe">
<v:stroke joinstyle="miter"/><v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype>
</xml>"""
# Each box declares its prefixes, because a drawing that another program wrote may have chosen others.
_BOX = """<v:shape xmlns:v="urn:schemas-microsoft-com:vml" xmlns:x="urn:schemas-microsoft-com:office:excel"
 id="_x0000_s{id}" type="#_x0000_t202" fillcolor="#ffffe1"
 style="position:absolute;width:290pt;height:{height}pt;z-index:1;visibility:hidden">
<v:fill color2="#ffffe1"/><v:shadow on="t" color="black" obscured="t"/><v:textbox/>
<x:ClientData ObjectType="Note"><x:MoveWithCells/><x:SizeWithCells/>
<x:Anchor>{left}, 15, {row}, 2, {right}, 15, {bottom}, 2</x:Anchor>
<x:AutoFill>False</x:AutoFill><x:Row>{row}</x:Row><x:Column>{column}</x:Column></x:ClientData></v:shape>
"""
_IDS_PER_BLOCK = 1024
_LINE_LENGTH, _LINE_POINTS = 50, 14


def add_notes(parts: Parts, sheet: str, marks: Sequence[Mark]) -> None:
    """Adds the marks as notes. A note that a cell has already is kept, and ours goes beneath it."""
    root = parts.root(parts.linked(sheet, "Type", "comments") or _create_notes(parts, sheet))
    authors, notes = child(root, "authors", ["commentList", "extLst"]), child(root, "commentList", ["extLst"])
    author = len(children(authors, "author"))
    add_text(authors, "author", MARK_AUTHOR)
    earlier = {note.getAttribute("ref"): children(note, "text")[0] for note in children(notes, "comment")}
    for mark in marks:
        address = mark.entry.coordinate
        text = earlier.get(address) or add(add(notes, "comment", ref=address, authorId=author), "text")
        words = "\n\n" * (address in earlier) + without_controls(mark.comment)
        for plain in children(text, "t"):  # programs show either the plain text or the runs
            add(text, "r", ("r", *_AFTER_RUNS)).appendChild(plain)
        add_text(add(text, "r", _AFTER_RUNS), "t", words).setAttribute("xml:space", "preserve")
    _add_boxes(parts, sheet, [mark for mark in marks if mark.entry.coordinate not in earlier])


def _create_notes(parts: Parts, sheet: str) -> str:
    root = parts.root(sheet)
    relation, content = f"{relations_namespace(root)}/comments", _NO_NOTES.format(root.namespaceURI).encode()
    return parts.create(sheet, relation, "xl/comments{}.xml", f"{_TYPE}.spreadsheetml.comments+xml", content)[0]


def _add_boxes(parts: Parts, sheet: str, marks: Sequence[Mark]) -> None:
    drawings = b"".join(content for name, content in parts.contents.items() if name.endswith(".vml"))
    block = max(map(int, re.findall(rb"_x0000_s(\d+)", drawings)), default=0) // _IDS_PER_BLOCK + 1
    root = parts.root(sheet)
    references = (pair for drawing in children(root, "legacyDrawing") for pair in drawing.attributes.items())
    ids = [value for key, value in references if key.endswith(":id")]
    name = parts.linked(sheet, "Id", ids[0]) if ids else None
    if name is None:
        blocks = ",".join(map(str, range(block, block + len(marks) // _IDS_PER_BLOCK + 1)))
        content = _NO_BOXES.format(blocks).encode()
        relation = f"{RELATIONS}/vmlDrawing"  # Strict Open XML has none of its own
        name, link = parts.create(sheet, relation, "xl/drawings/vmlDrawing{}.vml", f"{_TYPE}.vmlDrawing", content)
        add(root, "legacyDrawing", _LAST_IN_SHEET, **{"xmlns:r": relations_namespace(root), "r:id": link})
    boxes = "".join(_box(mark, number) for number, mark in enumerate(marks, block * _IDS_PER_BLOCK + 1))
    # Excel's own drawings are not always well-formed, so this one is edited as text.
    start, end, rest = parts.contents[name].rpartition(b"</xml>")
    parts.contents[name] = start + boxes.encode() + end + rest


def _box(mark: Mark, number: int) -> str:
    row, column = (index - 1 for index in coordinate_to_tuple(mark.entry.coordinate))
    lines = 1 + sum(len(line) // _LINE_LENGTH + 1 for line in mark.comment.splitlines())
    corners = {"left": column + 1, "right": column + 7, "bottom": row + lines}
    return _BOX.format(id=number, height=lines * _LINE_POINTS, row=row, column=column, **corners)
