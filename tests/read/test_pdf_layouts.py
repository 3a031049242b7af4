"""Load tables in many layouts, set by three programs, come back cell for cell."""

import json
import random
import shutil
import subprocess

import pytest
import typst
import xlsxwriter
from reportlab.lib import colors
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import Paragraph, SimpleDocTemplate, Spacer, Table

from tablegen.read import Notation, read_grids

SPANNERS = ["", "", "Abscheren", "", "", "Zug", ""]
NAMES = ["d", "L", "Holz-Holz", "OSB", "Stahl", "Gewinde", "Kopf"]
UNITS = ["[mm]", "[mm]", "[kN]", "[kN]", "[kN]", "[N]", "[kN]"]
HEADER = [SPANNERS, NAMES, UNITS]
PROSE = "Die Werte gelten für Nadelholz mit einer Rohdichte von 350 kg/m³ und sind vor der Ausführung zu prüfen. "


def load_table(chance):
    """Rows with the diameter once per block, and the first and last row of each block."""
    rows, blocks = [], []
    for diameter in ["3,5", "6", "8", "10"][: chance.randint(2, 4)]:
        count = chance.randint(1, 6)
        blocks.append((len(rows), len(rows) + count - 1))
        for index in range(count):
            values = [f"{chance.uniform(0.5, 14):.2f}".replace(".", ",") for _ in range(5)]
            values[3] = f"{chance.randint(300, 30000):,}".replace(",", " ")
            if chance.random() < 0.3:
                values[chance.choice([0, 1, 4])] = "–"
            rows.append(["" if index else diameter, str(40 + 20 * index + 60 * len(blocks)), *values])
    return rows, blocks


def headings(grid, count):
    """The text above each column, from the `count` header rows."""
    columns = zip(*grid.rows[:count], strict=True)
    return [" ".join(filter(None, dict.fromkeys(grid.anchor(entry).text for entry in column))) for column in columns]


def assert_read_back(grid, rows):
    assert grid.texts()[-len(rows) :] == rows
    spanners = ["", "", "Abscheren", "Abscheren", "Abscheren", "Zug", "Zug"]
    wanted = [" ".join(parts).strip() for parts in zip(spanners, NAMES, UNITS, strict=True)]
    assert headings(grid, len(grid.rows) - len(rows)) == wanted


def reportlab_table(rows, blocks, chance):
    size = chance.choice([7, 9, 10])
    padding = chance.choice([1, 3, 5])
    style = [
        ("FONT", (0, 0), (-1, -1), chance.choice(["Helvetica", "Times-Roman", "Courier"]), size),
        ("ALIGN", (0, 0), (-1, -1), chance.choice(["RIGHT", "CENTER", "LEFT"])),
        ("ALIGN", (0, 0), (-1, 0), "CENTER"),
        ("VALIGN", (0, 0), (-1, -1), chance.choice(["TOP", "MIDDLE"])),
        ("TOPPADDING", (0, 0), (-1, -1), padding),
        ("BOTTOMPADDING", (0, 0), (-1, -1), padding),
        ("SPAN", (2, 0), (4, 0)),
        ("SPAN", (5, 0), (6, 0)),
        *[("SPAN", (0, first + 3), (0, last + 3)) for first, last in blocks],
    ]
    style += chance.choice(
        [
            [],
            [("GRID", (0, 0), (-1, -1), 0.5, colors.black)],
            [("LINEBELOW", (0, 0), (-1, -1), 0.3, colors.grey)],
            [("LINEABOVE", (0, first + 3), (-1, first + 3), 0.5, colors.black) for first, _ in blocks],
            [("ROWBACKGROUNDS", (0, 3), (-1, -1), [colors.white, colors.lightgrey])],
            [("BOX", (0, 0), (-1, -1), 1, colors.black)],
        ]
    )
    return Table(HEADER + rows, style=style, colWidths=chance.choice([None, 62]))


@pytest.mark.parametrize("seed", range(12))
def test_reportlab(tmp_path, seed):
    chance = random.Random(seed)
    styles = getSampleStyleSheet()
    tables = [load_table(chance) for _ in range(2)]
    story = []
    for number, (rows, blocks) in enumerate(tables, 1):
        title = chance.choice([f"Tabelle {number}: Werte", f"7.{number} Werte", "Statische Werte"])
        story += [Paragraph(title, styles[chance.choice(["Heading2", "Normal"])]), Spacer(1, 6)]
        story += [reportlab_table(rows, blocks, chance), Spacer(1, 8)]
        story += [Paragraph(PROSE * chance.randint(0, 2), styles["Normal"]), Spacer(1, 12)]
    SimpleDocTemplate(str(tmp_path / "t.pdf"), pagesize=(A4[0], 1600)).build(story)
    grids = read_grids(tmp_path / "t.pdf")
    assert len(grids) == 2
    for grid, (rows, _) in zip(grids, tables, strict=True):
        assert_read_back(grid, rows)
        assert grid.title.endswith("Werte")


def typst_table(rows, blocks, chance):
    heights = {first: last - first + 1 for first, last in blocks}
    cells = []
    for index, row in enumerate(rows):
        if row[0]:
            cells.append(f'table.cell(rowspan: {heights[index]}, "{row[0]}")')
        cells += ['"' + text.replace(" ", "\u2009") + '"' for text in row[1:]]
    lines = chance.choice(["", "table.hline(start: 2, end: 5), "])
    return f"""table(columns: 7, stroke: {chance.choice(["none", "0.4pt", "(y: 0.3pt, x: none)"])},
        align: {chance.choice(["right", "center"])} + {chance.choice(["top", "horizon"])},
        inset: (x: {chance.choice([4, 8])}pt, y: {chance.choice([3, 5])}pt),
        table.header([], [], table.cell(colspan: 3, align: center)[Abscheren],
            table.cell(colspan: 2, align: center)[Zug], {lines} {json.dumps(NAMES + UNITS)[1:-1]}),
        {", ".join(cells)})"""


def compile_typst(folder, source):
    (folder / "t.typ").write_text(source, encoding="utf-8")
    typst.compile(str(folder / "t.typ"), output=str(folder / "t.pdf"), ignore_system_fonts=True)
    return read_grids(folder / "t.pdf")


@pytest.mark.parametrize("seed", range(12))
def test_typst_side_by_side_and_turned(tmp_path, seed):
    chance = random.Random(seed)
    tables = [load_table(chance) for _ in range(2)]
    first, second = (typst_table(rows, blocks, chance) for rows, blocks in tables)
    arrangement = [
        f"#grid(columns: 2, gutter: 25pt, {first}, {second})",
        f"= Eins\n#{first}\n= Zwei\n#{second}",
        f"#{first}\n#rotate(-90deg, reflow: true, {second})",
        f"#grid(columns: (1fr, auto), gutter: 25pt, [{PROSE * 6}], {first})\n= Zwei\n#{second}",
    ][seed % 4]
    grids = compile_typst(tmp_path, f"#set page(width: 750pt, height: 1300pt)\n#set text(9pt)\n{arrangement}")
    assert len(grids) == 2
    tables.sort(key=lambda table: table[0][-1] != grids[0].texts()[-1])
    for grid, (rows, _) in zip(grids, tables, strict=True):
        assert_read_back(grid, rows)


@pytest.mark.parametrize("typographic", ["true", "false"])
def test_scripts_join_their_symbol_and_stay_out_of_numbers(tmp_path, typographic):
    (grid,) = compile_typst(
        tmp_path,
        f"""#set super(typographic: {typographic})
        #table(columns: 3, stroke: none, [d#sub[1]], [$R_(v,k)$], [R#sub[ax,k]],
            [8], [3,2#super[1]], [4,1#super[f)]], [10], [13,6#super[2)]], [5,3], [12], [7,1], [9,4])""",
    )
    assert grid.texts()[0] == ["d1", "Rv,k", "Rax,k"]
    numbers = [entry.read(Notation(",")) for row in grid.rows[1:3] for entry in row[1:]]
    assert [number.digits for number in numbers] == ["3.2", "4.1", "13.6", "5.3"]
    assert [bool(number.mark) for number in numbers] == [True, True, True, False]


def test_turned_labels(tmp_path):
    (grid,) = compile_typst(
        tmp_path,
        """#let up(body) = rotate(-90deg, reflow: true, body)
        #table(columns: 4, stroke: none, align: (x, y) => center + if y == 0 { bottom } else { horizon },
            [], [L], up[Holz-Holz], up[Stahlblech dick],
            table.cell(rowspan: 3, up[d = 8]), [80], [2,59], [4,00], [100], [3,28], [4,70], [120], [3,28], [5,21],
            table.cell(rowspan: 2, up[d = 10]), [80], [3,63], [4,75], [100], [4,22], [5,51])""",
    )
    assert grid.texts()[:2] == [["", "L", "Holz-Holz", "Stahlblech dick"], ["d = 8", "80", "2,59", "4,00"]]
    assert [grid.anchor(row[0]).text for row in grid.rows[1:]] == ["d = 8"] * 3 + ["d = 10"] * 2


@pytest.mark.parametrize("stroke", ["none", "0.4pt"])
def test_cross_table_with_a_header_of_figures(tmp_path, stroke):
    (grid,) = compile_typst(
        tmp_path,
        f"""#table(columns: 5, stroke: {stroke}, align: center,
            [], table.cell(colspan: 2)[350], table.cell(colspan: 2)[380], [Winkel], [6], [8], [6], [8],
            [0 ÷ 15], [0,423], [], [], [], [30°], [0,521], [1,057], [], [], [45°], [0,621], [1,266], [0,914], [1,310],
            [90°], [1,206], [1,225], [1,241], [1,268])""",
    )
    assert [grid.anchor(entry).text for entry in grid.rows[0]] == ["", "350", "350", "380", "380"]
    assert grid.texts()[1:4] == [
        ["Winkel", "6", "8", "6", "8"],
        ["0 ÷ 15", "0,423", "", "", ""],
        ["30°", "0,521", "1,057", "", ""],
    ]


@pytest.mark.parametrize("repeat", [True, False])
def test_table_over_pages(tmp_path, repeat):
    rows = [[str(length), f"{length / 70:.2f}", f"{length / 30:.2f}"] for length in range(40, 1000, 10)]
    table = Table([["L", "Abscheren", "Zug"], *rows], repeatRows=int(repeat))
    SimpleDocTemplate(str(tmp_path / "t.pdf")).build([table])
    grids = read_grids(tmp_path / "t.pdf")
    assert len(grids) == (3 if repeat else 1)
    assert [row for grid in grids for row in grid.texts()[1:]] == rows
    assert grids[-1].rows[-1][0].page == 3


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice(tmp_path):
    tables = []
    with xlsxwriter.Workbook(tmp_path / "t.xlsx") as book:
        for seed in range(12):
            chance = random.Random(seed)
            rows, blocks = load_table(chance)
            tables.append(rows)
            sheet = book.add_worksheet()
            sheet.set_column(0, 6, chance.choice([9, 11]))
            sheet.fit_to_pages(1, 1)
            if seed % 3:
                sheet.set_landscape()
            border = {"border": seed % 2, "valign": chance.choice(["top", "vcenter"])}
            figure = book.add_format(border | {"align": "right"})
            name = book.add_format(border | {"align": chance.choice(["left", "center", "right"])})
            spanner = book.add_format(border | {"align": "center"})
            sheet.write(0, 0, "Statische Werte", book.add_format({"bold": True}))
            for index, row in enumerate(HEADER + rows):
                sheet.write_row(index + 2, 0, row, name if index < 3 else figure)
            sheet.merge_range(2, 2, 2, 4, "Abscheren", spanner)
            sheet.merge_range(2, 5, 2, 6, "Zug", spanner)
            for first, last in blocks:
                if last > first:
                    sheet.merge_range(first + 5, 0, last + 5, 0, rows[first][0], figure)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", tmp_path, tmp_path / "t.xlsx"]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    for grid, rows in zip(read_grids(tmp_path / "t.pdf"), tables, strict=True):
        assert_read_back(grid, rows)
        assert grid.title.endswith("Statische Werte")
