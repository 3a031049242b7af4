"""Makes up pages in the styles of fastener catalogs."""

from dataclasses import dataclass
from itertools import product

LEFT, UP = "<", "^"  # in a row: this cell is merged with the one before it, or above it
PROSE = (
    "The screws are driven without predrilling into softwood with a density of up to 480 kg/m³. Their coating "
    "resists corrosion in service classes 1 and 2, and the head sinks flush into the timber. "
)
NOTES = ["", "1) Values hold for softwood with a density of 350 kg/m³.", "* Tested with a washer."]
RULES = ["grid", "box", "rows", "book", "fills", "none", "columns", "tiles"]
DRAWING = "drawing"  # in a band: a sketch with its dimensions
DIMENSIONS = [("40", 12, 6), ("Ø 8", 70, 19), ("L", 40, 37), ("2,5", 5, 52), ("90°", 62, 66)]  # text, x, y


@dataclass
class Sample:
    title: str
    header: list[list[str]]
    body: list[list[str]]
    note: str = ""
    has_turned_header: bool = False

    def headings(self):
        """Returns the words above each column."""
        filled = []
        for row in self.header:
            filled.append([])
            for text in row:
                filled[-1].append(filled[-1][-1] if text == LEFT else "" if text == UP else text)
        return [" ".join(" ".join(column).split()) for column in zip(*filled, strict=True)]

    def rows(self):
        return [["" if text in (LEFT, UP) else text.replace("\n", " ") for text in row] for row in self.body]


def metric(chance):
    header = [
        ["geometry", LEFT, "shear", LEFT, "tension", LEFT],
        ["d", "L", chance.choice(["timber", "OSB\npanel"]), "steel", "thread", "head"],
        ["[mm]", "[mm]", "[kN]", "[kN]", "[kN]", "[kN]"],
    ]
    body = []
    for diameter in ["4,5", "6", "8"][: chance.randint(1, 3)]:
        for index in range(chance.randint(2, 4)):
            values = [f"{chance.uniform(0.5, 14):.2f}".replace(".", ",") for _ in range(4)]
            values[1] = chance.choice([values[1], values[1], "-", values[1] + "*"])
            body.append([UP if index else diameter, str(40 + 20 * index), *values])
    return Sample("STRUCTURAL VALUES", header, body)


def gauges(chance):
    header = [["FASTENER", LEFT, "STEEL GAUGE", LEFT, LEFT, LEFT], ["DIA.", "PT.", "18", "16", '3/16"', '1/4"']]
    dash = chance.choice(["-----", "–", "N/A"])
    body = []
    for size in ["#8", "#10", "#12", "1/4"][: chance.randint(1, 4)]:
        loads = [f"{chance.randint(100, 4000):,}" for _ in range(3)]
        body.append([size, str(chance.randint(1, 5)), *loads, dash])
    return Sample("Pullout Values (lbs.)", header, body)


def inches(chance):
    header = [
        ["Model\nNo.", "Length\n(in.)", "Side Member (in.)", LEFT, LEFT],
        [UP, UP, "3/8", "1-1/2", chance.choice(["2", "2 1/2"])],
    ]
    lengths = ['1-1/4"', '2"', "3 1/2", '4-1/2"', '6"', "8"][: chance.randint(2, 6)]
    body = [
        [f"SDW22{300 + 50 * index}", length, *(f"{chance.randint(200, 1900):,}" for _ in range(3))]
        for index, length in enumerate(lengths)
    ]
    body[0][-1] = chance.choice(["—", "N/A", ""])
    return Sample("Allowable Shear Loads", header, body)


def articles(chance):
    header = [["Art.-Nr.", "Abmessung\n[mm]", "Antrieb", "VPE"]]
    body = [
        [f"9456{index}{chance.randint(0, 9)}", f"6,0 x {60 + 20 * index}", "TX 30", chance.choice(["50", "200"])]
        for index in range(chance.randint(2, 9))
    ]
    return Sample("Senkkopf, verzinkt", header, body)


def anchors(chance):
    header = [["Anchor size", LEFT, "M8", "M10", "M12"]]
    names = [("Embedment depth", "[mm]"), ("Tension", "[kN]"), ("Shear", "[kN]"), ("Torque", "[Nm]")]
    body = [[*name, *(f"{chance.uniform(5, 90):.1f}" for _ in range(3))] for name in names[: chance.randint(2, 4)]]
    return Sample("Design resistance", header, body)


def spans(chance):
    header = [["Depth\n(mm)", "Load", "Span in metres", LEFT, LEFT, LEFT], [UP, UP, "1.8", "2.2", "2.6", "3.0"]]
    body = []
    for state in ["Ultimate limit state", "Serviceability"]:
        body.append([state, *[LEFT] * 5])
        for count, (depth, load) in product([3, 4], [("", "Pressure"), (UP, "Suction")]):
            values = [f"{chance.uniform(0.5, 9):.2f}" if index < count else "" for index in range(4)]
            body.append([depth or str(20 * count), load, *values])
    return Sample("Roof spans", header, body)


def hangers(chance):
    header = [
        ["Model", "Dimensions (in.)", LEFT, "Fasteners", "Allowable Loads", LEFT, "Code\nRef."],
        [UP, "W", "H", UP, "Uplift\n(160)", "Floor\n(100)", UP],
    ]
    body = []
    for index in range(chance.randint(2, 6)):
        sizes = [chance.choice(["1 9/16", "3 1/8", "2"]), f"{3 + index} 3/4"]
        nails = f"({2 * index + 4}) " + chance.choice(["0.148 x 3", "10d", "SD #9"])
        loads = [f"{chance.randint(200, 2900):,}" for _ in range(2)]
        body.append([f"LUS2{4 + 2 * index}", *sizes, nails, *loads, "IBC, FL"])
    return Sample("Face-Mount Hangers", header, body)


def units(chance):
    header = [["Size", "Drill", "Working load", "Substrate"]]
    grounds = ["Concrete", "Solid brick", "Hollow block\nor aerated concrete"]
    body = [
        [f"M{size}", f"{size + 2} mm", f"{chance.uniform(1, 30):.1f} kN", chance.choice(grounds)]
        for size in range(6, chance.choice([10, 14, 18]), 2)
    ]
    return Sample("Sleeve anchors", header, body)


def turned(chance):
    header = [["Length", "Thread length", "Withdrawal", "Head pull-through", "Shear"]]
    body = [
        [str(60 + 20 * index), str(40 + 10 * index), *(f"{chance.uniform(1, 9):.2f}" for _ in range(3))]
        for index in range(chance.randint(3, 7))
    ]
    return Sample("Capacities in kN", header, body, has_turned_header=True)


def properties(chance):
    header = [["Nominal diameter", "d", "[mm]", "6", "8", "10"]]
    names = [("Head diameter", "dK", "[mm]"), ("Tensile strength", "ftens,k", "[kN]"), ("Yield moment", "My,k", "[Nm]")]
    body = [[*name, *(f"{chance.uniform(5, 40):.1f}".replace(".", ",") for _ in range(3))] for name in names]
    body.append(["Density", "ra", "[kg/m³]", "350", LEFT, LEFT])
    return Sample("Geometry and strength", header, body)


@dataclass
class Look:
    rules: str
    title: str  # above the table, or in a dark bar inside it, flush left or centred
    size: float
    padding: float
    align: str
    gutter: float

    @property
    def rule_colour(self):
        return "#ffffff" if self.rules == "tiles" else "#000000"

    @property
    def bar_scale(self):
        """How much larger a title in a bar is set. Without rules, nothing else tells it from a spanner."""
        return 1.2 if self.rules in ("fills", "none") else 1


@dataclass
class CatalogPage:
    bands: list[list[Sample | str]]  # from top to bottom; each holds tables and prose side by side
    look: Look

    def samples(self):
        return [item for band in self.bands for item in band if isinstance(item, Sample)]


def make_page(chance):
    kinds = [metric, gauges, inches, articles, anchors, spans, hangers, units, turned, properties]
    bands = []
    for _ in range(2):
        alike = [chance.choice(kinds)] if chance.random() < 0.4 else kinds
        band = [chance.choice(alike)(chance) for _ in range(chance.choice([1, 1, 2, 2, 3]))]
        for sample in band:
            sample.note = chance.choice(NOTES)
        if len(band) == 1 and chance.random() < 0.5:
            band.insert(chance.randint(0, 1), chance.choice([PROSE * 2, DRAWING]))
        bands.append(band)
    title, align = chance.choice(["above", "above", "left", "center"]), chance.choice(["center", "left", "right"])
    sizes = chance.choice([7, 8, 9]), chance.choice([2, 3, 4])
    page = CatalogPage(bands, Look(chance.choice(RULES), title, *sizes, align, chance.choice([16, 24, 40])))
    for sample, letter in zip(page.samples(), "ABCDEF", strict=False):
        sample.title += f" {letter}"
        if page.look.rules not in ("grid", "columns", "tiles"):  # nothing else tells a merged value from two gaps
            sample.body = [row for row in sample.body if row[1] == LEFT or LEFT not in row]
    return page


def as_read(grid, height):
    """Returns the title, the words above each column, and the last `height` rows of a grid."""
    columns = zip(*grid.rows[:-height], strict=True)
    headings = [" ".join(entry.text for entry in dict.fromkeys(map(grid.anchor, column))) for column in columns]
    return grid.title, [" ".join(heading.split()) for heading in headings], grid.texts()[-height:]
