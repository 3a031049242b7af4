"""`mode(R, 'f')`: a capacity as it would be if one failure mode governed."""

from functools import cache

from tablegen.errors import InputError, suggest
from tablegen.formula.definition import FORMULAS
from tablegen.formula.terms import Operation, Step, Term, minima_among, named, operation, walk


def in_mode(capacity: Term, label: str) -> Term:
    """Rebuilds the capacity with that mode in place of every minimum that has it. Factors around them stay."""
    terms = walk(capacity)
    minima = minima_among(terms)
    labels = [known for modes in minima.values() for known in modes]
    if label not in labels:
        raise InputError(f"There is no failure mode '{label}'.", suggest(label, labels))
    chosen = {minimum: modes[label] for minimum, modes in minima.items() if label in modes}
    affected = set(chosen)
    for term in terms:
        if not affected.isdisjoint(term.operands):
            affected.add(term)

    @cache
    def rebuilt(term: Term) -> Term:
        if term not in affected:
            return term
        if isinstance(term, Step):
            return renamed(term, of_step(term))
        assert isinstance(term, Operation)
        if term in chosen:
            return chosen[term]
        conditions = term.operands[:1] if term.operator == "if" else ()
        return operation(term.operator, *conditions, *map(rebuilt, term.operands[len(conditions) :]))

    def of_step(step: Step) -> Term:
        if not step.formula:
            return rebuilt(step.body)
        parts = walk(step.body, stop=step.arguments)
        mode = next((chosen[part] for part in parts if part in chosen and part not in step.arguments), None)
        if mode is None:
            return FORMULAS[step.formula].record([rebuilt(argument) for argument in step.arguments])
        # With the formula's limits, the mode has a value only where the capacity has one.
        return named(mode.body, mode.symbol, unit=mode.unit, source=step.source, limits=step.limits)

    def renamed(step: Step, body: Term) -> Term:
        """Keeps the name of an inferred capacity on its mode, so that the cell still counts as inferred."""
        if step.origin is None or step.origin.basis != "inferred":
            return body
        return named(body, f"{step.symbol}_{label}", unit=step.unit, origin=step.origin)

    return rebuilt(capacity)
