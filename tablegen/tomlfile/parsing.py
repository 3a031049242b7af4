"""TOML text to data, with syntax errors put in the words of someone who does not know TOML."""

import re
import tomllib
from pathlib import Path

from tablegen.errors import InputError, Place
from tablegen.lookalikes import DASHES, TYPOGRAPHIC_QUOTES, first_lookalike, lookalike_error, with_plain_spaces
from tablegen.tomlfile.lines import STRING

_STRING_OR_COMMENT = re.compile(f"{STRING}|#.*")
# By words in tomllib's message.
_REMEDIES = {
    "overwrite|twice|Duplicate|redefine|mutate": "A key or [table] may stand only once; remove one of the two.",
    "Unescaped|hex value": "Write / or \\\\ for a backslash.",
    "Unclosed": "Check its brackets and commas. A number needs a decimal point, and { ... } must stay on one line.",
}
_NOT_TAKEN = "TOML does not take {} here."
_USUAL_REMEDY = 'Write key = value. Text needs "straight" quotes, and a number needs a decimal point.'


def parse_toml(text: str, path: Path) -> tuple[dict[str, object], str]:
    """Parses TOML. Also gives the text as it was understood: with plain spaces for those that TOML forbids."""
    try:
        return tomllib.loads(text), text
    except tomllib.TOMLDecodeError as error:
        plain = with_plain_spaces(text, _STRING_OR_COMMENT)
        if plain == text:
            raise _syntax_error(str(error), text, path) from None
    return parse_toml(plain, path)


def _syntax_error(message: str, text: str, path: Path) -> InputError:
    problem, _, position = message.rpartition(" (at ")
    # Blanking keeps the lines and columns. Any quote that is left was never closed.
    code = _STRING_OR_COMMENT.sub(lambda found: re.sub(".", " ", found[0]), text).split("\n")
    unclosed = next((row for row, line in enumerate(code, 1) if re.search("[\"']", line)), None)
    row, column = [*map(int, re.findall(r"\d+", position))] or (text.rstrip().count("\n") + 1, None)
    if unclosed and unclosed <= row:
        line = code[unclosed - 1]
        lookalike = first_lookalike(line, TYPOGRAPHIC_QUOTES)
        if lookalike is None:
            remedy = 'Put one "straight" quote at each end, on the same line; a quote within it is written \\".'
            return InputError("The quotes of a text do not pair up.", remedy, Place(path, unclosed))
        return lookalike_error(_NOT_TAKEN, lookalike, Place(path, unclosed, line.index(lookalike) + 1))
    line = code[row - 1]
    # One further on may be part of a text that merely lacks its quotes.
    if lookalike := first_lookalike(line[:column], TYPOGRAPHIC_QUOTES + DASHES):
        return lookalike_error(_NOT_TAKEN, lookalike, Place(path, row, line.index(lookalike) + 1))
    remedy = next((remedy for words, remedy in _REMEDIES.items() if re.search(words, problem)), _USUAL_REMEDY)
    return InputError(f"This is not valid TOML: {problem}.", remedy, Place(path, row, column))
