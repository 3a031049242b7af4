"""What a message says only to the person at the terminal: the ids and the options that they can type."""

import re

from tablegen.text import Phrase, Run, join

_ID = r" ⟨[^⟨⟩]*⟩"
_ADVICE = r"(?<=\.) [^.]*--(?:column|page|set|approval)\b[^.]*\."  # a further sentence, which names an option
_ASIDE = re.compile(f"{_ID}|{_ADVICE}")


def with_id(words: Phrase, name: str) -> Phrase:
    """Adds to some words the name that a catalog or an option has for the same thing."""
    return join(" ", [words, f"⟨{name}⟩"])


def for_page(text: Phrase) -> Phrase:
    """Leaves the asides out, for the reader of a report."""
    if not _ASIDE.search(str(text)):
        return text
    return Phrase.of(*(tuple(Run(_ASIDE.sub("", run.text), run.position) for run in runs) for runs in text.versions))
