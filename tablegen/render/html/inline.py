"""Text and maths as HTML. Whatever a user wrote is escaped here."""

from collections.abc import Callable, Iterable
from html import escape

from tablegen.formula.maths import Maths
from tablegen.text import Language, Phrase


def text_html(text: Phrase, language: Language) -> str:
    # Jupyter would set what stands between two dollar signs as TeX, unless an element parts them.
    runs = [(escape(run.text).replace("$", "<span>$</span>"), run.position) for run in text.runs(language)]
    return "".join(f"<{position}>{words}</{position}>" if position else words for words, position in runs)


def _digits(number: Maths) -> str:
    return escape(number[1])


def mathml(maths: Maths, digits: Callable[[Maths], str] = _digits) -> str:
    """Sets maths. `digits` gives what stands for a number."""

    def element(tag: str, children: Iterable[Maths]) -> str:
        return f"<{tag}>{''.join([mathml(child, digits) for child in children])}</{tag}>"

    kind, *parts = maths
    if kind == "number":
        return f"<mn>{digits(maths)}</mn>"
    if kind == "symbol":
        letter = f"<mi>{escape(parts[0])}</mi>"
        return f"<msub>{letter}<mtext>{escape(parts[1])}</mtext></msub>" if parts[1] else letter
    if kind in ("fraction", "power", "root"):
        return element({"fraction": "mfrac", "power": "msup", "root": "msqrt"}[kind], parts)
    if kind == "row":
        return element("mrow", parts[0])
    if kind == "brackets":
        return element("mrow", [["sign", "("], parts[0], ["sign", ")"]])
    if kind == "stack":
        listed = [part for item in parts[1] for part in (["sign", ";"], item)][1:]
        return element("mrow", [["function", parts[0]], ["brackets", ["row", listed]]])
    if kind == "cases":
        rows = "".join(f"<mtr>{element('mtd', [value])}{element('mtd', [when])}</mtr>" for value, when in parts[0])
        return f"<mrow><mo>{{</mo><mtable>{rows}</mtable></mrow>"
    tag = {"sign": "mo", "function": "mi"}.get(kind, "mtext")
    return f"<{tag}>{escape(parts[0]).replace(' ', '&nbsp;')}</{tag}>"
