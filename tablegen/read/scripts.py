"""Raised text, written with Unicode's superscripts so that a footnote mark never becomes a digit of its number."""

_RAISED = str.maketrans("0123456789()+-−abcdefghijklmnoprstuvwxyz", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾⁺⁻⁻ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ")


def superscript(text: str) -> str:
    return text.translate(_RAISED)
