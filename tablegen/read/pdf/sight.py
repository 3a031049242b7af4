"""Finds what a reader sees on a page, and where that is not the text that the page holds."""

from collections import Counter
from dataclasses import replace
from pathlib import Path
from statistics import median

import numpy as np
import pypdfium2 as pdfium
from pypdfium2 import raw

from tablegen.read.grid import Obstruction
from tablegen.read.layout.geometry import Extent, around
from tablegen.read.layout.ink import Glyph, HiddenWord, Ink, ObstructedWord
from tablegen.read.pdf.annotations import annotated_areas, field_areas, has_written_annotations, read_comments
from tablegen.read.pdf.camera import USUAL_SIZE, PageCamera, Pixels, sample
from tablegen.read.pdf.defacement import defacement
from tablegen.read.pdf.drawn_figures import find_drawn_figures
from tablegen.read.pdf.exposure import core, found_in, measure
from tablegen.read.pdf.flattening import look_alike
from tablegen.read.pdf.objects import PageObject, page_objects
from tablegen.read.pdf.opening import PdfFile
from tablegen.read.pdf.sightings import SightedWord, Sighting, page_box, pixel_boxes, split_into_words
from tablegen.read.pdf.spelling import check_spelling
from tablegen.read.pdf.strokes import read_segments, seen_parts
from tablegen.read.pdf.text_layer import read_glyphs
from tablegen.read.pdf.veils import judge_veils
from tablegen.read.pdf.watermarks import find_watermarks

_SMALLEST_SIZE = 1.5, 3.0  # points: nobody reads the first, and the second only where the rest is about as small
_SMALL_AMONG = 0.35  # of the page's usual size
# Differences, of 255 greys.
_PRINT_CONTRAST = 60
_MID_GREY = 128  # paper is lighter
_GRAIN = 24  # of paper, in a scan
_EVEN_SHARE = 0.7  # of a printed page is blank; less of a photo has one colour
_STAND_IN_MARGIN = 0.4  # of a word's height, which another word in its place does not reach beyond
_LARGEST_REPLACEMENT = 2  # against the old text; larger text, such as a stamp, only covers it
_STROKES_SHARE = 0.4  # of a word's length
_LARGE_SHARE = 0.25  # of a page; a smaller picture is a logo or an illustration


def read_ink(file: PdfFile, number: int) -> Ink:
    with file.page(number) as page:
        objects = page_objects(page, file.path)
        areas, fields = annotated_areas(page), field_areas(page)
        # Before any picture is taken, since pdfium then makes up appearances.
        comments = read_comments(page, is_flattened=False)
        if has_written_annotations(page):
            beside_page = read_comments(page, is_flattened=True)
            with file.flat_page(number) as flat:
                if look_alike(page, flat, fields):
                    ink = _look_at(flat, page_objects(flat, file.path), areas, file.path)
                    return replace(ink, comments=beside_page)
        return replace(_look_at(page, objects, areas + fields, file.path), comments=comments)


def _look_at(page: pdfium.PdfPage, objects: list[PageObject], areas: list[ObstructedWord], path: Path) -> Ink:
    texts = [each for each in objects if each.kind == raw.FPDF_PAGEOBJ_TEXT]
    others = [each for each in objects if each.kind != raw.FPDF_PAGEOBJ_TEXT]
    segments = read_segments(others, path)
    sightings = read_glyphs(page, texts, path)
    usual_size = median([each.glyph.size for each in sightings if not each.glyph.angle % 90] or [USUAL_SIZE])
    camera = PageCamera(page, usual_size)
    watermarks = find_watermarks(sightings, texts, camera)
    camera.left_out = [texts[owner] for owner in watermarks]
    sightings = [each for each in sightings if each.owner not in watermarks]
    bare = measure(sightings, texts, others, camera)
    smallest = min(max(_SMALL_AMONG * usual_size, _SMALLEST_SIZE[0]), _SMALLEST_SIZE[1])
    for order, each in enumerate(sightings):
        each.order = order
        if each.glyph.size < smallest:
            each.obstruction, each.contrast = Obstruction.INVISIBLE, 0
            each.glyph = each.glyph._replace(size=usual_size, font=(0, 0))  # so that it fits into its row
    ink = Ink(segments=seen_parts(segments, bare, camera), is_scrambled=not check_spelling(sightings))
    ink.paper = camera.paper
    paper = Extent(*camera.paper)
    words = [word for word in split_into_words(sightings) if word[0].contrast or paper.meets(Extent(*page_box(word)))]
    judge_veils(words, texts, camera)
    words = _without_replaced(words, bare.shape)
    _obstruct(words, areas)
    _add_words(ink, words, [each for each in sightings if not each.round], bare, camera)
    angles = Counter(glyph.angle for glyph in ink.glyphs if not glyph.angle % 90)
    angle = max(angles, key=angles.__getitem__, default=page.get_rotation())
    ink.drawn_figures = find_drawn_figures(others, bare, angle, camera)
    picture = _large_picture(others, bare, camera)[::3, ::3]
    ink.has_large_picture = bool(picture.size)
    ink.has_scan = ink.has_large_picture and _is_scan(picture)
    return ink


def _add_words(ink: Ink, words: list[SightedWord], spaces: list[Sighting], bare: Pixels, camera: PageCamera) -> None:
    shown = []
    for word in words:
        obstruction = next((each.obstruction for each in word if each.obstruction), None)
        if obstruction and all(each.is_gone for each in word):
            glyphs = [each.glyph for each in word]
            ink.hidden.append(HiddenWord(glyphs, page_box(word), obstruction, _has_stand_in(word, bare)))
        else:
            shown += word
            if obstruction := obstruction or defacement(word, bare, camera):
                ink.obstructed.append(ObstructedWord(page_box(word), obstruction))
    orders = {each.order for each in shown}
    shown += [space for space in spaces if space.order - 1 in orders]
    ink.glyphs = [each.glyph for each in sorted(shown, key=lambda each: each.order)]


def _without_replaced(words: list[SightedWord], shape: tuple[int, ...]) -> list[SightedWord]:
    """Drops what is gone where other text shows in its place. A glyph that replaces another is read in its turn."""
    gone = [each for word in words for each in word if each.is_gone]
    if not gone:
        return words
    seen = [each for word in words for each in word if not each.is_gone]
    found = found_in(pixel_boxes(gone), pixel_boxes(seen), shape).max(axis=1).tolist()
    pairs = [(each, seen[index]) for each, index in zip(gone, found, strict=True) if index >= 0]
    replacements = {old: new for old, new in pairs if _can_replace(new.glyph, old.glyph)}
    kept = []
    for word in words:
        replaced = [each for each in word if each in replacements and replacements[each] not in word]
        if not all(each.is_gone for each in word):
            for each in replaced:
                replacements[each].order = each.order
            kept.append([each for each in word if each not in replaced])
        elif not replaced:
            kept.append(word)
    return kept


def _can_replace(new: Glyph, old: Glyph) -> bool:
    return new.angle == old.angle and new.size < _LARGEST_REPLACEMENT * old.size


def _obstruct(words: list[SightedWord], areas: list[ObstructedWord]) -> None:
    if areas and words:
        sightings = [each for word in words for each in word]
        left, bottom, right, top = core(np.array([each.box for each in sightings])).T
        for box, obstruction in areas:
            is_hit = (left < box.right) & (box.left < right) & (bottom < box.top) & (box.bottom < top)
            for index in np.flatnonzero(is_hit):
                sightings[index].obstruction = obstruction


def _has_stand_in(word: SightedWord, bare: Pixels) -> bool:
    """Returns whether there are strokes all along a word's place, on a ground that is even above and below it."""
    box = np.array(around([each.pixels for each in word]))
    margin = _STAND_IN_MARGIN * (box[2:] - box[:2]).min()
    grown = box + margin * np.array([-1, -1, 1, 1])
    place, wider = sample(bare, np.array([box, grown]), word[0].glyph.angle // 90 * 90)
    rim = wider[[0, -1]]
    is_mark = np.abs(place - np.median(rim)) > _PRINT_CONTRAST
    has_strokes = (is_mark.any(axis=0) & ~is_mark.all(axis=0)).mean() > _STROKES_SHARE
    return bool(has_strokes and _is_even(rim))


def _large_picture(objects: list[PageObject], bare: Pixels, camera: PageCamera) -> Pixels:
    """Returns the part of the page that its pictures fill together, or nothing if that is small."""
    bounds = [each.bounds() for each in objects if each.kind == raw.FPDF_PAGEOBJ_IMAGE]
    boxes = np.nan_to_num(camera.to_pixels(np.array(bounds).reshape(-1, 4))).clip(0, bare.shape[::-1] * 2)
    if np.prod(boxes[:, 2:] - boxes[:, :2], axis=1).sum() < _LARGE_SHARE * bare.size:
        return bare[:0]
    left, top, right, bottom = map(int, around(boxes.tolist()))
    return bare[top:bottom, left:right]


def _is_scan(picture: Pixels) -> bool:
    return bool(np.ptp(picture) > _PRINT_CONTRAST and np.median(picture) > _MID_GREY and _is_even(picture))


def _is_even(greys: np.ndarray) -> bool:
    return bool((np.abs(greys - np.median(greys)) < _GRAIN).mean() > _EVEN_SHARE)
