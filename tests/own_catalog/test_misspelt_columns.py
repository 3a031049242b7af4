"""A slip in the header of an optional input must not pass in silence."""

import pytest
from helpers import edit, run

import tablegen


@pytest.mark.parametrize(
    ("right", "typed", "is_warned"),
    [("t_min", "tmin", True), ("rho_max", "rho_maxx", True), ("t_min", "pitch", False), ("t_min", "t_min", False)],
)
def test_a_header_that_is_nearly_an_input(tmp_path, right, typed, is_warned):
    own = tablegen.new(tmp_path / "own")
    edit(own / "screws.csv", f";{right} [", f";{typed} [")
    result = run("build", own / "spacing", "--format", "csv", "-o", tmp_path / "out")
    assert result.status == 0 and ("Warning" in result.err) == is_warned
    assert (f"No table reads the column '{typed}'. Did you mean '{right}'?" in result.err) == is_warned
