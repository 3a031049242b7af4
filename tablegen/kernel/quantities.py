"""The kinds of parameter: what each means, its unit, and the range in which it has any meaning."""

from typing import Annotated

from tablegen.formula import Caveat, Quantity, Value, above, at_least, between

# The two families of shear capacities, which go with different partial factors.
EUROCODE = "the EN 1995-1-1 method (factor 1.15, γ_M about 1.3)"
ANNEX = "the German annex's simplified method (no factor 1.15, γ_M = 1.1)"

IN_NARROW_FACE = Caveat(
    "A screw in the narrow face of CLT needs a panel at least 10 d thick, and a penetration of at least 10 d."
)

Diameter = Annotated[Value, Quantity("diameter", "mm", above(0))]
HeadDiameter = Annotated[Value, Quantity("diameter of the head or washer; 0 if it holds nothing", "mm", at_least(0))]
Thickness = Annotated[Value, Quantity("thickness or penetration", "mm", above(0))]
Length = Annotated[Value, Quantity("length", "mm", above(0))]
Area = Annotated[Value, Quantity("area", "mm²", above(0))]
Density = Annotated[Value, Quantity("characteristic density", "kg/m³", above(0))]
Embedment = Annotated[Value, Quantity("embedment strength", "N/mm²", above(0))]
Strength = Annotated[Value, Quantity("strength", "N/mm²", above(0))]
YieldMoment = Annotated[Value, Quantity("yield moment", "Nmm", above(0))]
Capacity = Annotated[Value, Quantity("capacity", "N", above(0))]
Force = Annotated[Value, Quantity("force", "N", at_least(0))]
Angle = Annotated[Value, Quantity("angle", "°", between(0, 90))]
Count = Annotated[Value, Quantity("number of fasteners", "-", at_least(1))]
Factor = Annotated[Value, Quantity("factor", "-", above(0))]
AngleFactor = Annotated[Value, Quantity("factor for the angle to the grain", "-", above(0, up_to=1.25))]
RopeCap = Annotated[Value, Quantity("most that the rope effect may add, as a share", "-", between(0, 1))]
Modification = Annotated[Value, Quantity("factor for load duration and moisture", "-", above(0, up_to=1.1))]
SafetyFactor = Annotated[Value, Quantity("partial or dynamic factor", "-", at_least(1))]
Gravity = Annotated[Value, Quantity("acceleration of gravity", "m/s²", between(9.8, 10))]
Multiple = Annotated[Value, Quantity("multiple of the diameter", "-", at_least(0))]
