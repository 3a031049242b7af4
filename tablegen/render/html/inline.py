"""Text and maths as HTML. Whatever a user wrote is escaped here."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from html import escape

from tablegen.formula.maths import Maths
from tablegen.text import Language, Phrase

_OF_PARTS = {"fraction": "mfrac", "power": "msup", "root": "msqrt"}


def text_html(text: Phrase, language: Language) -> str:
    # Jupyter would set what stands between two dollar signs as TeX, unless an element parts them.
    runs = [(escape(run.text).replace("$", "<span>$</span>"), run.position) for run in text.runs(language)]
    return "".join(f"<{position}>{words}</{position}>" if position else words for words, position in runs)


def _digits(number: Maths) -> str:
    return escape(number[1])


def mathml(maths: Maths, digits: Callable[[Maths], str] = _digits) -> str:
    """Sets maths. `digits` gives what stands for a number."""
    kind = maths[0]
    if kind == "number":
        return f"<mn>{digits(maths)}</mn>"
    if kind == "row":
        return _element("mrow", maths[1], digits)
    if kind in _OF_PARTS:
        return _element(_OF_PARTS[kind], maths[1:], digits)
    if kind == "brackets":
        return f"<mrow><mo>(</mo>{mathml(maths[1], digits)}<mo>)</mo></mrow>"
    if kind == "stack":
        listed = [part for item in maths[2] for part in (["sign", ";"], item)][1:]
        return _element("mrow", [["function", maths[1]], ["brackets", ["row", listed]]], digits)
    if kind == "cases":
        rows = ("".join(_element("mtd", [side], digits) for side in case) for case in maths[1])
        return f"<mrow><mo>{{</mo><mtable>{''.join(f'<mtr>{row}</mtr>' for row in rows)}</mtable></mrow>"
    return _leaf(*maths)


def _element(tag: str, children: Iterable[Maths], digits: Callable[[Maths], str]) -> str:
    return f"<{tag}>{''.join([mathml(child, digits) for child in children])}</{tag}>"


@lru_cache(maxsize=1024)
def _leaf(kind: str, text: str, subscript: str = "") -> str:
    if kind == "symbol":
        letter = f"<mi>{escape(text)}</mi>"
        return f"<msub>{letter}<mtext>{escape(subscript)}</mtext></msub>" if subscript else letter
    tag = {"sign": "mo", "function": "mi"}.get(kind, "mtext")
    return f"<{tag}>{escape(text).replace(' ', '&nbsp;')}</{tag}>"
