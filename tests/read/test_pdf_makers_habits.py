"""Habits of makers' pages that mislead a reader of tables, one at a time."""

import pytest
import typst

from tablegen.read.files import read_file

PACKS = """#table(columns: 3, stroke: none, [Size], [Box], [Carton],
    [40], [500], [4000], [50], [250], [2000], [60], [200], [1600])"""
PACK_ROWS = ["Size|Box|Carton", "40|500|4000", "50|250|2000", "60|200|1600"]


@pytest.fixture
def read(tmp_path):
    def compile_and_read(source):
        setup = "#set text(8pt)\n#set table(align: center + horizon)\n"
        typst.compile((setup + source).encode(), output=str(tmp_path / "t.pdf"), ignore_system_fonts=True)
        return read_file(tmp_path / "t.pdf")

    return compile_and_read


def rows(grid):
    """Returns each row as one text, with a merged cell repeated in each of its places."""
    return ["|".join(grid.anchor(entry).text for entry in row) for row in grid.rows]


def test_sketches_in_the_header_and_a_remark_beside_the_title(read):
    (grid,) = read(
        """= STRUCTURAL VALUES #h(1fr) #text(7pt)[EN 1995]
        #table(columns: (1fr,) * 4, stroke: (_, y) => (bottom: if y in (0, 2) {0.4pt}),
            [geometry], [timber], [steel], [thread], ..(rect(width: 30pt, height: 55pt, fill: gray),) * 4,
            [L], [kN], [kN], [kN], [40], [0,89], [1,64], [2,65], [50], [1,53], [2,08], [2,65])"""
    ).grids
    assert grid.title.startswith("STRUCTURAL VALUES")
    assert rows(grid)[:3] == ["geometry|timber|steel|thread", "L|kN|kN|kN", "40|0,89|1,64|2,65"]


def test_a_conversion_under_each_value_keeps_the_keys_of_its_row(read):
    (grid,) = read(
        r"""#table(columns: 5, [Screw], [Thread], [0.42], [0.46], [0.50],
            [¼ x 2½], [1½], [151\ (26)], [165\ (29)], [186\ (33)],
            [⅜ x 8], [4⅜], [180\ (32)], [222\ (39)], [259\ (45)])"""
    ).grids
    assert rows(grid)[1:3] == ["¼ x 2½|1½|151|165|186", "¼ x 2½|1½|(26)|(29)|(33)"]


def test_a_key_of_two_lines_is_one_merged_cell(read):
    (grid,) = read(
        r"""#table(columns: 3, stroke: none, [d], [Code], [L], table.hline(), table.cell(rowspan: 4)[6\ TX 30],
            [A], [40], [B], [60], [C], [80], [D], [100], table.hline())"""
    ).grids
    assert rows(grid)[1:] == ["6 TX 30|A|40", "6 TX 30|B|60", "6 TX 30|C|80", "6 TX 30|D|100"]


def test_article_numbers_and_counts_of_nails_stay_whole(read):
    (grid,) = read(
        """#table(columns: 3, stroke: none, [Article], [Nails], [Load],
            [0681 70 55], [(4) 0.148 x 3], [3,9], [5151 010 80], [(10) 0.162 x 3], [7,9])"""
    ).grids
    assert rows(grid)[1:] == ["0681 70 55|(4) 0.148 x 3|3,9", "5151 010 80|(10) 0.162 x 3|7,9"]


def test_a_list_beside_a_table_stays_text(read):
    features = ["Two cutting edges", "Less torque", "Lengths to 600 mm", "No predrilling", "Class 2"]
    contents = read(f"#grid(columns: 2, gutter: 20pt, list({', '.join(f'[{f}]' for f in features)}), [{PACKS}])")
    assert [rows(grid) for grid in contents.grids] == [PACK_ROWS]
    assert [line.text for line in contents.lines] == [f"• {feature}" for feature in features]


def test_a_sketch_beside_the_title_is_no_part_of_it(read):
    (grid,) = read(f"#text(20pt)[Single span] #h(25pt) #text(12pt)[L]\n{PACKS}").grids
    assert grid.title == "Single span"
    assert "L" in [line.text for line in grid.lead]


def test_a_unit_under_a_row_of_spans_has_all_their_columns(read):
    (grid,) = read(
        r"""#table(columns: (auto, auto) + (40pt,) * 5, inset: 3pt, stroke: (_, y) => if y < 3 {0.4pt},
            table.cell(rowspan: 3)[Panel\ Thickness\ (mm)], table.cell(rowspan: 3)[Load\ Type],
            table.cell(colspan: 5)[Span in metres], [1.8], [2.2], [2.6], [3.0], [3.4],
            table.cell(colspan: 5)[Uniformly distributed loads],
            ..("40", "60").map(key => (table.cell(rowspan: 2, key), [Pressure], ..([3.72],) * 5,
                [Suction], ..([4.94],) * 5)).flatten())"""
    ).grids
    assert rows(grid)[1] == "Panel Thickness (mm)|Load Type|1.8|2.2|2.6|3.0|3.4"
    assert rows(grid)[2].split("|")[2:] == ["Uniformly distributed loads"] * 5
    assert [row[:11] for row in rows(grid)[3:]] == ["40|Pressure", "40|Suction|", "60|Pressure", "60|Suction|"]


def test_the_last_row_keeps_its_wrapped_text(read):
    use = "For light framing only, and never where the load lifts the roof off."
    (grid,) = read(
        f"""#table(columns: (auto, auto, 150pt), align: left, stroke: (x: none, y: 0.3pt),
            [Type], [Load], [Use], [A35], [695], [For joists.], [L50], [445], [{use}])"""
    ).grids
    assert rows(grid)[-1] == f"L50|445|{use}"


def test_a_table_in_landscape_goes_on_under_its_repeated_header(read):
    grids = read(
        """#set page(flipped: true)
        #table(columns: 3, stroke: none, table.header([Joist], [12 in.], [16 in.]),
            ..range(45).map(n => ("J" + str(n), str(n) + "'-6", str(n) + "'-2")).flatten())"""
    ).grids
    assert [rows(grid)[0] for grid in grids] == ["Joist|12 in.|16 in."] * 2
    assert [row for grid in grids for row in rows(grid)[1:]] == [f"J{n}|{n}'-6|{n}'-2" for n in range(45)]
