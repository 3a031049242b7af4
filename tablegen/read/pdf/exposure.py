"""Measures how much of each glyph shows, by comparing pictures of the page with and without it.

The stencil of the text alone says where a glyph has paint. The page changes there when the text is switched off, unless
the glyph is covered or has the colour of its ground. Texts that lie on each other are measured in separate rounds.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from pypdfium2 import raw

from tablegen.read.grid import Obstruction
from tablegen.read.layout.geometry import OVERPRINT_EM, Extent
from tablegen.read.pdf.camera import FAINTEST, Flags, Floats, PageCamera, Pixels, Sampler, Samples, sample
from tablegen.read.pdf.objects import PageObject
from tablegen.read.pdf.sightings import Round, Sighting, as_rows

_ROUNDS = 4  # a number, its correction, and two more; the rest of a heap is measured together
_BLOCK = 256  # glyphs whose samples stay in the processor's cache
_THINNEST_BOX = 3  # pixels; pdfium moves a glyph to whole pixels, and a hyphen must not slip out of its box
_SNAP = 1.5  # pixels by which a glyph's paint may miss its box
_CORE = 0.2  # the margin of a glyph's box, as a share of it, into which a kerned neighbour may reach
FADED = 4  # a part with this many times less contrast than the rest is taken for missing
# The share of a character that may be lost. Little turns an 8 into a 9, but tight frames cut the tails of letters.
MOST_COVERED = {True: 0.06, False: 0.35}  # of its paint, by whether it is a digit
_MOST_CLIPPED = {True: 0.12, False: 0.45}  # of its width or height


def measure(sightings: list[Sighting], texts: list[PageObject], others: list[PageObject], camera: PageCamera) -> Pixels:
    """Fills in how each glyph shows. Returns the picture of the page without any text."""
    inked = [each for each in sightings if not each.glyph.text.isspace()]
    if not inked:
        return camera.picture(without=texts)
    boxes = camera.to_pixels(as_rows(each.box for each in inked))
    for each, pixels in zip(inked, boxes.tolist(), strict=True):
        each.pixels = pixels
    picture = camera.picture()
    rounds = list(_rounds(inked, boxes, picture.shape))
    silent = set(range(len(texts))) - {each.owner for each in inked}
    for number, indices in enumerate(rounds):
        members, sampled = [inked[index] for index in indices.tolist()], sampled_boxes(boxes[indices])
        owners = {each.owner for each in members} | (set() if number else silent)
        stencil = camera.stencil(without=others + [text for index, text in enumerate(texts) if index not in owners])
        ground = camera.picture(without=[texts[index] for index in owners])
        views = Round(stencil, ground)
        for block in (slice(start, start + _BLOCK) for start in range(0, len(members), _BLOCK)):
            _judge(members[block], sampled[block], views, picture, texts, camera)
    return ground if len(rounds) == 1 else camera.picture(without=texts)


def found_in(boxes: Floats, among: Floats, shape: tuple[int, ...], step: int = 1) -> Samples:
    """Returns, for points in each of `boxes`, the index of the last box `among` whose middle lies there, or -1."""
    indices = np.zeros(shape, np.min_scalar_type(-len(among) - 1))
    cores = (core(among).clip(-1, max(shape)).astype(int) + np.array([0, 0, 1, 1])).clip(0)
    for index, (left, top, right, bottom) in enumerate(cores.tolist(), 1):
        indices[top:bottom, left:right] = index
    return sample(indices, boxes, step=step).reshape(len(boxes), -1) - 1


def core(boxes: Floats) -> Floats:
    return boxes + _CORE * (boxes[:, [2, 3, 0, 1]] - boxes)


def _rounds(sightings: list[Sighting], boxes: Floats, shape: tuple[int, ...]) -> Iterator[NDArray[np.intp]]:
    """Yields the indices of the glyphs whose text no smaller or later one lies on, then the same among the rest."""
    owners = np.array([each.owner for each in sightings])
    rest = np.argsort(-np.round([each.glyph.size for each in sightings]), kind="stable")
    for _ in range(_ROUNDS - 1):
        above = found_in(core(boxes[rest]), boxes[rest], shape, step=2)
        is_other = above > np.arange(len(rest))[:, None]
        below = [
            owners[rest[row]]
            for row in np.flatnonzero(is_other.any(axis=1)).tolist()
            if any(_lies_on(sightings[other], sightings[rest[row]]) for other in set(rest[above[row, is_other[row]]]))
        ]
        is_below = np.isin(owners[rest], below)
        if not below or is_below.all():
            break
        yield rest[~is_below]
        rest = rest[is_below]
    yield rest


def _lies_on(upper: Sighting, lower: Sighting) -> bool:
    """Returns whether two glyphs in one place are from different texts, and not one glyph printed twice."""
    one, two = upper.glyph, lower.glyph
    shift = max(abs(one.left - two.left), abs(one.baseline - two.baseline))
    return upper.owner != lower.owner and (one.text != two.text or shift > OVERPRINT_EM * one.size)


def sampled_boxes(boxes: Floats) -> Floats:
    lack = (_THINNEST_BOX - (boxes[:, 2:] - boxes[:, :2])).clip(0) / 2
    return boxes + np.hstack([-lack, lack])


def _judge(
    members: list[Sighting], boxes: Floats, views: Round, picture: Pixels, texts: list[PageObject], camera: PageCamera
) -> None:
    shapes, seen, under = map(Sampler(picture.shape, boxes).take, (views.stencil, picture, views.ground))
    paint = np.maximum(shapes.max(axis=(1, 2), keepdims=True), 2 * FAINTEST - 1)
    contrasts, covered = _contrast_and_loss(2 * shapes > paint, seen, under)
    has_trace = (4 * shapes > paint) & (shapes >= FAINTEST)
    clipped = np.maximum(
        _shortfall(has_trace.any(axis=1), boxes[:, 2] - boxes[:, 0]),
        _shortfall(has_trace.any(axis=2), boxes[:, 3] - boxes[:, 1]),
    )
    for each, contrast in zip(members, contrasts.tolist(), strict=True):
        each.round, each.contrast = views, contrast
    doubtful = (contrasts < FAINTEST) | (covered > MOST_COVERED[True]) | (clipped > _MOST_CLIPPED[True])
    for index in np.flatnonzero(doubtful).tolist():
        each = members[index]
        is_digit, text = each.glyph.text.isdigit(), texts[each.owner]
        if raw.FPDFTextObj_GetTextRenderMode(text.handle) == raw.FPDF_TEXTRENDERMODE_CLIP:
            each.round = views._replace(ground=picture[:0])  # such a text is a window, which a later object fills
            each.contrast = int(np.ptp(seen[index]))
            each.obstruction = Obstruction.INVISIBLE if each.is_gone else None
        elif clipped[index] > _MOST_CLIPPED[is_digit] and _may_be_clipped(Extent(*each.box), text, camera):
            each.obstruction = Obstruction.CLIPPED
        elif each.is_gone:
            is_blank = not has_trace[index].any() or abs(text.grey() - np.median(seen[index])) < 2 * FAINTEST
            each.obstruction = Obstruction.INVISIBLE if is_blank else Obstruction.COVERED
        elif covered[index] > MOST_COVERED[is_digit]:
            each.obstruction = Obstruction.COVERED


def _contrast_and_loss(is_paint: Flags, seen: Samples, under: Samples) -> tuple[Samples, Floats]:
    """Returns the greatest difference that each glyph makes, and the share of its paint that makes none."""
    count = len(seen)
    change = np.abs(seen - under) * is_paint
    strongest = np.arange(count), change.reshape(count, -1).argmax(axis=1)
    contrast, colour = (each.reshape(count, -1)[strongest][:, None, None] for each in (change, seen))
    # Where a rule of the glyph's own colour touches it, the glyph makes no difference, but is not lost either.
    is_lost = is_paint & (FADED * change < contrast) & (2 * np.abs(seen - colour) > contrast)
    return contrast.ravel(), is_lost[:, 1:-1].sum(axis=(1, 2)) / np.maximum(is_paint.sum(axis=(1, 2)), 1)


def _shortfall(has_paint: Flags, lengths: Floats) -> Floats:
    """Returns the share of each box's length that lies beyond the paint, at the end where that is more."""
    empty = np.maximum(has_paint.argmax(axis=1), has_paint[:, ::-1].argmax(axis=1))
    return np.where(has_paint.any(axis=1), empty / has_paint.shape[1] - _SNAP / lengths, 1)


def _may_be_clipped(box: Extent, text: PageObject, camera: PageCamera) -> bool:
    paper = Extent(*camera.paper)
    return Extent.of([paper, box]) != paper or text.may_clip(box)
