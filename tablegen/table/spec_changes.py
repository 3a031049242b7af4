"""What differs between two revisions of one spec: whole columns, whole rows, and single values."""

from collections.abc import Iterator
from difflib import SequenceMatcher

from tablegen.catalog.specs import Spec, SpecRow

RowPair = tuple[SpecRow | None, SpecRow | None]  # old and new; None where the row came or went


def paired_rows(old: Spec | None, new: Spec | None) -> list[RowPair]:
    """Finds each row in both revisions by its key, or by its place if one cell of the key was typed over."""
    before, after = (spec.rows if spec else {} for spec in (old, new))
    partners = {key: key for key in before if key in after}
    if old and new and old.key == new.key and len(partners) < min(len(before), len(after)):
        old_keys, new_keys = list(before), list(after)
        for _, i, end, j, other_end in SequenceMatcher(None, old_keys, new_keys, autojunk=False).get_opcodes():
            for was, now in (
                zip(old_keys[i:end], new_keys[j:other_end], strict=True) if end - i == other_end - j else ()
            ):
                if was not in after and now not in before and sum(a != b for a, b in zip(was, now, strict=True)) == 1:
                    partners[was] = now
    taken = set(partners.values())
    pairs: list[RowPair] = [(row, after[partners[key]] if key in partners else None) for key, row in before.items()]
    return pairs + [(None, row) for key, row in after.items() if key not in taken]


def changed_columns(old: Spec, new: Spec, pairs: list[RowPair]) -> Iterator[tuple[str, str]]:
    """Yields the old and new name of each column that went or came. With the same values, it was renamed."""
    kept = [(before, after) for before, after in pairs if before and after]
    come = [name for name in new.headers if name not in old.headers]
    for gone in (name for name in old.headers if name not in new.headers):
        alike = (name for name in come if kept and all(was[gone].value == now[name].value for was, now in kept))
        if renamed := next(alike, ""):
            come.remove(renamed)
        yield gone, renamed
    yield from (("", name) for name in come)
