"""Which joints of the library a heading may mean. Numbers play no part here."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from tablegen.checking.identify.labels import NUMBER, densities_in, number
from tablegen.checking.identify.sheet import JointReading, Pairs
from tablegen.checking.identify.words import bare, first_of, has, load_symbol, materials_in, members_in, only_of
from tablegen.checking.plain_text import plain

_ANGLE = re.compile(rf"(?:(?P<letter>[αεθβγ])[ _]?(?P<member>[AB12])?\s*=\s*)?(?P<degrees>{NUMBER})\s*[°º]")
_INDEX_ANGLE = re.compile(r"\b[RF][ _]?(?:[vV]|ax|ki|tens)[ ,_]+(\d{1,2})\b")
_PLATE = re.compile(rf"(?<![\d.,])({NUMBER})\s*mm\b")
_WOODS = ("timber", "clt", "lvl", "hardwood")
_NARROW = {"clt": "clt_narrow", "lvl": "lvl_edge"}
_INCLINES = (30, 60)  # degrees; the library has no inclined screw outside them
_AXIAL = ("head", "steel", "buckling")
PASSES_THROUGH = ("dowel", "bolt")


@dataclass(frozen=True)
class LoadHeading:
    """What stands over and beside a result, the nearest first: its own labels, and the titles of its table."""

    labels: tuple[str, ...]
    titles: tuple[str, ...]
    fastener: str
    has_plate: bool  # a thickness of the plate is printed for it
    given: frozenset[str]  # the inputs that are printed for it

    @property
    def texts(self) -> tuple[str, ...]:
        return *self.labels, *self.titles

    def says(self, word: str, *, anywhere: bool = False) -> bool:
        return any(has(word, text) for text in (self.texts if anywhere else self.labels))

    @cached_property
    def symbol(self) -> tuple[str, str]:
        """The kind and the letters of its symbol. A title's counts if it has only one."""
        own = [found for text in self.labels if (found := load_symbol(text))[0]]
        titled = {found for text in self.titles for word in text.split() if (found := load_symbol(word.strip(",;")))[0]}
        kind, letters = next(iter(own or (titled if len(titled) == 1 else ())), ("", ""))
        return "" if kind == "any" else kind, letters

    @cached_property
    def load(self) -> str:
        """The kind of result. A symbol is surer than words, but makers write R_ax for more than withdrawal."""
        worded = next(filter(None, (first_of("load", text) for text in self.labels)), "")
        is_sure = any(load_symbol(text)[0] for text in self.labels) or not worded
        if self.symbol[0] and is_sure and not (self.symbol[0] == "withdrawal" and worded in _AXIAL):
            return self.symbol[0]
        titled = {
            first_of("load", part) for text in self.titles for part in re.split(" (?:and|und|et|e) |[,·]", text)
        } - {""}
        return worded or (titled.pop() if len(titled) == 1 else "")

    @cached_property
    def angles(self) -> dict[str, float]:
        """The angles by name. One that may be that of the load or that of the screw is just `angle`."""
        found: dict[str, float] = {}
        for text in map(plain, self.texts):
            stated = list(_ANGLE.finditer(text))
            names = [self._angle_name(each, text) for each in stated]
            own = {
                name: number(each["degrees"])
                for name, each in zip(names, stated, strict=True)
                if names.count(name) == 1
            }
            if not stated and (worded := only_of("to_grain", text)):
                own = {"alpha" if self.fastener in PASSES_THROUGH else "angle": float(worded)}
            found = (own or ({"epsilon": 0.0} if has("end_grain", text) else {})) | found
        if index := next(filter(None, (_INDEX_ANGLE.search(plain(text)) for text in self.labels)), None):
            found = found if number(index[1]) in found.values() else found | {"angle": number(index[1])}
        if any(name != "angle" and value == found.get("angle") for name, value in found.items()):
            del found["angle"]  # it only repeats one that has a name
        if "alpha" in found:
            both = found.pop("alpha")
            found = {"alpha_1": both, "alpha_2": both} | found
        return found

    def _angle_name(self, angle: re.Match[str], text: str) -> str:
        if angle["member"]:
            return "alpha_1" if angle["member"] in "A1" else "alpha_2"
        if self.fastener in PASSES_THROUGH or has("load_angle", text):
            return "alpha"
        return "epsilon" if angle["letter"] == "ε" or has("screw_angle", text) else "angle"

    @cached_property
    def inputs(self) -> dict[str, float]:
        """The inputs that the heading itself gives: angles, densities, and the thickness of a plate or panel."""
        found = dict(self.angles)
        for text in self.texts:
            found = densities_in(text) | found
        thickness = next(filter(None, (_PLATE.search(plain(text)) for text in self.labels if "[" not in text)), None)
        named = {name for text in self.labels for name in materials_in(text)} or set(self.members)
        if thickness and (kinds := named & {"steel", "osb", "plywood"}):
            found["t_steel" if "steel" in kinds else "t_panel"] = number(thickness[1])
        return found

    @cached_property
    def members(self) -> tuple[str, ...]:
        """The members as they are named: in the labels, or else in a title. The face may be named apart."""
        named = next(filter(None, map(members_in, self.labels)), ())
        if not named:
            single = [name for text in self.labels for name in materials_in(text) if name != "narrow"]
            is_plate = self.has_plate or self.says("thin") or self.says("thick")
            named = tuple(single[:1]) or ("steel",) * is_plate or next(filter(None, map(members_in, self.titles)), ())
            named = named or ("steel",) * any(has("plate", text) for text in self.titles)
        is_narrow = any("narrow" in materials_in(text) for text in self.labels) and "narrow" not in named
        return (*named, "narrow") if is_narrow else named

    @cached_property
    def _woods(self) -> list[str]:
        """What a member is made of where no label says so: what the titles name, or else timber."""
        named = dict.fromkeys(name for text in self.titles for name in materials_in(text) if name in _WOODS)
        has_faces = self.says("side") or "narrow" in self.members
        return (
            ([name for name in named if name in _NARROW] or list(_NARROW)) if has_faces else list(named) or ["timber"]
        )

    def _completed(self, count: int) -> Iterator[list[str]]:
        """Yields the ways of making that many members of those named."""
        named = [name for name in self.members if name != "narrow"]
        for wood in self._woods:
            members = (
                [*named, *[wood] * (count - len(named))]
                if named[:1] not in (["clt"], ["lvl"]) or len(named) > 1 or "narrow" in self.members
                else named * count
            )
            if count == 2 and members[-1] not in _WOODS:
                members.reverse()
            if "narrow" in self.members:
                members[-1] = _NARROW.get(members[-1], _NARROW.get(wood, "clt_narrow"))
            yield [self._plate() if name == "steel" else name for name in members]

    def _plate(self) -> str:
        gauges = (
            gauge
            for text in self.texts
            for gauge in ("thin", "thick")
            if has(gauge, text) and not (has("thin", text) and has("thick", text))
        )
        return "steel" if self.has_plate or "t_steel" in self.inputs else f"{next(gauges, 'any')}_steel"

    def _arrangements(self) -> Iterator[str]:
        for members in self._completed(2):
            is_slotted = members[0].endswith("steel") and self.says("inside", anywhere=True)
            is_double = self.says("double", anywhere=True) or (is_slotted and self.fastener in PASSES_THROUGH)
            is_single = len(members) != 2 or self.says("single", anywhere=not is_double)
            if is_single or not is_double:
                yield from _either_plate("-".join(members))
            if not is_single and (is_double or self.fastener in PASSES_THROUGH):
                outer, inner = members
                if not is_slotted:
                    yield from _either_plate(f"{outer}-{inner}-{outer}")
                if outer.endswith("steel") and not self.says("outside", anywhere=True):
                    yield f"{inner}-{outer}-{inner}".replace("any_", "thick_")

    def _single_members(self, *, at_head: bool) -> list[str]:
        named = [members[0 if at_head and len(members) > 1 else -1] for members in self._completed(1)]
        return [name for name in named if not name.endswith("steel")] or self._woods

    @cached_property
    def is_design(self) -> bool:
        if self.symbol[1].endswith(("k", "d")) and self.load not in ("thickness", "spacing"):
            return self.symbol[1].endswith("d")
        return self._is_headed_as_design()

    @cached_property
    def readings(self) -> tuple[JointReading, ...]:
        readings = (replace(reading, is_design=self.is_design) for reading in self._readings())
        stated = (replace(each, conventions=self._conventions(each)) for each in readings)
        return tuple(dict.fromkeys(each for reading in stated for each in self._open_points(reading)))

    def _open_points(self, reading: JointReading) -> list[JointReading]:
        """Gives the ways of settling what the heading leaves open: the angle of the load, or what l_ef is."""
        ways = [reading]
        has_counted_thread = self.given & {"l_ef", "L", "b"} == {"l_ef", "L"}
        if has_counted_thread and self.fastener == "full-thread-screw" and not reading.conventions:
            ways = [replace(reading, conventions=(("full_thread", kind),)) for kind in ("half", "whole")]
        names_angle = self.angles.keys() - {"epsilon"} or "angle" in self.given
        if self.fastener in PASSES_THROUGH and reading.joint.startswith(("shear", "thickness")) and not names_angle:
            ways = [replace(reading, load_angle=angle) for angle in (0, 90)]
        return ways

    def _is_headed_as_design(self) -> bool:
        nearest = next((text for text in self.texts if has("design", text) or has("characteristic", text)), "")
        return (
            self.load not in ("thickness", "spacing") and has("design", nearest) and not has("characteristic", nearest)
        )

    def _conventions(self, reading: JointReading) -> Pairs:
        stated = []
        if self.fastener == "full-thread-screw" and not reading.joint.startswith("steel"):
            stated += [("full_thread", kind) for kind in ("half", "whole") if self.says(f"{kind}_thread")][:1]
        if (
            self.says("predrilled")
            and self.fastener not in PASSES_THROUGH
            and reading.joint.startswith(("shear", "spacing", "thickness"))
        ):
            stated.append(("predrilling", "none" if self.says("not_predrilled") else "predrilled"))
        return tuple(stated)

    def _readings(self) -> Iterator[JointReading]:
        # The steel alone has no members: `tension, steel-timber` is that of the whole joint.
        is_of_a_joint = self.load == "steel" and any(map(members_in, self.labels))
        load, washer = "tension" if is_of_a_joint else self.load, self.says("washer")
        is_screw, angle = self.fastener.endswith("screw"), self.angles.get("angle", self.angles.get("epsilon", 90))
        is_tilted = _INCLINES[0] <= angle <= _INCLINES[1]
        if is_screw and self.says("crossed", anywhere=True):
            yield from self._crossed()
            if "n_pairs" in self.given:
                return
        if is_screw and (load == "sliding" or self.says("inclined") or (is_tilted and load not in ("head", "spacing"))):
            yield from self._inclined()
        if load in ("shear", "thickness", ""):
            results = [""] if load != "thickness" else [f"t_{n}" for n in "12" if n in self.symbol[1]] or ["t_1", "t_2"]
            for members in self._arrangements():
                for role in ("alpha", "epsilon") if self.angles.keys() - {"epsilon"} and is_screw else ("alpha",):
                    yield from (
                        JointReading(f"{load or 'shear'} {members}", result, washer, role) for result in results
                    )
        if load in ("withdrawal", "tension", ""):
            axial = [
                JointReading(f"withdrawal {name}", angle="epsilon") for name in self._single_members(at_head=False)
            ]
            least = [
                JointReading(f"tension {members}", "", washer, "epsilon")
                for members in self._arrangements()
                if members.count("-") == 1
            ]
            axial = [] if is_of_a_joint else axial
            yield from [*least, *axial] if load == "tension" else [*axial, *least]
            if self.fastener == "full-thread-screw":
                yield from (JointReading(f"withdrawal-head-side {name}") for name in self._single_members(at_head=True))
        if load in ("head", ""):
            yield from (JointReading(f"head {name}", washer=washer) for name in self._single_members(at_head=True))
        if load in ("steel", "tension", ""):
            yield JointReading("steel-tension")
        for result in {"buckling": ["buckling"], "compression": ["least", "pushing_in"]}.get(load, ()):
            yield from (JointReading(f"compression {name}", result, angle="epsilon") for name in self._woods)
        if load == "spacing" and self.symbol[0] == "spacing":
            distance = "_".join(self.symbol[1])
            yield from (
                JointReading(f"spacing {name}", distance, angle="alpha") for name in self._single_members(at_head=False)
            )

    def _crossed(self) -> Iterator[JointReading]:
        for wood in self._woods:
            if self.load in ("withdrawal", "buckling", "steel"):
                yield JointReading(f"crossed-parts {wood}-{wood}", self.load, angle="theta")
            yield JointReading(f"crossed {wood}-{wood}", angle="theta")

    def _inclined(self) -> Iterator[JointReading]:
        if self.load == "steel":
            yield JointReading("inclined-parts timber-timber", "steel", angle="theta")
            return
        for members in self._arrangements():
            if self.says("along_screw"):
                yield JointReading(f"inclined-parts {members}", "axial", angle="theta")
            elif members.count("-") == 1:
                yield JointReading(f"inclined {members}", angle="theta")
                yield JointReading(f"inclined-parts {members}", "timber", angle="theta")
                if self.load == "withdrawal" and not any(first_of("load", text) == "sliding" for text in self.labels):
                    yield JointReading(f"inclined-parts {members}", "axial", angle="theta")


def _either_plate(members: str) -> list[str]:
    return [members.replace("any_", gauge) for gauge in ("thin_", "thick_")] if "any_" in members else [members]


def fasteners_in(titles: Sequence[str]) -> tuple[str, ...]:
    """Gives the kinds of fastener that the titles allow, the likeliest first."""
    named = next(filter(None, (first_of("fastener", bare(text)) for text in titles)), "")
    if named in ("", *PASSES_THROUGH, "nail") and any(has("screw", text) for text in titles):
        named = ""
    kinds = {"": ("screw", "full-thread-screw"), "nail": ("nail", "profiled-nail"), "smooth-nail": ("nail",)}
    return kinds.get(named, (named,))
