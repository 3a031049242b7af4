"""A sentence of the catalog with one word changed fails the audit. One that is only put in another way does not."""

import pytest
import typst
from helpers import write_catalog

import tablegen
from tablegen.checking.surroundings.prose.changes import SentencePair

ROPE = "The rope effect adds a quarter of what the timber holds in tension, and at most 100 % of the capacity."
PANEL = "A screw in the edge needs a panel at least 10 d thick, and is driven without predrilling."
SEIL = "Der Seileffekt bringt ein Viertel dessen, was das Holz auf Zug hält, höchstens 100 % der Tragfähigkeit."
CORDE = "L’effet de corde ajoute un quart de ce que le bois reprend en traction, et au plus 100 % de la résistance."
FUNE = "L’effetto fune aggiunge un quarto di quanto il legno regge, e al massimo il 100 % della resistenza."
HEIGHT = "Its height is not deducted from the penetration."
HOEHE = "Ihre Höhe ist von der Einbindetiefe nicht abgezogen."
HAUTEUR = "Sa hauteur n’est pas déduite de la pénétration."
ALTEZZA = "La sua altezza non è detratta dalla penetrazione."
PLATES = "A plate is thin up to 0.5 d, and thick from d, with holes less than 0.1 d wider than the fastener."
ANCHORS = "With more than three legs, two anchors must carry the whole load."
ANGLE = "The strength does not depend on the angle between load and grain."

CHANGED = [
    (ROPE, "a quarter", "half"),
    (ROPE, "a quarter", "three quarters"),
    (ROPE, "a quarter", "50 %"),
    (ROPE, "at most", "at least"),
    (ROPE, "at most 100", "no more than 150"),
    (ROPE, "at most ", ""),
    (ROPE, "tension", "compression"),
    (PANEL, "at least", "up to"),
    (PANEL, "at least", "≤"),
    (PANEL, "without", "with"),
    (PANEL, "is driven", "is never driven"),
    (HEIGHT, "not ", ""),
    (HEIGHT, "not deducted", "subtracted"),
    (ANGLE, "does not depend", "depends"),
    (ANCHORS, "two anchors", "three anchors"),
    (ANCHORS, "two anchors", "4 anchors"),
    (ANCHORS, "more than", "at most"),
    (ANCHORS, "must", "may"),
    (ANCHORS, "the whole", "half the"),
    (PLATES, "thin up to 0.5 d, and thick", "thick up to 0.5 d, and thin"),
    (PLATES, "less than", "not less than"),
    ("The holes are predrilled.", "predrilled", "not predrilled"),
    ("The holes are predrilled.", "predrilled", "unpredrilled"),
    ("Not predrilled.", "Not p", "P"),
    ("Use oak only predrilled.", "only ", ""),
    (SEIL, "ein Viertel", "die Hälfte"),
    (SEIL, "höchstens", "mindestens"),
    (HOEHE, "nicht ", ""),
    ("Einschnittig, nicht vorgebohrt, ohne Scheibe.", "ohne", "mit"),
    ("Beim Abscheren zählt der Gewindeaußendurchmesser.", "Gewindeaußen", "Kern"),
    (CORDE, "un quart", "la moitié"),
    (CORDE, "au plus", "au moins"),
    (HAUTEUR, "n’est pas", "est"),
    (FUNE, "un quarto", "un terzo"),
    (FUNE, "al massimo", "almeno"),
    (ALTEZZA, "non ", ""),
]
HARMLESS = [
    (ROPE, "a quarter", "one fourth"),
    (ROPE, "a quarter", "25 %"),
    (ROPE, "a quarter", "1/4"),
    (ROPE, "and at most", "but no more than"),
    (ROPE, "at most", "a maximum of"),
    (ROPE, "holds", "carries"),
    (ROPE, ", and at most 100 % of the capacity", ""),
    (PANEL, "at least 10 d thick", "with a minimum thickness of 10 d"),
    (PANEL, "at least 10 d thick", "10 d or more thick"),
    (PANEL, "at least", "≥"),
    (PANEL, "at least", "min."),
    (PANEL, "without predrilling", "with no pre-drilling"),
    (PANEL, "A screw", "One screw"),
    (HEIGHT, "is not", "isn’t"),
    (HEIGHT, "deducted", "subtracted"),
    (ANGLE, "does not depend on", "is independent of"),
    (ANCHORS, "two", "2"),
    (ANCHORS, "must", "have to"),
    (ANCHORS, "whole", "entire"),
    ("Check the distances along and across the grain.", "along and across", "across and along"),
    ("The whole thread counts.", "The", "Not predrilled, the"),
    ("Values are for one fastener.", "fastener", "fastener only"),
    ("Ein Blech ist bis 0,5 d dünn.", "Ein Blech ist bis 0,5 d dünn.", "Dünnes Blech, 0,5 d;"),
    (SEIL, "höchstens", "aber nicht mehr als"),
    (SEIL, "ein Viertel", "25 %"),
    (HOEHE, "von der Einbindetiefe nicht", "nicht von der Einbindetiefe"),
    (CORDE, "au plus", "au maximum"),
    (HAUTEUR, "déduite", "retranchée"),
    (FUNE, "al massimo il", "non più di"),
]


def changes(ours, old, new):
    assert old in ours
    pair = SentencePair(ours.replace(old, new, 1), ours)
    return pair.changes if pair.is_near else []


@pytest.mark.parametrize(("ours", "old", "new"), CHANGED)
def test_a_word_that_carries_meaning_is_a_change(ours, old, new):
    assert changes(ours, old, new)


@pytest.mark.parametrize(("ours", "old", "new"), HARMLESS)
def test_other_words_for_the_same_are_none(ours, old, new):
    assert not changes(ours, old, new)


def definition(title, note):
    column = '[[column]]\nname = "load"\nvalue = "2 * d"\nunit = "N"\ndigits = 0'
    return f'title = "{title}"\nrows = "screws"\nnote = "{note}"\n{column}'


def table(title):
    return f'{title}\n#table(columns: 2, stroke: none, "d [mm]", "load [N]", "6", "12", "8", "16", "10", "20")\n'


SHEATHED, BARE = "The beams are sheathed on site.", "The beams are not sheathed on site."
CATALOG = {
    "catalog.toml": f'format = 1\ntitle = "Mine"\nintroduction = "{ANCHORS}"',
    "screws.csv": "d [mm]\n6\n8\n10",
    "tables/walls.toml": definition("Loads in walls", f"{ROPE} {HEIGHT} {SHEATHED}"),
    "tables/roofs.toml": definition("Forces on roofs", BARE),
}
PROOF = f"{ANCHORS}\n#pagebreak()\n{table('Loads in walls')}{ROPE} {HEIGHT} {SHEATHED}\n#pagebreak()\n"
PROOF += table("Forces on roofs") + BARE


def objections(folder, proof, suffix="pdf"):
    path = folder / f"proof.{suffix}"
    path.write_bytes(typst.compile(proof.encode()) if suffix == "pdf" else proof.encode())
    found = tablegen.audit(write_catalog(folder / "mine", CATALOG), against=path)
    assert "match" in set(found.verdict)
    return list(found[~found.verdict.isin(["match", "unprinted"])].cause)


def in_two_columns(text):
    note = f"{ROPE} {HEIGHT} {SHEATHED}"
    return PROOF.replace(note, f"#grid(columns: (4.5cm, 4.5cm), gutter: 1cm, [{text}], [{ANCHORS}])")


@pytest.mark.parametrize(
    ("proof", "words"),
    [
        (PROOF.replace("a quarter", "half"), "'adds a quarter of' in place of 'adds half of'"),
        (PROOF.replace("two anchors", "three anchors"), "'legs two anchors' in place of 'legs three anchors'"),
        (PROOF.replace("is not deducted", "is de- \\ ducted"), "'is not deducted' in place of 'is deducted'"),
        (PROOF.replace(BARE, SHEATHED), "'are not sheathed' in place of 'are sheathed'"),
        (in_two_columns(ROPE.replace("at most", "at least")), "'and at most 100 %' in place of 'and at least 100 %'"),
    ],
    ids=["note", "introduction", "hyphenated", "sentence of another table", "columns"],
)
def test_the_audit_names_the_changed_words(tmp_path, proof, words):
    assert objections(tmp_path, proof) == [f"The catalog has this text with {words}."]


@pytest.mark.parametrize(
    "proof",
    [
        PROOF.replace("quarter", "quar- \\ ter").replace("is not deducted", "isn't sub- \\ tracted"),
        PROOF.replace("is not ", "is \n#pagebreak()\nnot "),
        in_two_columns(ROPE),
    ],
    ids=["hyphenated", "over two pages", "columns"],
)
def test_breaks_change_no_sentence(tmp_path, proof):
    assert objections(tmp_path, proof) == []


def test_a_note_under_a_table_in_csv_is_read_too(tmp_path):
    proof = "Loads in walls\nd [mm];load [N]\n6;12\n8;16\n\n" + HEIGHT.replace("not ", "")
    assert len(objections(tmp_path, proof, "csv")) == 1
