"""Lays a definition over the one that it names with `use`."""

import os
from collections.abc import Collection
from pathlib import Path

from tablegen.errors import InputError, suggest
from tablegen.tomlfile import TomlFile, inside
from tablegen.tomlfile.located import TomlArray, TomlTable, one_or_many

STANDARD = Path(__file__).parents[1] / "standard"
_MERGED_BY_NAME = ("row", "column", "block", "series", "step")


def with_inherited(file: TomlFile, shared: Collection[str], users: tuple[Path, ...] = ()) -> TomlTable:
    """Lays the file's keys over those that it uses. A standard definition gives way to the `shared` names."""
    written = _rows_spelt_out(file.data).without("use", "omit")
    if "let" in written and file.path.parent.parent == STANDARD:
        written = written.with_value("let", written["let"].without(*shared))
    name, omitted = file.data.get("use"), file.data.get("omit")
    if name is None:
        if omitted:
            raise InputError("Without `use` there is nothing to omit.", "Remove `omit`.", file.place("omit"))
        return written
    base = _base_file(file, str(name))
    if base.path in (*users, file.path):
        raise InputError(f"'{name}' leads back to this file.", "Remove one `use`.", file.place("use"))
    inherited = with_inherited(base, shared, (*users, file.path))
    for unwanted, origin in () if omitted is None else one_or_many(omitted, file.data.origins["omit"]):
        names = _names(inherited)
        if unwanted not in names:
            raise InputError(f"'{name}' has no '{unwanted}' to omit.", suggest(str(unwanted), names), origin.place())
        inherited = _without(inherited, unwanted)
    return _merged(inherited, written)


def _base_file(file: TomlFile, name: str) -> TomlFile:
    """Finds the file to use: one beside this one or in tables/ if its name begins with _, else a standard one."""
    folder = file.path.parent
    standard = STANDARD / folder.name
    folders = {stem: standard for stem in _definitions_in(standard) if stem[:1] != "_"}
    for near in dict.fromkeys([folder.parent / "tables", folder]):
        folders |= {stem: near for stem in _definitions_in(near) if stem[:1] == "_"}
    if name not in folders:
        raise InputError(f"There is no definition '{name}' to use.", suggest(name, folders), file.place("use"))
    path = folders[name] / f"{name}.toml"
    if name.startswith("_"):
        return TomlFile(inside(folder.parent, path), file.used_at)
    return TomlFile(path, used_at=file.place("use"))


def _definitions_in(folder: Path) -> list[str]:
    names = os.listdir(folder) if folder.is_dir() else ()  # noqa: PTH208 (paths take ten times as long)
    return sorted(name[: -len(".toml")] for name in names if name.lower().endswith(".toml"))


def _rows_spelt_out(node: TomlTable) -> TomlTable:
    if "rows" in node and "row" not in node:
        origin = node.origins["rows"]
        row = TomlTable(origin, [("name", "", origin), ("over", node["rows"], origin)])
        node = node.without("rows").with_value("row", TomlArray.of_tables([row]), origin)
    if _is_list_of_nodes(node.get("block")):
        node = node.with_value("block", TomlArray.of_tables(map(_rows_spelt_out, node["block"])))
    return node


def _is_list_of_nodes(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(item, dict) for item in value)


def _nodes(node: TomlTable) -> dict[str, list[TomlTable]]:
    return {key: node[key] for key in _MERGED_BY_NAME if _is_list_of_nodes(node.get(key))}


def _names(node: TomlTable) -> list[str]:
    children = [child for nodes in _nodes(node).values() for child in nodes]
    return [str(name) for child in children for name in [child.get("name"), *_names(child)] if name]


def _without(node: TomlTable, name: str) -> TomlTable:
    for key, nodes in _nodes(node).items():
        remaining = [(child, _without(child, name)) for child in nodes if child.get("name") != name]
        # A group goes with its last member.
        kept = [after for before, after in remaining if after.get(key) or not before.get(key)]
        node = node.with_value(key, TomlArray.of_tables(kept))
    return node


def _merged(base: TomlTable, changes: TomlTable) -> TomlTable:
    merged = base.overlaid(changes)
    for key in ("let", "x", "y", "x_axis", "y_axis"):
        if isinstance(base.get(key), dict) and isinstance(changes.get(key), dict):
            merge = TomlTable.overlaid if key == "let" else _merged
            merged = merged.with_value(key, merge(base[key], changes[key]))
    for key in ("notes", "check"):
        if isinstance(base.get(key), list) and isinstance(changes.get(key), list):
            merged = merged.with_value(key, TomlArray([*base[key].entries(), *changes[key].entries()]))
    for key in _nodes(base).keys() & _nodes(changes).keys():
        nodes = base[key]
        for node in changes[key]:
            nodes = _adjusted(nodes, node, key) or [*nodes, node]
        merged = merged.with_value(key, TomlArray.of_tables(nodes))
    return merged


def _adjusted(nodes: list[TomlTable], change: TomlTable, key: str) -> list[TomlTable] | None:
    """Makes the change to the node of its name, at any depth. Gives None if there is no such node."""
    for index, node in enumerate(nodes):
        if "name" in change and node.get("name") == change["name"]:
            return [*nodes[:index], _merged(node, change), *nodes[index + 1 :]]
        if children := _adjusted(_nodes(node).get(key, []), change, key):
            return [*nodes[:index], node.with_value(key, TomlArray.of_tables(children)), *nodes[index + 1 :]]
    return None
