"""Small vector drawings of joints and lifting points."""

from functools import lru_cache

from tablegen.catalog.schema import Sketch
from tablegen.render.sketches.canvas import Canvas
from tablegen.render.sketches.joints import JOINT_SIZE, JOINTS
from tablegen.render.sketches.lifts import LIFT_SIZE, draw_lift


@lru_cache(maxsize=256)  # a family of tables shows one sketch many times
def sketch_svg(sketch: Sketch, ink: str, accent: str) -> str:
    """Draws an SVG: 90 × 60 units for a joint, 200 × 130 for a lifting point. Loads have the colour `accent`."""
    size, draw = (JOINT_SIZE, JOINTS[sketch.kind]) if sketch.kind in JOINTS else (LIFT_SIZE, draw_lift)
    canvas = Canvas(size, ink, accent)
    draw(canvas, sketch)
    return canvas.svg()
