"""Reads the snippets of a page into words."""

import os
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import fmean

import numpy as np

from tablegen.progress import report_progress
from tablegen.read.scan.doubts import is_doubtful
from tablegen.read.scan.networks import chance_upside_down, load_recogniser, recognise
from tablegen.read.scan.raster import DIGIT_HEIGHT, PixelBox
from tablegen.read.scan.snippets import READING_HEIGHT, PageInk, Snippet, set_on_line
from tablegen.read.scan.symbols import with_index_read
from tablegen.read.scan.words import DIGIT_EM, SeenWord, measure_type, split_words, text_with_superscripts

_MOST_THREADS = 8
_VOTERS = 25  # the longest snippets say which way up the page is
_CLEAR_TEXT = 0.9  # mean confidence; with less, something that the detector passed over is taken for a drawing
_LARGEST_STRAY_DIGITS = 2
_WIDEST_LETTER = 2  # against its height; more ink than the letters explain is a drawing
_SHORTEST_LABEL = 3  # letters; fewer that stand above each other are a column
_LABEL_SHAPE = 2  # a strip of turned text is this much higher than wide
_STROKES = set("1IlTL-–—")  # as which the remains of a sketch are read, once its lines were taken for rules
_NO_TEXT = set("←↑→↓•|")


def is_upside_down(ink: PageInk) -> bool:
    longest = sorted((each for each in ink.snippets if each.is_detected), key=lambda each: -each.box.width)[:_VOTERS]
    lines = [set_on_line(ink.alone(snippet), READING_HEIGHT) for snippet in longest]
    if sum(chance_upside_down(line) - 0.5 for line in lines) <= 0:
        return False
    # Digits alone may fool the classifier, so the recogniser has to agree.
    starts = [line[:, : 6 * READING_HEIGHT] for line in lines[:5]]
    upright, turned = ([c.confidence for s in starts for c in recognise(s[::way, ::way])] or [0] for way in (1, -1))
    return fmean(turned) > fmean(upright)


def read_snippets(ink: PageInk, task: str) -> tuple[list[list[SeenWord]], list[Snippet]]:
    """Returns the words of each snippet that is text, and the snippets that were not read."""
    load_recogniser()
    labels, snippets = _turned_labels(ink)
    lines, unread = [[label] for label in labels], []
    done, total = 0, sum(snippet.box.width for snippet in snippets)
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS))
    try:
        for snippet, words in zip(snippets, pool.map(partial(_read, ink), snippets), strict=True):
            if words:
                lines.append(words)
            else:
                unread.append(snippet)
            done += snippet.box.width
            report_progress(task, done, total + 1)
    finally:
        pool.shutdown(cancel_futures=True)  # or Ctrl-C would wait for the whole page
    return lines, unread


def _read(ink: PageInk, snippet: Snippet) -> list[SeenWord]:
    if not snippet.has_letters or not (snippet.is_detected or _may_be_text(snippet, ink)):
        return []
    characters = ink.read(snippet)
    words = [with_index_read(word, snippet, ink) for word in split_words(characters, snippet.columns)]
    text = "".join(word.text for word in words)
    if set(text) <= _NO_TEXT or (set(text) <= _STROKES and ink.touches_rule(snippet)):
        return []
    is_clear = fmean(character.confidence for character in characters) > _CLEAR_TEXT and any(map(str.isalnum, text))
    is_stroke = len(text) == 1 and not ink.is_isolated(snippet)
    is_pattern = snippet.box.width > _WIDEST_LETTER * len(text) * snippet.box.height
    if not is_clear and (is_stroke or is_pattern or not snippet.is_detected):
        return []
    if len(text) < (2 if is_clear else _SHORTEST_LABEL) and ink.is_beside_drawing(snippet):
        return []
    baseline, size = measure_type(words)
    return [
        SeenWord(
            text_with_superscripts(word, baseline, size),
            PixelBox.around(word.columns),
            baseline,
            size,
            is_doubtful(word, snippet, ink, baseline, size),
        )
        for word in words
    ]


def _may_be_text(snippet: Snippet, ink: PageInk) -> bool:
    """Tells whether ink that the detector passed over stands alone, as a single digit in its cell does."""
    is_small = snippet.box.height < _LARGEST_STRAY_DIGITS * DIGIT_HEIGHT
    return is_small and ink.is_isolated(snippet)


def _turned_labels(ink: PageInk) -> tuple[list[SeenWord], list[Snippet]]:
    """Reads text that runs up or down the page. Also returns the snippets that are no part of it."""
    labels, rest = [], ink.snippets
    for strip in (strip for strip in ink.strips if strip.height > _LABEL_SHAPE * max(strip.width, DIGIT_HEIGHT)):
        inside = {blob for snippet in rest for blob in snippet.blobs if blob.box.overlaps(strip.grown(0, strip.width))}
        if inside and (label := _read_turned(Snippet(sorted(inside)), ink)):
            labels.append(label)
            others = [Snippet([b for b in each.blobs if b not in inside], each.is_detected) for each in rest]
            rest = [snippet for snippet in others if snippet.blobs]
    return labels, rest


def _read_turned(snippet: Snippet, ink: PageInk) -> SeenWord | None:
    grey = ink.alone(snippet)
    readings = {angle: recognise(set_on_line(np.rot90(grey, -angle // 90), READING_HEIGHT)) for angle in (90, 270)}
    confidences = {angle: fmean([each.confidence for each in read] or [0]) for angle, read in readings.items()}
    angle = max(confidences, key=confidences.__getitem__)
    text, box = "".join(character.text for character in readings[angle]).strip(), snippet.box
    # Digits that stand upright above each other leave much more room than letters in a word do.
    is_dense = box.height < len(text) * box.width
    if confidences[angle] < _CLEAR_TEXT or len(text) < _SHORTEST_LABEL or not is_dense:
        return None
    is_unsure = any(each.text.isdigit() and each.confidence < _CLEAR_TEXT for each in readings[angle])
    size = min(box.width, DIGIT_HEIGHT) / DIGIT_EM
    return SeenWord(text, box, box.right if angle == 90 else box.left, size, is_unsure, angle)
