"""A catalog with a little of everything that a page can hold, and numbers that can be checked at sight."""

from helpers import write_catalog

NAMES = "=1+1 <script> #panic() & Co"
FILES = {
    "catalog.toml": f"""format = 1
title = "{NAMES}"
notice = "Only a sample."
[let]
factor = 2.5
""",
    "sizes.csv": "d [mm]\n2\n4\n40\n",
    "tables/t.toml": f"""title = "Loads of {NAMES}"
rows = "sizes"
[[column]]
show = "d"
[[column]]
title = "Shear"
note = "Of the header."
sketch = {{ kind = "shear", members = ["timber", "timber"] }}
unit = "N"
digits = 1
check = [{{ holds = "d < 3", warning = "Needs a pilot hole." }}]
[[column.column]]
name = "one"
title = "One"
symbol = "R_k"
value = "factor * d"
[[column.column]]
name = "two"
title = "Two"
value = "2 * factor * d"
""",
}


def plain_catalog(folder, **changed):
    return write_catalog(folder / "plain", FILES | changed)


def theme(folder, text):
    (folder / "theme.toml").write_text(f"format = 1\n{text}", encoding="utf-8")
    return folder / "theme.toml"
