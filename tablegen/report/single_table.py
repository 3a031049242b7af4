"""What has to go along with a table that leaves its booklet."""

from dataclasses import replace

from tablegen.render.document import Part
from tablegen.report.assumptions import given_values, inferred_note
from tablegen.report.parts import bare_part
from tablegen.table.model import Table
from tablegen.text import Language


def single_table(table: Table, language: Language) -> Part:
    """Keeps the warnings and an example's premises, and leaves the method to the text of the brochure."""
    return replace(
        bare_part(table, language),
        lead=[*table.notes, given_values(table)] if table.is_example else [],
        notes=list(table.caveats),
        closing=[inferred_note(table), table.catalog.about.notice],
        sketch=table.label.sketch,
    )
