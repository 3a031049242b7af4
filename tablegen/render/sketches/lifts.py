"""A lifting point with its two angles: α or ε between screw and grain, β between sling and vertical."""

from tablegen.catalog.schema import Material, Sketch
from tablegen.render.inks import PAPER
from tablegen.render.sketches.canvas import Canvas, Position, polar
from tablegen.render.sketches.fasteners import draw_screw
from tablegen.render.sketches.parts import ON_EDGE, OUTLINE, Outline, draw_member

LIFT_SIZE = (200, 130)

_AXIS = 100
_SURFACE = 68
_BOTTOM = 128
_SLING_ANGLE = 35
_COUPLING = 8
_RECESS = 13


def draw_lift(canvas: Canvas, sketch: Sketch) -> None:
    material = sketch.members[-1]
    upright_grain = material in ON_EDGE
    if upright_grain:
        _panel_on_edge(canvas, material)
    else:
        draw_member(canvas, material, Outline(4, _SURFACE, 196, _BOTTOM))

    depth = _RECESS if sketch.kind == "lift-recess" else 0
    if depth:
        _recess(canvas, depth)
    tilt = _SLING_ANGLE if sketch.kind == "lift-axial" else 0
    entry = (_AXIS, _SURFACE + depth)
    length = 54 - depth
    draw_screw(canvas, entry, length, length if sketch.full_thread else 0.7 * length, "hexagon", tilt)
    centre = polar(entry, _COUPLING, tilt)
    _sling(canvas, centre)
    if tilt or not upright_grain:
        _grain_angle(canvas, entry, tilt, upright_grain, "ε" if sketch.brief else "α")
    elif not sketch.brief:  # screw and grain are parallel, so there is no arc to draw
        canvas.shape(Outline(_AXIS + 8, _BOTTOM - 32, _AXIS + 44, _BOTTOM - 18).corners(), PAPER)
        canvas.label((_AXIS + 26, _BOTTOM - 25), "α = 0°")
    if not sketch.brief:
        canvas.label(polar(centre, 64, _SLING_ANGLE + 9), "N", colour=canvas.accent)


def _panel_on_edge(canvas: Canvas, material: Material) -> None:
    """Draws the panel in the plane in which the sling pulls, with a section that shows the layers."""
    draw_member(canvas, "upright layer", Outline(52, _SURFACE, 196, _BOTTOM))
    draw_member(canvas, material, Outline(4, _SURFACE, 42, _BOTTOM))
    draw_screw(canvas, (23, _SURFACE), 48, 34, "hexagon")


def _recess(canvas: Canvas, depth: float) -> None:
    hole = Outline(_AXIS - _COUPLING - 0.8, _SURFACE - 1, _AXIS + _COUPLING + 0.8, _SURFACE + depth)
    canvas.shape(hole.corners(), PAPER)
    walls = [(hole.left, _SURFACE), (hole.left, hole.bottom), (hole.right, hole.bottom), (hole.right, _SURFACE)]
    canvas.line(walls, OUTLINE)


def _sling(canvas: Canvas, centre: Position) -> None:
    """Draws the coupling on the screw's head, and the sling that leaves it at β."""
    canvas.line([centre, polar(centre, 54, 0)], 0.6, dash="5 2 1 2")
    canvas.arc(centre, 36, 0, _SLING_ANGLE)
    canvas.label(polar(centre, 45, _SLING_ANGLE / 2), "β")
    canvas.load(polar(centre, 22, _SLING_ANGLE), 42, _SLING_ANGLE)
    with canvas.placed(centre, _SLING_ANGLE):
        canvas.shape(Outline(-2.6, -19, 2.6, 0).corners(), PAPER, outline=1.1)
        canvas.circle((0, -20), 3.6, PAPER, 1.4)
    canvas.circle(centre, _COUPLING - 0.5, PAPER, 1.4)
    canvas.circle(centre, 2.2, canvas.ink, 0)


def _grain_angle(canvas: Canvas, entry: Position, tilt: float, upright_grain: bool, symbol: str) -> None:
    screw = 180 + tilt
    grain = 180 if upright_grain else 270
    vertex = entry if tilt else (_AXIS, _SURFACE + 20)
    radius = 32 if tilt else 16
    canvas.line([vertex, polar(vertex, radius + 20, grain)], 0.7, dash="5 2 1 2")
    canvas.arc(vertex, radius, grain, screw)
    at = polar(vertex, radius + 10, (grain + screw) / 2)
    canvas.circle(at, 6, PAPER, 0)
    canvas.label(at, symbol)
