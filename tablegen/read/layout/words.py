"""Joins glyphs of one direction into words, with their sub- and superscripts and without leaders or overprinting."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from tablegen.read.layout.geometry import KERNING_EM, OVERPRINT_EM, SAME_PLACE_EM, Rules
from tablegen.read.layout.ink import Glyph
from tablegen.read.scripts import superscript

_WORD_GAP_EM = 0.14  # just below a thin space
_FILLERS = {".": 1, "·": 1, "…": 3, "_": 1, "-": 1, "=": 1, "─": 4}
_SHORTEST_LEADER = 4  # in dots, as `_FILLERS` counts them; three are an ellipsis
_LONGEST_DASH = 8  # hyphens; more are a leader or a rule
_LEADER_GAP_EM = 0.8  # the dots of a leader may have spaces between them
TOUCHING_EM = 0.05  # a narrower gap is no space, even where the PDF has a space character
_BASELINE_EM = 0.08  # a greater shift starts a sub- or superscript
_MID_DIGIT_EM = 1 / 3  # half the height of a digit
_OVERPRINT_WIDTHS = 0.4  # a copy that is shifted further sideways is another letter
_SMALL_DIGIT = 0.76  # a superscript digit has about two thirds of the full width
_SCRIPT_SIZE = 0.4, 0.88  # against its base; nearly equal sizes are only two fonts
_SCRIPT_LIFTS_EM = (0.12, 0.65), (-0.55, -0.04)  # raised and lowered; beyond these it is on another line
_BASE_REACH_EM, _SCRIPT_REACH_EM = 0.7, 1.5  # how far to look for a base, in the largest size and in the script's


@dataclass(eq=False)
class Word:
    text: str
    left: float
    right: float
    baseline: float
    size: float
    order: int = 0  # in which the page draws its words


def find_words(glyphs: list[Glyph], vertical: Rules) -> list[Word]:
    glyphs = _raise_small_digits(_without_leaders(_without_overprint(glyphs)))
    words: list[Word] = []
    spaced = False
    for glyph in glyphs:
        if not glyph.text.strip() or glyph.text in "|│":
            spaced = True
            continue
        if words and _continues(words[-1], glyph, spaced, vertical):
            words[-1].text += glyph.text
            words[-1].right = max(words[-1].right, glyph.right)
        else:
            words.append(Word(glyph.text, glyph.left, glyph.right, glyph.baseline, glyph.size, len(words)))
        spaced = False
    return _attach_scripts(words)


def _continues(word: Word, glyph: Glyph, spaced: bool, vertical: Rules) -> bool:
    em = word.size
    if abs(glyph.baseline - word.baseline) > _BASELINE_EM * em or abs(glyph.size - em) > SAME_PLACE_EM * em:
        return False
    if not -KERNING_EM * em < glyph.left - word.right < (TOUCHING_EM if spaced else _WORD_GAP_EM) * em:
        return False
    if word.text[-1].isdigit() and glyph.text.isdigit():  # numbers may fill their cells up to the rule
        slack = SAME_PLACE_EM * em
        return not vertical.between(word.right - slack, glyph.left + slack, word.baseline - _MID_DIGIT_EM * em)
    return True


def _without_overprint(glyphs: list[Glyph]) -> list[Glyph]:
    """Drops glyphs that are printed again, slightly shifted, to make bold type or a shadow."""
    seen: dict[tuple[str, int], list[Glyph]] = defaultdict(list)
    copies = set()
    for index in _near_their_like(glyphs):
        glyph = glyphs[index]
        slot = round(glyph.left)
        reach = min(_OVERPRINT_WIDTHS * (glyph.right - glyph.left), 1)  # no further than the next slot
        if any(
            abs(other.left - glyph.left) < reach and abs(other.baseline - glyph.baseline) < OVERPRINT_EM * glyph.size
            for near in (slot - 1, slot, slot + 1)
            for other in seen[glyph.text, near]
        ):
            copies.add(index)
        else:
            seen[glyph.text, slot].append(glyph)
    return [glyph for index, glyph in enumerate(glyphs) if index not in copies] if copies else glyphs


def _near_their_like(glyphs: list[Glyph]) -> list[int]:
    """Finds the few glyphs that have one with the same text on their line, within a point to the left or right."""
    if not glyphs:
        return []
    texts, lefts, _, baselines, sizes, *_ = zip(*glyphs, strict=True)
    levels, level_of = np.unique(baselines, return_inverse=True)
    lines = np.cumsum(np.diff(levels, prepend=levels[0]) >= OVERPRINT_EM * max(sizes))[level_of]
    keys = np.array([lefts, lines, np.unique(texts, return_inverse=True)[1]])
    order = np.lexsort(keys)
    gaps = np.diff(keys[:, order])
    pairs = np.flatnonzero((gaps[0] < 1) & ~gaps[1:].any(axis=0))
    return sorted({*order[pairs].tolist(), *order[pairs + 1].tolist()})


def _without_leaders(glyphs: list[Glyph]) -> list[Glyph]:
    """Drops leader dots, and rules typed as rows of dashes."""
    runs: list[list[int]] = []
    last = None
    for index, glyph in enumerate(glyphs):
        if glyph.text in _FILLERS:
            if last and _same_filler(last, glyph):
                runs[-1].append(index)
            else:
                runs.append([index])
        if glyph.text.strip():
            last = glyph if glyph.text in _FILLERS else None
    dropped = set()
    for run in runs:
        if sum(_FILLERS[glyphs[index].text] for index in run) >= _SHORTEST_LEADER and not _is_dash(glyphs, run):
            dropped.update(run[:-1] if _opens_number(glyphs, run) else run)
    return [glyph._replace(text=" ") if index in dropped else glyph for index, glyph in enumerate(glyphs)]


def _is_dash(glyphs: list[Glyph], run: list[int]) -> bool:
    """Tells whether a run of hyphens stands by itself for a missing value, as `-----` does."""
    neighbours = [(run[0] - 1, run[0] - 1), (run[-1], run[-1] + 1)] if run[0] else [(run[-1], run[-1] + 1)]
    touches = any(_touches_next(glyphs, first) and glyphs[other].text.strip() for first, other in neighbours)
    return glyphs[run[0]].text == "-" and len(run) <= _LONGEST_DASH and not touches


def _same_filler(last: Glyph, glyph: Glyph) -> bool:
    dots = last.text in ".·…" and glyph.text in ".·…"
    reach = (_LEADER_GAP_EM if dots else SAME_PLACE_EM) * glyph.size
    aligned = abs(last.baseline - glyph.baseline) < SAME_PLACE_EM * glyph.size
    return (dots or last.text == glyph.text) and aligned and abs(glyph.left - last.right) < reach


def _opens_number(glyphs: list[Glyph], run: list[int]) -> bool:
    """Whether the last dot of a leader is a decimal point, as in `..... .95`: it is nearer the digit than the rest."""
    if len(run) < 3 or not _touches_next(glyphs, run[-1]) or not glyphs[run[-1] + 1].text.isdigit():
        return False
    third, second, last = (glyphs[index] for index in run[-3:])
    return (last.left - second.left) - (second.left - third.left) > SAME_PLACE_EM * last.size


def _touches_next(glyphs: list[Glyph], index: int) -> bool:
    glyph = glyphs[index]
    return index + 1 < len(glyphs) and abs(glyphs[index + 1].left - glyph.right) < SAME_PLACE_EM * glyph.size


def _raise_small_digits(glyphs: list[Glyph]) -> list[Glyph]:
    """Finds a font's superscript digits by their width, since they report full size and the usual baseline."""
    widths = {i: (glyph.right - glyph.left) / glyph.size for i, glyph in enumerate(glyphs) if glyph.text.isdecimal()}
    kinds = {i: (glyphs[i].font, glyphs[i].text == "1") for i in widths}  # only the 1 may be narrow by design
    widest: dict[object, float] = defaultdict(float)
    small = set()
    # Smaller type is no measure, since a maths font widens the digits of its exponents.
    for i in sorted(widths, key=lambda i: (-round(glyphs[i].size), -widths[i])):
        widest[kinds[i]] = max(widest[kinds[i]], widths[i])
        if widths[i] < _SMALL_DIGIT * widest[kinds[i]]:
            small.add(i)
    # A narrow digit inside a number shows that the font has proportional figures beside its tabular ones.
    ordinary = {kinds[i] for i in small if i + 1 in widths and i + 1 not in small and _touches_next(glyphs, i)}
    result: list[Glyph] = []
    after_number = False
    for index, glyph in enumerate(glyphs):
        raised = index in small and kinds[index] not in ordinary
        result.append(glyph._replace(text=superscript(glyph.text)) if raised and after_number else glyph)
        after_number = after_number if raised else glyph.text.isdecimal()
    return result


def _attach_scripts(words: list[Word]) -> list[Word]:
    """Joins small raised or lowered words to the larger word before them, or else marks those before a word."""
    by_baseline = sorted(words, key=lambda word: word.baseline)
    baselines = [word.baseline for word in by_baseline]
    sizes = [word.size for word in by_baseline]
    largest = max(sizes, default=0)
    attached = set()
    for word in sorted(words, key=lambda word: word.left):
        reach = min(_BASE_REACH_EM * largest, _SCRIPT_REACH_EM * word.size)
        first, last = bisect_left(baselines, word.baseline - reach), bisect_right(baselines, word.baseline + reach)
        if word.size >= _SCRIPT_SIZE[1] * max(sizes[first:last], default=0):
            continue
        near = [b for b in by_baseline[first:last] if word.left - b.size < b.right and b.left < word.right + b.size]
        bases = [base for base in near if _is_script(word, base) and base not in attached]
        before = [b for b in bases if b.left < word.left and -1 < (word.left - b.right) / b.size < KERNING_EM]
        after = [base for base in bases if base.baseline > word.baseline and -1 < base.left - word.right < base.size]
        if before:
            base = min(before, key=lambda base: (round(abs(base.baseline - word.baseline), 2), -base.right))
            base.text += superscript(word.text) if word.baseline < base.baseline else word.text
            base.right = max(base.right, word.right)
            attached.add(word)
        elif after:
            word.text, word.baseline, word.size = superscript(word.text), after[0].baseline, after[0].size
    return [word for word in words if word not in attached]


def _is_script(word: Word, base: Word) -> bool:
    lift = (base.baseline - word.baseline) / base.size
    is_small = _SCRIPT_SIZE[0] * base.size < word.size < _SCRIPT_SIZE[1] * base.size
    return is_small and any(low < lift < high for low, high in _SCRIPT_LIFTS_EM)
