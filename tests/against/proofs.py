"""Small proofs in CSV, and what their audit objects to. The numbers are those of the publications."""

from pathlib import Path

from helpers import book

import tablegen
from tablegen.checking.align import Hints
from tablegen.checking.prints import check_file, report_on

STARTER = Path(tablegen.__file__).parent / "standard" / "starters" / "screws"
HBS = """d [mm];L [mm];Timber-timber [kN];Thin plate [kN];Thick plate [kN];Thread [kN]
6;100;2.08;2.61;3.31;3.79
8;100;3.28;4.00;5.11;5.25
8;160;3.28;4.70;5.81;8.08
"""
HBS_DE = """d [mm];L [mm];Holz-Holz [kN];Dünnes Blech [kN];Dickes Blech [kN];Gewinde [kN]
6;100;2,08;2,61;3,31;3,79
8;100;3,28;4,00;5,11;5,25
8;160;3,28;4,70;5,81;8,08
"""
SPAX = """Festigkeitsklasse;ρk [kg/m³];d = 4 mm [N];d = 6 mm [N];d = 8 mm [N]
C16;310;613;1187;2088
C24;350;651;1261;2218
C30;380;679;1314;2312
"""
ANCHOR = """β [°];φ = 1.00 [kg];φ = 1.30 [kg];φ = 2.00 [kg]
0;738;568;369
30;539;415;270
45;388;298;194
"""
DOWELS = """φ [°];d = 12 mm Fv,Rd [kN];d = 16 mm Fv,Rd [kN]
0;4.58;7.51
15;4.54;7.44
"""
DISTANCES = """Distance [mm];α = 0°, d = 6 mm;α = 0°, d = 8 mm
a1;72;96
a2;30;40
a3,t;90;120
"""
LVL = "d;L;Withdrawal, face [kN];Withdrawal, edge [kN]\n8;160;9.29;6.19\n10;200;11.61;7.74\n"
TABLES = {HBS: "hbs/timber", HBS_DE: "hbs/timber", SPAX: "spax/7.3", ANCHOR: "assy/d12-lg120-inclined-side"}
TABLES |= {LVL: "hbs/lvl-tension", DOWELS: "ec5/13-5", DISTANCES: "hbs/spacing-lvl"}


def report_of(path, target, *columns, decimal=None):
    name, _, identifier = target.partition("/")
    whole = book(str(STARTER) if name == "starter" else name)
    tables = [table for table in whole.tables if identifier in ("", table.id)]
    comparisons, remainder = check_file(path, tables, Hints(columns, decimal), whole)
    return report_on(whole, comparisons, remainder)


def faults(folder, text, target, *columns):
    """The judgements that fail the audit of a text, or that excuse a number."""
    (folder / "proof.csv").write_text(text, encoding="utf-8")
    judgements = report_of(folder / "proof.csv", target, *columns).judgements
    assert any(judgement.verdict == "match" for judgement in judgements)
    return [judgement for judgement in judgements if judgement.verdict not in ("match", "unprinted")]


def changed(table, changes):
    """A table with a title (`^`), a note (`$`) or other words."""
    for old, new in changes.items():
        assert old in "^$" or old in table
        table = f"{new}\n{table}" if old == "^" else f"{table}\n{new}\n" if old == "$" else table.replace(old, new, 1)
    return table
