"""The method that was found, in plain sentences."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from tablegen.catalog.library import library
from tablegen.checking.identify.densities import DensitySlip, classes_of
from tablegen.checking.identify.method import ColumnMethod, Excess, Inferred, Method
from tablegen.checking.identify.misstated import misstated
from tablegen.checking.identify.sheet import JointReading
from tablegen.checking.identify.stated import shown_unit
from tablegen.checking.library_words import convention_words, joint_words, option_sentence
from tablegen.text import Phrase, as_phrase, join, literal, phrase, symbol
from tablegen.units import NO_UNIT

_BOUND_DIGITS = 4
USUAL_SIZES = {
    "A": phrase("The sheet gives no thickness under the head. It is taken as L − b, or as L / 2 for a full thread."),
    "b": phrase("The sheet gives no length of the thread. It is taken as L − A."),
}


def _amount(name: str, values: Sequence[float]) -> Phrase:
    unit = shown_unit(name)
    numbers = join("; ", (as_phrase(float(f"{value / unit.factor:.6g}")) for value in values))
    return join(" ", [numbers, "" if unit is NO_UNIT else unit.label])


def _equation(name: str, values: Sequence[float]) -> Phrase:
    return join(" = ", [symbol(name), _amount(name, values)])


def _bound(name: str, value: float, outwards: str) -> Phrase:
    rounded = Context(prec=_BOUND_DIGITS, rounding=outwards).create_decimal(f"{value / shown_unit(name).factor:.7g}")
    return as_phrase(float(rounded))


def inferred_values(method: Method, name: str) -> Phrase:
    """Words the values of one parameter, each with its interval. It is empty if none is inferred."""
    values = [_inferred_value(each) for each in method.inferred if each.name == name]
    return join(" = ", [symbol(name), join("; ", values)]) if values else Phrase()


def _inferred_value(found: Inferred) -> Phrase:
    value = _amount(found.name, [found.value])
    value = value if found.d is None else value + phrase(" for d = {d} mm", d=found.d)
    if found.low is None:
        return phrase("{value} (assumed: the numbers cannot tell it)", value=value)
    low = _bound(found.name, found.low, ROUND_FLOOR)
    if found.high is None:
        return phrase("{value} (the numbers only ask for at least {low})", value=value, low=low)
    high = _bound(found.name, found.high, ROUND_CEILING)
    return phrase("{value} (from {low} to {high})", value=value, low=low, high=high)


def joint_text(reading: JointReading) -> Phrase:
    return join(
        " ",
        [
            joint_words(reading.joint, reading.result),
            "" if reading.load_angle is None else f"α = {reading.load_angle:g}°",
            phrase("with washer") if reading.washer else "",
            phrase("as design values") if reading.is_design else "",
        ],
    )


def _option(convention: str, option: str) -> Phrase:
    """Words an option that the notes of the method do not give."""
    return join(": ", [convention_words(convention, option), option_sentence(convention, option)])


def _changed(name: str, value: float | str) -> Phrase:
    return phrase("“{option}”", option=_option(name, value)) if isinstance(value, str) else _equation(name, [value])


def _signed_percent(share: float) -> Phrase:
    return join("", ["−" if share < 0 else "+", as_phrase(Decimal(f"{abs(100 * share):.1f}"))])


def nearest_account(column: ColumnMethod) -> Phrase:
    """Says why a column cannot be judged."""
    lead = phrase("No method of the library gives the column “{heading}”.", heading=column.column.heading)
    if column.shares is None:
        why = column.model.obstacle or phrase("No value: the formula has no result here.")
        return join(" ", [lead, phrase("It was taken for {joint}.", joint=joint_text(column.reading)), why])
    nearest = phrase(
        "The nearest is {joint}: it gives {n} of the {count} numbers, and the print lies {low} % to {high} % from it.",
        joint=joint_text(column.reading), n=column.matching, count=len(column.column.loads),
        low=_signed_percent(column.shares[0]), high=_signed_percent(column.shares[1]),
    )  # fmt: skip
    return join(" ", [lead, nearest, likely_slip(column.slip) if column.slip else ""])


def likely_slip(slip: DensitySlip) -> Phrase:
    if slip.kind == "not corrected":
        return phrase("Likely the correction for density, from ρ_{a} to ρ_{k}, was left out.")
    if slip.kind == "inverted":
        return phrase("Likely the correction for density, from ρ_{a} to ρ_{k}, was inverted.")
    return phrase(
        "Likely computed with {name} = {value}{instead}.",
        name=symbol(slip.name), value=_amount(slip.name, [slip.used]), instead=phrase(" instead of {x}", x=slip.stated),
    )  # fmt: skip


def _timber(name: str, density: float, classes: Sequence[str]) -> Phrase:
    return join(" ", [_equation(name, [density]), literal(f"({', '.join(classes)})") if classes else ""])


def _slip(method: Method, slip: DensitySlip) -> Phrase:
    """Says what the whole sheet was computed with."""
    named = [each for each in classes_of(slip.stated) if each in method.sheet.strength_classes]
    if slip.kind == "earlier edition":
        text = phrase(
            "The numbers are those for {used}, as in an earlier edition of the standard. Today it is {stated}.",
            used=_timber(slip.name, slip.used, named), stated=_amount(slip.name, [slip.stated]),
        )  # fmt: skip
    elif slip.kind == "other timber":
        text = phrase(
            "The timber is stated as {stated}, but the numbers were computed for another: {used}.",
            stated=_timber(slip.name, slip.stated, named), used=_timber(slip.name, slip.used, classes_of(slip.used)),
        )  # fmt: skip
    else:
        text = likely_slip(slip)
    return text


def _would_match(name: str, value: float | str) -> Phrase:
    return phrase(
        "With {value} instead of what is stated, nearly all numbers would match.", value=_changed(name, value)
    )


def misstatements(method: Method) -> list[Phrase]:
    if method.slip:
        return [_slip(method, method.slip)]
    hints = [_would_match(*each) for each in misstated(method)]
    if slip := method.suspected:
        hints.insert(0, likely_slip(slip) if slip.name == "rho_a" else _would_match(slip.name, slip.used))
    return hints


def beyond_the_standard(method: Method) -> list[Phrase]:
    """Warns that numbers which all match may still be more than the standard gives."""
    if shares := [each.share for each in method.excesses if each.share is not None]:
        text = phrase(
            "The method gives up to {percent} % more than EN 1995-1-1 would, which only an approval can allow.",
            percent=round(100 * max(shares), 1),
        )
        return [text]
    text = phrase("The method may give more than EN 1995-1-1 would, which only an approval can allow.")
    return [text] if method.excesses else []


def method_paragraphs(method: Method, notes: Sequence[Phrase], misstated_values: Sequence[Phrase]) -> list[Phrase]:
    """`notes` are those that the library gives the tables of this method."""
    warnings = list(misstated_values)
    if method.sheet.passed_over:
        lines = join("; ", (literal(f"“{each}”") for each in method.sheet.passed_over))
        warnings.append(phrase("Not understood in the approval, and so not used: {lines}.", lines=lines))
    if not method.reproduced:
        return [phrase("No method was found that gives the numbers of this sheet."), *warnings]
    fastener = library().fasteners[method.fastener].title.filled(())
    columns = (
        join(" → ", [literal(f"“{each.column.heading}”"), joint_text(each.reading)]) for each in method.reproduced
    )
    paragraphs = [
        phrase("Taken for {fastener}, with these joints: {columns}.", fastener=fastener, columns=join("; ", columns))
    ]
    paragraphs += [
        *(nearest_account(each) for each in method.columns if not each.is_reproduced),
        *warnings,
        *notes,
        *_stated(method),
        *_inferred(method),
        *_ties(method),
        *(_excess(method, each) for each in method.excesses),
    ]
    return [*paragraphs, phrase(
        "The conventions were chosen because they give the printed numbers. A match on inferred parameters or "
        "conventions shows consistency only: check them against the approval."
    )]  # fmt: skip


def _stated(method: Method) -> Iterator[Phrase]:
    by_source: dict[Phrase, list[Phrase]] = defaultdict(list)
    diameters = method.sheet.diameters
    for name, parameter in method.sheet.parameters.items():
        stated = {d: value for d in diameters if (value := parameter.at(d)) is not None}
        if name in method.values and stated:
            is_common = len(set(stated.values())) == 1 and len(stated) == len(diameters)
            sizes = "" if is_common else phrase(" for d = {d} mm", d=join("; ", map(as_phrase, stated)))
            by_source[parameter.source].append(
                _equation(name, list(stated.values())[: 1 if is_common else None]) + sizes
            )
    for name in (*(name for name in library().inputs if name.startswith("rho")), "k_mod"):
        headed = {
            value
            for each in method.reproduced
            if name in each.model.inputs
            for value in each.model.of_the_loads.get(name, ())
            if not math.isnan(value)
        }
        if headed and name not in method.values:
            by_source[phrase("on the sheet")].append(_equation(name, sorted(headed)))
    for source, values in by_source.items():
        yield phrase("Stated {source}: {values}.", source=source, values=join(" · ", values))


def _inferred(method: Method) -> Iterator[Phrase]:
    for name in dict.fromkeys(each.name for each in method.inferred):
        yield phrase("Inferred from the numbers: {values}.", values=inferred_values(method, name))
    if any(each.name == "d_head" and each.low is None for each in method.inferred):
        yield phrase("Of f_{head} and d_{head}, the numbers show only the product f_{head} d_{head}².")
    yield from (said for size, said in USUAL_SIZES.items() if any(size in c.usual_sizes for c in method.reproduced))
    if unusual := [
        convention_words(name, option)
        for name, option in method.unusual_options.items()
        if name not in method.sheet.conventions
    ]:
        yield phrase("The numbers ask for another rule than the usual one in: {options}.", options=join(" · ", unusual))
    for column in method.reproduced:
        for name, option in column.departures.items():
            yield phrase(
                "The column “{heading}” departs from the others. {option}",
                heading=column.column.heading,
                option=_option(name, option),
            )
    if method.is_cut_off:
        yield phrase("The numbers are cut off, not rounded.")


def _ties(method: Method) -> Iterator[Phrase]:
    ties = [convention_words(name, " / ".join([method.options[name], *others])) for name, others in method.ties.items()]
    if ties:
        yield phrase(
            "Several rules give the same numbers, and the one described was taken, in: {options}.",
            options=join(" · ", ties),
        )


def _excess(method: Method, excess: Excess) -> Phrase:
    values: dict[str, Phrase | str] = {
        "option": convention_words(excess.convention, method.options[excess.convention]),
        "heading": excess.column.heading,
    }
    if excess.lacking:
        return phrase(
            "{option}. What EN 1995-1-1 would give instead cannot be computed without {x}.",
            x=symbol(excess.lacking),
            **values,
        )
    if excess.share is None:
        return phrase("{option}. This gives values in “{heading}” where EN 1995-1-1 gives none.", **values)
    return phrase(
        "{option}. This gives up to {percent} % more than EN 1995-1-1 would, in “{heading}”.",
        percent=round(100 * excess.share, 1),
        **values,
    )
