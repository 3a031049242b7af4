"""French and Italian proofs are understood as German ones are: false words fail, and true ones pass."""

import pytest
from against.proofs import ANCHOR, DISTANCES, HBS, TABLES, changed, faults
from against.test_prose import SAFE, UNSAFE, as_changes

from tablegen.checking.surroundings.quotations import Quotations
from tablegen.text import literal

_SHEAR = "6;80;1,71;1,48;2,38;3,02\n8;140;3,11;2,29;4,31;5,37\n"
_TENSION = "6;80;3,31;1,44;11,00\n8;140;7,04;2,25;20,00\n"
PROOFS = {
    "shear": (
        f"d [mm];L [mm];Bois-bois [kN];OSB-bois [kN];Plaque mince [kN];Plaque épaisse [kN]\n{_SHEAR}",
        f"d [mm];L [mm];Legno-legno [kN];OSB-legno [kN];Piastra sottile [kN];Piastra spessa [kN]\n{_SHEAR}",
    ),
    "tension": (
        f"d [mm];L [mm];Arrachement [kN];Traversée de la tête [kN];Acier [kN]\n{_TENSION}",
        f"d [mm];L [mm];Estrazione [kN];Attraversamento della testa [kN];Acciaio [kN]\n{_TENSION}",
    ),
}
# The table, the text in French and in Italian, and the direction of its fault. A text after ^ is a title.
WRONG = [
    ("shear", "^Cisaillement, sans effet de corde", "^Taglio, senza effetto fune", UNSAFE),
    ("shear", "L'effet de corde n'est pas pris en compte.", "L'effetto fune non è considerato.", UNSAFE),
    ("shear", "^Cisaillement, valeurs de calcul", "^Taglio, valori di progetto", UNSAFE),
    ("shear", "^Charges admissibles", "^Carichi ammissibili", UNSAFE),
    ("shear", "^Cisaillement, vis en acier inoxydable", "^Taglio, viti in acciaio inossidabile", UNSAFE),
    ("shear", "Valeurs pour une masse volumique de 290 kg/m³.", "Valori per una densità di 290 kg/m³.", UNSAFE),
    ("shear", "Les valeurs valent avec pré-perçage.", "I valori valgono con preforo.", SAFE),
    ("shear", "Le coefficient partiel est de 1,5.", "Il coefficiente parziale è 1,5.", SAFE),
    ("shear", "^Cisaillement dans le chant du CLT", "^Taglio nella faccia stretta dell'X-LAM", UNSAFE),
    ("shear", {"OSB-bois": "Contreplaqué-bois"}, {"OSB-legno": "Compensato-legno"}, ""),
    ("shear", "Une plaque mince a une épaisseur d’au moins 0,5 d.", "Una piastra sottile ha spessore ≥ 0,5 d.", SAFE),
    ("tension", "Angle de vissage 30° à 90°.", "Angolo di avvitamento 30° a 90°.", UNSAFE),
    ("tension", "Une vis, à 45° du fil.", "Una vite, a 45° rispetto alla fibratura.", UNSAFE),
    ("tension", "^Arrachement parallèle au fil", "^Estrazione parallela alla fibratura", UNSAFE),
    ("tension", "Pénétration minimale\u00a0: 3 d.", "Penetrazione minima: 3 d.", UNSAFE),
    ("tension", "La plus grande des valeurs est déterminante.", "È determinante il maggiore dei valori.", UNSAFE),
    (HBS, "Valable pour toutes les classes de service.", "Valido per tutte le classi di servizio.", UNSAFE),
    (HBS, "Au-delà de 600 kg/m³, le bois doit être pré-percé.", "Oltre 600 kg/m³ occorre il preforo.", UNSAFE),
    (HBS, "Sauf indication contraire, valable pour C24.", "Salvo diversa indicazione, valido per C24.", UNSAFE),
    (ANCHOR, "L'épaisseur du bois est d'au moins 20 mm.", "Lo spessore del legno è di almeno 20 mm.", UNSAFE),
    (ANCHOR, "β est mesuré depuis l'horizontale.", "β è misurato dall'orizzontale.", ""),
    (
        DISTANCES,
        "α est l'angle entre la force et la normale au fil.",
        "α è l'angolo tra forza e normale alla fibra.",
        "",
    ),
]
RIGHT = [
    ("shear", "^Cisaillement, valeurs caractéristiques", "^Taglio, valori caratteristici"),
    ("shear", "L'effet de corde est pris en compte.", "L'effetto fune è considerato."),
    ("shear", "Sans effet de corde, les valeurs seraient moindres.", "Senza effetto fune i valori sarebbero minori."),
    ("shear", "Valeurs pour une masse volumique de 350 kg/m³.", "Valori per una densità di 350 kg/m³."),
    ("shear", "Les valeurs valent sans pré-perçage.", "I valori valgono senza preforo."),
    ("shear", "^Cisaillement, effort parallèle au fil", "^Taglio, forza parallela alla fibratura"),
    ("shear", "Nous recommandons l'acier inoxydable en extérieur.", "All'esterno consigliamo l'acciaio inossidabile."),
    ("shear", "La pénétration doit être d'au moins 6 d.", "La penetrazione deve essere di almeno 6 d."),
    ("tension", "Angle de vissage 45° à 90°.", "Angolo di avvitamento 45° a 90°."),
    ("tension", "Pour α = 45°, multiplier par 0,91.", "Per α = 45°, moltiplicare per 0,91."),
    ("tension", "La distance à la rive doit être d'au moins 4 d.", "La distanza dal bordo deve essere di almeno 4 d."),
]


def in_both(cases):
    return [
        pytest.param(
            PROOFS[table][index] if table in PROOFS else table,
            TABLES.get(table, f"starter/{table}"),
            as_changes(text),
            *case[3:],
            id=[*as_changes(text).values()][-1],
        )
        for case in cases
        for table in case[:1]
        for index, text in enumerate(case[1:3])
    ]


@pytest.mark.parametrize(("proof", "target", "changes", "direction"), in_both(WRONG))
def test_false_words_contradict(tmp_path, proof, target, changes, direction):
    found = faults(tmp_path, changed(proof, changes), target)
    assert [(j.verdict, j.direction) for j in found] == [("contradicts", direction)]


@pytest.mark.parametrize(("proof", "target", "changes"), in_both(RIGHT))
def test_true_words_pass(tmp_path, proof, target, changes):
    assert [(j.printed_text, str(j.cause.text)) for j in faults(tmp_path, changed(proof, changes), target)] == []


@pytest.mark.parametrize(
    ("proof", "thin", "thick"), [(PROOFS["shear"][0], "mince", "épaisse"), (PROOFS["shear"][1], "sottile", "spessa")]
)
def test_swapped_headers_fail(tmp_path, proof, thin, thick):
    swapped = proof.replace(thin, "@").replace(thick, thin).replace("@", thick)
    found = faults(tmp_path, swapped, "starter/shear")
    assert sorted((j.verdict, j.direction) for j in found) == [("deviates", SAFE)] * 2 + [("deviates", UNSAFE)] * 2


def test_a_line_may_end_with_the_first_word_of_any_sentence():
    notes = Quotations(
        [literal("Les têtes sont à fleur. Le joint est fermé."), literal("Le bois est un résineux sec.")]
    )
    assert notes.has("Le bois est un résineux sec. Le joint")
    assert not notes.has("Le bois est un résineux sec. Le clou")
