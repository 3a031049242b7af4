"""Asks pdfium about all characters of a page. Plain addresses spare ctypes the conversion of each argument."""

from ctypes import PYFUNCTYPE, c_int, c_size_t, c_uint, c_void_p, cast
from itertools import repeat

import numpy as np
from numpy.typing import DTypeLike, NDArray
from pypdfium2 import raw

from tablegen.read.pdf.camera import Flags, Floats
from tablegen.read.pdf.objects import Handle, address


class Characters:
    """The characters of a text page, without the spaces and line ends that pdfium adds."""

    def __init__(self, text_page: Handle) -> None:
        self._text_page = address(text_page)
        self.indices = np.arange(max(raw.FPDFText_CountChars(text_page), 0))
        self.indices = self.indices[self._ask(raw.FPDFText_IsGenerated, c_int) == 0]

    def codes(self) -> NDArray[np.int64]:
        return self._ask(raw.FPDFText_GetUnicode, c_uint)

    def lack_a_name(self) -> Flags:
        return self._ask(raw.FPDFText_HasUnicodeMapError, c_int) != 0

    def text_objects(self) -> list[int]:
        """Returns the address of the object that draws each character."""
        return self._ask(raw.FPDFText_GetTextObject, c_size_t).tolist()

    def origins(self) -> Floats:
        return self._filled(raw.FPDFText_GetCharOrigin, np.float64, 2, pointers=2)

    def boxes(self) -> Floats:
        """Returns left, bottom, right and top of the paint."""
        return self._filled(raw.FPDFText_GetCharBox, np.float64, 4, pointers=4)[:, [0, 2, 1, 3]]

    def loose_boxes(self) -> Floats:
        """Returns boxes that end at the advance or at the paint, whichever is further."""
        return self._filled(raw.FPDFText_GetLooseCharBox, np.float32, 4, pointers=1)[:, [0, 3, 2, 1]]

    def _filled(self, function: Handle, kind: DTypeLike, count: int, pointers: int) -> Floats:
        """Returns the `count` numbers that a function writes for each character."""
        numbers = np.zeros((len(self.indices), count), kind)
        start, size = numbers.ctypes.data, numbers.itemsize
        self._ask(
            function, c_int, *(range(start + n * size, start + numbers.nbytes, count * size) for n in range(pointers))
        )
        return numbers.astype(np.float64)

    def _ask(self, function: Handle, result: type, *addresses: range) -> NDArray[np.int64]:
        by_address = cast(function, PYFUNCTYPE(result, c_void_p, c_int, *[c_void_p] * len(addresses)))
        return np.fromiter(map(by_address, repeat(self._text_page), self.indices.tolist(), *addresses), np.int64)
