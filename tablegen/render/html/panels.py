"""Packs panels into one list of pieces, in which nothing stands twice.

A piece is HTML, or a list that has HTML for each case. `<#7>` in it stands for piece 7; escaped text cannot look
like that. The page's script only puts the pieces together.
"""

import json
from html import escape

from tablegen.formula.maths import Maths
from tablegen.render.html.inline import mathml, text_html
from tablegen.render.html.model import Chain, Content, Highlight, Panel, PanelTable, Paragraphs, Varying
from tablegen.text import Language, Phrase

_LONGEST_REPEATED = 12  # characters; a reference to anything shorter would save nothing
_LONGEST_STRETCH = 150  # characters of MathML, some five numbers, after which a line may break


def _flat(maths: Maths) -> list[Maths]:
    return [inner for part in maths[1] for inner in _flat(part)] if maths[0] == "row" else [maths]


class Pieces:
    def __init__(self, language: Language) -> None:
        self._language = language
        self._numbers: dict[str | tuple[str, ...], int] = {}
        self._panels: dict[Panel, int] = {}
        self._made: dict[Content | Chain, str] = {}

    def number(self, panel: Panel) -> int:
        """Gives the number of the piece that is the whole panel."""
        if panel not in self._panels:
            html = f"<h2>{self._content(panel.title)}</h2>{''.join(map(self._block, panel.blocks))}"
            self._panels[panel] = self._numbers.setdefault(html, len(self._numbers))
        return self._panels[panel]

    def json(self) -> str:
        return json.dumps(list(self._numbers), ensure_ascii=False, separators=(",", ":"))

    def _stored(self, piece: str | tuple[str, ...]) -> str:
        if isinstance(piece, str) and len(piece) <= _LONGEST_REPEATED:
            return piece
        return f"<#{self._numbers.setdefault(piece, len(self._numbers))}>"

    def _block(self, block: PanelTable | Chain | Content) -> str:
        return self._table(block) if isinstance(block, PanelTable) else self._content(block)

    def _content(self, content: Content | Chain) -> str:
        html = self._made.get(content)
        if html is None:
            html = self._made[content] = self._stored(self._piece(content))
        return html

    def _piece(self, content: Content | Chain) -> str | tuple[str, ...]:
        if isinstance(content, str):
            return escape(content)
        if isinstance(content, Phrase):
            return text_html(content, self._language)
        if isinstance(content, Varying):
            cases = tuple(map(self._content, content.values))
            return cases if len(set(cases)) > 1 else cases[0]
        if isinstance(content, Highlight):
            return f"<mark class='{content.tone}'>{self._content(content.text)}</mark>"
        if isinstance(content, Paragraphs):
            return "".join(f"<p>{self._content(text)}</p>" for text in content.texts if text)
        if isinstance(content, Chain):
            return self._chain(content)
        return "".join(map(self._content, content))

    def _table(self, table: PanelTable) -> str:
        head = "".join(f"<th scope=col>{self._content(header)}</th>" for header in table.headers)
        rows = []
        for name, *others in table.rows:
            cells = "".join(f"<td>{self._content(other)}</td>" for other in others)
            rows.append(self._stored(f"<tr><th scope=row>{self._content(name)}</th>{cells}</tr>"))
        return self._stored(f"<table>{head and self._stored(f'<thead><tr>{head}</tr></thead>')}{''.join(rows)}</table>")

    def _chain(self, chain: Chain) -> str:
        """Sets each side by itself, and a long one in stretches, since MathML breaks no lines."""
        stretches: list[str] = []
        for index, side in enumerate(chain.sides):
            stretches.append(mathml(["sign", "="]) if index else "")
            for part in _flat(side):
                if part[0] == "sign" and len(stretches[-1]) > _LONGEST_STRETCH:
                    stretches.append("")
                stretches[-1] += mathml(part, self._digits)
        maths = "".join(self._stored(f"<span><math>{stretch}</math></span>") for stretch in stretches)
        source = f"<small>{self._content(chain.source)}</small>" if chain.source else ""
        return f"<div class=chain>{maths}{source}</div>"

    def _digits(self, number: Maths) -> str:
        return self._content(number[-1])
