"""Small vector drawings of joints and lifting points."""

from functools import lru_cache

from tablegen.catalog.schema import Sketch
from tablegen.render.sketches.canvas import Canvas
from tablegen.render.sketches.joints import JOINT_SIZE, JOINTS
from tablegen.render.sketches.lifts import LIFT_SIZE, draw_lift

__all__ = ["sketch_svg"]


def sketch_svg(sketch: Sketch, ink: str, accent: str) -> str:
    """Draws an SVG: 90 × 60 units for a joint, 200 × 130 for a lifting point. Loads have the colour `accent`."""
    return _drawn(sketch.model_dump_json(), ink, accent)


@lru_cache(maxsize=256)
def _drawn(description: str, ink: str, accent: str) -> str:
    """Draws a sketch once, since a family of tables shows it many times."""
    sketch = Sketch.model_validate_json(description)
    size, draw = (JOINT_SIZE, JOINTS[sketch.kind]) if sketch.kind in JOINTS else (LIFT_SIZE, draw_lift)
    canvas = Canvas(size, ink, accent)
    draw(canvas, sketch)
    return canvas.svg()
