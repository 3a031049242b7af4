import math

import pytest
from helpers import edit, run

import tablegen

CARBON = {4: 2800, 4.5: 3700, 5: 4900, 6: 7900, 8: 20000, 10: 30000, 12: 48000}


def test_the_yield_moments_of_one_table():
    fits = tablegen.fit("spax/7.3", "M_y", by="d")
    assert fits["roundest"].tolist() == list(CARBON.values())
    assert ((fits["low"] <= fits["roundest"]) & (fits["roundest"] <= fits["high"])).all()
    # 2218 N at 350 kg/m³ alone allows no more than 20000 · (2218.5 / 2218.465)².
    assert fits["high"][4] == pytest.approx(20000.64, abs=0.01)


def test_the_core_diameters():
    assert tablegen.fit("spax/7.17", "d_core", by="d")["roundest"].tolist() == [4.0, 4.8, 6.0, 7.2]


def test_the_whole_catalog_names_the_cells_that_no_common_value_satisfies():
    fits = tablegen.fit("spax", "M_y", by="d").set_index("group")
    stainless = fits.loc["steel=stainless d=6"]
    assert (round(stainless["low"]), round(stainless["high"]), stainless["roundest"]) == (5491, 5501, 5500)
    assert stainless["outliers"] == "7.1a row=stainless d=6; 7.2a row=stainless d=6"


def test_the_fit_does_not_lean_on_the_value_in_the_spec(small):
    edit(small / "screws.csv", "20.1", "31")
    fit = tablegen.fit(small, "M_y").set_index("group").loc["d=8"]
    assert fit["low"] < 20.1 < fit["high"] < 20.3 and (fit["current"], fit["unit"]) == (31, "Nm")


def test_a_bound_on_one_side(small):
    # The head limits the rope effect, so any thread that holds at least as much gives the same print.
    fit = tablegen.fit(small, "f_ax").iloc[1]
    assert (
        fit["remark"] == "bounded on one side only" and fit["low"] < 11.7 and not math.isfinite(fit["high"] or math.inf)
    )


def test_no_dependence_and_no_such_name():
    assert "does not depend on f_y" in run("fit", "spax/7.3", "--param", "f_y").out
    assert tablegen.fit("spax/7.2a", "rho_k")["remark"].tolist() == ["the cells do not depend on it"]
    misspelt = run("fit", "spax/7.3", "--param", "My")
    assert misspelt.status == 2 and "Did you mean 'M_y'" in misspelt.err
