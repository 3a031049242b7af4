"""The published values of Klimas WKCP screws come out of the standard tables, with CSV and TOML alone."""

import csv
from decimal import Decimal

SCREWS = (
    "d [mm],d_head [mm],M_y [Nmm],f_ax [N/mm2],f_head [N/mm2],t_panel [mm],f_panel [N/mm2],rho_panel [kg/m3],"
    "f_ax_lvl [N/mm2],rho_lvl [kg/m3]"
)
# The data have no tensile capacity and no limits. These stand in, and govern nothing.
LETS = """
thread = { text = "partial" }
rho_a = 350
f_tens = 100000
rho_max = 1000
n_pen = 0
t_min = 0
f_head_panel = "f_panel * (rho_panel / rho_a) ** 0.8"
f_h_lvl = "embedment_driven(rho_lvl, d)"
R_lvl = "withdrawal_plain(d, l_ef, f_ax_lvl, 1)"
"""
LVL = {
    "lvl_lvl": "johansen_single_shear(d, t_1, t_2, f_h_lvl, f_h_lvl, M_y, min(R_lvl, R_head), k_rope)",
    "lvl_timber": "johansen_single_shear(d, t_1, t_2, f_h_lvl, f_h, M_y, R_t, k_rope)",
    "timber_lvl": "johansen_single_shear(d, t_1, t_2, f_h, f_h_lvl, M_y, min(R_lvl, R_head), k_rope)",
    "lvl_face": "R_lvl",
    "lvl_edge": "R_lvl / 1.5",
}
COLUMNS = {
    "shear_timber_timber": ("shear", "timber_timber"),
    "shear_osb_timber": ("shear", "panel_timber"),
    "shear_thin_plate": ("shear", "steel_thin"),
    "shear_thick_plate": ("shear", "steel_thick"),
    "withdrawal": ("tension", "withdrawal"),
    "head_pull_through": ("tension", "head"),
}


def test_klimas_wkcp(shared, my_standard):
    with (shared / "outside" / "klimas-wkcp.csv").open(encoding="utf-8", newline="") as file:
        published = list(csv.DictReader(file))
    screws, articles = [SCREWS], ["article,d [mm],L [mm],b [mm],A [mm]"]
    for d in dict.fromkeys(row["d_mm"] for row in published):
        by_quantity = {row["quantity"]: row for row in published if row["d_mm"] == d}
        timber, osb, lvl = (
            by_quantity["shear_timber_timber"],
            by_quantity["shear_osb_timber"],
            by_quantity["shear_lvl_lvl"],
        )
        cells = [timber[name] for name in ("d_mm", "d_head_mm", "My_Nmm", "f_ax", "f_head")]
        screws.append(",".join([*cells, osb["t1_mm"], osb["f_head"], osb["rho1"], lvl["f_ax"], lvl["rho1"]]))
    for row in published:
        if row["quantity"] == "shear_timber_timber":
            articles.append(",".join(row[name] for name in ("product", "d_mm", "L_mm", "thread_mm", "t1_mm")))
    my_standard.keep_only("shear", "tension")
    my_standard.write("screws.csv", "\n".join(screws))
    my_standard.write("articles.csv", "\n".join(articles))
    my_standard.write("catalog.toml", my_standard.read("catalog.toml").replace('["thread", ', "["))
    my_standard.let(LETS)
    added = [f'[[column]]\nname = "{name}"\nvalue = "{value}"\nunit = "kN"' for name, value in LVL.items()]
    my_standard.write("tables/shear.toml", "\n".join(['use = "shear"', *added]))

    cells = {
        (t.id, c.keys["column"], c.keys["d"], c.keys["L"]): c for t in my_standard.book().tables for c in t.results
    }
    misses = []
    for row in published:
        column = COLUMNS.get(row["quantity"], ("shear", row["quantity"].partition("_")[2]))
        cell = cells[*column, row["d_mm"], row["L_mm"]]
        if cell.rounded != Decimal(row["published"]):
            misses.append((cell.id, cell.value, row["published"]))
    assert len(published) == 127
    assert misses == []
