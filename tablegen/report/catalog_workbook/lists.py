"""The library as drop-down lists, and the sheet that holds and explains their items."""

from collections.abc import Mapping

from tablegen.catalog.bindings import Template
from tablegen.catalog.library import library
from tablegen.catalog.library.entries import Joint
from tablegen.locale import LANGUAGES, Language
from tablegen.render.form import FormColumn, FormRow, FormSheet, Heading, Listed
from tablegen.text import NO_TEXT, Phrase, in_each_language, join, literal, phrase, symbol

_SHEET = phrase("Library")
_HEADINGS = {
    "joint": phrase("Joints"),
    "material": phrase("Materials"),
    "fastener": phrase("Fasteners"),
    "input": phrase("Inputs"),
    "convention": phrase("Conventions"),
}


class Lists:
    def __init__(self, language: Language) -> None:
        self.language = language
        self.others = [other for other in LANGUAGES if other != language]
        known = library()
        self._items: dict[str, dict[str, tuple[str, Phrase]]] = {
            "joint": {name: (self._titled(name, _title(it)), _about(it)) for name, it in known.joints.items()},
            "material": {name: (self._titled(name, said(it.title)), it.about) for name, it in known.materials.items()},
            "fastener": {name: (self._titled(name, said(it.title)), NO_TEXT) for name, it in known.fasteners.items()},
            "input": {name: (f"{name} [{it.unit.label}]", meaning_of(name)) for name, it in known.inputs.items()},
            "convention": {name: (name, it.title) for name, it in known.conventions.items()},
        }

    def item(self, kind: str, name: str) -> str:
        """Gives an entry of the library as its list offers it."""
        return self._items[kind][name][0]

    def listed(self, *kinds: str) -> Listed:
        """Gives the list of one kind, or of several that follow each other on the sheet."""
        rows = [kind for kind, items in self._items.items() for _ in (_HEADINGS[kind], *items)]
        return Listed(_SHEET, rows.index(kinds[0]) + 1, rows.index(kinds[-1]) + len(self._items[kinds[-1]]))

    def versions(self, text: str | Mapping[str, str]) -> list[str]:
        """Gives a text in the workbook's language, then in each other one unless all are alike."""
        texts = dict(zip(LANGUAGES, in_each_language({"en": text} if isinstance(text, str) else text), strict=True))
        differs = len(set(texts.values())) > 1
        return [texts[self.language], *(texts[other] if differs else "" for other in self.others)]

    def sheet(self) -> FormSheet:
        rows: list[FormRow] = []
        for kind, items in self._items.items():
            rows += [Heading(_HEADINGS[kind]), *([literal(item), about] for item, about in items.values())]
        advice = [phrase("The drop-down lists take their items from here. There is nothing to fill in.")]
        columns = [FormColumn(phrase("Name"), width=48), FormColumn(phrase("Meaning"), width=110)]
        return FormSheet(_SHEET, phrase("What there is to choose from"), advice, columns, rows)

    def _titled(self, name: str, title: Phrase) -> str:
        text = title.plain(self.language)
        return name if text.casefold() == name else f"{name} ({text})"


def said(text: Template) -> Phrase:
    """Gives a text of the library with symbols for the values that a catalog would fill in."""
    return text.filled([symbol(name.partition(":")[0]) for name in text.placeholders])


def meaning_of(name: str) -> Phrase:
    entry = library().inputs.get(name)
    if entry is None or entry.default is None:
        return entry.meaning if entry else NO_TEXT
    return phrase("{meaning} (if empty: {default})", meaning=entry.meaning, default=entry.default)


def translation_into(language: str) -> Phrase:
    return phrase("Text for --lang {language}", language=language)


def _title(joint: Joint) -> Phrase:
    only = joint.result[0].title if len(joint.result) == 1 else None
    return join(": ", [said(joint.title), said(only) if only else NO_TEXT])


def _about(joint: Joint) -> Phrase:
    return phrase("{about}. Members: {counts}", about=joint.about, counts=" / ".join(map(str, joint.member_counts)))
