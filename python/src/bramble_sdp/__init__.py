"""Semidefinite programs on graphs, with proved bounds: a client of the command bramble.

The CVXPY solver is in bramble_sdp.cvxpy, and the dimod sampler in bramble_sdp.dimod.
"""

from ._command import BrambleError, BrambleWarning
from ._problems import complete, maxcut, maxkcut, qubo, theta
from ._results import CompletionResult, CutResult, QuboResult, Result, ThetaResult

__all__ = [
    "BrambleError",
    "BrambleWarning",
    "CompletionResult",
    "CutResult",
    "QuboResult",
    "Result",
    "ThetaResult",
    "complete",
    "maxcut",
    "maxkcut",
    "qubo",
    "theta",
]
