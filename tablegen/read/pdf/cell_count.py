"""Refuses a PDF with too many cells before its pages are read, which takes fifty times as long as counting words."""

from contextlib import closing

import numpy as np

from tablegen.read import limits
from tablegen.read.layout.page import tables_of
from tablegen.read.pdf.opening import PdfFile
from tablegen.read.pdf.sight import read_ink

_FEWEST_CELL_BYTES = 3  # of drawing instructions: a digit, and two spaces before the next
_SAMPLE_PLACES = np.array([4, 1, 7, 2, 6, 0, 8, 3, 5]) / 9 + 1 / 18  # among the words; the first few are spread too
_SAMPLE_WORDS = 15_000  # are read in a second or two


def check_cell_count(file: PdfFile, sizes: dict[int, int]) -> None:
    """Counts words, and takes as many of them for cells as on some sample pages, but never more than all.

    `sizes` holds the bytes of each page's drawing instructions.
    """
    words: dict[int, int] = {}
    total, bytes_left, share = 0, sum(sizes.values()), 1.0
    for number, size in sizes.items():
        if share * (total + bytes_left / _FEWEST_CELL_BYTES) <= limits.CELLS.most:
            return
        words[number] = _count_words(file, number)
        total, bytes_left = total + words[number], bytes_left - size
        if share * total > limits.CELLS.most:
            share = _cells_per_word(file, words)
            limits.CELLS.check(share * total, file.path)


def _count_words(file: PdfFile, number: int) -> int:
    with file.page(number) as page, closing(page.get_textpage()) as text:
        return len(text.get_text_range().split())


def _cells_per_word(file: PdfFile, words: dict[int, int]) -> float:
    """Reads some of the pages whose `words` were counted. Prose has no cells, and `8 x 100` is one."""
    numbers, ends = list(words), np.cumsum(list(words.values()))
    shares, sampled = [], 0
    for number in dict.fromkeys(numbers[index] for index in ends.searchsorted(_SAMPLE_PLACES * ends[-1])):
        cells = sum(len(table.cells) for _, table in tables_of(read_ink(file, number)))
        shares.append(min(cells / words[number], 1))
        sampled += words[number]
        if sampled > _SAMPLE_WORDS:
            break
    return float(np.mean(shares))
