"""Judges text under a veil: a pale shape that a reader sees as such and reads past, as the strokes of a watermark."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from tablegen.read.grid import Obstruction
from tablegen.read.pdf.camera import FAINTEST, Flags, PageCamera, Sampler, Samples
from tablegen.read.pdf.exposure import FADED, MOST_COVERED, sampled_boxes
from tablegen.read.pdf.likeness import distinctness
from tablegen.read.pdf.objects import PageObject
from tablegen.read.pdf.sightings import SightedWord, Sighting, pixel_boxes
from tablegen.read.pdf.watermarks import MOST_CONTRAST

_CLEAR = 2 * FAINTEST  # paint that keeps this contrast is not lost, however much it has faded
_MOST_VEILED = {True: 0.5, False: 0.8}  # of its paint, by whether it is a letter or digit; a point leaves a gap too
_LEAST_DISTINCT = 0.45  # of what tells the two most similar digits apart
_LETTERS_FOR_A_GAP = 4  # a word is read though one of so many letters is lost; a symbol or a unit is shorter


def judge_veils(words: list[SightedWord], texts: list[PageObject], camera: PageCamera) -> None:
    """Obstructs what the watermarks that `camera` leaves out make illegible, and frees what is legible under a veil."""
    rounds: dict[int, list[Sighting]] = defaultdict(list)
    if any(camera.left_out or _is_partly_covered(each) for word in words for each in word):
        for each in (each for word in words for each in word):
            rounds[id(each.round)].append(each)
    lost: set[Sighting] = set()
    for members in rounds.values():
        for each, is_legible in _veiled(members, texts, camera):
            each.obstruction = None
            lost |= set() if is_legible else {each}
    for word in words if lost else ():
        gaps = [each for each in word if each in lost]
        letters = sum(each.glyph.text.islower() for each in word)
        if len(gaps) * _LETTERS_FOR_A_GAP > letters or not all(each.glyph.text.isalpha() for each in word):
            for each in gaps:
                each.obstruction = Obstruction.COVERED


def _is_partly_covered(each: Sighting) -> bool:
    return each.obstruction is Obstruction.COVERED and not each.is_gone


def _veiled(members: list[Sighting], texts: list[PageObject], camera: PageCamera) -> Iterator[tuple[Sighting, bool]]:
    """Yields the glyphs of one round that lose paint to a watermark or to another veil, and whether each is legible."""
    views = members[0].round
    suspects = [each for each in members if _is_partly_covered(each) or (camera.left_out and not each.obstruction)]
    if not (suspects and views and views.ground.size):
        return
    sampler = Sampler(views.ground.shape, sampled_boxes(pixel_boxes(suspects)))
    shapes, plain = sampler.take(views.stencil), sampler.take(views.ground)
    seen = sampler.take(camera.whole_picture())
    under = sampler.take(camera.whole_picture(without=[texts[owner] for owner in {each.owner for each in members}]))
    is_paint = 2 * shapes > shapes.max(axis=(1, 2), keepdims=True)
    contrasts = np.array([each.contrast for each in suspects])[:, None, None]
    is_lost = is_paint & (np.abs(seen - under) < np.minimum(contrasts / FADED, _CLEAR))
    marked = (is_lost & (under != plain)).sum(axis=(1, 2)) / np.maximum(is_paint.sum(axis=(1, 2)), 1)
    for index, each in enumerate(suspects):
        if each.obstruction or marked[index] > MOST_COVERED[each.glyph.text.isdigit()]:
            veil = _veil(is_paint[index], is_lost[index], under[index])
            if veil is not None or not each.obstruction:
                yield each, veil is not None and _is_legible(each, is_paint[index], veil)


def _veil(is_paint: Flags, is_lost: Flags, under: Samples) -> Flags | None:
    """Returns where a glyph is veiled. None if its cover is dark, or has the colour of its ground and so misleads."""
    is_left = is_paint & ~is_lost
    if not is_left.any() or not is_lost.any():
        return None
    differences = np.abs(under - np.median(under[is_left]))
    veil = 2 * differences >= max(np.median(differences[is_lost]), 2 * FAINTEST)
    is_all_veiled = (is_lost & ~veil).sum() <= MOST_COVERED[True] * is_paint.sum()
    return veil if is_all_veiled and differences.max() <= MOST_CONTRAST else None


def _is_legible(each: Sighting, is_paint: Flags, veil: Flags) -> bool:
    text, angle = each.glyph.text, each.glyph.angle
    if angle % 90 or veil[is_paint].mean() > _MOST_VEILED[text.isalnum()]:
        return False
    return not text.isdecimal() or distinctness(int(text), np.rot90(veil, -angle // 90)) >= _LEAST_DISTINCT
