"""Two decorators of the standard library in a quicker form, for the classes that every command imports."""

import sys
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import TYPE_CHECKING, TypeVar, dataclass_transform, overload

T = TypeVar("T")


@overload
def frozen(cls: type[T], /) -> type[T]: ...
@overload
def frozen(*, eq: bool = True, repr: bool = True) -> Callable[[type[T]], type[T]]: ...
@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(
    cls: type[T] | None = None, /, *, eq: bool = True, repr: bool = True
) -> type[T] | Callable[[type[T]], type[T]]:
    """As `dataclass(frozen=True)`, but it is mypy that refuses an assignment to a field.

    The guard at run time makes each instance several times as slow to create. And `dataclass` compiles up to six
    methods for each class at every start, of which only `__init__` has to be its own.
    """

    def decorate(cls: type[T]) -> type[T]:
        made = dataclass(eq=False, repr=False)(cls)
        names = [each.name for each in fields(made) if each.compare]  # type: ignore[arg-type]
        values = attrgetter(*names)
        methods: dict[str, Callable[..., object]] = {}
        if eq:
            methods["__eq__"] = lambda a, b: values(a) == values(b) if type(a) is type(b) else NotImplemented
            methods["__hash__"] = lambda self: hash(values(self))
        if repr:
            methods["__repr__"] = lambda self: _as_call(self, names)
        for name in methods.keys() - vars(cls).keys():
            setattr(made, name, methods[name])
        return made

    return decorate(cls) if cls else decorate


def _as_call(instance: object, names: list[str]) -> str:
    arguments = ", ".join(f"{name}={getattr(instance, name)!r}" for name in names)
    return f"{type(instance).__qualname__}({arguments})"


if TYPE_CHECKING or sys.version_info >= (3, 12):
    from functools import cached_property as cached_property
else:

    class cached_property:
        """That of Python 3.11 takes a lock, which costs more than most of the values."""

        def __init__(self, compute):
            self._compute, self.__doc__ = compute, compute.__doc__

        def __get__(self, instance, owner=None):
            if instance is None:
                return self
            value = self._compute(instance)
            object.__setattr__(instance, self._compute.__name__, value)
            return value
