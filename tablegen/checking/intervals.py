"""By what factor a term would have to change for a cell to come out as printed."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from tablegen.checking.model import Judgement
from tablegen.formula.evaluation import Change, Evaluation
from tablegen.formula.terms import Term

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
# Terms that change together; each in all cases that are asked about, or in the marked ones.
Knob = Mapping[Term, bool | list[bool]]

FLOAT_NOISE = 1e-12  # relative; an exact tie rounds up, also where the float lies just under it
# The first pass tries factors from 1/4096 to 4096, most densely around 1.
_LOG_FACTORS = np.log(2) * np.array([-12, -8, -5, -3, -2, -1, -0.5, -0.2, 0, 0.2, 0.5, 1, 2, 3, 5, 8, 12])
_PARTS = 8  # into which each later pass cuts the stretch that is left


def factor_intervals(knobs: Sequence[Knob], judgements: Sequence[Judgement], passes: int) -> tuple[Floats, Floats]:
    """The least and the greatest factor, by knob and cell. All cells belong to one batch.

    0 and infinity mean that the print sets no bound on that side, and NaN that no factor gives the print. Where a
    result is not monotonic in the knob, the interval is the one nearest to the factor 1. Each pass narrows the
    ends to an eighth; a straight line does the rest.
    """
    evaluation = judgements[0].computed.evaluation
    cases = [judgement.computed.case for judgement in judgements]
    edges = np.array([judgement.band for judgement in judgements]).T[None, :, None, :]  # knob, edge, trial, case

    def misses(logs: Floats) -> Floats:
        return _results(evaluation, knobs, cases, logs) - edges

    trials = np.broadcast_to(_LOG_FACTORS[None, None, :, None], (len(knobs), 1, len(_LOG_FACTORS), len(cases)))
    first = misses(trials)
    found, left, right, at_left, at_right = _crossing(np.broadcast_to(trials, first.shape), first)
    for _ in range(passes):
        trials = left + (right - left) * np.linspace(0, 1, _PARTS + 1)[None, None, :, None]
        _, left, right, at_left, at_right = _crossing(trials, misses(trials))
    with np.errstate(all="ignore"):
        crossings = np.where(found, np.exp(left + (right - left) * at_left / (at_left - at_right)), np.nan)[:, :, 0]
    lower, upper = crossings[:, 0], crossings[:, 1]
    low, high = np.fmin(lower, upper), np.fmax(lower, upper)
    # With one edge crossed, the print holds from there on to one side; with none, everywhere or nowhere.
    inside_above = np.stack([at_left[:, 0, 0] < 0, at_left[:, 1, 0] >= 0], axis=1)
    one_edge = np.isnan(lower) != np.isnan(upper)
    open_above = np.where(np.isnan(upper), inside_above[:, 0], inside_above[:, 1])
    middle = len(_LOG_FACTORS) // 2
    slack = FLOAT_NOISE * np.abs(edges[:, 0, 0])
    everywhere = np.isnan(low) & (first[:, 0, middle] >= -slack) & (first[:, 1, middle] < 0)
    low = np.where((one_edge & ~open_above) | everywhere, 0.0, low)
    high = np.where((one_edge & open_above) | everywhere, np.inf, high)
    return low, high


def _results(evaluation: Evaluation, knobs: Sequence[Knob], cases: list[int], logs: Floats) -> Floats:
    factors = np.exp(logs)
    masks: dict[Term, Mask] = {}
    for index, knob in enumerate(knobs):
        for term, where in knob.items():
            masks.setdefault(term, np.zeros((len(knobs), 1, 1, len(cases)), dtype=bool))[index] = where

    def scaled(mask: Mask) -> Change:
        return lambda values: values * np.where(mask, factors, 1.0)

    return evaluation.changed({term: scaled(mask) for term, mask in masks.items()}, cases) + 0 * factors


def _crossing(logs: Floats, misses: Floats) -> tuple[Mask, Floats, Floats, Floats, Floats]:
    """Whether the miss changes sign anywhere; and the two trials around the change nearest to 1, with their misses."""
    changes = ((misses[:, :, :-1] < 0) != (misses[:, :, 1:] < 0)) & np.isfinite(misses[:, :, :-1] + misses[:, :, 1:])
    distance = np.where(changes, np.abs(logs[:, :, :-1] + logs[:, :, 1:]), np.inf)
    nearest = distance.argmin(axis=2)[:, :, None]
    left, right, at_left, at_right = (
        np.take_along_axis(values, nearest + offset, axis=2) for values in (logs, misses) for offset in (0, 1)
    )
    return np.asarray(changes.any(axis=2, keepdims=True)), left, right, at_left, at_right


def most_overlapping(intervals: Sequence[tuple[float, float]]) -> tuple[float, float, list[int]]:
    """The stretch that lies in most of the intervals, and which those are."""
    lows, highs = np.array(intervals).T
    counts = np.searchsorted(np.sort(lows), lows, side="right") - np.searchsorted(np.sort(highs), lows, side="left")
    point = lows[counts.argmax()]
    members = np.flatnonzero((lows <= point) & (point <= highs))
    return float(point), float(highs[members].min()), members.tolist()
