"""Turns the colours of a PDF that Typst has written into CMYK."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache

from pypdf.generic import (
    ArrayObject,
    BooleanObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    NumberObject,
    PdfObject,
    StreamObject,
)

from tablegen.render.inks import BLACK, Inks, Light, inks_for

CMYK = NameObject("/DeviceCMYK")
# Strings are matched only to pass over them. Parsing the stream into operations would take seconds.
_COLOUR = re.compile(
    rb"\((?:\\.|[^\\()]|\((?:\\.|[^\\()])*\))*\)"
    rb"|/\w+ (?:cs|CS)\s+(?P<values>(?:[\d.]+\s+)+)(?P<operator>scn|SCN)(?P<text>(?=\s+BT))?",
    re.DOTALL,
)
_OVERPRINT = "/Overprint"
_STRAIGHT, _STITCHED = 2, 3  # types of a gradient's function


def entry(holder: DictionaryObject, key: str) -> DictionaryObject:
    """Gives the dictionary under a key, which is added if it is missing."""
    found = holder.setdefault(NameObject(key), DictionaryObject()).get_object()
    assert isinstance(found, DictionaryObject)
    return found


def numbers(values: Iterable[float]) -> ArrayObject:
    return ArrayObject(FloatObject(round(value, 4)) for value in values)


def content_of(page: DictionaryObject) -> StreamObject:
    stream = page["/Contents"]
    assert isinstance(stream, StreamObject)
    return stream


class Separator:
    """Changes pages in place. Pictures made of pixels stay as they are."""

    def __init__(self, known: Mapping[Light, Inks]) -> None:
        self.leaves_rgb = False
        self._inks = cache(lambda light: inks_for(light, known))
        self._seen: set[int] = set()

    def separate(self, page: DictionaryObject) -> None:
        # Without this, a viewer may blend what is translucent in RGB.
        entry(page, "/Group").update({NameObject("/S"): NameObject("/Transparency"), NameObject("/CS"): CMYK})
        self._drawing(content_of(page), entry(page, "/Resources"))

    def _drawing(self, stream: StreamObject, resources: DictionaryObject) -> None:
        stream.set_data(_COLOUR.sub(self._operation, stream.get_data()))
        resources.pop("/ColorSpace", None)
        overprint = {NameObject(key): BooleanObject(True) for key in ("/op", "/OP")}
        entry(entry(resources, "/ExtGState"), _OVERPRINT).update({**overprint, NameObject("/OPM"): NumberObject(1)})
        for item in self._unseen(resources):
            if isinstance(item, StreamObject) and "/BBox" in item:  # a form, or the tile of a pattern
                if "/Group" in item:
                    entry(item, "/Group")[NameObject("/CS")] = CMYK
                self._drawing(item, entry(item, "/Resources"))
            elif item.get("/Subtype") == "/Image":
                self.leaves_rgb |= _channels(item["/ColorSpace"]) == 3
            else:
                self._gradient(entry(item, "/Shading") if "/Shading" in item else item)

    def _unseen(self, resources: DictionaryObject) -> Iterator[DictionaryObject]:
        for kind in filter(resources.__contains__, ("/XObject", "/Pattern", "/Shading")):
            for name in entry(resources, kind):
                item = entry(entry(resources, kind), name)
                if id(item) not in self._seen:
                    self._seen.add(id(item))
                    yield item

    def _operation(self, found: re.Match[bytes]) -> bytes:
        if not found["operator"]:
            return found[0]
        inks = self._separated([float(value) for value in found["values"].split()])
        operation = " ".join(f"{ink:g}" for ink in inks) + (" k" if found["operator"] == b"scn" else " K")
        # Black text that knocked out the tint under it would get white edges wherever the plates slip.
        overprints = inks == BLACK and found["text"] is not None
        return (f"{_OVERPRINT} gs " * overprints + " " + operation).encode()

    def _separated(self, values: list[float]) -> Inks:
        if len(values) == len(BLACK):
            return tuple(values)
        return self._inks(tuple(round(255 * value) for value in values * (3 // len(values))))

    def _gradient(self, shading: DictionaryObject) -> None:
        functions = list(_functions(entry(shading, "/Function")))
        if any(function["/FunctionType"] not in (_STRAIGHT, _STITCHED) for function in functions):
            self.leaves_rgb = True
            return
        shading[NameObject("/ColorSpace")] = CMYK
        for function in functions:
            function.pop("/Range", None)
            for end in filter(function.__contains__, ("/C0", "/C1")):
                function[NameObject(end)] = numbers(self._separated(list(map(float, function.get(end, ())))))


def _functions(function: DictionaryObject) -> Iterator[DictionaryObject]:
    yield function
    for inner in function.get("/Functions", ()):
        yield from _functions(inner.get_object())


def _channels(space: PdfObject) -> int:
    if isinstance(space, ArrayObject) and space[0] == "/ICCBased":
        return int(space[1].get_object()["/N"])
    return {"/DeviceGray": 1, CMYK: 4}.get(str(space), 3)
