import pytest
from helpers import edit, one_table, run, snapshot

TABLE = "tables/timber.toml"
FAULTS = {
    "missing column": ("screws.csv", "M_y [Nm]", "M [Nm]", ["timber.toml", "row 10", "'M_y'", "screws.csv"]),
    "missing key column": ("articles.csv", "L [mm]", "length [mm]", ["articles.csv", "row 1", "'L' is missing"]),
    "wrong unit": ("screws.csv", "M_y [Nm]", "M_y [kN]", ["screws.csv", "row 1", "column M_y", "Nmm"]),
    "wrong unit in a difference": ("articles.csv", "A [mm]", "A [kg]", ["articles.csv", "column A", "mm"]),
    "unknown unit": ("screws.csv", "[Nm]", "[Nmn]", ["screws.csv", "column M_y", "Did you mean"]),
    "no unit": ("screws.csv", "M_y [Nm]", "M_y", ["screws.csv", "column M_y", "needs its unit"]),
    "unit slip": ("screws.csv", "20.1", "20100", ["screws.csv", "row 3", "column M_y", "implausible"]),
    "no number": ("screws.csv", "20.1", "x20", ["screws.csv", "row 3", "column M_y"]),
    "duplicate row": ("articles.csv", "8,80,", "8,100,", ["articles.csv", "row 4", "row 3", "duplicate"]),
    "unknown diameter": (
        "articles.csv",
        "6,100",
        "7,100",
        ["articles.csv", "row 2", "screws.csv has no row for d = 7"],
    ),
    "misspelt name": (TABLE, "(rho_k, d)", "(rho_kk, d)", ["timber.toml", "row 4", "Did you mean 'rho_k'"]),
    "misspelt formula": (TABLE, "embedment_driven", "embedment_drivn", ["row 4", "Did you mean 'embedment_driven'"]),
    "misspelt argument": (TABLE, "rope_cap=1", "ropecap=1", ["row 10", "Did you mean 'rope_cap'"]),
    "misspelt key": (TABLE, "digits = 2", "digit = 2", ["timber.toml", "row 12", "Did you mean 'digits'"]),
    "misspelt placeholder": (TABLE, '"Timber"', '"Timber {rho}"', ["row 1", "Did you mean"]),
    "idle name": (TABLE, "[let]", "[let]\nrho_kk = 420", ["row 4", "Nothing reads 'rho_kk'"]),
    "idle binding": (
        TABLE,
        '"embedment_driven(rho_k, d)"',
        '"at(embedment_driven(rho_k, d), rho=1)"',
        ["does not read"],
    ),
    "circular name": (TABLE, "(rho_k, d)", "(f_h, d)", ["timber.toml", "row 4", "f_h -> f_h"]),
    "circle through at": (TABLE, "digits = 2", 'digits = 2\nlet = { d_head = "at(d_head, d=8)" }', ["circular"]),
    "forbidden expression": (
        TABLE,
        "embedment_driven(rho_k, d)",
        "__import__('os').getcwd()",
        ["row 4", "not allowed"],
    ),
    "shadowed column": ("catalog.toml", "[let]", "[let]\nM_y = 1", ["screws.csv", "column M_y", "never be read"]),
    "result in a wrong unit": (TABLE, '"kN"', '"mm"', ["timber.toml", "row 10", "[mm]"]),
    "no digits": (TABLE, "digits = 2", "", ["timber.toml", "`digits`"]),
    "wrong type": (TABLE, "digits = 2", 'digits = "two"', ["row 12", "digits"]),
    "decimal comma in TOML": ("catalog.toml", "385", "385,5", ["catalog.toml", "row 6", "decimal point"]),
    "unknown spec": (TABLE, '"articles"', '"article"', ["timber.toml", "Did you mean 'articles'"]),
    "newer format": ("catalog.toml", "format = 1", "format = 2", ["catalog.toml", "row 1", "Update tablegen"]),
    "no format": ("catalog.toml", "format = 1", "", ["format = 1"]),
    "endless axis": (TABLE, '"articles"', '{ d = "1:1e9" }', ["1,000,000,000 values"]),
    "huge table": (TABLE, '"articles"', '{ d = "1:1000", L = "1:1000", A = [1], b = [1] }', ["1,000,000 cells"]),
}


@pytest.mark.parametrize(("file", "old", "new", "words"), FAULTS.values(), ids=FAULTS)
def test_a_fault_is_named_with_its_place_and_leaves_earlier_output_intact(small, tmp_path, file, old, new, words):
    output = tmp_path / "out"
    assert run("build", small, "-o", output, "--format", "csv").status == 0
    before = snapshot(output)
    edit(small / file, old, new)
    result = run("build", small, "-o", output)
    assert result.status == 2 and [word for word in words if word not in result.err] == [], result.err
    assert snapshot(output) == before


def test_a_print_without_a_table_is_not_passed_over(small):
    (small / "published" / "timber.csv").rename(small / "published" / "timbre.csv")
    result = run("audit", small)
    assert result.status == 2 and "Did you mean 'timber'" in result.err


def test_an_error_in_one_catalog_writes_none(small, tmp_path):
    edit(small / "screws.csv", "[Nm]", "[kN]")
    assert run("build", "spax/7.3", small, "-o", tmp_path / "out", "--format", "csv").status == 2
    assert not (tmp_path / "out").exists()


def test_output_never_lands_among_the_specs(small):
    before = snapshot(small)
    assert run("build", small, "-o", small.parent).status == 2
    assert snapshot(small) == before


@pytest.mark.parametrize(("count", "nesting"), [(100, 1), (3000, 1), (50, 40)])
def test_a_chain_too_long_to_follow_is_refused(tmp_path, count, nesting):
    lets = "".join(f'x{n} = "{"abs(" * nesting}x{n + 1}{")" * nesting}"\n' for n in range(count))
    result = run("list", one_table(tmp_path, f'value = "x0"\nunit = "-"\ndigits = 0\n[let]\n{lets}x{count} = 1'))
    assert result.status == 2 and "deep" in result.err
