"""Glyphs of one direction to words: without leader dots and overprinting, and with their sub- and superscripts."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import dataclass

from tablegen.read.pdf.geometry import Rules
from tablegen.read.pdf.ink import Glyph
from tablegen.read.scripts import superscript

_WORD_GAP_EM = 0.14  # just below a thin space
_FILLERS = {".": 1, "·": 1, "…": 3, "_": 1, "-": 1, "=": 1, "─": 4}
_SHORTEST_LEADER = 4


@dataclass(eq=False)
class Word:
    text: str
    left: float
    right: float
    baseline: float
    size: float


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
            words.append(Word(glyph.text, glyph.left, glyph.right, glyph.baseline, glyph.size))
        spaced = False
    return _attach_scripts(words)


def _continues(word: Word, glyph: Glyph, spaced: bool, vertical: Rules) -> bool:
    em = word.size
    if abs(glyph.baseline - word.baseline) > 0.08 * em or abs(glyph.size - em) > 0.1 * em:
        return False
    if not -0.35 * em < glyph.left - word.right < (0.05 if spaced else _WORD_GAP_EM) * em:
        return False
    if word.text[-1].isdigit() and glyph.text.isdigit():  # numbers may fill their cells up to the rule
        return not vertical.between(word.right - 0.1 * em, glyph.left + 0.1 * em, word.baseline - em / 3)
    return True


def _without_overprint(glyphs: list[Glyph]) -> list[Glyph]:
    """Bold type and shadows are sometimes made by printing the text again, slightly shifted."""
    seen: dict[tuple[str, int], list[Glyph]] = defaultdict(list)
    kept = []
    for glyph in glyphs:
        slot = round(glyph.left)
        reach = min(0.4 * (glyph.right - glyph.left), 1)
        if not any(
            abs(other.left - glyph.left) < reach and abs(other.baseline - glyph.baseline) < 0.15 * glyph.size
            for near in (slot - 1, slot, slot + 1)
            for other in seen[glyph.text, near]
        ):
            seen[glyph.text, slot].append(glyph)
            kept.append(glyph)
    return kept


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
        if sum(_FILLERS[glyphs[index].text] for index in run) >= _SHORTEST_LEADER:
            dropped.update(run[:-1] if _opens_number(glyphs, run) else run)
    return [glyph._replace(text=" ") if index in dropped else glyph for index, glyph in enumerate(glyphs)]


def _same_filler(last: Glyph, glyph: Glyph) -> bool:
    dots = last.text in ".·…" and glyph.text in ".·…"
    reach = (0.8 if dots else 0.1) * glyph.size
    aligned = abs(last.baseline - glyph.baseline) < 0.1 * glyph.size
    return (dots or last.text == glyph.text) and aligned and abs(glyph.left - last.right) < reach


def _opens_number(glyphs: list[Glyph], run: list[int]) -> bool:
    """In `..... .95` the last dot is a decimal point: it stands closer to the digit than to the leader."""
    if len(run) < 3 or not _touches_next(glyphs, run[-1]) or not glyphs[run[-1] + 1].text.isdigit():
        return False
    third, second, last = (glyphs[index] for index in run[-3:])
    return (last.left - second.left) - (second.left - third.left) > 0.1 * last.size


def _touches_next(glyphs: list[Glyph], index: int) -> bool:
    return index + 1 < len(glyphs) and abs(glyphs[index + 1].left - glyphs[index].right) < 0.1 * glyphs[index].size


def _raise_small_digits(glyphs: list[Glyph]) -> list[Glyph]:
    """A font's own superscript digits claim full size on the baseline. Only their width gives them away."""
    widths = {i: (glyph.right - glyph.left) / glyph.size for i, glyph in enumerate(glyphs) if glyph.text.isdecimal()}
    kinds = {i: (glyphs[i].font, glyphs[i].text == "1") for i in widths}  # only the 1 may be narrow by design
    widest: dict[object, float] = defaultdict(float)
    for i, width in widths.items():
        widest[kinds[i]] = max(widest[kinds[i]], width)
    small = {i for i, width in widths.items() if width < 0.76 * widest[kinds[i]]}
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
    largest = max((word.size for word in words), default=0)
    attached = set()
    for word in sorted(words, key=lambda word: word.left):
        reach = min(0.7 * largest, 1.5 * word.size)
        first, last = bisect_left(baselines, word.baseline - reach), bisect_right(baselines, word.baseline + reach)
        bases = [base for base in by_baseline[first:last] if _is_script(word, base) and base not in attached]
        before = [base for base in bases if base.left < word.left and -1 < (word.left - base.right) / base.size < 0.35]
        after = [base for base in bases if base.baseline > word.baseline and -1 < base.left - word.right < base.size]
        if before:
            base = min(before, key=lambda base: abs(base.baseline - word.baseline))
            base.text += superscript(word.text) if word.baseline < base.baseline else word.text
            base.right = max(base.right, word.right)
            attached.add(word)
        elif after:
            word.text, word.baseline, word.size = superscript(word.text), after[0].baseline, after[0].size
    return [word for word in words if word not in attached]


def _is_script(word: Word, base: Word) -> bool:
    lift = (base.baseline - word.baseline) / base.size
    return 0.4 * base.size < word.size < 0.88 * base.size and (0.12 < lift < 0.65 or -0.55 < lift < -0.04)
