"""Data as TOML that a person would have written: short, and in the order given."""

import json
import re
from collections.abc import Iterator, Mapping

_LONGEST_LINE = 100  # characters; a longer list gets a line for each item


def toml_text(data: Mapping[str, object], headed: tuple[str, ...] = ()) -> str:
    """Writes the keys. Those in `headed` come last, each as a [table] or as several [[tables]]."""
    lines = list(_assignments({key: value for key, value in data.items() if key not in headed}))
    for key in headed:
        value = data.get(key)
        if isinstance(value, Mapping) and value:
            lines += ["", f"[{key}]", *_assignments(value)]
        for table in value if isinstance(value, list) else ():
            lines += ["", f"[[{key}]]", *_assignments(table)]
    return "\n".join(lines) + "\n"


def _assignments(table: Mapping[str, object]) -> Iterator[str]:
    for key, value in table.items():
        line = f"{_key(key)} = {_value(value)}"
        if len(line) > _LONGEST_LINE and isinstance(value, list):
            yield from [f"{_key(key)} = [", *(f"    {_value(item)}," for item in value), "]"]
        else:
            yield line


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _value(key)


def _value(value: object) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{_key(key)} = {_value(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, float):
        return f"{value:.15g}"
    # JSON writes texts, whole numbers and truth values as TOML does, but for the one control character that it allows.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")
