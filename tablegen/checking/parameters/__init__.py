"""Finds the tables of a product's parameters in a file, checks them, and takes them out of the further audit."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from tablegen.checking.align import AlignedFile
from tablegen.checking.align.expected import ExpectedTable
from tablegen.checking.align.options import Override
from tablegen.checking.align.titles import named
from tablegen.checking.model import Remainder
from tablegen.checking.parameters.judging import BlockJudge, ignores
from tablegen.checking.parameters.labels import kind_named, parameters_named
from tablegen.checking.parameters.lines import Line, SizedBlock, blocks_across, blocks_down
from tablegen.checking.surroundings.loose_numbers import figures
from tablegen.checking.surroundings.quotations import Quotations, misquoted
from tablegen.read import Entry, Notation
from tablegen.read.printed import Entries, PrintedTable
from tablegen.read.words import squashed, words_of
from tablegen.table.model import Book
from tablegen.table.products import Product, products_of
from tablegen.table.products.words import footnote_on, source_line
from tablegen.text import LANGUAGES
from tablegen.units import find_printed_unit


@dataclass(eq=False)
class _Candidate:
    blocks: list[SizedBlock]
    texts: Entries  # above it and between its rows


class ParameterTables:
    """The printed tables that give parameters by diameter. `book` is the whole catalog."""

    def __init__(self, book: Book) -> None:
        self.book, self.products = book, products_of(book)
        self._names = {p: {squashed(p.name.plain(each)) for each in LANGUAGES} - {""} for p in self.products}
        self._candidates: dict[PrintedTable, _Candidate] = {}

    def set_aside(self, tables: Sequence[PrintedTable], known: Sequence[ExpectedTable]) -> Collection[PrintedTable]:
        """Gives those that hold nothing else. One with further rows may yet be a table of the catalog."""
        usual = {diameter for product in self.products for diameter in product.diameter.values}
        certain: list[PrintedTable] = []
        last: PrintedTable | None = None
        for table in tables if self.products else ():
            before = self._candidates[last].blocks[-1] if last and last.grid is table.grid else None
            last = None
            for blocks, texts in (blocks_across(table, usual, before), blocks_down(table)):
                lines = [(line.texts, line.heading) for block in blocks for line in block.lines]
                own = max(sum(bool(parameters_named(*line, product)) for line in lines) for product in self.products)
                if own and 2 * max(own, sum(bool(kind_named(texts)) for texts, _ in lines)) >= len(lines):
                    self._candidates[table], last = _Candidate(blocks, texts), table
                    is_all = own == len(lines) and all(self._has_fitting_unit(line) for b in blocks for line in b.lines)
                    certain += [table] * (is_all and not self._has_title_of_table(texts, known))
                    break
        return certain

    def takes(self, override: Override) -> bool:
        lines = (line for each in self._candidates.values() for block in each.blocks for line in block.lines)
        sizes = (e for each in self._candidates.values() for block in each.blocks for e in block.sizes.values.values())
        return any(ignores(override, line.labels) for line in lines) or any(ignores(override, [e]) for e in sizes)

    def _has_fitting_unit(self, line: Line) -> bool:
        """Tells a parameter from a result of the same name: `Thread [mm]` from `Thread [kN]`."""
        unit = find_printed_unit(line.units[-1]) if line.units else None
        meant = (each for product in self.products for each in parameters_named(line.texts, line.heading, product))
        return unit is None or any(each.unit.kernel == unit.kernel for each in meant)

    def _has_title_of_table(self, texts: Entries, known: Sequence[ExpectedTable]) -> bool:
        names = set().union(*self._names.values())
        nearest = max((index for index, line in enumerate(texts) if squashed(line.text) in names), default=-1)
        return bool(named([line.text for line in texts[nearest + 1 :]], known))

    def check(self, aligned: AlignedFile) -> Remainder:
        """Judges those that are no table of the catalog, and takes them and their own notes out of the file."""
        file, search = aligned.file, aligned.search
        taken = {table: each for table, each in self._candidates.items() if table not in search.placed}
        if not taken:
            return Remainder()
        printed = {part.expected.table for part in search.placed.values()}
        selections = [set(self.book.contents), {each.table for each in search.wanted}, printed]
        editions = {product: [product.as_read_by(tables) for tables in selections] for product in self.products}
        remainder, last, seen = Remainder(), None, set[float]()
        for block in (block for each in taken.values() for block in each.blocks):
            diameters = set(map(block.diameter, block.sizes.values))
            runs_on = last if seen.isdisjoint(diameters) or not block.above else None
            products = self._meant(block, runs_on)
            judged = {p: BlockJudge(block, p, editions[p], search.overrides).judge() for p in products}
            product = min(judged, key=lambda each: len(judged[each].objections))
            remainder += judged[product]
            last, seen = product, diameters | (seen if product is last else set())
        lines = list(dict.fromkeys(line for table, each in taken.items() for line in (*each.texts, *table.notes)))
        known = self._own_notes(lines, [each for versions in editions.values() for each in versions], remainder)
        others = [table for table in file.tables if table not in taken]
        for table in others:
            table.title, table.notes = ([e for e in texts if e not in known] for texts in (table.title, table.notes))
        attached = known.union(*((*table.title, *table.notes) for table in others))
        aligned.file = replace(file, tables=others, lines=[e for e in (*file.lines, *lines) if e not in attached])
        return remainder

    def _meant(self, block: SizedBlock, runs_on: Product | None) -> list[Product]:
        """Gives the product whose name stands nearest above, or else all that it may be."""
        texts = [line.text for line in reversed(block.above)]
        for text in texts:
            if exact := [product for product, names in self._names.items() if squashed(text) in names]:
                return exact
        for words in (words_of((text,), Notation.POINT) for text in texts):
            lengths = {product: len(words.covered_by(names)) for product, names in self._names.items()}
            if longest := max(lengths.values()):
                return [product for product, length in lengths.items() if length == longest]
        return [runs_on] if runs_on else self.products

    def _own_notes(self, lines: Entries, products: Sequence[Product], remainder: Remainder) -> set[Entry]:
        """Gives the lines that are the catalog's words on its products. Objects where a number in them differs."""
        data = {datum for product in products for parameter in product.parameters for datum in parameter.data}
        sources = [source_line(product, self.book.catalog) for product in products]
        quotations = Quotations(dict.fromkeys([*sources, *map(footnote_on, data)]))
        names, known = set().union(*self._names.values()), set()
        for line in lines:
            if squashed(line.text) in names or quotations.has(line.text):
                remainder.numbers["input"] += len(figures(line.text))
                known.add(line)
            elif changed := quotations.compare(line.text):
                remainder.objections.append(misquoted(changed).to(line, None))
                known.add(line)
        return known
