"""What no rule covers has a dash and a reason, and what a rule covers keeps its limits."""

import itertools
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tablegen.catalog.library import library

FULL = {"fastener": "full-thread-screw", "b": 190, "A": 100}
NAIL = {"fastener": "nail", "d": 4, "L": 100, "A": 40, "d_head": 9, "M_y": 6000}


@pytest.mark.parametrize(
    ("joint", "changes", "reason"),
    [
        ("shear timber-clt_narrow", {}, "no rule for the narrow face"),
        ("withdrawal lvl_edge", {}, "no rule for the edge of LVL"),
        ("head clt_narrow", {"clt_narrow_face": "approval"}, "a head on the narrow face"),
        ("shear timber-clt_narrow", {"fastener": "dowel", "clt_narrow_face": "approval"}, "only for screws"),
        ('{ joint = "shear timber-timber", epsilon = 0 }', {"angle_factor": "approval"}, "not at right angles"),
        ('{ joint = "withdrawal timber", epsilon = 29 }', {}, "less than 30°"),
        ("shear hardwood-timber", {}, "needs a predrilled hole"),
        ("shear timber-osb", {}, "a tip in a panel"),
        ("shear timber-thin_steel", {}, "no rule for this joint between these members"),
        ("shear timber-timber-clt", {}, "no rule for this joint between these members"),
        ("shear thin_steel-timber-thin_steel", {}, "only bolts and dowels"),
        ("withdrawal timber", {"fastener": "dowel"}, "no thread"),
        ("head timber", {"fastener": "dowel"}, "nothing along its axis"),
        ("shear timber-timber", {"fastener": "dowel", "d": 5, "M_y": 7000}, "from 6 to 30 mm"),
        ("shear timber-timber", NAIL | {"L": 71}, "at least 8 d"),
        ("shear timber-timber", NAIL | {"d": 7, "L": 200, "M_y": 30000}, "above 6 mm needs a predrilled hole"),
        ("compression timber", {}, "only a fully threaded screw"),
        ("crossed timber-timber", {}, "need a full thread"),
        ("inclined timber-timber", NAIL, "only screws"),
        ("inclined timber-timber", FULL | {"theta": 70}, "30° to 60°"),
        ("tension timber-timber", FULL | {"full_thread": "whole"}, "cannot lie in each of two members"),
        ("spacing timber", {"rho_k": 520}, "has to be predrilled"),
        ("spacing osb", {}, "No value"),
    ],
)
def test_a_joint_without_a_rule_has_a_dash_and_the_reason(table_of, joint, changes, reason):
    cells = table_of(joint, **changes).results
    assert cells and all(not cell.has_value and reason in str(cell.gap) for cell in cells)


@pytest.mark.parametrize(
    ("joint", "fine", "breach", "warning"),
    [
        ("withdrawal timber", {"b": 60}, {"b": 59}, "6 d of thread"),
        ("withdrawal timber", {"b": 40, "n_pen": 4}, {"b": 39, "n_pen": 4}, "4 d of thread"),
        ("head timber", {"A": 88}, {"A": 87}, "required 87.5 mm"),  # (8.18): (13 · 10 − 30) · 350 / 400
        ("head timber", {"A": 40, "t_min": 40}, {"A": 39, "t_min": 40}, "required 40 mm"),
        ("head timber", {"A": 100}, {"A": 100, "least_thickness": "splits-easily"}, "required 175 mm"),
        ("withdrawal timber", {"rho_max": 350}, {"rho_max": 340}, "only up to ρ_k = 340"),
        ("withdrawal timber", {"rho_k": 500}, {"rho_k": 510}, "has to be predrilled"),
        ("withdrawal timber", {"f_tens": 8000}, {"f_tens": 7900}, "breaks first, at a characteristic 7.9 kN"),
        (
            "withdrawal timber",
            {"partial_thread": "whole"},
            {"partial_thread": "whole", "A": 130},
            "more thread than lies",
        ),
        ("head osb", {"t_panel": 12}, {"t_panel": 11.5}, "thinner than 1.2 d"),
        ("shear timber-timber", {"fastener": "dowel"}, {"fastener": "dowel", "L": 150}, "shorter than the members"),
    ],
)
def test_a_breached_limit_is_a_footnote(table_of, joint, fine, breach, warning):
    def warnings(changes):
        (cell,) = table_of(joint, **changes).results
        assert cell.has_value
        return " ".join(map(str, cell.warnings))

    assert warning not in warnings(fine)
    assert warning in warnings(breach)


def _all_joints():
    for name, joint in library().joints.items():
        for count in {len(arrangement.split("-")) if arrangement else 0 for arrangement in joint.arrangements}:
            for members in itertools.product(library().materials, repeat=min(count, 2)):
                yield f"{name} {'-'.join([*members, members[0]] if count == 3 else members)}".strip()


@settings(max_examples=150)
@given(
    joint=st.sampled_from(sorted(_all_joints())),
    fastener=st.sampled_from(sorted(library().fasteners)),
    conventions=st.fixed_dictionaries(
        {name: st.sampled_from(list(convention.options)) for name, convention in library().conventions.items()}
    ),
)
def test_every_combination_gives_a_positive_number_or_a_reason(table_of, joint, fastener, conventions):
    more = {"t_steel": 6, "F_ki": 15000, "f_head_washer": 9, "d_washer_max": 28, "b": 190, "phi": 1.3}
    for cell in table_of(joint, fastener=fastener, **more, **conventions).results:
        assert (cell.value > 0 and math.isfinite(cell.value)) or str(cell.gap).startswith("No value: ")


@settings(max_examples=20)
@given(st.sampled_from(["timber", "glulam", "lvl", "clt"]), st.sampled_from(["timber", "lvl"]), st.integers(20, 180))
def test_swapping_the_members_of_a_dowel_changes_nothing(table_of, first, second, A):
    one, other = (
        table_of(f"shear {members}", fastener="dowel", A=t_1, B=200 - t_1).results[0].value
        for members, t_1 in ((f"{first}-{second}", A), (f"{second}-{first}", 200 - A))
    )
    assert one == pytest.approx(other)


def test_every_rule_and_option_of_the_library_is_valid():
    """A command validates only those that it reads."""
    entries = library()
    options = [option for convention in entries.conventions.values() for option in convention.options.values()]
    kinds = entries.arrangements, entries.materials, entries.fasteners, entries.joints
    owners = [entries, *options, *(owner for kind in kinds for owner in kind.values())]
    rules = [rule for owner in owners for rule in owner.rules.values()]
    assert rules and all(rule.value or rule.number is not None or rule.needs for rule in rules)
