"""Finds the line of every key and array item in valid TOML, which tomllib does not tell."""

import re
import tomllib

KeyPath = tuple[str | int, ...]  # ("column", 2, "digits") is `digits` in the third [[column]]

_ONE_LINE_STRING = r""""(?:[^"\\\n]++|\\.)*+"|'[^'\n]*+'"""
STRING = (
    r'"""(?:[^"\\]++|\\[\s\S]|""?(?!"))*+"{3,5}'
    r"|'''(?:[^']++|''?(?!'))*+'{3,5}"
    rf"""|(?!"{{3}}|'{{3}})(?:{_ONE_LINE_STRING})"""
)
_KEY_PART = re.compile(rf"[\w-]+|{_ONE_LINE_STRING}")
_KEY = rf"(?:{_KEY_PART.pattern})(?:[ \t]*\.[ \t]*(?:{_KEY_PART.pattern}))*"
_HEADER = re.compile(rf"(\[\[?)[ \t]*({_KEY})[ \t]*\]\]?")
_ASSIGNMENT = re.compile(rf"({_KEY})[ \t]*=[ \t]*")
_SCALAR = re.compile(rf"{STRING}|[^,\]}}#\n]+")
_GAP = re.compile(r"(?:[\s,]++|#.*)*+")


def key_lines(text: str) -> dict[KeyPath, int]:
    """Finds the line on which each key path begins. The file itself has the empty path."""
    return _Scanner(text).scan()


class _Scanner:
    def __init__(self, text: str) -> None:
        self._text = text
        self._offset = 0
        self._line = 1
        self._lines: dict[KeyPath, int] = {(): 1}
        self._last_index: dict[KeyPath, int] = {}  # of each array of tables

    def scan(self) -> dict[KeyPath, int]:
        table: KeyPath = ()
        while start := self._next_character():
            if start == "[":
                table = self._header()
            else:
                self._assignment(table)
        return self._lines

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str]:
        found = pattern.match(self._text, self._offset)
        assert found, "tomllib has accepted the text"
        self._offset = found.end()
        self._line += found[0].count("\n")
        return found

    def _next_character(self) -> str:
        self._take(_GAP)
        return self._text[self._offset : self._offset + 1]

    def _header(self) -> KeyPath:
        brackets, key = self._take(_HEADER).groups()
        path: KeyPath = ()
        for name in _names(key):
            path += (self._last_index[path], name) if path in self._last_index else (name,)
            self._lines.setdefault(path, self._line)
        if brackets == "[[":
            self._last_index[path] = self._last_index.get(path, -1) + 1
            path += (self._last_index[path],)
        self._lines[path] = self._line
        return path

    def _assignment(self, path: KeyPath) -> None:
        for name in _names(self._take(_ASSIGNMENT)[1]):
            path += (name,)
            self._lines.setdefault(path, self._line)
        self._value(path)

    def _value(self, path: KeyPath) -> None:
        closing = {"[": "]", "{": "}"}.get(self._text[self._offset])
        if closing is None:
            self._take(_SCALAR)
            return
        self._offset += 1
        index = 0
        while self._next_character() != closing:
            if closing == "}":
                self._assignment(path)
            else:
                self._lines[*path, index] = self._line
                self._value((*path, index))
                index += 1
        self._offset += 1


def _names(key: str) -> list[str]:
    if key.isidentifier():
        return [key]
    return [tomllib.loads(f"x = {part}")["x"] if part[0] in "\"'" else part for part in _KEY_PART.findall(key)]
