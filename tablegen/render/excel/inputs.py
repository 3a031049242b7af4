"""The sheet of inputs, on which every live formula ends."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from tablegen.catalog.bindings import Datum, join_keys
from tablegen.formula.terms import Input
from tablegen.render.assumptions import expected_units
from tablegen.render.excel.writer import Worksheet, Writer, quoted
from tablegen.render.words import BASES
from tablegen.table.model import Table
from tablegen.text import DASH, Phrase, literal, phrase
from tablegen.units import Unit

_FIRST_ROW = 5
_VALUE, _ISSUED, _CHANGED = 2, 4, 5
_COLUMNS = [
    (phrase("Input", "Eingabe"), 14),
    (phrase("For", "Für"), 30),
    (phrase("Value", "Wert"), 11),
    (phrase("Unit", "Einheit"), 9),
    (phrase("As issued", "Ursprünglich"), 12),
    (phrase("Changed", "Geändert"), 10),
    (phrase("Basis", "Herkunft"), 12),
    (phrase("File", "Datei"), 32),
    (phrase("Source", "Quelle"), 70),
]
_FIXED = phrase(
    "Other inputs were looked up by this value. To change it, edit the catalog and build again.",
    "Andere Eingaben wurden nach diesem Wert nachgeschlagen. Zum Ändern den Katalog bearbeiten und neu erzeugen.",
)


class Inputs:
    def __init__(self, writer: Writer, tables: Sequence[Table]) -> None:
        self.writer = writer
        self.name = writer.sheet_name(writer.style.plain(phrase("Inputs", "Eingaben")))
        self._fixed = {datum for table in tables for datum in table.lookup_keys}
        self._units: dict[Datum, Unit | None] = {}
        for batch in (batch for table in tables for batch in table.batches("result", "input")):
            expected = expected_units(batch.evaluation.terms)
            for term in (term for term in batch.evaluation.terms if isinstance(term, Input)):
                for datum in term.origins:
                    self._units[datum] = datum.unit or self._units.get(datum) or expected.get(term)
        self._rows = {datum: _FIRST_ROW + index for index, datum in enumerate(self._ordered())}

    def _ordered(self) -> list[Datum]:
        """Shared constants first, then the specs column by column, then what single tables define."""
        groups: dict[tuple[str, str], int] = {}
        for datum in self._units:
            groups.setdefault((str(datum.place.file), datum.name), len(groups))

        def order(datum: Datum) -> tuple[object, ...]:
            file = Path(datum.place.file)
            rank = 0 if datum.basis == "set" or file.name == "catalog.toml" else 1 if datum.keys else 2
            return (
                rank,
                datum in self._fixed,
                file.name,
                groups[str(datum.place.file), datum.name],
                datum.place.row or 0,
            )

        return sorted(self._units, key=order)

    def reference(self, datum: Datum) -> str | None:
        return f"{quoted(self.name)}!$C${self._rows[datum] + 1}" if datum in self._rows else None

    @property
    def changed(self) -> str:
        """The cell that counts the changed inputs."""
        return f"{quoted(self.name)}!$F$4"

    def write(self) -> None:
        writer, sheet = self.writer, self.writer.add_sheet(self.name)
        sheet.set_landscape()
        writer.text(sheet, 0, 0, literal(self.name), bold=True, font_size=14, font_color=writer.colours.accent)
        advice = phrase(
            "Change a framed value, and the tables and charts follow. Grey values are keys of other inputs.",
            "Tabellen und Diagramme folgen den gerahmten Werten. Graue Werte sind Schlüssel anderer Eingaben.",
        )
        writer.text(sheet, 1, 0, advice, font_color=writer.colours.muted)
        for column, (title, width) in enumerate(_COLUMNS):
            sheet.set_column(column, column, width)
            align = "right" if column in (_VALUE, _ISSUED, _CHANGED) else "left"
            writer.text(sheet, _FIRST_ROW - 1, column, title, bold=True, bottom=1, align=align, indent=1)
        last = _FIRST_ROW + max(len(self._rows), 1)
        sheet.write_formula(
            3, _CHANGED, f"=SUM(F{_FIRST_ROW + 1}:F{last})", writer.format(num_format="0;;", indent=1, align="right"), 0
        )
        sheet.freeze_panes(_FIRST_ROW, 0)
        sheet.repeat_rows(_FIRST_ROW - 1)
        for datum, row in self._rows.items():
            self._write_row(sheet, row, datum)

    def _write_row(self, sheet: Worksheet, row: int, datum: Datum) -> None:
        writer, unit, file = self.writer, self._units[datum], Path(datum.place.file)
        where = f"{file.name}, {datum.place.row}" if datum.place.row else file.name
        applies = join_keys(datum.keys) or ("" if file.name == "catalog.toml" or datum.basis == "set" else file.stem)
        texts = [literal(datum.name), literal(applies), None, literal(unit.label if unit else ""), None, None]
        for column, text in enumerate([*texts, BASES[datum.basis], literal(where), datum.source or Phrase()]):
            if text:
                writer.text(sheet, row, column, text, indent=1)
        grey = writer.format(font_color=writer.colours.muted, align="right", indent=1)
        framed = writer.format(
            border=1, border_color="#b8c0c8", bg_color="#fffbe6", font_color="#0000c0", align="right", indent=1
        )
        value = DASH if datum.value is None else float(f"{datum.written:.15g}")
        sheet.write(row, _VALUE, value, grey if datum in self._fixed else framed)
        sheet.write(row, _ISSUED, value, grey)
        flag = writer.format(num_format='"●";;', align="right", indent=1)
        sheet.write_formula(row, _CHANGED, f"=IF(C{row + 1}=E{row + 1},0,1)", flag, 0)
        if datum in self._fixed and value != DASH:
            rule = {
                "validate": "decimal",
                "criteria": "==",
                "value": value,
                "error_message": writer.style.plain(_FIXED),
            }
            sheet.data_validation(row, _VALUE, row, _VALUE, rule)
