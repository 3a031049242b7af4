"""Small vector drawings of joints and lifting points."""

from __future__ import annotations

from tablegen.catalog.schema import Sketch
from tablegen.render.sketches.canvas import Canvas
from tablegen.render.sketches.joints import JOINT_SIZE, JOINTS
from tablegen.render.sketches.lifts import LIFT_SIZE, draw_lift

__all__ = ["sketch_svg"]


def sketch_svg(sketch: Sketch, ink: str, accent: str) -> str:
    """A standalone SVG: 90 × 60 units for a joint, 200 × 130 for a lifting point. Loads are drawn in `accent`."""
    size, draw = (JOINT_SIZE, JOINTS[sketch.kind]) if sketch.kind in JOINTS else (LIFT_SIZE, draw_lift)
    canvas = Canvas(size, ink, accent)
    draw(canvas, sketch)
    return canvas.svg()
