"""The parts of a Word file, and the archive that holds them."""

import io
import re
from zipfile import ZipFile

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.package import OpcPackage
from docx.opc.packuri import PackURI
from docx.opc.part import Part as PackagePart
from docx.oxml.ns import nsdecls
from docx.oxml.shape import CT_Inline
from docx.shared import Mm
from lxml.etree import tostring

from tablegen.render.archive import undated_archive
from tablegen.render.png import pixels_of
from tablegen.render.theme import HOUSE_FONT, Theme, house_font
from tablegen.render.typesetting import logo_name, typeset
from tablegen.render.word.markup import run_of, tag
from tablegen.render.xml_text import escaped, without_controls

_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_WORD_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.{}+xml"
_RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/{}"
_ROOTS = {"header": "hdr", "footer": "ftr", "fontTable": "fonts"}  # where the root is not named as the part
_FONT_KEY = "7AB1E6E4-5C2D-4E0F-9B3A-1D8C6F2E4A90"  # any will do, and a fixed one keeps the bytes
_PPI = 400  # fine lines of a sketch need more than a photograph
_LOGO_MM = 7
_PLACEHOLDER = re.compile("\0(\\d+)\0")  # no text of a user's can hold this


class WordPackage:
    def __init__(self, theme: Theme) -> None:
        self._theme, self._package = theme, OpcPackage()
        self._document = self._part("/word/document.xml", CONTENT_TYPE.WML_DOCUMENT_MAIN)
        self._package.relate_to(self._document, RELATIONSHIP_TYPE.OFFICE_DOCUMENT)
        self._parts: dict[str, _LatePart] = {}
        self._shown: list[tuple[str, float, str]] = []
        self._drawings = 0

    def _part(self, name: str, content_type: str, content: bytes = b"") -> "_LatePart":
        part = _LatePart(PackURI(name), content_type)
        part.content = content
        return part

    def _word_part(self, kind: str) -> "_LatePart":
        return self._parts.setdefault(kind, self._part(f"/word/{kind}.xml", _WORD_TYPE.format(kind)))

    def add(self, kind: str, xml: str) -> str:
        """Adds the styles, the footer or the like, and gives the id by which the document refers to it."""
        self._word_part(kind).content = _rooted(_ROOTS.get(kind, kind), xml)
        return self._document.relate_to(self._word_part(kind), _RELATION.format(kind))

    def picture(self, svg: str, width: float, description: str) -> str:
        """Stands in for the run that shows an SVG, `width` mm wide. All are drawn at once, when the file is saved."""
        self._shown.append((svg, width, description))
        return f"\0{len(self._shown) - 1}\0"

    def _with_pictures(self, body: str) -> str:
        wanted = list(dict.fromkeys((svg, width) for svg, width, _ in self._shown))
        pages = typeset("pictures.typ", {"svgs": wanted, "logo": ""}, self._theme, "png", _PPI)
        parts = {
            key: self._part(f"/word/media/image{number}.png", CONTENT_TYPE.PNG, png)
            for number, (key, png) in enumerate(zip(wanted, pages if isinstance(pages, list) else [pages], strict=True))
        }

        def drawing(found: re.Match[str]) -> str:
            svg, width, description = self._shown[int(found[1])]
            return self._drawing(self._document, parts[svg, width], width, description)

        return _PLACEHOLDER.sub(drawing, body)

    def logo(self, description: str) -> str:
        """Gives the run that shows the theme's logo in the running head."""
        png = typeset("pictures.typ", {"svgs": [], "logo": logo_name(self._theme)}, self._theme, "png", _PPI)
        across, down = pixels_of(png)
        part, width = self._part("/word/media/logo.png", CONTENT_TYPE.PNG, png), _LOGO_MM * min(across / down, 6)
        return self._drawing(self._word_part("header"), part, width, description)

    def _drawing(self, holder: PackagePart, part: PackagePart, width: float, description: str) -> str:
        across, down = pixels_of(part.blob)
        size = Mm(width), Mm(width * down / across)
        self._drawings += 1
        relation = holder.relate_to(part, RELATIONSHIP_TYPE.IMAGE)
        inline = CT_Inline.new_pic_inline(self._drawings, relation, part.partname.filename, *size)
        inline.attrib.update({f"dist{side}": "0" for side in "TBLR"})  # or LibreOffice leaves a margin
        inline.docPr.set("descr", without_controls(description))
        return run_of(tag("drawing", tostring(inline, encoding="unicode")))

    def add_house_font(self) -> None:
        """Embeds the house font, whose licence allows that. A theme's own font is only named."""
        key, table, faces = bytes.fromhex(_FONT_KEY.replace("-", ""))[::-1], self._word_part("fontTable"), []
        for weight in ("Regular", "Bold"):
            font = house_font(weight).read_bytes()
            content = bytes(byte ^ mask for byte, mask in zip(font[:32], key * 2, strict=True)) + font[32:]
            kind = "application/vnd.openxmlformats-officedocument.obfuscatedFont"
            relation = table.relate_to(
                self._part(f"/word/fonts/{weight}.odttf", kind, content), _RELATION.format("font")
            )
            faces.append(f'<w:embed{weight} r:id="{relation}" w:fontKey="{{{_FONT_KEY}}}"/>')
        stand_in = tag("altName", val="Calibri") + tag("family", val="swiss")
        self.add("fontTable", tag("font", stand_in, *faces, name=HOUSE_FONT))

    def saved(self, body: str, title: str, language: str) -> bytes:
        self._document.content = _rooted("document", tag("body", self._with_pictures(body) if self._shown else body))
        about = f"<dc:title>{escaped(title)}</dc:title><dc:language>{language}</dc:language>"
        properties = f"{_DECLARATION}<cp:coreProperties {nsdecls('cp', 'dc')}>{about}</cp:coreProperties>"
        core = self._part("/docProps/core.xml", CONTENT_TYPE.OPC_CORE_PROPERTIES, properties.encode())
        self._package.relate_to(core, RELATIONSHIP_TYPE.CORE_PROPERTIES)
        file = io.BytesIO()
        self._package.save(file)
        with ZipFile(file) as dated:
            return undated_archive({name: dated.read(name) for name in dated.namelist()})


class _LatePart(PackagePart):
    """A part that others refer to before its content is made."""

    content = b""

    @property
    def blob(self) -> bytes:
        return self.content


def _rooted(root: str, xml: str) -> bytes:
    return f"{_DECLARATION}<w:{root} {nsdecls('w', 'r')}>{xml}</w:{root}>".encode()
