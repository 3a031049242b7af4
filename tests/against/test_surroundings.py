"""What stands around the numbers must agree with them, and other words for the same thing must pass."""

import pytest
from against.proofs import ANCHOR, DISTANCES, DOWELS, HBS, HBS_DE, LVL, SPAX, TABLES, changed, faults

UNSAFE, SAFE = "unsafe", "conservative"
NO_UNITS = {f"{name} [kN]": name for name in ("Timber-timber", "Thin plate", "Thick plate", "Thread")}

# Each proof has one fault. The direction is that of a reader who believes the words.
WRONG = {
    "lighter timber in the title": (HBS, {"^": "HBS capacities, ρk = 350 kg/m³"}, "350", UNSAFE),
    "denser timber in the title": (HBS, {"^": "HBS capacities at a density of 420 kg/m³"}, "420", SAFE),
    "density in German": (HBS_DE, {"^": "Tragfähigkeiten bei einer Rohdichte von 350 kg/m³"}, "350", UNSAFE),
    "density in a note": (HBS_DE, {"$": "Die Werte gelten für ρk = 350 kg/m³."}, "350", UNSAFE),
    "density from a bound": (HBS, {"^": "For timber with ρk ≥ 350 kg/m³"}, "350", UNSAFE),
    "strength class in the title": (HBS, {"^": "Capacities in C24"}, "C24", UNSAFE),
    "strength class in a note": (HBS_DE, {"$": "Alle Werte gelten für Nadelholz C24."}, "C24", UNSAFE),
    "density in a header": (HBS, {"Thread [kN]": "Thread, ρk = 350 kg/m³ [kN]"}, "350", UNSAFE),
    "design values in the title": (HBS, {"^": "Design values of HBS screws"}, "Design", UNSAFE),
    "design values in German": (HBS_DE, {"^": "Bemessungswerte der Tragfähigkeit"}, "Bemessung", UNSAFE),
    "permissible loads": (HBS_DE, {"^": "Zulässige Lasten"}, "Zulässige", UNSAFE),
    "design values in a note": (HBS, {"$": "The table gives design values."}, "design", UNSAFE),
    "design index": (HBS, {"Thread [kN]": "Thread Rax,d [kN]"}, "Rax,d", UNSAFE),
    "design index as the standard has it": (HBS, {"Thread [kN]": "Thread Fax,Rd [kN]"}, "Fax,Rd", UNSAFE),
    "symbol of another failure": (HBS, {"Thread [kN]": "Thread Rv,k [kN]"}, "Rv,k", ""),
    "newtons over kilonewtons": (HBS, {"Thread [kN]": "Thread [N]"}, "[N]", SAFE),
    "kilonewtons over newtons": (SPAX, {"d = 8 mm [N]": "d = 8 mm [kN]"}, "[kN]", UNSAFE),
    "decanewtons over newtons": (SPAX, {"d = 8 mm [N]": "d = 8 mm [daN]"}, "[daN]", UNSAFE),
    "tonnes over kilograms": (ANCHOR, {"1.30 [kg]": "1.30 [t]"}, "[t]", UNSAFE),
    "unit in the title": (HBS, NO_UNITS | {"^": "Capacities in N"}, "in N", SAFE),
    "unit in a note against the headers": (HBS_DE, {"$": "Alle Tragfähigkeiten in kg."}, "in kg", SAFE),
    "unit of the keys": (HBS, {"L [mm]": "L [cm]"}, "[cm]", ""),
    "thin plate called thick": (HBS, {"$": "A plate counts as thick from t = 0.5 d."}, "0.5 d", UNSAFE),
    "thickness in a header": (HBS_DE, {"Dickes Blech": "Dickes Blech, t ≥ 0,5 d"}, "0,5 d", UNSAFE),
    "another material": (HBS, {"^": "hbs/timber: capacities in LVL"}, "LVL", ""),
    "predrilled": (SPAX, {"^": "Tabelle 7.3: Abscheren, vorgebohrt"}, "vorgebohrt", SAFE),
    "double shear": (SPAX, {"^": "Tabelle 7.3: Holz-Holz, zweischnittig"}, "zweischnittig", SAFE),
    "stainless steel": (SPAX, {"^": "Table 7.3: stainless screws"}, "stainless", UNSAFE),
    "a list of assumptions": (SPAX, {"$": "Kohlenstoffstahl, vorgebohrt, ohne Einhängeeffekt."}, "vorgebohrt", SAFE),
    "class of another density": (SPAX, {"C16;": "C14;"}, "C14", UNSAFE),
    "class of another row": (SPAX, {"C30;": "C40;"}, "C40", SAFE),
    "the other face": (ANCHOR, {"^": "Schrägzug in der Schmalfläche, d = 12 mm"}, "Schmal", UNSAFE),
    "another diameter": (ANCHOR, {"^": "Loads for one anchor Ø 10 mm"}, "10 mm", UNSAFE),
    "another thread": (ANCHOR, {"^": "Lasten je Anker, Gewindelänge 100 mm"}, "100", UNSAFE),
    "another size": (ANCHOR, {"^": "ASSY Kombi 12 x 160/80"}, "160/80", UNSAFE),
    "a longer load": (DOWELS, {"$": "Nutzungsklasse 1, KLED lang, Nadelholz."}, "KLED lang", UNSAFE),
    "a duration that only k_mod shows": (ANCHOR, {"$": "The values hold for permanent load."}, "permanent", UNSAFE),
    "out of doors": (HBS, {"$": "Valid in service classes 1, 2 and 3."}, "and 3", UNSAFE),
    "a class in a list": (DOWELS, {"$": "Timber C18, service class 2, medium-term load."}, "C18", UNSAFE),
    "a stronger steel": (DOWELS, {"^": "Dowels of S275"}, "S275", SAFE),
    "hardwood": (HBS_DE, {"^": "Tragfähigkeiten in Holz, Buche"}, "Buche", SAFE),
    "end grain": (HBS, {"^": "Capacities in end grain"}, "end grain", UNSAFE),
    "a pair": (ANCHOR, {"^": "Load per pair of anchors"}, "pair", SAFE),
    "the rope effect": (SPAX, {"$": "The values hold with the rope effect."}, "rope", SAFE),
    "mean density": (HBS, {"^": "Mean density 385 kg/m³"}, "Mean", UNSAFE),
    "factors already applied": (HBS, {"$": "Partial factors have been applied to all values."}, "applied", UNSAFE),
    "a smaller partial factor": (HBS, {"$": "Rd = kmod · Rk / γM, γM = 1.1"}, "1.1", UNSAFE),
    "another product": (ANCHOR, {"^": "ASSY plus VG Kombi, l_g = 120 mm, inclined pull, side face"}, "VG", SAFE),
    "another direction of load": (DISTANCES, {"$": "Valid for a force across the grain."}, "across", SAFE),
    "a marked note": (
        HBS,
        {"Thick plate": "Thick plate²⁾", "$": "2) Plate thickness ≥ 0.5 d."},
        "2)",
        UNSAFE,
    ),
    "the screw's angle": (LVL, {"$": "Die Werte gelten unter 30° zur Faser."}, "30°", UNSAFE),
    "safe for weaker timber": (HBS, {"$": "For C24 the values are on the safe side."}, "C24", UNSAFE),
    "a note after the annex": (HBS_DE, {"$": "Mit Nationalem Anhang.\nGilt für C24."}, "C24", UNSAFE),
    "another approval": (HBS, {"$": "According to ETA-12/0063."}, "12/0063", ""),
}

RIGHT = {
    "the density": (HBS, {"^": "Characteristic capacities of HBS screws, ρk = 385 kg/m³"}),
    "the density in German": (HBS_DE, {"^": "Charakteristische Werte, Rohdichte 385 kg/m³"}),
    "a class of that density": (HBS, {"^": "Capacities in glulam GL24h"}),
    "advice for other timber": (HBS, {"$": "For C24 (ρk = 350 kg/m³), multiply the values by 0.93."}),
    "advice in German": (HBS_DE, {"$": "Bei abweichender Rohdichte, z. B. 350 kg/m³, sind die Werte umzurechnen."}),
    "how to get design values": (HBS, {"$": "Design values: Rd = Rk · kmod / γM, with γM = 1.3."}),
    "the same in German": (HBS_DE, {"$": "Bemessungswerte ergeben sich zu Rd = kmod · Rk / 1,3."}),
    "symbols": (HBS, {"Thread [kN]": "Thread Rax,k [kN]", "Timber-timber": "Timber-timber Rv,k"}),
    "the standard's symbols": (HBS, {"Thread [kN]": "Thread Fax,Rk [kN]", "Thin plate": "Thin plate Fv,Rk"}),
    "a column in N": (
        HBS,
        {"Thread [kN]": "Thread [N]", "3.79": "3788", ";5.25": ";5253", "8.08": "8081"},
    ),
    "units in the title": (HBS, NO_UNITS | {"^": "Capacities in kN, lengths in mm"}),
    "a rule of thumb": (HBS, {"$": "1 kN is about 100 kg."}),
    "lost zeros": (HBS, {"4.00": "4", "4.70": "4.7"}),
    "plate thicknesses": (HBS_DE, {"Dickes Blech": "Dickes Blech (t ≥ d)", "Dünnes Blech": "Dünnes Blech (t ≤ 0,5 d)"}),
    "standards and clauses": (HBS, {"$": "To DIN EN 1995-1-1:2010-12, 8.7.2, equation (8.40a), and ETA-11/0030."}),
    "an equation": (HBS, {"$": "fh,k = 0.082 · ρk · d⁻⁰.³"}),
    "a footer": (HBS_DE, {"$": "Stand 03.2024, Seite 12 von 48, Tel. +49 123 45678-90"}),
    "other classes of a row": (SPAX, {"C24;": "C24, GL 24c;"}),
    "the title in other words": (
        SPAX,
        {"^": "Tabelle 7.3 Tragfähigkeit auf Abscheren, einschnittig, nicht vorgebohrt"},
    ),
    "the anchor in other words": (ANCHOR, {"^": "Last je Anker Ø 12 mm, 120 mm Gewinde, Seitenfläche"}),
    "advice on another face": (ANCHOR, {"$": "In the narrow face the loads are lower; see the next table."}),
    "the assumptions": (DOWELS, {"$": "Softwood C24, S235, service class 2, medium-term load."}),
    "another service class ruled out": (HBS, {"$": "Not for service class 3."}),
    "a unit in the corner": (DISTANCES, {"[mm]": "[cm]", "72;96": "7.2;9.6", "30;40": "3;4", "90;120": "9;12"}),
    "an angle in the title": (DISTANCES, {"α = 0°, d = 6 mm;α = 0°, ": "d = 6 mm;", "^": "In LVL, α = 0°"}),
    "that angle in words": (DISTANCES, {"α = 0°, d = 6 mm;α = 0°, ": "d = 6 mm;", "^": "Force along the grain"}),
    "safe for denser timber": (HBS, {"$": "For GL28h the values are on the safe side."}),
    "footnotes on two columns": (HBS, {"Thin plate": "Thin plate 1)", "$": "1) Plate thickness ≤ 0.5 d."}),
    "a factor": (HBS, {"$": "In wet timber the factor is 0.67."}),
    "a hole": (ANCHOR, {"$": "Drill a hole of 7 mm diameter."}),
}


@pytest.mark.parametrize(("table", "changes", "words", "direction"), WRONG.values(), ids=WRONG)
def test_words_that_say_something_else_contradict(tmp_path, table, changes, words, direction):
    found = faults(tmp_path, changed(table, changes), TABLES[table])
    assert [(j.verdict, j.direction) for j in found] == [("contradicts", direction)]
    assert words in found[0].printed_text and found[0].cause.text


@pytest.mark.parametrize(("table", "changes"), RIGHT.values(), ids=RIGHT)
def test_other_words_for_the_same_thing_pass(tmp_path, table, changes):
    assert [(j.printed_text, str(j.cause.text)) for j in faults(tmp_path, changed(table, changes), TABLES[table])] == []


def test_swapped_classes_are_one_fault_in_each_row(tmp_path):
    found = faults(tmp_path, changed(SPAX, {"C30;380": "C16;380", "C16;310": "C30;310"}), "spax/7.3")
    assert sorted((j.printed_text, j.direction) for j in found) == [("C16", UNSAFE), ("C30", SAFE)]


def test_an_article_code_belongs_to_its_size(tmp_path):
    text = "Code;d;L;Thread [kN]\n{};8;100;5.25\n{};8;160;8.08\n"
    assert faults(tmp_path, text.format("HBS 8100", "hbs8160"), "hbs/timber") == []
    found = faults(tmp_path, text.format("HBS8160", "HBS8100"), "hbs/timber")
    assert [(j.verdict, j.direction) for j in found] == [("contradicts", SAFE), ("contradicts", UNSAFE)]


def test_a_column_of_plate_thicknesses_is_checked(tmp_path):
    text = "d;L;t [mm] thin plate;Thin plate [kN];t [mm] thick plate;Thick plate [kN]\n8;100;{};4.00;{};5.11\n"
    assert faults(tmp_path, text.format(4, 8), "hbs/timber") == []
    assert [j.direction for j in faults(tmp_path, text.format(8, 4), "hbs/timber")] == [SAFE, UNSAFE]


def test_a_code_with_other_letters_is_wrong_where_the_others_are_the_catalogs(tmp_path):
    text = "Code;d;L;Thread [kN]\nHBS6100;6;100;3.79\nHBS8100;8;100;5.25\nTBS8160;8;160;8.08\n"
    assert [j.printed_text for j in faults(tmp_path, text, "hbs/timber")] == ["TBS8160"]


def test_a_row_name_with_another_number_contradicts(tmp_path):
    text = "Countersunk head\nd [mm];6;8\nTimber, ρk = {} kg/m³;1319;2234\nKerto, ρk = 480 kg/m³;2480;4203\n"
    assert faults(tmp_path, text.format(350), "spax/7.16") == []
    found = faults(tmp_path, text.format(290), "spax/7.16")
    assert [(j.verdict, j.direction) for j in found] == [("contradicts", UNSAFE)]


def test_headers_in_other_words_find_their_columns(tmp_path):
    header = "d;L;Gewindelänge [mm];Auszug Schmalseite [kN];Auszug Breitfläche [kN]"
    assert faults(tmp_path, f"Zug in Brettsperrholz\n{header}\n8;160;80;5,45;7,49\n", "hbs/clt-tension") == []


def test_a_block_is_found_by_its_situation_in_other_words(tmp_path):
    text = "Mindestabstände in Holz\n{}\nAbstand;α = 0°, d = 6;α = 0°, d = 8\na1;{}\n"
    for heading, spacings in ("ohne Vorbohrung, ρk ≤ 420 kg/m³", "72;96"), ("mit Vorbohrung", "30;40"):  # 12 d and 5 d
        assert faults(tmp_path, text.format(heading, spacings), "hbs/spacing-timber") == []
