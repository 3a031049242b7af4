"""Checks the printed columns that the table does not have: inputs that it reads, or else numbers left unchecked."""

import re
from collections.abc import Iterator
from dataclasses import replace

from tablegen.checking.align.alignment import Alignment
from tablegen.checking.align.pairing import is_text, printed_row_id
from tablegen.checking.model import Judgement, Objection
from tablegen.checking.plain_text import plain
from tablegen.checking.statements import Statement, names_for
from tablegen.checking.surroundings.passages import PrintTexts, results_of
from tablegen.checking.surroundings.values import weigh
from tablegen.checking.vocabulary import Wording, contrast_named, options_in, quantity_named, quantity_of, says
from tablegen.read.printed import Header
from tablegen.text import phrase
from tablegen.units import find_printed_unit


def unknown_column(name: str) -> Objection:
    remedy = phrase(
        'No column of the table is headed \'{x}\'. Say what it is with --column "HEADER=ID" or "HEADER=ignore".', x=name
    )
    return Objection(remedy, verdict="unchecked")


def check_other_columns(texts: PrintTexts) -> Iterator[Judgement]:
    table, notation = texts.known.table, texts.print.notation
    for part in texts.print.parts:
        for index in sorted({*part.columns.strangers, *part.columns.others} & part.printed.numeric):
            name, heads = part.columns.name(index), _statement(part.columns.headers[index])
            if heads and heads.name == "t_steel" and not heads.plate:
                heads = replace(heads, plate=_plate_beside(texts, part, index))
            rows = {row.entries[index]: row for row in reversed(part.rows) if not is_text(part, row)}
            for entry, row in reversed(rows.items()):
                if not re.search(r"\d", entry.text):
                    continue
                number = entry.read(notation)
                verdict: Objection | bool = False
                if heads and number.kind == "number":
                    stated = replace(heads, numbers=(number.digits,), unit=number.unit or heads.unit)
                    verdict = weigh(stated, texts.subject(results_of(part, [row])), is_note=False)
                if verdict is not True:
                    yield (verdict or unknown_column(name)).to(
                        entry, table, f"{printed_row_id(part, row)} {name}".strip()
                    )


def _statement(header: Header) -> Statement | None:
    """Reads a header as the beginning of a statement, which each of its numbers completes."""
    text, name = plain(" ".join(header.texts)), plain(header.name)
    unit = find_printed_unit(header.units[-1]) if header.units else None
    plates = options_in(contrast_named("plate"), text)
    symbol = name if re.fullmatch(r"[^\W\d][\w,]*", name) else ""
    quantity = quantity_of(symbol) or quantity_named(name)
    is_length = unit is not None and unit.kernel == "mm"
    if says("plate", text) and is_length and (quantity is None or quantity.wording.name == "t"):
        symbol, quantity = "", quantity_of("t_steel")
    if says("load", name) or not (symbol or quantity):
        return None
    plate = next(iter(plates)) if len(plates) == 1 else None
    return Statement(*names_for(symbol, quantity), "=", (), unit.label if unit else "", plate)


def _plate_beside(texts: PrintTexts, part: Alignment, index: int) -> Wording | None:
    """Tells whether the nearest column with a steel plate has a thin or a thick one. A thickness stands before it."""
    for other in sorted(part.columns.results, key=lambda other: (abs(other - index), other < index)):
        cells = results_of(part, part.rows, [other])
        if cells and (plate := texts.whole.plate_of(cells[0])):
            return plate
    return None
