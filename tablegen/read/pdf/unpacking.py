"""Measures what a page unpacks to before pdfium loads it, since pdfium has no limits and cannot be interrupted."""

import io
import logging
import math
import re
from collections import Counter
from functools import cached_property
from pathlib import Path

from pypdf import PdfReader
from pypdf.errors import LimitReachedError
from pypdf.generic import ArrayObject, DictionaryObject, NameObject, StreamObject

from tablegen.errors import InputError
from tablegen.read import limits

# Without a handler, pypdf's remarks on harmless flaws of a file would reach the user's screen.
logging.getLogger("pypdf").addHandler(logging.NullHandler())

_CALL = re.compile(rb"(/[^\s/\[\]()<>]*)\s+Do\b")
_INLINE_PICTURE = re.compile(rb"BI\s*(/.{1,400}?)\sID\s", re.DOTALL)
_PICTURE_SIDE = re.compile(rb"/(?:W|H|Width|Height)\s+(\d{1,9})")
_STRING = re.compile(rb"\([^()]*\)|<[0-9A-Fa-f]+>")
_MOST_CHARACTER_BYTES = 8  # two bytes, each written as an octal escape
_FONT_PARTS = "/DescendantFonts", "/FontDescriptor", "/FontFile", "/FontFile2", "/FontFile3", "/ToUnicode"


class StreamGauge:
    """Checks the pages of one file against the limits. Each form and font is measured once."""

    def __init__(self, content: bytes, path: Path) -> None:
        self._content = content
        self._path = path
        self._form_sizes: dict[int, int] = {}
        self._font_parts: set[int] = set()

    @cached_property
    def _reader(self) -> PdfReader:
        return PdfReader(io.BytesIO(self._content))

    def check_page(self, number: int) -> int:
        """Returns the bytes of the page's drawing instructions, or 0 where they cannot be told."""
        size = 0
        try:
            page = self._reader.pages[number - 1]
            appearances = [form for note in _members(page, "/Annots") for form in _members(_entry(note, "/AP"), "/N")]
            size = self._drawing_size(_members(page, "/Contents"), _entry(page, "/Resources"))
            size += sum(self._form_size(form, None) for form in appearances)
            self._check(size)
        except InputError:
            raise
        except LimitReachedError:
            self._check(math.inf)
        except Exception:  # pypdf meets a damaged file with errors of every kind; pdfium mends or refuses it
            return 0
        return size

    def _check(self, size: float) -> None:
        limits.PAGE_CONTENT.check(size / limits.MEGABYTE, self._path)

    def _drawing_size(self, streams: list[object], resources: object) -> int:
        """Returns the bytes of drawing instructions, with those of a form counted each time that it is drawn."""
        if isinstance(fonts := _entry(resources, "/Font"), DictionaryObject):
            for font in fonts.values():
                self._unpack_font(font.get_object())
        size = 0
        for stream in streams:
            instructions = stream.get_data() if isinstance(stream, StreamObject) else b""
            size += len(instructions)
            self._check(size)
            self._check_contents(instructions)
            for name, calls in Counter(_CALL.findall(instructions)).items():
                drawn = _entry(_entry(resources, "/XObject"), NameObject.unnumber(name).decode(errors="replace"))
                if _entry(drawn, "/Subtype") == "/Image":
                    self._check_picture(drawn)
                else:
                    size += calls * self._form_size(drawn, resources)
        return size

    def _check_contents(self, instructions: bytes) -> None:
        """Checks the pictures that stand among the instructions, and the fewest characters that these can draw."""
        headers = _INLINE_PICTURE.findall(instructions)
        for header in headers:
            limits.PICTURE_PIXELS.check(math.prod(map(int, _PICTURE_SIDE.findall(header)[:2])), self._path)
        # The bytes of a picture may look like strings.
        if not headers and len(instructions) > _MOST_CHARACTER_BYTES * limits.PAGE_CHARACTERS.most:
            written = sum(len(string) - 2 for string in _STRING.findall(instructions))
            limits.PAGE_CHARACTERS.check(written / _MOST_CHARACTER_BYTES, self._path)

    def _form_size(self, form: object, outer_resources: object) -> int:
        if id(form) not in self._form_sizes:
            self._form_sizes[id(form)] = 0  # pdfium does not follow a form that draws itself
            self._form_sizes[id(form)] = self._drawing_size([form], _entry(form, "/Resources") or outer_resources)
        return self._form_sizes[id(form)]

    def _check_picture(self, picture: object) -> None:
        for part in (picture, _entry(picture, "/SMask"), _entry(picture, "/Mask")):
            width, height = _entry(part, "/Width"), _entry(part, "/Height")
            if isinstance(width, int | float) and isinstance(height, int | float):
                limits.PICTURE_PIXELS.check(width * height, self._path)

    def _unpack_font(self, part: object) -> None:
        """Unpacks the streams of a font, so that pypdf raises its error for one that has no reasonable end."""
        if id(part) not in self._font_parts:
            self._font_parts.add(id(part))
            if isinstance(part, StreamObject):
                part.get_data()
            for key in _FONT_PARTS:
                for inner in _members(part, key):
                    self._unpack_font(inner)


def _entry(dictionary: object, key: str) -> object:
    return dictionary[key] if isinstance(dictionary, DictionaryObject) and key in dictionary else None


def _members(dictionary: object, key: str) -> list[object]:
    """Returns the objects under a key that may hold one, an array of them, or none."""
    value = _entry(dictionary, key)
    if isinstance(value, ArrayObject):
        return [member.get_object() for member in value]
    return [] if value is None else [value]
