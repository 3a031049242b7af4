"""Strings the blobs of ink on one line together, up to the next gap that may part two columns."""

from collections import defaultdict

import numpy as np

from tablegen.read.scan.raster import DIGIT_HEIGHT, Blob, PixelBox, Pixels

_LETTER_DIGITS = 0.45  # anything lower is a point, a dash or an accent
_WIDEST_SPACE = 0.8  # against the height of the letters: a space between two narrow ones
_MARK_REACH = 0.35  # against the same: how far a comma hangs below its line, or an accent above
_LEVEL_SHARE, _INDEX_SHARE = 0.35, 0.2  # of a letter's height: so much is level with its neighbour, or its symbol
_INDEX_GAP = 0.25  # against the height of a symbol: its index follows closer
_RECENT_BLOBS = 6  # enough to hold a letter of full size after an index
_SHORTEST_LEADER = 6  # dots
_LEADER_GAP_DIGITS = 0.9  # a digit and its margins take more
_HAIRLINE_PIXELS = 3  # a faint rule falls into pieces as thin as this
_SHORTEST_BROKEN_RULE_DIGITS = 6  # longer than a row of hyphens in a cell
_WIDEST_DOT = 1.8  # against its height; anything wider is a dash


def find_chains(blobs: list[Blob], ruled: Pixels) -> list[list[Blob]]:
    """Returns the blobs of each text from left to right. No chain crosses a rule."""
    return _with_accents(_chains(_without_dotted_lines(blobs), ruled))


def is_letter(blob: Blob) -> bool:
    return blob.box.height >= _LETTER_DIGITS * DIGIT_HEIGHT


def _chains(blobs: list[Blob], ruled: Pixels) -> list[list[Blob]]:
    """Goes from left to right, and adds each blob to the chain that it continues best."""
    chains: list[list[Blob]] = []
    near: dict[int, dict[int, None]] = defaultdict(dict)  # the chains that pass through each band of the page
    ends: list[int] = []
    for blob in sorted(blobs):
        box = blob.box
        bands = range(box.top // DIGIT_HEIGHT - 1, box.bottom // DIGIT_HEIGHT + 2)
        for band in bands:
            near[band] = {index: None for index in near[band] if box.left - ends[index] < 4 * DIGIT_HEIGHT}
        candidates = {index for band in bands for index in near[band]}
        fits = [(_fit(chains[index], ends[index], blob, ruled), -index) for index in candidates]
        fit, index = max(fits, default=(0, 0))
        index = -index if fit > 0 else len(chains)
        if index == len(chains):
            chains.append([])
            ends.append(0)
        chains[index].append(blob)
        ends[index] = max(ends[index], box.right)
        near[int(box.y) // DIGIT_HEIGHT][index] = None
    return chains


def _fit(chain: list[Blob], end: int, blob: Blob, ruled: Pixels) -> float:
    """Returns how well a blob continues a chain, and 0 if it does not."""
    letters = [each.box for each in chain[-_RECENT_BLOBS:] if is_letter(each)]
    line, box = PixelBox.around(letters or [chain[-1].box]), blob.box
    height = max(each.height for each in [*letters, box])
    if box.left - end > _WIDEST_SPACE * max(height, 0.9 * DIGIT_HEIGHT) or ruled[int(box.y), end : box.left].any():
        return 0
    if letters and is_letter(blob):
        share = line.shared_height(box) / min(line.height, box.height)
        least = _INDEX_SHARE if abs(box.left - end) < _INDEX_GAP * height else _LEVEL_SHARE
        return 1 + line.shared_height(box) / max(line.height, box.height) if share > least else 0
    tall, mark = (line, box) if letters else (box, line)
    outside = max(tall.top - mark.y, mark.y - tall.bottom, 0) / max(tall.height, _LETTER_DIGITS * DIGIT_HEIGHT)
    return max(1 - outside / _MARK_REACH, 0) * (1 if letters else 0.5)


def _with_accents(chains: list[list[Blob]]) -> list[list[Blob]]:
    """Gives a mark that started a chain of its own, as the dot of an `i` may, to the text that it lies in."""
    texts = [chain for chain in chains if any(map(is_letter, chain))]
    boxes = np.array([PixelBox.around(blob.box for blob in chain) for chain in texts]).reshape(-1, 4)
    reach = _MARK_REACH * DIGIT_HEIGHT
    marks = []
    for chain in (chain for chain in chains if not any(map(is_letter, chain))):
        box = PixelBox.around(blob.box for blob in chain)
        within = (boxes[:, 0] <= box.x) & (box.x <= boxes[:, 2]) & (boxes[:, 1] - reach < box.y) & (box.y < boxes[:, 3])
        if within.any():
            texts[int(within.argmax())] += chain
        else:
            marks.append(chain)
    return [sorted(chain) for chain in texts + marks]


def _without_dotted_lines(blobs: list[Blob]) -> list[Blob]:
    """Drops leaders and the pieces of faint rules."""
    small = [blob for blob in blobs if max(blob.box.width, blob.box.height) < _LETTER_DIGITS * DIGIT_HEIGHT]
    dots = _rows([blob for blob in small if blob.box.width < _WIDEST_DOT * blob.box.height])
    pieces = _rows([blob for blob in blobs if blob.box.height <= _HAIRLINE_PIXELS])
    rules = [row for row in pieces if row[-1].box.right - row[0].box.left > _SHORTEST_BROKEN_RULE_DIGITS * DIGIT_HEIGHT]
    dropped = {blob for row in dots if len(row) >= _SHORTEST_LEADER for blob in row}.union(*rules)
    return [blob for blob in blobs if blob not in dropped]


def _rows(marks: list[Blob]) -> list[list[Blob]]:
    """Groups the marks that follow each other on one level, with no room for a digit between them."""
    rows: list[list[Blob]] = []
    last: dict[int, list[Blob]] = {}  # the latest row on each level
    for mark in sorted(marks):
        level = round(mark.box.y)
        near = (last[y] for y in range(level - 2, level + 3) if y in last)
        row = next((row for row in near if mark.box.left - row[-1].box.right < _LEADER_GAP_DIGITS * DIGIT_HEIGHT), [])
        rows += [] if row else [row]
        row.append(mark)
        last[level] = row
    return rows
