"""Finds the values that a sentence states: `ρk = 350 kg/m³`, `thread length 120 mm`, `t ≥ d`, `C24`."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, lru_cache
from typing import NamedTuple, Self

from tablegen.checking.vocabulary import (
    BOLT_GRADE,
    STEEL_GRADE,
    STRENGTH_CLASS,
    QuantityWords,
    Wording,
    any_of,
    class_densities,
    contrast_named,
    grade_strengths,
    options_in,
    quantities,
    quantity_named,
    quantity_of,
    says,
    symbol_key,
)
from tablegen.classes import frozen

NUMBER = r"(?<![\w.,])\d+(?:[.,]\d+)*"
PER_DIAMETER = "d"  # the unit of `0.5 d`
PLATE_LETTERS = ("t", "s", "S")  # for the thickness of whatever member is spoken of
AND, TO = any_of("and"), any_of("to")
_OR = any_of("or")
_NUMBERS = rf"(?P<numbers>{NUMBER}(?:(?: ?; ?|, |/| (?:{_OR}|{AND}) |(?P<range> ?[-–÷] ?| {TO} )){NUMBER})*)"
_TIMES_D = r"(?:[·x×*] ?)?d1?(?! ?[=+*]| [-/·] (?!\S+ ?=))"
_UNIT = rf"(?: ?(?P<unit>kg/m3|g/cm3|N/mm2|MPa|k?Nm{{0,2}}|[mc]m|kg|°|%|{_TIMES_D})(?![\w/]))"
_LENGTH = rf"(?: ?(?P<unit>[mc]m|{_TIMES_D})(?![\w/]))"
_SYMBOL = r"(?<![\w/·*+×-])(?<![/*+×-] )(?P<symbol>[^\W\d](?:\w|,(?=\w))*)"
# A number that goes on as a formula states nothing. A lone dot also parts the items of a list.
_ENDS = r"(?![\d.,]*\d| ?[-+*/×^(√]| ?·(?! \S+ ?=)| ?[^\W\d](?:\b|[\d_,])|[^\W\d])"
_CLAUSE_END = re.compile(rf"[,;] |(?<=[)d\d]) {AND} ")
_CHARACTERISTIC = re.compile(r"^([fM]\w+),R?k$")  # a catalog may call f_ax,k just f_ax
_MODIFIED = r"(?:k_?mod ?[·*×]? ?[RF][\w,]*k|k_?mod)"  # what γ_M divides
_RELATIONS = {"<": "≤", ">": "≥", "≈": "=", ":": "="}
_LARGEST_DIAMETER = 30  # mm; `100 × 200` is a beam
_REACH = 40  # characters before a number, in which a word still speaks of it


@frozen
class Statement:
    """A quantity with the values that a text gives it."""

    name: str  # that of a quantity, or else the symbol's key
    symbols: tuple[str, ...]  # the keys under which a table may know it, the likeliest first
    relation: str  # = ≤ ≥, `range`, or `class` for the values that a strength class or steel grade may have
    numbers: tuple[str, ...]
    unit: str = ""
    plate: Wording | None = None  # thin or thick, if it speaks of just one
    span: tuple[int, int] = (0, 0)
    is_in_words: bool = False

    def about(self, quantity: str) -> Self:
        name, symbols = names_for("", quantity_of(quantity))
        return replace(self, name=name, symbols=symbols)


def names_for(symbol: str, quantity: QuantityWords | None) -> tuple[str, tuple[str, ...]]:
    """Gives the name and the symbols of a statement."""
    bare = _CHARACTERISTIC.sub(r"\1", symbol)
    symbols = tuple(map(symbol_key, filter(None, [symbol, bare, *(quantity.symbols if quantity else ())])))
    return quantity.wording.name if quantity else symbols[0], symbols


class _Form(NamedTuple):
    """One way of stating a value."""

    quantity: str  # that it implies; none if it has a symbol
    cue: str  # a piece of the pattern. Most texts lack it, and it is much quicker to look for
    pattern: str


@cache
def _forms() -> list[_Form]:
    """Lists the forms of a statement. The most explicit come first."""

    def words(name: str) -> str:
        return f"(?i:{any_of(name)})"

    bound = "(?i:{})".format("|".join(f"(?P<{name}>{any_of(name)})" for name in ("at_least", "at_most", "beyond")))
    value = rf"(?:(?P<relation>[=≤≥<>≈:])|{bound} )? ?{_NUMBERS}"
    length = value + _LENGTH
    link = rf"(?: \[(?P<before>[^\]]+)\])?\)?(?: {words('amounts_to')})? ?"
    thickness = f"{words('of_thickness')}?"
    plate_is = rf"{words('plate_name')}(?: ?[,:]| {words('is')}| {words('are')})?{thickness}"

    def after_length(quantity: str, name: str, between: str = "") -> _Form:
        return _Form(quantity, rf"[md1] {between}{words(name)}", f"{length} {between}{words(name)}")

    named = [(q.wording.name, rf"\b(?i:{q.wording.pattern})") for q in quantities()]
    return [
        _Form("", "[=≤≥<>≈]", rf"{_SYMBOL} ?(?P<relation>[=≤≥<>≈]) ?(?:{_NUMBERS}(?:{_UNIT}|{_ENDS})|(?P<one>d1?)\b)"),
        # A thickness alone does not say of which member it is.
        *(_Form(name, cue, f"{cue}{link}{value}{_UNIT}?") for name, cue in named if name != "t"),
        after_length("l_g", "of_thread"),
        after_length("d", "of_diameter"),
        _Form("d", "Ø", f"Ø ?{_NUMBERS}{_LENGTH}?"),
        _Form("rho_k", "kg/m3", f"{value} ?(?P<unit>kg/m3)"),
        after_length("t_panel", "of_panel"),
        _Form("t_panel", words("panel_name"), rf"{words('panel_name')},?{thickness} (?:{words('with')} )?\(?{length}"),
        _Form("screw_angle", "°", f"{_NUMBERS} ?(?P<unit>°) {words('to_grain')}"),
        _Form("screw_angle", "°", f"{words('screw_at')} {_NUMBERS} ?(?P<unit>°)"),
        after_length("t_steel", "of_plate", r"(?:\w+ )?"),
        _Form("t_steel", words("plate_name"), rf"{plate_is} \(?{length}"),
        _Form("t_steel", r" d1?\b", rf"{plate_is} {bound} (?P<one>d1?)\b(?! ?[-=+/])"),
        _Form("gamma_M", "k_?mod", rf"{_MODIFIED}\)? ?/ ?{_NUMBERS}(?![\d.,]*\d| ?[·*/^])"),
    ]


@lru_cache(maxsize=8192)
def statements_in(text: str) -> tuple[Statement, ...]:
    """Finds the statements of a plain text. Each number belongs to one at most."""
    if not re.search(r"\d|[=≤≥]|\bd\b", text):
        return ()
    found: list[Statement] = []
    forms = (form for form in _forms() if re.search(form.cue, text))
    candidates = (_statement(text, form.quantity, m) for form in forms for m in re.finditer(form.pattern, text))
    for statement in (*filter(None, candidates), *_sizes(text), *_classes(text)):
        clause = text[: statement.span[0]].rpartition(". ")[2] + text[statement.span[0] :].partition(". ")[0]
        if statement.name in ("screw_angle", "gamma_M") and statement.is_in_words and says("force", clause):
            continue  # it may be the angle or the factor of the force
        if all(statement.span[0] >= other.span[1] or statement.span[1] <= other.span[0] for other in found):
            found.append(statement)
    return tuple(found)


def _statement(text: str, name: str, match: re.Match[str]) -> Statement | None:
    groups, before = match.groupdict(), text[: match.end()]
    symbol, unit = groups.get("symbol") or "", groups.get("unit") or groups.get("before") or ""
    quantity = quantity_of(symbol or name)
    if symbol and not quantity and quantity_named(symbol):
        return None  # it is the last word of a name, which another form reads whole
    near = re.split(r"[;:]", text[: match.start()])[-1][-_REACH:] + match[0]
    if symbol in PLATE_LETTERS and says("plate", text) and not says("panel", near.lower().replace("stahlplatte", "")):
        symbol, quantity = "", quantity_of("t_steel")
    elif unit == "kg/m3" and not quantity and not symbol.startswith(("ρ", "rho")):
        symbol, quantity = "", quantity_of("rho_k")  # Windows-1252 has no ρ
    if quantity and quantity.wording.name == "rho_k":
        if says("mean", near):
            symbol, quantity = "rho_mean", None
        elif says("reference", text[: match.start()]) and not symbol.endswith("k"):
            symbol, quantity = "rho_a", None
    relation = _RELATIONS.get(groups.get("relation") or "=", groups.get("relation") or "=")
    relation = "≥" if groups.get("at_least") else "≤" if groups.get("at_most") else relation
    relation = "beyond" if groups.get("beyond") else "range" if groups.get("range") else relation
    plates = list(filter(None, (options_in(contrast_named("plate"), part) for part in _CLAUSE_END.split(before))))
    return Statement(
        *names_for(symbol, quantity),
        relation,
        tuple(re.findall(NUMBER, groups.get("numbers") or "1")),
        PER_DIAMETER if groups.get("one") or re.search("d1?$", unit) else unit,
        next(iter(plates[-1])) if plates and len(plates[-1]) == 1 else None,
        match.span("one" if groups.get("one") else "numbers"),
        is_in_words=bool(name),
    )


def _sizes(text: str) -> Iterator[Statement]:
    """Reads `10 × 160` and `10 × 160/60` as diameter, length and thread."""
    for match in re.finditer(r"(?<![\d.,])(\d+(?:[.,]\d)?) ?[x×] ?(\d{2,4})\b(?:/(\d{2,4})\b)?(?![.,]\d)", text):
        if float(match[1].replace(",", ".")) <= _LARGEST_DIAMETER:
            for group, name in enumerate(("d", "L", "l_g"), 1):
                if match[group]:
                    names = names_for("", quantity_of(name))
                    yield Statement(*names, "=", (match[group],), "mm", span=match.span(group), is_in_words=True)


def _classes(text: str) -> Iterator[Statement]:
    for match in STRENGTH_CLASS.finditer(text):
        if densities := tuple(map(str, class_densities(match[0]))):
            yield Statement(*names_for("", quantity_of("rho_k")), "class", densities, "kg/m3", span=match.span())
    bolts = (m for m in BOLT_GRADE.finditer(text) if says("grade", " ".join(text[: m.start()].split()[-2:])))
    for match in (*STEEL_GRADE.finditer(text), *bolts):
        if strengths := tuple(map(str, grade_strengths(match[0]))):
            yield Statement(*names_for("", quantity_of("f_u")), "class", strengths, "N/mm2", span=match.span())
