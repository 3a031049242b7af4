"""The few words of the kernel and the catalog that readers see, in every language."""

from tablegen.locale import translations
from tablegen.text import Phrase, literal, phrase, symbol

BASES = {
    "stated": phrase("stated"),
    "standard": phrase("standard"),
    "inferred": phrase("inferred"),
    "set": phrase("changed"),
}
_MODES = {
    "pushing": phrase("pushing in"),
    "buckling": phrase("buckling"),
    "tips": phrase("plane of the tips"),
    "withdrawal": phrase("withdrawal"),
    "head": phrase("head"),
}


def mode_name(label: str) -> Phrase:
    return _MODES.get(label) or (symbol(label) if "_" in label else literal(f"({label})"))


def clause(source: str) -> Phrase:
    return literal(*translations(source))
