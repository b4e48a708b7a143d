"""Solve a relaxation with SCS, stated in CVXPY as its users would.

The input is JSON, with the problem, the size and the entries or edges as triples.
"""

import json
import sys
from pathlib import Path

import cvxpy as cp
import numpy as np
import numpy.typing as npt
from cvxpy.atoms.affine.diag import diag
from cvxpy.atoms.affine.sum import sum as total
from cvxpy.atoms.norm_nuc import normNuc

Indices = npt.NDArray[np.int64]


def state(problem: str, shape: tuple[int, int], i: Indices, j: Indices, values: npt.NDArray[np.float64]) -> cp.Problem:
    if problem == "complete":
        filled = cp.Variable(shape)
        return cp.Problem(cp.Minimize(normNuc(filled)), [filled[i, j] == values])
    x = cp.Variable(shape, PSD=True)
    if problem == "theta":
        return cp.Problem(cp.Maximize(total(x)), [total(diag(x)) == 1, x[i, j] == 0])
    return cp.Problem(cp.Maximize(2 / 3 * values @ (1 - x[i, j])), [diag(x) == 1, x[i, j] >= -1 / 2])


def main(path: str, seconds: float) -> None:
    given = json.loads(Path(path).read_text())
    i, j, values = np.array(given["triples"], dtype=float).T
    program = state(given["problem"], (given["rows"], given["cols"]), i.astype(np.int64), j.astype(np.int64), values)
    try:
        program.solve(solver=cp.SCS, eps=1e-6, time_limit_secs=seconds)  # type: ignore[no-untyped-call, unused-ignore]
    except cp.SolverError:  # how CVXPY reports a limit that left no usable point
        print(json.dumps({"seconds": seconds, "optimal": False}))
        return
    stats = program.solver_stats
    outcome = {"seconds": (stats.setup_time or 0) + (stats.solve_time or 0), "optimal": program.status == cp.OPTIMAL}
    print(json.dumps(outcome | {"value": program.value} if outcome["optimal"] else outcome))


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]))
