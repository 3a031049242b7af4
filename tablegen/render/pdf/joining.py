"""Lays the pages of several PDFs into the last pages of a frame, with their tags.

All are Typst's own, which writes each object by itself and in one spelling. So they are renumbered as text: parsing an
object for each cell would take more time and memory than setting it did.
"""

import re
import zlib
from collections.abc import Mapping, Sequence
from functools import reduce
from itertools import pairwise

_DEEPEST_BRACKETS = 8  # within a text
_STRING = reduce(
    lambda inner, _: rb"\((?:[^\\()]++|\\.|%b)*+\)" % inner, range(_DEEPEST_BRACKETS), rb"\((?:[^\\()]|\\.)*+\)"
)
# Texts are matched only to pass over them, but for the name of a table's header cell.
_NAMED = re.compile(rb"\(U(\d+x\d+y\d+)\)|%b|(\d+) 0 R" % _STRING, re.DOTALL)
_STREAM, _END_OF_STREAM = b"\nstream\n", b"\nendstream"


class _PdfObjects(dict[int, bytes]):
    """The objects of a PDF by their numbers."""

    def __init__(self, pdf: bytes) -> None:
        table = int(pdf.rsplit(b"startxref", 1)[1].split()[0])
        starts = sorted(map(int, re.findall(rb"(\d{10}) 00000 n", pdf[table:])))
        for start, end in pairwise([*starts, table]):
            number, _, content = pdf[start:end].partition(b" 0 obj\n")
            self[int(number)] = content.rstrip().removesuffix(b"\nendobj")
        self.header, self.trailer = pdf[: starts[0]], pdf[table:].partition(b"trailer")[2].partition(b"startxref")[0]
        self.root = _reference(self.trailer, b"Root")
        self.page_tree, self.tags = (_reference(self[self.root], key) for key in (b"Pages", b"StructTreeRoot"))
        self.pages = _references(_array(self[self.page_tree], b"Kids"))
        (self.document,) = _references(_array(self[self.tags], b"K"))

    def add(self, content: bytes) -> int:
        self[len(self) + 1] = content
        return len(self)

    def drawing(self, page: int) -> bytes:
        stream = self[_reference(self[page], b"Contents")].partition(_STREAM)[2]
        return zlib.decompress(stream.removesuffix(_END_OF_STREAM))

    def pdf(self) -> bytes:
        chunks, starts, size = [self.header], [], len(self.header)
        for number in range(1, len(self) + 1):
            chunks.append(b"%d 0 obj\n%b\nendobj\n" % (number, self[number]))
            starts.append(b"%010d 00000 n\r\n" % size)
            size += len(chunks[-1])
        count = len(self) + 1
        trailer = re.sub(rb"/Size \d+", b"/Size %d" % count, self.trailer, count=1)
        table = [b"xref\n0 %d\n0000000000 65535 f\r\n" % count, *starts]
        return b"".join([*chunks, *table, b"trailer%bstartxref\n%d\n%%%%EOF" % (trailer, size)])


def joined(frame: bytes, stretches: Sequence[bytes]) -> bytes:
    joiner = _Joiner(_PdfObjects(frame))
    # The frame's first pages are its own, so the places of the others are counted from the end.
    counts = [len(_PdfObjects(stretch).pages) for stretch in stretches]
    for index, stretch in enumerate(stretches):
        joiner.lay_in(_PdfObjects(stretch), index, first_page=-sum(counts[index:]))
    return joiner.finish()


class _Joiner:
    def __init__(self, frame: _PdfObjects) -> None:
        self._whole = frame
        self._children = [_array(frame[frame.document], b"K")]
        self._parents = _pairs(_array(frame[frame.tags], b"Nums"))
        self._header_cells: list[tuple[bytes, bytes]] = []

    def lay_in(self, stretch: _PdfObjects, index: int, first_page: int) -> None:
        whole = self._whole
        numbers = dict(zip(stretch.pages, whole.pages[first_page:], strict=False))
        numbers |= {stretch.document: whole.document, stretch.page_tree: whole.page_tree}
        needless = {stretch.root, stretch.tags, _reference(stretch.trailer, b"Info")}
        needless |= {_reference(stretch[stretch.root], b"Metadata")}
        needless |= {_reference(stretch[page], b"Contents") for page in stretch.pages}
        taken = [number for number in stretch if number not in needless and number not in numbers]
        numbers |= {number: new for new, number in enumerate(taken, len(whole) + 1)}
        for number in taken:
            whole.add(_renumbered(stretch[number], numbers, index))
        self._children.append(_renumbered(_array(stretch[stretch.document], b"K"), numbers, index))
        names = _renumbered(_array(stretch[stretch.tags], b"Names"), numbers, index)
        self._header_cells += re.findall(rb"\((.*?)\)\s*(\d+ 0 R)", names)
        parents = _pairs(_array(stretch[stretch.tags], b"Nums"))
        for page in stretch.pages:
            tags = b""
            if key := re.search(rb"/StructParents (\d+)", stretch[page]):
                tags = b"/StructParents %d" % len(self._parents)
                self._parents[len(self._parents)] = numbers[parents[int(key[1])]]
            resources = whole[numbers[_reference(stretch[page], b"Resources")]]
            self._fill(numbers[page], stretch.drawing(page), resources, tags)

    def _fill(self, page: int, drawing: bytes, resources: bytes, tags: bytes) -> None:
        """Gives a blank page its drawing. What the page had becomes a form, which keeps its own names for fonts."""
        whole = self._whole
        box = _array(whole[page], b"MediaBox")
        about = b"/Type/XObject/Subtype/Form/BBox[%b]/Resources %d 0 R" % (box, _reference(whole[page], b"Resources"))
        form = _reference(whole[page], b"Contents")
        whole[form] = _stream(whole.drawing(page), about)
        if b"/XObject<<" not in resources:
            resources = b"<</XObject<<>>" + resources.removeprefix(b"<<")
        resources = resources.replace(b"/XObject<<", b"/XObject<</Frame %d 0 R" % form, 1)
        contents = whole.add(_stream(b"q\n%b\nQ\n/Frame Do" % drawing))
        entries = whole.page_tree, box, resources, contents, tags
        whole[page] = b"<</Type/Page/Parent %d 0 R/MediaBox[%b]/Resources%b/Contents %d 0 R%b>>" % entries

    def finish(self) -> bytes:
        whole = self._whole
        whole[whole.document] = b"<</Type/StructElem/S/Document/P %d 0 R/K[%b]>>" % (
            whole.tags,
            b" ".join(self._children),
        )
        parents = b" ".join(b"%d %d 0 R" % pair for pair in self._parents.items())
        names = b"".join(b"(%b)%b" % pair for pair in sorted(self._header_cells))
        roles = whole[whole.tags].partition(b"/K[")[0]
        trees = b"/ParentTree<</Nums[%b]>>/ParentTreeNextKey %d/IDTree<</Names[%b]>>"
        whole[whole.tags] = b"%b/K[%d 0 R]%b>>" % (roles, whole.document, trees % (parents, len(self._parents), names))
        return whole.pdf()


def _renumbered(content: bytes, numbers: Mapping[int, int], stretch: int) -> bytes:
    def renamed(found: re.Match[bytes]) -> bytes:
        header_cell, number = found.groups()
        if number:
            return b"%d 0 R" % numbers[int(number)]
        return b"(S%dU%b)" % (stretch, header_cell) if header_cell else found[0]

    head, *stream = content.partition(_STREAM) if content.endswith(_END_OF_STREAM) else (content,)
    return b"".join([_NAMED.sub(renamed, head), *stream])


def _stream(content: bytes, entries: bytes = b"") -> bytes:
    packed = zlib.compress(content)
    return b"<</Length %d/Filter/FlateDecode%b>>%b%b%b" % (len(packed), entries, _STREAM, packed, _END_OF_STREAM)


def _reference(dictionary: bytes, key: bytes) -> int:
    found = re.search(rb"/%b (\d+) 0 R" % key, dictionary)
    assert found, key
    return int(found[1])


def _array(dictionary: bytes, key: bytes) -> bytes:
    """Gives what stands in a flat array, and nothing if there is none."""
    return dictionary.partition(b"/%b[" % key)[2].partition(b"]")[0]


def _references(array: bytes) -> list[int]:
    return list(map(int, re.findall(rb"(\d+) 0 R", array)))


def _pairs(array: bytes) -> dict[int, int]:
    return {int(key): int(number) for key, number in re.findall(rb"(\d+) (\d+) 0 R", array)}
