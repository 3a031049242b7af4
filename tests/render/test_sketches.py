"""Every sketch that a catalog can ask for is a drawing, and says what distinguishes it."""

from itertools import product
from typing import get_args
from xml.etree import ElementTree

import pytest
import typst

import tablegen
from tablegen.catalog.schema import FastenerShape, Material, Sketch
from tablegen.render.sketches import sketch_svg
from tablegen.table.book import compute_books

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


@pytest.mark.parametrize("kind", ["shear", "withdrawal", "head", "tension"])
def test_fasteners_and_end_grain_differ(kind):
    sketches = [drawn(kind, fastener=shape) for shape in get_args(FastenerShape)]
    assert len({*sketches, drawn(kind, end_grain=True)}) == len(sketches) + 1


@pytest.mark.parametrize(("epsilon", "end_grain"), [("0", True), ("90", False), ("45", None), ("[0, 90]", None)])
def test_a_joint_is_drawn_only_at_the_angles_that_a_sketch_can_show(tmp_path, epsilon, end_grain):
    folder = tablegen.new(tmp_path / "mine")
    joint = f'joints = [{{ joint = "withdrawal timber", angle_factor = "approval", epsilon = {epsilon} }}]'
    (folder / "tables/tension.toml").write_text(joint, encoding="utf-8")
    sketch = compute_books([folder / "tension"])[0].tables[0].blocks[0].columns[-1].label.sketch
    assert (sketch and sketch.end_grain) is end_grain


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
