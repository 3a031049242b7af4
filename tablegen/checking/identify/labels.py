"""The values that a title or a header gives in passing: `d = 8 mm`, `Blechdicke 2 mm`, `C24`, `kurz`, `8x120/80`."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from tablegen.catalog.library.tables import standard_k_mod
from tablegen.checking.identify.words import has, input_named, materials_in, only_of
from tablegen.checking.plain_text import plain, sentences
from tablegen.checking.vocabulary import class_densities, grade_strengths
from tablegen.read.words import split_units

NUMBER = r"\d+(?:[.,]\d+)?"
SIZES = ("d", "L", "b", "l_ef", "A", "B", "t_middle", "t_panel", "t_steel")
CLASS = re.compile(r"\b(?:[CD] ?\d\d|GL ?\d\d ?[hc])\b")

_SIZE = re.compile(rf"(?:[^\W\d]+ ?|[Ø⌀] ?)?({NUMBER})(?: ?mm)? ?[x×*] ?(\d+)(?: ?[/x×] ?(\d+))?(?: ?mm)?")
_DIAMETER = re.compile(rf"(?:[Øø⌀M] ?|\bd1? ?= ?)({NUMBER})(?![\d.,]| ?(?:[-–/;x×]|bis|to|à|d\b))")
_STATED = re.compile(
    rf"(?P<name>(?:[^\W\d][\w,-]* ){{0,2}}[^\W\d][\w,]*)(?: ?[=:] ?| )(?P<number>{NUMBER})"
    r"(?![\d.,]*\d| ?[-–/;*] ?\d| ?d(?:w|1)?\b)"
    r"(?P<unit> ?mm)?"
)
_AXIS = re.compile(rf"({NUMBER})(?: ?mm)?")
_DENSITY = re.compile(r"(?<![\d.,])(\d{3})\s*kg\s*/\s*m|(?:ρ|rho)[ _]?k\s*=\s*(\d{3})\b")
_GRADE = re.compile(r"\bS ?\d{3}\b|(?<![\d.,])(?:[3-68]|10)\.[689](?![\d.,]\d| ?(?:mm|x))")
_DENSITY_OF = {name: f"rho_{name}" for name in ("clt", "lvl", "hardwood", "plywood")} | {"timber": "rho_k"}


def number(text: str) -> float:
    return float(text.replace(",", "."))


def size_in(text: str) -> dict[str, float]:
    """Reads `8x120`, or `8x120/80` with its thread."""
    size = _SIZE.fullmatch(plain(text).replace("*", "x"))
    return {name: number(each) for name, each in zip("dLb", size.groups(), strict=True) if each} if size else {}


def sizes_under(header: str, text: str) -> dict[str, float]:
    """Reads `100/60` under `L/b`."""
    names = [input_named((part.strip(),)) for part in split_units(header)[0].split("/")]
    parts = [part.strip() for part in text.split("/")]
    if len(names) == len(parts) > 1 and set(names) <= set(SIZES) and all(re.fullmatch(NUMBER, p) for p in parts):
        return dict(zip(names, map(number, parts), strict=True))
    return {}


def diameter_in(text: str) -> float | None:
    found = {number(each) for each in _DIAMETER.findall(plain(text))}
    return found.pop() if len(found) == 1 else None


def whose_thickness(texts: Sequence[str]) -> str:
    """Tells whose thickness a bare `t` is, by the first material that is named with it."""
    material = next((name for text in texts for name in materials_in(text)), "timber")
    return {"steel": "t_steel", "osb": "t_panel", "plywood": "t_panel"}.get(material, "A")


@lru_cache(maxsize=4096)
def values_in(texts: tuple[str, ...]) -> dict[str, float]:
    """Reads sizes and k_mod from texts that stand over each other, the nearest first. The nearest counts."""
    found: dict[str, float] = {}
    for level, (text, above) in enumerate(pairwise((*texts, ""))):
        own: dict[str, set[float]] = defaultdict(set)
        for name, value in _statements(plain(text), above):
            own[whose_thickness(texts[level:]) if name == "thickness" else name].add(value)
        if (diameter := diameter_in(text)) is not None and not has("other_diameter", text):
            own["d"].add(diameter)
        if k_mod := k_mod_in(text, " ".join(texts)):
            own.setdefault("k_mod", {k_mod})
        # A name with two values speaks of several columns, and which is which cannot be told.
        found = {name: values.pop() for name, values in own.items() if len(values) == 1} | size_in(text) | found
    return found


def k_mod_in(text: str, context: str) -> float | None:
    """Gives k_mod for the one load duration that a text names, in the service class that the context names."""
    duration = only_of("duration", text)
    if not duration or not (has("duration", text) or len(text.split()) < 3):
        return None
    is_outdoors = has("service_class_3", context) and not has("other_service_class", context)
    # For solid timber, service classes 1 and 2 have the same values.
    return standard_k_mod().rows[3 if is_outdoors else 1, duration]["k_mod"].written


def _statements(text: str, above: str) -> list[tuple[str, float]]:
    if axis := _AXIS.fullmatch(text):
        name = input_named((above,))
        return [(name, number(axis[1]))] if name in (*SIZES, "thickness", "n_pairs", "k_mod", "rho_k", "angle") else []
    found = []
    for stated in _STATED.finditer(text.replace("_", "")):
        words = stated["name"].split()
        name = input_named((words[-1],)) or input_named((" ".join(words[-2:]),)) or input_named((stated["name"],))
        is_size = name in (*SIZES, "thickness") and bool(stated["unit"] or "=" in stated[0])
        if is_size or (name in ("k_mod", "n_pairs") and "=" in stated[0]):
            found.append((name, number(stated["number"])))
    return found


def densities_in(text: str) -> dict[str, float]:
    """Finds the densities that a text states, each for the materials named since the one before."""
    found: dict[str, set[float]] = defaultdict(set)
    for sentence in sentences(plain(text)):
        start = 0
        for density in _DENSITY.finditer(sentence):
            before, start = sentence[start : density.start()], density.end()
            if not has("other_density", re.split("[;·]", before)[-1]):
                for name in [_DENSITY_OF[each] for each in materials_in(before) if each in _DENSITY_OF] or ["rho"]:
                    found[name].add(number(density[1] or density[2]))
    for name in CLASS.findall(plain(text)) if not found else ():
        found["rho"].update(class_densities(name)[:1])
    return {name: values.pop() for name, values in found.items() if len(values) == 1}


def classes_in(text: str) -> list[str]:
    """Finds the strength classes that a text names, unless it gives a density in figures."""
    return [] if _DENSITY.search(plain(text)) else [name.replace(" ", "") for name in CLASS.findall(plain(text))]


def steel_strength_in(text: str) -> float | None:
    """Gives f_u of the one steel grade that a text names, such as S235 or 4.6."""
    found = {strengths[0] for grade in _GRADE.findall(plain(text)) if (strengths := grade_strengths(grade))}
    return found.pop() if len(found) == 1 else None
