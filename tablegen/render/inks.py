"""Colours as the four inks of a press: what they look like on a screen, and which inks print a screen's colour."""

import math
from collections.abc import Iterable, Mapping
from itertools import product

Inks = tuple[float, ...]  # cyan, magenta, yellow and black, from 0 to 1
Light = tuple[int, ...]  # red, green and blue, from 0 to 255

PAPER = "#ffffff"
BLACK: Inks = (0, 0, 0, 1)
# About how solid inks look on coated paper: none, Y, M, MY, C, CY, CM and CMY; and black.
_OVERPRINTS = (PAPER, "#fff200", "#ec008c", "#ed1c24", "#00aeef", "#00a651", "#2e3192", "#363639")
_SOLID_BLACK = "#231f20"
_MOST_CAST = 24  # between the channels of a grey. Three faint screens under a thin line would only blur it
_PALE, _MOST_PALE_CAST = 230, 8  # a lighter colour is a background, in which less of a cast shows
_ROUNDING = 1.5  # of a channel


class ProcessColour(str):
    """A colour that was given as CMYK. Its text is the #rrggbb that screens show for it."""

    inks: Inks

    @classmethod
    def of(cls, inks: Inks, on_screen: str = "") -> "ProcessColour":
        colour = cls(on_screen or _on_screen(inks))
        colour.inks = inks
        return colour


def light_of(colour: str) -> Light:
    return tuple(bytes.fromhex(colour[1:]))


def _on_screen(inks: Inks) -> str:
    """Mixes the overprints by the share of the paper that each covers (Neugebauer), and darkens that by the black."""
    *coloured, black = inks
    shares = [math.prod(covered) for covered in product(*((1 - ink, ink) for ink in coloured))]
    channels = zip(*map(light_of, _OVERPRINTS), strict=True)
    mixed = [sum(share * value for share, value in zip(shares, channel, strict=True)) for channel in channels]
    darkening = [1 - black * (1 - solid / 255) for solid in light_of(_SOLID_BLACK)]
    return "#" + bytes(round(value * dark) for value, dark in zip(mixed, darkening, strict=True)).hex()


def in_black(light: Light) -> Inks:
    """Gives the screen of black ink that is as dark as the colour."""
    return 0, 0, 0, min(1, (255 - sum(light) / 3) / (255 - sum(light_of(_SOLID_BLACK)) / 3))


def known_inks(text: str, grey_text: str, colours: Iterable[str]) -> dict[Light, Inks]:
    """Lists the colours whose inks are settled: those given as CMYK, and else the two of text, in black alone."""
    given = {light_of(colour): colour.inks for colour in colours if isinstance(colour, ProcessColour)}
    return {light_of(grey_text): in_black(light_of(grey_text)), light_of(text): BLACK} | given


def inks_for(light: Light, known: Mapping[Light, Inks]) -> Inks:
    """Separates a colour. A tint of a known one is a screen of its inks, and a grey is black alone."""
    if light in known:
        return known[light]
    cast = max(light) - min(light)
    is_pale = min(light) >= _PALE
    for solid, inks in known.items() if cast and not is_pale else ():
        if (strength := _strength(light, solid)) is not None:
            return tuple(round(ink * strength, 2) for ink in inks)
    if cast <= (_MOST_PALE_CAST if is_pale else _MOST_CAST):
        return tuple(round(ink, 2) for ink in in_black(light))
    return *(round(1 - value / max(light), 2) for value in light), round(1 - max(light) / 255, 2)


def _strength(light: Light, solid: Light) -> float | None:
    """Tells how much of `solid` is in a colour, if the rest is white."""
    strength = (3 * 255 - sum(light)) / max(3 * 255 - sum(solid), 1)
    misses = (abs(255 - strength * (255 - full) - value) for value, full in zip(light, solid, strict=True))
    return strength if strength <= 1 and max(misses) <= _ROUNDING else None
