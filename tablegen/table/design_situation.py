"""Keeps a page from naming a service class or load duration that its k_mod does not come from."""

from collections.abc import Collection, Iterable

from tablegen.catalog.bindings import Definition
from tablegen.catalog.library.tables import K_MOD_COLUMNS
from tablegen.errors import InputError, Place
from tablegen.formula.evaluation import Evaluation
from tablegen.formula.terms import Input
from tablegen.table.model import FixedFactor
from tablegen.table.scope import Scope

DESIGN_SETTINGS = frozenset({"service_class", "duration"})


def note_fixed_factors(scope: Scope, evaluation: Evaluation) -> None:
    """Notes each k_mod behind these cells that a setting of the class or the duration leaves as it is."""
    context = scope.context
    wanted = [name for name in context.catalog.settings if name in DESIGN_SETTINGS]
    for term in evaluation.named if wanted else ():
        if term.name in K_MOD_COLUMNS and scope.has_resolved(term):
            aside = scope.aside()
            aside.resolve(term.name)
            read = {datum.name for datum in aside.context.data_read}
            origin = term.origin(0) if isinstance(term, Input) else term.origin
            assert origin
            if isinstance(origin, Definition):
                read |= origin.expression.names  # also those of a branch that was not taken
            place = origin.expression.place if isinstance(origin, Definition) else origin.place
            context.fixed_factors += [FixedFactor(term.name, name, place) for name in wanted if name not in read]


def refuse_fixed_factors(factors: Iterable[FixedFactor], settings: Collection[str]) -> None:
    for factor in (factor for factor in factors if factor.setting in settings):
        raise InputError(
            f"{factor.name} is given by {factor.place}, and does not follow {factor.setting}.",
            f"Remove that {factor.name}, so that it is looked up by service class and load duration. "
            "Or keep it, leave out this setting, and ask a joint for its design value with design_value = true.",
            Place(f"--set {factor.setting}"),
        )
