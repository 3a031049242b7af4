"""Every sketch that a catalog can ask for is a drawing, and says what distinguishes it."""

from itertools import product
from typing import get_args
from xml.etree import ElementTree

import pytest
import typst

from tablegen.catalog.schema import Material, Sketch
from tablegen.render.sketches import sketch_svg

INK, ACCENT = "#102030", "#c04010"
KINDS = get_args(Sketch.model_fields["kind"].annotation)
LIFTS = [kind for kind in KINDS if kind.startswith("lift-")]
MATERIALS = get_args(Material)


def drawn(kind, *members, **options):
    return sketch_svg(Sketch(kind=kind, members=list(members or ["timber"]), **options), INK, ACCENT)


def labels(svg):
    return [text.text for text in ElementTree.fromstring(svg).iterfind(".//{*}text")]


@pytest.mark.parametrize("kind", KINDS)
def test_any_members_give_a_drawing_of_the_agreed_size(kind):
    stacks = [*product(MATERIALS), *product(MATERIALS, repeat=2), *product(["clt", "panel", "steel-thin"], repeat=3)]
    for members in stacks:
        svg = drawn(kind, *members)
        assert ElementTree.fromstring(svg).get("viewBox") == ("0 0 200 130" if kind in LIFTS else "0 0 90 60")
        assert INK in svg and ACCENT in svg


def test_kinds_differ():
    assert len({drawn(kind) for kind in KINDS}) == len(KINDS)


def test_materials_differ_without_colour():
    sketches = [Sketch(kind="shear", members=[material, "timber"]) for material in MATERIALS]
    assert len({sketch_svg(sketch, "black", "black") for sketch in sketches}) == len(MATERIALS)


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind not in LIFTS])
def test_joints_show_washer_and_thread_and_need_no_translation(kind):
    assert len({drawn(kind), drawn(kind, washer=True), drawn(kind, full_thread=True)}) == 3
    assert labels(drawn(kind)) == []


@pytest.mark.parametrize(("kind", "member"), list(product(LIFTS, ["timber", "clt-narrow"])))
def test_lifting_points_mark_both_angles(kind, member):
    along_the_grain = member == "clt-narrow" and kind != "lift-axial"
    assert set(labels(drawn(kind, member))) == {"N", "β", "α = 0°" if along_the_grain else "α"}


def test_a_colour_cannot_add_markup():
    svg = sketch_svg(Sketch(kind="shear"), '"/><script/><g a="', ACCENT)
    assert ElementTree.fromstring(svg).find(".//{*}script") is None


@pytest.mark.parametrize("kind", KINDS)
def test_typst_accepts_the_drawing(kind):
    page = typst.compile(b"#image(bytes(sys.inputs.svg))", sys_inputs={"svg": drawn(kind)}, ignore_system_fonts=True)
    assert page.startswith(b"%PDF")
