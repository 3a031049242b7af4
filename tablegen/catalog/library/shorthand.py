"""Spells out the short ways of naming a joint in a table's file."""

from tablegen.catalog.axes import is_range
from tablegen.catalog.library.entries import library
from tablegen.catalog.schema import Node, TableDefinition
from tablegen.errors import InputError, suggest
from tablegen.tomlfile.located import Origin, TomlArray, TomlTable, one_or_many

_LISTS_OF_NODES = ("joints", "column", "row", "block")


def with_joints_spelt_out(node: TomlTable, kind: type[Node] = TableDefinition) -> TomlTable:
    """Turns "shear timber-timber" into a node, and the inputs and conventions beside a joint into a node's keys."""
    for key in (key for key in _LISTS_OF_NODES if key in node):
        if key == "joints" or isinstance(node[key], list):
            items = [_item(*entry) for entry in one_or_many(node[key], node.origins[key])]
            node = node.with_value(key, TomlArray(items))
    return _with_own_keys_sorted(node, kind) if "joint" in node else node


def _item(item: object, origin: Origin) -> tuple[object, Origin]:
    if isinstance(item, str):
        item = TomlTable(origin).with_value("joint", item)
    return with_joints_spelt_out(item, Node) if isinstance(item, TomlTable) else item, origin


def _with_own_keys_sorted(node: TomlTable, kind: type[Node]) -> TomlTable:
    inputs, conventions = library().inputs, library().conventions
    for name, value, origin in node.entries():
        if name in kind.model_fields:
            continue
        if name in conventions:
            key = "conventions"
        elif name not in inputs and not name.startswith(("t_", "l_ef", "k_mod")):
            known = [*inputs, *conventions, *kind.model_fields]
            raise InputError(
                f"'{name}' is no input, convention or key of a joint.", suggest(name, known), origin.place()
            )
        elif isinstance(value, list) or (isinstance(value, str) and is_range(value)):
            key = "over"
        else:
            key = "let"
        gathered = node.get(key, TomlTable(origin))
        if not isinstance(gathered, TomlTable):
            raise InputError(f"'{name}' cannot stand beside this `{key}`.", f"Write it inside `{key}`.", origin.place())
        node = node.without(name).with_value(key, gathered.with_value(name, value, origin), origin)
    return node
