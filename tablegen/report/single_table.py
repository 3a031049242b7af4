"""What has to go along with a table that leaves its booklet."""

from dataclasses import replace

from tablegen.render.document import Part
from tablegen.report.assumptions import inferred_note
from tablegen.report.parts import table_part
from tablegen.table.model import Table
from tablegen.text import Language


def single_table(table: Table, language: Language) -> Part:
    """Keeps the warnings, and leaves the method to the text of the brochure."""
    closing = [inferred_note(table), table.catalog.about.notice]
    return replace(table_part(table, language), notes=list(table.caveats), equations=[], closing=closing)
