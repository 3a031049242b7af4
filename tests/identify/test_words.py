"""The words of makers' sheets, and those that only look like them."""

import pytest

from tablegen.checking.identify.labels import densities_in, values_in
from tablegen.checking.identify.words import first_of, has, input_named, materials_in, only_of


@pytest.mark.parametrize(
    ("word", "meant", "other"),
    [
        ("crossed", "Schraubenkreuz", "Schrauben in Kreuzlagenholz"),
        ("crossed", "crossed screws", "LVL with crossed veneers"),
        ("half_thread", "lef = b/2", "OSB/2"),
        ("thick", "Stahlblech, dick", "OSB, 12 mm dick"),
        ("inside", "innenliegendes Blech", "mit Innensechsrund"),
        ("outside", "outer plates", "outer diameter 8"),
        ("load_angle", "load-to-grain angle", "screw-to-grain angle"),
        ("screw_angle", "screw-to-grain angle", "load-to-grain angle"),
        ("permissible", "Empfohlene Lasten", "Empfohlener Bohrer"),
    ],
)
def test_a_word_is_told_from_its_like(word, meant, other):
    assert has(word, meant)
    assert not has(word, other)


@pytest.mark.parametrize("text", ["without a pilot hole", "unpredrilled", "unvorgebohrt", "nicht-vorgebohrt"])
def test_a_denial_of_predrilling_speaks_of_predrilling(text):
    assert has("predrilled", text)
    assert has("not_predrilled", text)


@pytest.mark.parametrize(
    "title",
    ["Countersunk head screws Ø 8", "Self-drilling screws Ø 8", "Selbstbohrende Schrauben Ø 8", "Vis à tête large Ø 8"],
)
def test_the_name_of_a_product_leaves_the_diameter_its_own(title):
    assert values_in((title,)) == {"d": 8}


def test_the_diameter_of_a_head_is_not_the_fasteners():
    assert values_in(("Head Ø 15",)) == {}


def test_single_words():
    assert first_of("load", "Zugehörige Werte") == ""
    assert materials_in("Kreuzlagenholz") == ("clt",)
    assert only_of("duration", "très courte durée") == "instantaneous"
    assert input_named(("Inner plate",)) == ""
    assert input_named(("Referenzrohdichte",)) == "rho_a"


def test_a_limit_is_no_density_of_the_table():
    assert densities_in("Rohdichte höchstens 440 kg/m³") == {}
    assert densities_in("Überprüft mit 350 kg/m³") == {"rho": 350}
