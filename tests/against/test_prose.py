"""The sentences of a brochure are held against the calculation, also where the catalog has no such sentence."""

import openpyxl
import pytest
from against.proofs import ANCHOR, DISTANCES, DOWELS, HBS, HBS_DE, SPAX, STARTER, TABLES, changed, faults, report_of
from helpers import SMALL, edit, run

import tablegen

UNSAFE, SAFE = "unsafe", "conservative"
# 12 d, 5 d and 15 d along the grain, and 5 d, 5 d and 10 d across it: EN 1995-1-1, Table 8.2.
BLOCK = """Nicht vorgebohrt, ρk ≤ 420 kg/m³
Abstand [mm];α = 0°, d = 6;α = 0°, d = 8;α = 90°, d = 6;α = 90°, d = 8
a1;72;96;30;40
a2;30;40;30;40
a3,t;90;120;60;80
"""
DENSE_BLOCK = "Abstand [mm];α = 0°, d = 6;α = 0°, d = 8\na1;90;120\na2;42;56\n"  # 15 d and 7 d
# Excerpts of the starter's tables. Only their words are at stake here.
SHEAR = """d [mm];L [mm];Holz-Holz [kN];OSB-Holz [kN];Dünnes Blech [kN];Dickes Blech [kN]
6;80;1,71;1,48;2,38;3,02
8;140;3,11;2,29;4,31;5,37
"""
TENSION = "d [mm];L [mm];Withdrawal [kN];Pull-through [kN];Steel [kN]\n6;80;3.31;1.44;11.00\n8;140;7.04;2.25;20.00\n"
INCLINED = "d [mm];L [mm];One screw [kN];Crossed pair [kN]\n8;160;3.91;7.30\n10;200;6.01;11.21\n"
TARGETS = TABLES | {SHEAR: "starter/shear", TENSION: "starter/tension", BLOCK: "starter/spacing"}
TARGETS |= {INCLINED: "starter/inclined-full-thread"}

# A text is a note, and one after ^ a title. The last text of each proof has its fault.
WRONG = [
    (HBS, "α = 45°", UNSAFE),
    (HBS_DE, "Eine Schraube, unter α = 45° zur Faser, nicht vorgebohrt.", UNSAFE),
    (HBS, "Withdrawal was calculated for a 45° angle between the grain and the connector.", UNSAFE),
    (HBS, {"Thread [kN]": "Thread, ε = 0° [kN]"}, UNSAFE),
    (HBS_DE, "^Abscheren und Zug in Holz, parallel zur Faser", UNSAFE),
    (TENSION, "Einschraubwinkel 30° bis 90°.", UNSAFE),
    (TENSION, "Valid for 0° ≤ α ≤ 90°.", UNSAFE),
    (INCLINED, "The screws are at right angles to the grain.", ""),
    (BLOCK, "α ist der Winkel zwischen Schraube und Faser.", ""),
    (DISTANCES, "α is the angle between the force and the normal to the grain.", ""),
    (DISTANCES, {"α = 0°, d = 6": "α = 0° (normal to the grain), d = 6"}, ""),
    (ANCHOR, "β is measured from the horizontal.", ""),
    (SHEAR, "^Abscheren, ohne Seileffekt", UNSAFE),
    (SHEAR, "Der Einhängeeffekt wurde nicht berücksichtigt.", UNSAFE),
    (HBS, "The rope effect has been neglected.", UNSAFE),
    (SHEAR, "^Unsere Schrauben aus Edelstahl A2 eignen sich für alle tragenden Verbindungen im Holzbau.", UNSAFE),
    (HBS_DE, "Werkstoff: A2", UNSAFE),
    (SHEAR, {"OSB-Holz": "OSB-Holz 1)", "$": "1) Spanplatte"}, ""),
    (SHEAR, {"OSB-Holz": "Sperrholz-Holz"}, ""),
    (SHEAR, "γM = 1,1", UNSAFE),
    (SHEAR, "Der Teilsicherheitsbeiwert beträgt 1,5.", SAFE),
    (SHEAR, "Rd = kmod · Rk / 1,1", UNSAFE),
    (HBS, "Divide by γM = 1.1 to get design values.", UNSAFE),
    (HBS, "Rd = Rk · γM / kmod", UNSAFE),
    (HBS, "Rd = Rk / γM", UNSAFE),
    (HBS, "kmod = 0.9 is included.", UNSAFE),
    (HBS_DE, '"Die Werte können direkt verwendet werden; sie enthalten bereits alle Sicherheiten."', UNSAFE),
    (ANCHOR, "^Characteristic capacities per anchor", SAFE),
    (HBS_DE, "^Tragfähigkeiten nach DIN 1052:2008", ""),
    (HBS, "Calculated to EN 1993-1-1.", ""),
    (TENSION, "Für n Schrauben, die in Achsrichtung zusammenwirken, gilt nef = n.", UNSAFE),
    (TENSION, "nef = n⁰.⁸", SAFE),
    (SHEAR, "Es gilt n_ef = n.", UNSAFE),
    (SHEAR, "Das Gewinde muss mindestens 60 mm im Holz liegen.", SAFE),
    (HBS_DE, "Das Gewinde muss mindestens 60 mm im Holz liegen.", SAFE),
    (TENSION, "Minimum embedment depth: 3d.", UNSAFE),
    (ANCHOR, "The timber must be at least 20 mm thick.", UNSAFE),
    (HBS, "Timber denser than 600 kg/m³ must be predrilled.", UNSAFE),
    (BLOCK, {"ρk ≤ 420": "ρk ≤ 450"}, UNSAFE),
    (SHEAR, {"Dünnes Blech": "Dünnes Blech 1)", "$": "1) t ≥ 0,5 d"}, SAFE),
    (HBS, "A thin plate is at least 0.5 d thick.", SAFE),
    (HBS, {"Thick plate": "Thick plate (t ≤ d)"}, UNSAFE),
    (HBS_DE, "Dickes Blech: Blechdicke höchstens d.", UNSAFE),
    (HBS, "Valid for all service classes.", UNSAFE),
    (HBS, "The table gives recommended loads including a safety factor of 3.", UNSAFE),
    (HBS, "The values also apply in service class 3.", UNSAFE),
    (HBS, "Timber: strength class C16 or better.", UNSAFE),
    (HBS, "Unless stated otherwise, the values hold for C24.", UNSAFE),
    (HBS, "fax,k = 13.0 N/mm²", SAFE),
    (DOWELS, "Stahlgüte 8.8", SAFE),
    (TENSION, "The greatest of the three values governs.", UNSAFE),
    (SHEAR, "^Axial capacity of partially threaded screws", ""),
    (DISTANCES, "Distances hold for predrilled holes.", ""),
]
RIGHT = [
    (HBS, "Angle between screw axis and grain: α = 90°"),
    (HBS, "Countersunk head, 90°, with milling ribs."),
    (TENSION, "^Withdrawal perpendicular to the grain"),
    (TENSION, "Einschraubwinkel 45° bis 90°."),
    (TENSION, "For α = 45°, multiply by 0.91."),
    (TENSION, "Für Schrauben parallel zur Faser gilt die Tabelle nicht."),
    (SHEAR, "^Abscheren, Kraft parallel zur Faser"),
    (SHEAR, "Die Werte gelten längs und quer zur Faser."),
    (SHEAR, {"Holz-Holz": "Holz-Holz α = 0°", "$": "α = Winkel zwischen Kraft und Faser"}),
    (INCLINED, "The two screws of a pair stand at right angles to each other."),
    (BLOCK, "α = 0°: Kraft längs zur Faser, α = 90°: Kraft quer zur Faser"),
    (BLOCK, "Schrauben rechtwinklig zur Faser eingedreht."),
    (HBS, "The rope effect is taken into account."),
    (HBS, "Without the rope effect the values would be lower."),
    (SPAX, "Der Einhängeeffekt wurde nicht berücksichtigt."),
    (HBS_DE, "Für den Außenbereich empfehlen wir unsere Schrauben aus Edelstahl A4."),
    (HBS, "Ideal for fixing stainless steel brackets."),
    (HBS_DE, "^Material: Kohlenstoffstahl, galvanisch verzinkt"),
    (HBS_DE, "Die Plattenwerte gelten für Spanplatte."),
    (SHEAR, {"OSB-Holz": "OSB-Holz 1)", "$": "1) OSB/3 oder OSB/4 nach EN 300"}),
    (SHEAR, "For plywood, ask our technical service."),
    (SHEAR, "Rd = kmod · Rk / 1,3"),
    (TENSION, "Für Stahl gilt γM = 1,25."),
    (HBS, "For accidental situations γM = 1.0."),
    (HBS, "The rope effect adds Fax,Rk / 4."),
    (ANCHOR, "The loads include a partial factor of 1.35 for self-weight."),
    (HBS_DE, "Bemessung nach Eurocode 5. Die frühere DIN 1052 ist zurückgezogen."),
    (HBS, "Steel plates to EN 1993-1-8, screws to EN 14592, timber to EN 14080."),
    (TENSION, "Bei Schraubengruppen gilt nef = n⁰,⁹."),
    (SHEAR, "In a row across the grain, nef = n."),
    (SHEAR, "Die Einbindetiefe muss mindestens 6 d betragen."),
    (TENSION, "Der Randabstand muss mindestens 4 d betragen."),
    (ANCHOR, "Das Gewinde muss mindestens 120 mm tief im Holz sitzen."),
    (HBS, "Timber denser than 500 kg/m³ must be predrilled."),
    (HBS, "Calculated for a thin plate (SPLATE ≤ 0.5 d1) and thick plate (SPLATE ≥ d1)."),
    (HBS, "Thin plate: t ≤ 0.5 d, thick plate: t ≥ d. Interpolate for 0.5 d < t < d."),
    (HBS, "The values may also be used for predrilled holes."),
    (HBS, "In LVL: fax,k = 15.0 N/mm²"),
    (HBS, "fax,k = 11.7 N/mm², fhead,k = 10.5 N/mm²"),
    (HBS_DE, "Bei Eiche und Lärche Edelstahlschrauben verwenden."),
    (SHEAR, "Teilsicherheitsbeiwert 1,5 für veränderliche Einwirkungen."),
    (HBS, "^Suitable for solid timber, glulam, CLT and LVL."),
    (BLOCK, {"ρk ≤ 420 kg/m³": "C24"}),
    (BLOCK, {"Nicht vorgebohrt, ρk ≤ 420 kg/m³": "ohne Vorbohrung"}),
]


def as_changes(text):
    return text if isinstance(text, dict) else {"^": text[1:]} if text[0] == "^" else {"$": text}


def named(cases):
    return [pytest.param(*case, id=[*as_changes(case[1]).values()][-1]) for case in cases]


@pytest.mark.parametrize(("table", "text", "direction"), named(WRONG))
def test_a_false_sentence_contradicts_at_its_place(tmp_path, table, text, direction):
    changes = as_changes(text)
    found = faults(tmp_path, changed(table, changes), TARGETS[table])
    assert [(j.verdict, j.direction) for j in found] == [("contradicts", direction)]
    assert [*changes.values()][-1].strip('"') in found[0].entry.text


@pytest.mark.parametrize(("table", "text"), named(RIGHT))
def test_a_true_sentence_passes(tmp_path, table, text):
    found = faults(tmp_path, changed(table, as_changes(text)), TARGETS[table])
    assert [(j.printed_text, str(j.cause.text)) for j in found] == []


@pytest.mark.parametrize("timber", ["ρk > 420 kg/m³", "GL32h", "Rohdichte bis 500 kg/m³"])
def test_a_block_is_found_by_the_timber_in_its_title(tmp_path, timber):
    assert faults(tmp_path, f"Nicht vorgebohrt, {timber}\n{DENSE_BLOCK}", "starter/spacing") == []


def test_timber_denser_than_any_block_contradicts(tmp_path):
    found = faults(tmp_path, f"Nicht vorgebohrt, D40\n{DENSE_BLOCK}", "starter/spacing")
    assert [(j.verdict, j.direction) for j in found] == [("contradicts", UNSAFE)]


def test_numbers_under_the_title_of_another_block_name_their_own(tmp_path):
    proof = changed(BLOCK, {"Nicht vorgebohrt, ρk ≤ 420 kg/m³": "Vorgebohrt"}) + "a4,c;18;24;18;24\n"  # 3 d is right
    found = faults(tmp_path, proof, "starter/spacing")
    assert {(j.verdict, j.direction) for j in found} == {("deviates", SAFE)}
    assert {str(j.cause.text) for j in found} == {"Likely the numbers of 'Not predrilled, ρ_k ≤ 420 kg/m³'."}


def test_keys_under_each_others_header_contradict(tmp_path):
    found = faults(tmp_path, changed(HBS, {"d [mm];L [mm]": "L [mm];d [mm]"}), "hbs/timber")
    assert [(j.verdict, j.printed_text) for j in found] == [("contradicts", "L [mm]"), ("contradicts", "d [mm]")]


def test_the_rope_effect_is_read_from_the_calculation(small, tmp_path):
    proof = tmp_path / "proof.csv"
    proof.write_text(f"{SMALL['published/timber.csv']}\nWith the rope effect.\n", encoding="utf-8")
    assert run("audit", small, "--against", proof).status == 0
    edit(small / "tables" / "timber.toml", "rope_cap=1", "rope_cap=0")
    assert "but: without the rope effect" in " ".join(run("audit", small, "--against", proof).out.split())


@pytest.fixture(scope="module")
def starter_workbook(tmp_path_factory):
    folder = tmp_path_factory.mktemp("starter")
    tablegen.build(STARTER, output=folder, formats=["xlsx"])
    return folder / STARTER.name / f"{STARTER.name}.xlsx"


@pytest.mark.parametrize(
    ("sentence", "is_wrong"),
    [("All values are without the rope effect.", True), ("All values include the rope effect.", False)],
)
def test_an_introduction_beside_the_contents_is_wrong_if_it_is_right_for_no_table(
    starter_workbook, tmp_path, sentence, is_wrong
):
    path = tmp_path / "proof.xlsx"
    workbook = openpyxl.load_workbook(starter_workbook, data_only=True, rich_text=True)
    workbook.worksheets[0].append([sentence])
    workbook.save(path)
    assert [j.printed_text for j in report_of(path, "starter").judgements if j.verdict != "match"] == [
        sentence
    ] * is_wrong
