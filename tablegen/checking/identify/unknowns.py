"""What may be fitted, and within which bounds. There are no free factors, and no values for single rows."""

from dataclasses import dataclass

_DENSITIES = (350, 385, 380, 420, 410, 390, 400, 425, 430, 440, 370, 365, 340, 330, 320, 310, 450, 460)
_OF_LVL = (480, 500, 510, 550, 410, 430, 680, 730)


@dataclass(frozen=True)
class Unknown:
    """A parameter is either one of the `usual` values, or lies from `low` to `high` times d to the `power`.

    Where no column can tell it alone, each of the `guesses` is tried, in the same multiples.
    """

    usual: tuple[float, ...] = ()
    guesses: tuple[float, ...] = ()
    low: float = 0
    high: float = 0
    power: float = 0
    is_by_diameter: bool = True


def _listed(usual: tuple[float, ...], guesses: tuple[float, ...]) -> Unknown:
    return Unknown(usual, guesses, min(usual) / 1.2, max(usual) * 1.2, is_by_diameter=False)


def _density(lightest: int, densest: int, guesses: tuple[float, ...]) -> Unknown:
    return _listed((*guesses, *(value for value in range(lightest, densest + 1, 5) if value not in guesses)), guesses)


_K_MOD = Unknown(
    (0.8, 0.9, 0.7, 0.6, 1.1, 1.0, 0.65, 0.55, 0.5, 0.4), (0.8, 0.9, 0.7, 0.6), 0.2, 1.1, is_by_diameter=False
)

# In the order in which they are fitted, and if need be guessed.
UNKNOWNS = {
    "rho_a": _listed((350, 380, 385, 410, 420, 450), (350,)),
    "rho_a_lvl": _listed((*_OF_LVL, 350), (500, 480)),
    "rho_a_hardwood": _listed((730, 530, 590, 620, 680, 350), (730,)),
    "mu": _listed((0, 0.25, 0.3), (0, 0.25, 0.3)),
    "rho_k": _density(290, 500, _DENSITIES),
    "rho_clt": _density(310, 450, _DENSITIES[:6]),
    "rho_lvl": _density(400, 800, _OF_LVL),
    "rho_hardwood": _density(470, 900, (530, 550, 590, 620, 680, 730)),
    "rho_plywood": _density(350, 700, (400, 490, 600, 630)),
    "k_mod": _K_MOD,
    "k_mod_panel": _K_MOD,
    "f_u": _listed((360, 600, 400, 300, 340, 370, 410, 430, 470, 490, 500, 510, 700, 800, 900, 1000), (360, 600)),
    "f_y": _listed((1000, 900, 800, 950, 1050, 1100, 500), (1000, 900)),
    "f_c_90": _listed((2.5, 2.7, 3.0), (2.5, 2.7)),
    "d_head": Unknown(guesses=(2,), low=1.1, high=3.8, power=1),
    "f_ax": Unknown(guesses=(11.7, 12, 11, 10, 13), low=3, high=20),
    "f_ax_lvl": Unknown(guesses=(15, 13), low=8, high=45),
    "f_ax_hardwood": Unknown(guesses=(30,), low=10, high=50),
    "f_head": Unknown(guesses=(10.5, 10, 12, 13), low=3, high=45),
    "f_head_lvl": Unknown(guesses=(20,), low=4, high=60),
    "f_head_hardwood": Unknown(guesses=(20,), low=4, high=70),
    "d_washer": Unknown(guesses=(3,), low=2, high=5.5, power=1),
    "d_core": Unknown(guesses=(0.65,), low=0.5, high=0.8, power=1),
    "M_y": Unknown(guesses=(90,), low=40, high=330, power=2.6),  # 0.3 f_u d^2.6, on the outer diameter
    "f_head_panel": Unknown(guesses=(8,), low=4, high=20, is_by_diameter=False),
    "f_tens": Unknown(low=120, high=800, power=2),
}
MEMBER_DENSITIES = ("rho_k", "rho_clt", "rho_lvl", "rho_hardwood")
# It seldom governs, so the others are fitted as if it never did.
LAST = "f_tens"
# No column tells it alone: friction only scales what the thread holds.
ALWAYS_GUESSED = "mu"


def fittable(fastener: str, stated: frozenset[str]) -> frozenset[str]:
    """A smooth nail, a bolt and a dowel have the yield moment that follows from their steel, unless one is stated."""
    is_declared = fastener.endswith("screw") or (fastener == "profiled-nail" and "f_u" not in stated)
    return frozenset(UNKNOWNS) - (set() if is_declared else {"M_y"} - stated)
