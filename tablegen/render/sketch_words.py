"""Says what a sketch shows, for those who cannot see it."""

from tablegen.catalog.schema import Sketch
from tablegen.text import Phrase, join, phrase

_LOADS = {
    "shear": phrase("shear"),
    "withdrawal": phrase("withdrawal"),
    "head": phrase("head pull-through"),
    "tension": phrase("tension"),
    "compression": phrase("compression"),
    "inclined": phrase("inclined screw"),
    "crossed": phrase("crossed screws"),
    "lift-axial": phrase("anchor in axial pull"),
    "lift-inclined": phrase("anchor in inclined pull"),
    "lift-recess": phrase("anchor in a recess"),
}
_MEMBERS = {
    "timber": phrase("timber"),
    "clt": phrase("side face of CLT"),
    "clt-narrow": phrase("narrow face of CLT"),
    "lvl": phrase("face of LVL"),
    "lvl-edge": phrase("edge of LVL"),
    "panel": phrase("panel"),
    "steel-thin": phrase("thin steel plate"),
    "steel-thick": phrase("thick steel plate"),
}


def sketch_description(sketch: Sketch) -> Phrase:
    members = join(" – ", (_MEMBERS[member] for member in sketch.members))
    details = join(", ", [members, phrase("with washer") if sketch.washer else ""])
    return phrase("Sketch of the joint: {load}, {details}", load=_LOADS[sketch.kind], details=details)
