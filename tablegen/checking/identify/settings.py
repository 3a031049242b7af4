"""Applies --set to a maker's sheet."""

from collections.abc import Mapping

from tablegen.catalog.bindings import Datum
from tablegen.catalog.fields import Choice, Named
from tablegen.catalog.library import library
from tablegen.catalog.library.choices import fastener_of, require_options
from tablegen.catalog.plausibility import question_setting
from tablegen.catalog.settings import Given, parse_option, parse_setting
from tablegen.checking.asides import with_id
from tablegen.checking.identify.sheet import ALL, DataSheet, Parameter
from tablegen.checking.identify.stated import unit_of
from tablegen.checking.identify.unknowns import MEMBER_DENSITIES
from tablegen.errors import InputError, Place, suggest
from tablegen.text import phrase


def apply_settings(sheet: DataSheet, settings: Given) -> None:
    """Lets the settings replace what the sheet and the approval state."""
    names: Mapping[str, object] = {**library().inputs, **library().conventions, "fastener": None, "k_mod": None}
    for name, given in settings.items():
        place = Place(f"--set {name}")
        if name not in names or name in ("d", "L"):
            raise InputError(
                f"'{name}' is no input or convention of a joint.", suggest(name, names.keys() - {"d", "L"}), place
            )
        if name == "fastener":
            fastener_of(Named(kind := parse_option(name, given).key, place))
            sheet.fasteners = (kind,)
        elif name in library().conventions:
            sheet.conventions[name] = parse_option(name, given).key
            require_options({name: Choice(sheet.conventions[name], place)})
        else:
            data = parse_setting(name, given, [Datum(name, 1.0, unit_of(name), place)])
            if len(data) not in (1, len(sheet.diameters)):
                raise InputError(
                    f"It has {len(data)} values.",
                    f"Give one, or one for each of the {len(sheet.diameters)} diameters.",
                    place,
                )
            for datum in data:
                question_setting(datum)
            values = zip(sheet.diameters if len(data) > 1 else [ALL], (datum.value for datum in data), strict=True)
            sheet.parameters[name] = Parameter(
                {d: value for d, value in values if isinstance(value, float)},
                with_id(phrase("for this audit"), "--set"),
            )
            if name in MEMBER_DENSITIES:
                sheet.strength_classes = []
            for load in (load for column in sheet.columns for load in column.loads):
                load.inputs.pop(name, None)
