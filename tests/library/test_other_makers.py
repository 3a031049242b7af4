"""Other makers' sheets, each rebuilt from its own sizes and parameters and a few lines of TOML without an expression.

The sheets lie outside the project, so each test writes its catalog as it runs. Their `truth.csv` holds the printed
numbers, and says which of them an independent calculation confirms.
"""

import csv
import re
from dataclasses import dataclass, field

import pytest
from helpers import write_catalog

import tablegen
from tablegen.table.book import compute_books

MOST_LINES = 15
NUMBER = re.compile(r"\d+([.,]\d+)?")
SIZE = re.compile(r"([\d.,]+) ?x ?(\d+)")


@dataclass
class Sheet:
    """`articles` and `parameters` say where a name stands: in which column, or for an approval by rows in which row."""

    file: str
    articles: dict
    parameters: dict
    catalog: str
    table: str
    columns: dict  # from the truth's name of a column to ours
    approval: str = ""
    is_by_rows: bool = False
    specs: dict = field(default_factory=dict)


KLIMAS = """conventions = { embedment = "nail-rule", diameter = "outer", partial_thread = "whole-in-withdrawal", %s }
let = { %s }"""
PLATE = """conventions = { embedment = "nail-rule", diameter = "outer", angle_factor = "approval", end_grain = "approval", panel_head = "approval" }
let = { rho_k = 385, f_ax = 11.7, f_head = 10.5, rho_a = 350 }"""
KONSTRUX = """fastener = "full-thread-screw"
conventions = { embedment = "bolt-rule", diameter = "outer", full_thread = "whole-shank", angle_factor = "approval" }
let = { rho_k = 380 }"""
KONSTRUX_PARAMETERS = {"d [mm]": 0, "M_y [Nmm]": 1, "f_ax [N/mm2]": 2, "rho_a [kg/m3]": 3, "f_tens [kN]": 4}
WKFS = """fastener = "full-thread-screw"
conventions = { embedment = "nail-rule", diameter = "outer", angle_factor = "approval", crossed_pairs = "by-pairs-approval" }
let = { rho_k = 350 }"""
PLATES = {8: [2, 3, 4, 5, 6, 8, 10, 12], 10: [3, 4, 5, 6, 8, 10, 12, 16], 12: [4, 5, 6, 8, 10, 12, 16, 20]}
ANGLES = range(0, 91, 15)

SHEETS = [
    Sheet(
        "klimas-wkcp.xlsx",
        {"d": 0, "L": 1, "b": 2, "A": 3, "t_panel": 5},
        {"d [mm]": 2, "d_head [mm]": 3, "M_y [Nm]": 5, "f_ax [N/mm2]": 6, "f_head [N/mm2]": 7, "rho_a [kg/m3]": 8, "f_tens [kN]": 9},
        KLIMAS % ('panel_head = "approval"', "rho_k = 350"),
        """joints = ["shear timber-timber", "shear osb-timber", "shear thin_steel-timber", "shear thick_steel-timber",
        "withdrawal timber", "head timber"]""",
        {
            "shear_timber": "shear_timber_timber",
            "shear_osb": "shear_osb_timber",
            "shear_thin_plate": "shear_thin_steel_timber",
            "shear_thick_plate": "shear_thick_steel_timber",
            "withdrawal": "withdrawal_timber",
            "head": "head_timber",
        },
        is_by_rows=True,
    ),
    Sheet(
        "klimas-wkcp-clt.csv",
        {"size": 0, "b": 1, "A": 2, "t_panel": 5},
        {"d [mm]": 0, "d_head [mm]": 1, "M_y [Nmm]": 2, "f_ax [N/mm2]": 3, "f_head [N/mm2]": 4, "f_tens [kN]": 5, "rho_a [kg/m3]": 6},
        KLIMAS % ('panel_head = "approval", clt_narrow_face = "approval"', "rho_k = 350, rho_clt = 350"),
        """joints = ["shear clt-clt", "shear clt-clt_narrow", "shear osb-clt", "shear clt-timber",
        "shear timber-clt_narrow", "withdrawal clt", "withdrawal clt_narrow", "head clt"]""",
        {"shear_clt_clt": "shear_clt_clt", "withdrawal_clt_side": "withdrawal_clt"},
    ),
    Sheet(
        "klimas-wkcp-lvl.csv",
        {"d": 1, "L": 2, "b": 3, "A": 4},
        dict(zip(
            ["d [mm]", "d_head [mm]", "M_y [Nmm]", "f_ax [N/mm2]", "f_ax_lvl [N/mm2]", "f_head [N/mm2]", "f_head_lvl [N/mm2]", "f_tens [kN]", "rho_a [kg/m3]", "rho_a_lvl [kg/m3]"],
            range(10), strict=True,
        )),
        KLIMAS % ('lvl_edge = "approval"', "rho_k = 350, rho_lvl = 480"),
        'joints = ["shear lvl-lvl", "shear lvl-timber", "shear timber-lvl", "withdrawal lvl", "withdrawal lvl_edge", "head lvl"]',
        {"withdrawal_lvl_face": "withdrawal_lvl"},
    ),
    Sheet(
        "klimas-wkfs.pdf",
        {"d": 0, "L": 1, "b": 2, "A": 4},
        {"d [mm]": 0, "M_y [Nm]": 3, "f_ax [N/mm2]": 4, "f_tens [kN]": 6, "rho_a [kg/m3]": 8},
        WKFS,
        """joints = ["shear timber-timber", "shear thin_steel-timber", "shear thick_steel-timber",
        { joint = "inclined-parts timber-timber", name = "timber", full_thread = "half" },
        { joint = "inclined-parts thick_steel-timber", name = "plate", full_thread = "whole" },
        { joint = "withdrawal timber", full_thread = "whole" }, { joint = "withdrawal timber", full_thread = "half" },
        "steel-tension"]""",
        {
            "shear_timber": "shear_timber_timber",
            "shear_thin_plate": "shear_thin_steel_timber",
            "shear_thick_plate": "shear_thick_steel_timber",
            "sliding_45_timber": "timber.timber",
            "sliding_45_plate": "plate.timber",
            "tension_45": "timber.steel",
            "tension": "steel_tension",
            "withdrawal_whole_thread": "withdrawal_timber_whole",
            "withdrawal_half_thread": "withdrawal_timber_half",
        },
        is_by_rows=True,
    ),
    Sheet(
        "klimas-wkfs-crossed.csv",
        {"size": 0, "b": 1},
        {"d [mm]": 1, "d_core [mm]": 2, "f_ax [N/mm2]": 5, "f_tens [kN]": 7, "f_y [N/mm2]": 8, "rho_a [kg/m3]": 9},
        WKFS,
        'joints = [{ joint = "crossed-parts timber-timber", name = "x", full_thread = "half", n_pairs = [1, 2, 3] }]',
        {
            f"{theirs}_pairs_{n}": f"x.{ours} n_pairs={n}"
            for theirs, ours in {"withdrawal": "withdrawal", "buckling": "buckling", "tension": "steel"}.items()
            for n in (1, 2, 3)
        },
    ),
    Sheet(
        "rothoblaas-hbs-plate-steel.xlsx",
        {"d": 1, "L": 2, "b": 3},
        {"d [mm]": 1, "f_tens [kN]": 5, "M_y [Nm]": 6},
        PLATE,
        'joints = [{ joint = "shear steel-timber", name = "90" }, { joint = "shear steel-timber", name = "0", epsilon = 0 }]',
        {f"shear_{angle}deg_plate_{t}mm": f"{angle} t_steel={t}" for angle in (0, 90) for t in range(2, 21)},
        is_by_rows=True,
        specs={"plates.csv": "d [mm],t_steel [mm]\n" + "".join(f"{d},{t}\n" for d in PLATES for t in PLATES[d])},
    ),
    Sheet(
        "rothoblaas-hbs-plate-timber.csv",
        {"d": 0, "L": 1, "b": 2, "A": 3, "t_panel": 6},
        {"d [mm]": 3, "d_head [mm]": 4, "M_y [Nm]": 5, "f_tens [kN]": 6},
        PLATE,
        """joints = ["shear timber-timber", { joint = "shear timber-timber", epsilon = 0 }, "shear osb-timber",
        "withdrawal timber", { joint = "withdrawal timber", epsilon = 0 }, "head timber", "steel-tension"]""",
        {
            "shear_timber_90deg": "shear_timber_timber",
            "shear_timber_0deg": "shear_timber_timber_epsilon_0",
            "shear_panel": "shear_osb_timber",
            "withdrawal_90deg": "withdrawal_timber",
            "withdrawal_0deg": "withdrawal_timber_epsilon_0",
            "head": "head_timber",
            "tension": "steel_tension",
        },
        approval="rothoblaas-hbs-plate-timber.csv",
        is_by_rows=True,
    ),
    Sheet(
        "eurotec-konstrux.xlsx",
        {"size": 1, "A": 2},
        KONSTRUX_PARAMETERS,
        KONSTRUX,
        'joints = ["tension timber-timber", { joint = "shear timber-timber", name = "shear", alpha = [0, 90] }]',
        {"withdrawal": "tension_timber_timber", "shear_0_0": "shear alpha=0", "shear_90_90": "shear alpha=90"},
    ),
    Sheet(
        "eurotec-konstrux-45.csv",
        {"size": 0, "A": 1},
        KONSTRUX_PARAMETERS,
        KONSTRUX,
        'joints = [{ joint = "inclined-parts timber-timber", name = "x", results = ["axial"] }, "inclined timber-timber"]',
        {"withdrawal_45": "x", "sliding_45": "inclined_timber_timber"},
        approval="eurotec-konstrux-approval.csv",
    ),
    Sheet(
        "schneider-dowels-steel.csv",
        {},
        {"d [mm]": 0, "f_u [N/mm2]": 2},
        """fastener = "dowel"
        conventions = { method = "german-annex", thin_members = "left-to-reader", rounding = "three-digits" }
        let = { rho_k = 350 }""",
        """joints = [
        { joint = "shear thick_steel-timber-thick_steel", name = "shear_thick", alpha = "0:90:15" },
        { joint = "thickness thick_steel-timber-thick_steel", name = "t_req_thick", alpha = "0:90:15" },
        { joint = "shear thin_steel-timber-thin_steel", name = "shear_thin", alpha = "0:90:15" },
        { joint = "thickness thin_steel-timber-thin_steel", name = "t_req_thin", alpha = "0:90:15" },
        ]""",
        {
            f"{what}_{plate}_plates_{alpha}deg": f"{what}_{plate} alpha={alpha}"
            for what in ("shear", "t_req")
            for plate in ("thin", "thick")
            for alpha in ANGLES
        },
    ),
]  # fmt: skip


def lines_of(path):
    if path.suffix == ".csv":
        text = path.read_text(encoding="utf-8-sig")
        return list(csv.reader(text.splitlines(), delimiter=";" if ";" in text else ","))
    return [
        ["" if cell != cell else str(cell or "") for cell in row]
        for frame in tablegen.extract(path)
        for row in frame.values
    ]


def as_csv(header, rows):
    # A point before three digits groups thousands, as in the German 15.000.
    plain = [[re.sub(r"\.(?=\d{3}$)", "", cell).replace(",", ".") for cell in row] for row in rows]
    return "\n".join(",".join(row) for row in (header, *plain)) + "\n"


def parameters_of(sheet, folder):
    lines = lines_of(folder / (sheet.approval or f"{sheet.file.rpartition('.')[0]}-approval.csv"))
    lines = list(zip(*(line + [""] * 12 for line in lines), strict=False)) if sheet.is_by_rows else lines
    rows = [[line[at].removeprefix("d = ").removesuffix(" mm") for at in sheet.parameters.values()] for line in lines]
    return as_csv(sheet.parameters, [row for row in rows if all(map(NUMBER.fullmatch, row))])


def articles_of(sheet, folder):
    """Reads the sizes. A diameter or a panel is written once for its block, but each article has its own thread."""
    articles, above = {}, {}
    for line in lines_of(folder / sheet.file):
        row = {name: line[at] for name, at in sheet.articles.items()}
        if size := SIZE.fullmatch(row.pop("size", "")):
            row = {"d": size[1], "L": size[2], **row}
        if NUMBER.fullmatch(row.get("L", "")):
            above = {name: value or above[name] for name, value in row.items()}
            articles[above["d"], above["L"]] = above
    return as_csv([f"{name} [mm]" for name in above], [list(row.values()) for row in articles.values()])


@pytest.mark.parametrize("sheet", SHEETS, ids=lambda sheet: sheet.file)
def test_a_few_lines_reproduce_every_confirmed_number(sheet, shared, tmp_path):
    folder = shared / "strangers"
    toml = {"catalog.toml": f'format = 1\ntitle = "Sheet"\n{sheet.catalog}', "tables/loads.toml": sheet.table}
    assert sum(len(text.splitlines()) for text in toml.values()) <= MOST_LINES
    specs = {"screws.csv": parameters_of(sheet, folder)} | sheet.specs
    specs |= {"articles.csv": articles_of(sheet, folder)} if sheet.articles else {}
    (table,) = compute_books([write_catalog(tmp_path, toml | specs)])[0].tables
    computed = {
        ("x".join(row.keys[key] for key in ("d", "L") if key in row.keys), re.sub(r" d=\S+", "", column.id)): cell
        for block in table.blocks
        for row in block.rows
        for column, cell in zip(block.columns, row.cells, strict=True)
    }
    with (folder / "truth.csv").open(encoding="utf-8") as file:
        truths = [
            truth for truth in csv.DictReader(file) if truth["file"] == sheet.file and truth["status"] == "agrees"
        ]
    ours = [str(computed[t["row"], sheet.columns.get(t["column"], t["column"])].rounded) for t in truths]
    differing = [
        (t["row"], t["column"], t["printed"], own) for t, own in zip(truths, ours, strict=True) if own != t["printed"]
    ]
    assert truths and not differing
