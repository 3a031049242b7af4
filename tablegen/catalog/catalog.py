"""Loads a catalog, from a folder or a workbook: its specs, definitions and known deviations."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import field, replace
from itertools import chain
from pathlib import Path

from tablegen import kernel  # noqa: F401 (registers the formulas that expressions call)
from tablegen.catalog.bindings import Datum, Definition
from tablegen.catalog.definitions import load_chart, load_table
from tablegen.catalog.drawings import OwnDrawing, own_drawings
from tablegen.catalog.fields import Choice
from tablegen.catalog.folder import findings_in, read_folder, specs_in
from tablegen.catalog.library import library
from tablegen.catalog.library.former import Former, former_entries
from tablegen.catalog.library.tables import K_MOD_COLUMNS, computable, has_joints, with_standard_k_mod
from tablegen.catalog.misspelt_columns import warn_of_misspelt_columns
from tablegen.catalog.names import check_shared_names, check_table_names, mentioned
from tablegen.catalog.plausibility import question_setting, question_specs
from tablegen.catalog.products import check_products
from tablegen.catalog.schema import (
    About,
    ChartDefinition,
    JointNode,
    KnownDeviation,
    TableDefinition,
)
from tablegen.catalog.settings import (
    Accepted,
    Given,
    Setting,
    Settings,
    in_declared_unit,
    parse_option,
    parse_setting,
    question_former,
)
from tablegen.catalog.source import Source
from tablegen.catalog.specs import Spec
from tablegen.catalog.targets import name_of
from tablegen.classes import cached_property, frozen
from tablegen.errors import InputError, Place, refusing_depth, suggest
from tablegen.tomlfile import TomlFile
from tablegen.tomlfile.validation import validate


@frozen(eq=False, repr=False)
class Catalog:
    name: str
    path: Path  # of its folder or workbook
    source: Source
    about: About
    specs: dict[str, Spec]
    tables: list[TableDefinition]
    charts: list[ChartDefinition]
    findings: list[KnownDeviation]
    as_written: list[TableDefinition]  # if any table has joints: all tables, before those are made
    drawings: dict[str, OwnDrawing]  # by the name of their file
    settings: Settings = field(default_factory=dict)
    former: list[Former] = field(default_factory=list)  # the entries for the names that are set or fitted

    @cached_property
    def specs_by_column(self) -> dict[str, list[Spec]]:
        """The specs in which each name can be looked up."""
        having: dict[str, list[Spec]] = {}
        for spec in self.specs.values():
            for name in spec.columns:
                having.setdefault(name, []).append(spec)
        return having

    def declarations(self) -> Iterator[Datum | Definition]:
        """Yields whatever gives a name a value, anywhere in the catalog."""
        for spec in self.specs.values():
            yield from (datum for row in spec.rows.values() for datum in row.values() if datum.value is not None)
        yield from self.about.let.values()
        for node in (node for table in (*self.tables, *self.charts) for node in table.descendants()):
            yield from node.let.values()
            yield from (datum for axis in node.over for datum in axis.values[:1])

    def names(self) -> set[str]:
        return {declaration.name for declaration in self.declarations()}

    def with_former_names(self, names: Collection[str]) -> Catalog:
        """Gives the catalog with those of these names in its tables that they had before they were made of joints."""
        former = former_entries(self.path, names)
        return replace(self, former=former)._remade({}) if former else self

    def _remade(self, imposed: Mapping[str, Choice]) -> Catalog:
        tables = [
            computable(written, self.about, self.specs, imposed, self.former)
            if has_joints(written) and (imposed or any(entry.serves(written) for entry in self.former))
            else table
            for written, table in zip(self.as_written or self.tables, self.tables, strict=True)
        ]
        return replace(self, tables=tables)

    def with_settings(self, given: Given, ids: Sequence[str] = ()) -> Catalog:
        """Applies those settings whose names the catalog knows, as the tables with these ids would read them."""
        catalog = self.with_former_names(given)
        conventions = library().conventions.keys() - catalog.names() if given and self.as_written else ()
        settings = {name: (parse_option(name, given[name]),) for name in given if name in conventions}
        if settings:
            catalog = catalog._remade({name: Choice(datum.key, datum.place) for name, (datum,) in settings.items()})
        wanted = [table for table in (*catalog.tables, *catalog.charts) if not ids or table.may_give(ids)]
        known = catalog.names() if given else ()
        inputs = {name: catalog._setting(name, given[name], wanted) for name in given if name in known}
        for entry in catalog.former:
            if any(map(entry.serves, wanted)):
                question_former(entry, given, inputs)
        return replace(catalog, settings=settings | inputs)

    def _setting(self, name: str, given: Setting | Accepted, tables: list[TableDefinition]) -> tuple[Datum, ...]:
        # An expression without a unit says neither in what unit a bare number is, nor whether the name takes text.
        replaced = [found for table in tables if (found := self._replaced(name, table))]
        declared = [found for found in replaced if isinstance(found, Datum) or found.unit]
        if not declared:
            anywhere = [found for found in self.declarations() if found.name == name]
            declared = [next((found for found in anywhere if found.unit), anywhere[0])]
        data = parse_setting(name, given, declared)
        for datum in data:
            question_setting(datum)
        return in_declared_unit(data, next((found for found in declared if found.unit), declared[0]))

    def idle_names(self, table: TableDefinition) -> set[str]:
        """Gives the former names that this table still takes, though it no longer reads them."""
        return {name for entry in self.former if entry.is_idle and entry.serves(table) for name in entry.names}

    def as_seen_by(self, table: TableDefinition) -> Catalog:
        """Gives the catalog with each setting in the unit in which this table has that name."""
        settings = {
            name: in_declared_unit(data, declared) if (declared := self._replaced(name, table)) else data
            for name, data in self.settings.items()
        }
        return self if settings == self.settings else replace(self, settings=settings)

    def _replaced(self, name: str, table: TableDefinition) -> Datum | Definition | None:
        """Finds what a setting of this name takes the place of in a table."""
        listed = (axis.values[0] for node in table.descendants() for axis in node.over if axis.values)
        tabulated = (row[name] for spec in self.specs.values() if name in spec.headers for row in spec.rows.values())
        steps = (let for node in table.descendants() if isinstance(node, JointNode) for let in node.let.values())
        found = chain(listed, table.let.values(), self.about.let.values(), tabulated, steps)
        return next((each for each in found if each.name == name and getattr(each, "value", 0) is not None), None)


def load_catalog(path: Path) -> Catalog:
    if path.is_file():
        from tablegen.catalog.workbook import read_catalog_workbook

        source = read_catalog_workbook(path)
    else:
        source = read_folder(path)
    if not (source.tables or source.charts):
        raise InputError("The catalog has no tables.", "Add a definition as tables/NAME.toml.", Place(path))
    return catalog_of(source, path)


def catalog_of(source: Source, path: Path) -> Catalog:
    about = validate(About, source.main.data)
    written, specs = _definitions_and_specs(source, path, about)
    is_of_joints = any(map(has_joints, written.values()))
    if is_of_joints:
        specs = with_standard_k_mod(specs, about)
    elif written and (unread := about.fastener or next(iter(about.conventions.values()), None)):
        raise InputError("No table names a joint, so this changes nothing.", "Remove it, or add joints.", unread.place)
    made = {file: computable(each, about, specs, {}) if has_joints(each) else each for file, each in written.items()}
    with refusing_depth(Place(path)):
        for file, definition in made.items():
            check_table_names(definition, about.let, specs, _let_names(file.data))
        check_shared_names(about.let, specs, made.values())
    question_specs(specs, about)
    if is_of_joints:
        warn_of_misspelt_columns(specs, about, made.values())
    tables = [made[file] for file in source.tables]
    charts = [chart for chart in made.values() if isinstance(chart, ChartDefinition)]
    as_written = [written[file] for file in source.tables if is_of_joints]
    findings, drawings = findings_in(path), own_drawings(about, path)
    catalog = Catalog(name_of(path), path, source, about, specs, tables, charts, findings, as_written, drawings)
    if about.product or about.parameter:
        names = catalog.names().union(*(spec.headers for spec in specs.values()))
        check_products(about, specs, tables, source.main, names)
    return catalog


def _definitions_and_specs(
    source: Source, path: Path, about: About
) -> tuple[dict[TomlFile, TableDefinition], dict[str, Spec]]:
    def load(file: TomlFile, shared: Collection[str]) -> TableDefinition:
        return (load_chart if file in source.charts else load_table)(file, shared)

    definitions = {file: load(file, about.let) for file in (*source.tables, *source.charts)}
    specs = _specs(path, source, about, list(definitions.values()))
    # A spec's column replaces a standard definition too, but the specs can only be read once the names are known.
    columns = {name for spec in specs.values() for name in spec.columns}
    for file in [file for file, table in definitions.items() if "use" in file.data and columns & table.let.keys()]:
        definitions[file] = load(file, columns | about.let.keys())
    return definitions, specs


def _let_names(node: Mapping[str, object]) -> set[str]:
    """Gives the names under each `let` of a node as its file has it, and of the nodes in it."""
    names: set[str] = set()
    for key, value in node.items():
        for inner in value if isinstance(value, list) else [value]:
            if isinstance(inner, dict):
                names |= inner.keys() if key == "let" else _let_names(inner)
    return names


def _specs(path: Path, source: Source, about: About, tables: list[TableDefinition]) -> dict[str, Spec]:
    usual_keys = library().keys if any(map(has_joints, tables)) else {}
    expected = mentioned(about.let, tables) | {name for options in about.spec.values() for name in options.key}
    spellings = sorted(expected.union([*library().inputs, *K_MOD_COLUMNS] if usual_keys else ()))
    if path.is_file():
        from tablegen.catalog.workbook.specs import specs_on

        return specs_on(source.sheets, about, spellings, usual_keys)
    specs = specs_in(path, about, tables, spellings, usual_keys)
    if (name := min(about.spec.keys() - specs.keys(), default=None)) is not None:
        raise InputError(
            f"The file {name}.csv is missing.", f"Add it. {suggest(name, specs)}", source.main.place("spec", name)
        )
    return specs
