"""What the functions return."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._inputs import Floats

Status = Literal["optimal", "inaccurate", "time_limit", "iteration_limit", "interrupted"]


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Result:
    """What every problem has. It shows as the command's summary."""

    status: Status
    """Speaks of the relaxation, and not of the cut, set or assignment."""
    value: float
    """The relaxation's objective at the point found, or NaN if there is none."""
    bound: float
    """What no answer can beat, whatever the status."""
    certified: bool
    """The bound passed the Cholesky check. Otherwise it is the trivial one."""
    gap: float
    summary: str
    json: Mapping[str, Any]
    """All that the command prints with --json."""

    def __repr__(self) -> str:
        return self.summary


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class RoundedResult(Result):
    """A result whose vectors were rounded to an answer."""

    optimal: bool
    """The answer is proved to be the best."""
    nodes: tuple[Hashable, ...]
    """The nodes or variables, in the order of the rows of vectors."""
    vectors: Floats
    """The U of X = UUᵀ. It has no columns after vectors=False."""
    samples: NDArray[np.int32]
    """With samples=True, a row for each trial of plain rounding, with a column for each node."""
    sample_values: Floats


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class CutResult(RoundedResult):
    """From maxcut and maxkcut."""

    cut_value: float
    cut_bound: float
    """The best proved limit on any cut, which whole weights or prove=True bring under bound."""
    partition: Mapping[Hashable, int]
    """The part of each node, from 0."""


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class ThetaResult(RoundedResult):
    """From theta."""

    independent_set: frozenset[Hashable]
    """With complement=True it is a clique of the graph."""
    set_weight: float
    """The sum of its vertex weights, or its size if there are none."""


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class QuboResult(RoundedResult):
    """From qubo. The vectors have one more row, the last, which stands for the value 1."""

    assignment: Mapping[Hashable, int]
    """0 or 1 for each variable, or with ising=True −1 or +1."""
    assignment_value: float
    assignment_bound: float
    """The best proved limit on any assignment."""


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class CompletionResult(Result):
    """From complete."""

    filled: Floats
    """The whole matrix, or with predict one value for each pair."""
    left: Floats
    right: Floats
    """The factors, whose product left @ right.T is the fit."""
    rank: int
    """That of the fit, without any offsets."""
    lambda_: float
    """The one that was given or chosen, or 0 for an exact fit."""
