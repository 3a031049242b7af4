"""`@frozen` and `@cached_property` do what those of the standard library do."""

import pickle
from dataclasses import replace

from tablegen.classes import cached_property, frozen
from tablegen.errors import CellPlace, Place


def test_frozen_instances_are_equal_by_class_and_fields():
    place = Place("a.csv", 3)
    assert {place, Place("a.csv", 3), pickle.loads(pickle.dumps(place))} == {place}
    assert place not in (replace(place, row=4), CellPlace("a.csv", 3), ("a.csv", 3, None, None))
    assert CellPlace("a.xlsx", sheet="A") != CellPlace("a.xlsx", sheet="B")
    assert repr(place) == "Place(file='a.csv', row=3, column=None, part=None)"


def test_without_eq_each_instance_is_its_own_and_computes_a_property_once():
    @frozen(eq=False)
    class Nail:
        d: float

        @cached_property
        def sizes(self):
            return [self.d]

    one, other = Nail(3.1), Nail(3.1)
    assert one != other and len({one, other}) == 2
    assert one.sizes == [3.1] and one.sizes is one.sizes and one.sizes is not other.sizes
