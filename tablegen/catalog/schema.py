"""The keys of catalog.toml, tables, charts and findings.toml. docs/reference/catalog-format.md explains them."""

from __future__ import annotations

from collections.abc import Sequence
from fnmatch import fnmatchcase
from typing import Annotated, Literal, get_args

from pydantic import BeforeValidator, ConfigDict, Field

from tablegen.catalog.bindings import Datum, Definition, Template
from tablegen.catalog.fields import (
    Axes,
    Choices,
    ExpressionText,
    FixedText,
    FixedTexts,
    FixedTextsByName,
    Lets,
    Name,
    Names,
    Text,
    Texts,
    UnitName,
)
from tablegen.classes import frozen
from tablegen.formula.syntax import Expression
from tablegen.text import LANGUAGES, MARKUP, Phrase
from tablegen.tomlfile.validation import Strict

FORMAT = 1
Paper = Literal["a4", "a5", "a3", "letter"]
PAPERS: tuple[str, ...] = get_args(Paper)
LOGO_SUFFIXES = (".png", ".jpg", ".jpeg", ".svg")

Digits = Annotated[int, Field(ge=-6, le=8)]
Significant = Annotated[int, Field(ge=1, le=10)]
ChartSize = Annotated[list[Annotated[float, Field(ge=40, le=1000)]], Field(min_length=2, max_length=2)]  # in mm
Material = Literal["timber", "clt", "clt-narrow", "lvl", "lvl-edge", "panel", "steel-thin", "steel-thick"]
FastenerShape = Literal["screw", "nail", "dowel", "bolt"]
ProductShape = Literal["screw", "anchor", "nail", "profiled-nail", "dowel", "bolt", "washer", "none"]
HeadShape = Literal["countersunk", "pan", "washer", "cylinder", "hexagon"]
HEAD_SHAPES: tuple[HeadShape, ...] = get_args(HeadShape)
SketchKind = Literal[
    "shear", "withdrawal", "head", "tension", "compression", "inclined", "crossed",
    "lift-axial", "lift-inclined", "lift-recess",
]  # fmt: skip


class Sketch(Strict):
    """A drawing of the joint. Members are listed from the head to the tip."""

    kind: SketchKind
    members: Annotated[list[Material], Field(min_length=1, max_length=3)] = ["timber"]
    washer: bool = False
    full_thread: bool = False
    fastener: FastenerShape = "screw"
    end_grain: bool = False  # of the member at the tip
    brief: bool = False  # for a header, where other words would be read as a unit or a value

    @property
    def is_lift(self) -> bool:
        return self.kind.startswith("lift")

    def __hash__(self) -> int:
        return hash((self.kind, *self.members))


class Check(Strict):
    holds: ExpressionText
    warning: Text


class Need(Strict):
    holds: ExpressionText
    reason: Text
    remedy: str = ""  # for the terminal


class Node(Strict):
    """What tables, blocks, rows and columns have in common. What a node leaves out it takes from those around it."""

    name: Annotated[str, Field(pattern=r"^[\w.-]*$")] = ""
    title: Texts = []
    aliases: list[str] = []
    heading: Text | None = None
    symbol: str = ""
    note: Text | None = None
    sketch: Sketch | None = None

    over: Axes = []
    where: ExpressionText | None = None
    let: Lets = {}

    joint: Name | None = None
    results: list[str] = []
    washer: bool = False
    design_value: bool = False
    fastener: Name | None = None
    conventions: Choices = {}

    value: ExpressionText | None = None
    show: ExpressionText | None = None
    text: Text | None = None
    when: ExpressionText | None = None
    design: ExpressionText | None = None
    check: list[Check] = []
    needs: list[Need] = []

    unit: UnitName | None = None
    digits: Digits | None = None
    significant: Significant | None = None
    unsafe: Literal["higher", "lower"] | None = None
    merge: bool = False

    row: list[Node] = []
    column: list[Node] = []

    def children(self) -> list[Node]:
        return [*self.row, *self.column]

    def descendants(self) -> list[Node]:
        """Lists the node itself, and all below it."""
        nodes: list[Node] = [self]
        for child in self.children():
            nodes += child.descendants()
        return nodes


@frozen
class Sentence:
    """What the library says under a table, provided that a number of the table rests on it."""

    text: Template
    convention: str = ""
    through: str = ""  # the step that such a number passes through
    when: Expression | None = None


class JointNode(Node):
    """A row or column that the library has made from a joint. No file holds these keys."""

    model_config = ConfigDict(arbitrary_types_allowed=True)

    sentences: list[Sentence] = []
    design_needs: list[Need] = []  # hold for its design value, where the load duration is known
    settable: frozenset[str] = frozenset()  # names under `let` that give way to a setting
    made: list[Datum | Definition] = []  # what the library, and not the user, has put under `let`
    inputs: list[str] = []  # the names of the catalog that it reads
    followed: frozenset[str] = frozenset()  # the conventions that it asks for
    is_covered: bool = True

    def with_lets(self, lets: dict[str, Datum | Definition]) -> JointNode:
        return self.model_copy(update={"let": self.let | lets, "settable": self.settable - lets.keys()})


class CellRule(Strict):
    where: ExpressionText
    digits: Digits | None = None
    significant: Significant | None = None
    note: Text | None = None


class TableDefinition(Node):
    id: Text | None = None
    notes: Texts = []
    superseded: Text | None = None
    extrapolate: list[str] = []
    modes: bool = False
    formulas: bool = True
    screw_names: bool = False
    joints: list[Node] = []
    block: list[Node] = []
    cell: list[CellRule] = []
    step: list[Node] = []

    def children(self) -> list[Node]:
        return [*super().children(), *self.joints, *self.block]

    def may_give(self, ids: Sequence[str]) -> bool:
        """Tells whether the table, or a member of its family, can have one of these ids."""
        pattern = MARKUP.sub("*", self.id.texts[0]) if self.id else "*"
        return any(fnmatchcase(identifier, pattern) for identifier in ids)


class Series(Node):
    points: Axes = []
    style: Literal["solid", "dashed", "dotted", "points"] = "solid"
    colour: Annotated[int, Field(ge=1)] | None = None
    legend: bool = False


class ChartAxis(Strict):
    min: float | None = None
    max: float | None = None
    step: Annotated[float, Field(gt=0)] | None = None


AxisSketchKind = Literal["screw-angle", "crossing-angle", "load-angle", "sling-angle", "screw-length"]


class ChartDefinition(TableDefinition):
    """A table with a block for each series, whose two columns are x and y."""

    series: Annotated[list[Series], Field(min_length=1)]
    points: Axes = []
    x: Node
    y: Node
    x_axis: ChartAxis = ChartAxis.of()
    y_axis: ChartAxis = ChartAxis.of()
    size: ChartSize | None = None
    axis_sketch: AxisSketchKind | None = None


class ColumnChart(ChartDefinition):
    """A chart of a table's columns. It takes all else from that table when it is computed."""

    table: Name
    columns: Names = []
    points_where: ExpressionText | None = None
    x_title: FixedText = Phrase()
    y_title: FixedText = Phrase()
    legend: bool = False
    series: list[Series] = []
    y: Node = Node.of()


class SpecOptions(Strict):
    key: list[str] = []
    source: FixedText = Phrase()
    inferred: FixedTextsByName = {}
    standard: FixedTextsByName = {}
    accept: list[str] = []
    decimal: Literal["point", "comma"] | None = None


class Section(Strict):
    title: FixedText
    tables: list[str] = []
    charts: list[str] = []


class ProductEntry(Strict):
    """What the specs do not say of the products that `spec` and `rows` pick; or a product that only `tables` have."""

    spec: Name | None = None
    rows: dict[str, str] = {}
    tables: Names = []
    parameters: Names = []
    name: FixedText = Phrase()
    source: FixedText = Phrase()
    shape: ProductShape | None = None
    full_thread: bool | None = None
    head: Annotated[list[HeadShape], BeforeValidator(lambda raw: [raw] if isinstance(raw, str) else raw)] = []
    drawing: Name | None = None


class ParameterEntry(Strict):
    """How the table of a product's parameters shows a name of the catalog."""

    like: Name | None = None
    title: FixedText = Phrase()
    symbol: str = ""


class About(Strict):
    """catalog.toml"""

    format: int
    title: FixedText
    subtitle: FixedText = Phrase()
    publication: FixedText = Phrase()
    approval: FixedText = Phrase()
    code: FixedText = Phrase()
    notice: FixedText = Phrase()
    introduction: FixedTexts = []
    languages: Annotated[list[Literal[LANGUAGES]], Field(min_length=1)] = ["en"]  # type: ignore[valid-type]
    theme: str = ""
    accept: list[str] = []
    fastener: Name | None = None
    conventions: Choices = {}
    spec: dict[str, SpecOptions] = {}
    let: Lets = {}
    section: list[Section] = []
    product: list[ProductEntry] = []
    parameter: dict[str, ParameterEntry] = {}


class RecordedCell(Strict):
    cell: str
    printed: str
    computed: Annotated[str, Field(pattern=r"^(-?\d+(\.\d+)?)?$")]


class KnownDeviation(Strict):
    table: str
    note: FixedText
    ocr: bool = False
    cells: list[RecordedCell]


class KnownDeviations(Strict):
    finding: list[KnownDeviation] = []
