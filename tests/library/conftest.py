import itertools

import pytest
from helpers import write_catalog

from tablegen.table.book import compute_books

# Round numbers, so that the capacities can be worked out by hand.
GIVEN = {
    "b": 80, "A": 60, "B": 100, "t_middle": 60, "t_panel": 20, "d_core": 6, "d_head": 20, "d_washer": 30, "d_hole": 11,
    "M_y": 30000, "f_ax": 10, "f_head": 10, "f_head_panel": 8, "f_tens": 30000, "f_y": 1000, "f_c_90": 2.5,
    "rho_a": 350, "rho_k": 350, "rho_glulam": 385, "rho_clt": 350, "rho_lvl": 480, "rho_hardwood": 530,
    "rho_plywood": 500, "f_ax_lvl": 15, "f_head_lvl": 20, "rho_a_lvl": 480, "f_ax_hardwood": 20,
    "f_head_hardwood": 25, "rho_a_hardwood": 530,
}  # fmt: skip
APPROVALS = {"embedment": "nail-rule", "diameter": "outer"}


@pytest.fixture(scope="session")
def catalog_of(tmp_path_factory):
    """Writes a catalog of one 10 × 200 fastener. Numbers among the changes are inputs, and texts are conventions."""
    root, numbers = tmp_path_factory.mktemp("joints"), itertools.count()

    def write(joints, fastener="screw", d=10, L=200, **changes):
        chosen = {**GIVEN, **APPROVALS, **changes}
        lines = ["format = 1", 'title = "T"', f'fastener = "{fastener}"', "[conventions]"]
        lines += [f'{name} = "{value}"' for name, value in chosen.items() if isinstance(value, str)]
        lines += ["[let]", *(f"{name} = {value}" for name, value in chosen.items() if isinstance(value, int | float))]
        listed = joints if joints[0] in '{"' else f'"{joints}"'
        files = {"catalog.toml": "\n".join(lines), "articles.csv": f"d [mm],L [mm]\n{d},{L}\n"}
        return write_catalog(root / f"c{next(numbers)}", files | {"tables/t.toml": f"joints = [{listed}]"})

    return write


@pytest.fixture(scope="session")
def table_of(catalog_of):
    return lambda *joints, set=None, **changes: compute_books([catalog_of(*joints, **changes)], set)[0].tables[0]
