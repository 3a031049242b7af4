"""The few words of the kernel and the catalog that readers see, in both languages."""

from __future__ import annotations

from tablegen.text import Phrase, literal, phrase, symbol

BASES = {
    "stated": phrase("stated", "angegeben"),
    "standard": phrase("standard", "Norm"),
    "inferred": phrase("inferred", "erschlossen"),
    "set": phrase("changed", "geändert"),
}
_MODES = {
    "pushing": phrase("pushing in", "Hineindrücken"),
    "buckling": phrase("buckling", "Ausknicken"),
    "tips": phrase("plane of the tips", "Ebene der Spitzen"),
    "withdrawal": phrase("withdrawal", "Herausziehen"),
    "head": phrase("head", "Kopf"),
}


def mode_name(label: str) -> Phrase:
    return _MODES.get(label) or (symbol(label) if "_" in label else literal(f"({label})"))


def clause(source: str) -> Phrase:
    opinions = (
        "Expert opinions on ASSY transport anchors (2014), section",
        "Gutachten zu ASSY-Transportankern (2014), Abschnitt",
    )
    return literal(source, source.replace("statics", "Statik").replace("1.15", "1,15").replace(*opinions))
