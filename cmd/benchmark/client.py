"""Time the Python client: "cvxpy SOLVER EDGES SECONDS", or "overhead EDGES ROUNDS"."""

import json
import signal
import sys
import time

import cvxpy as cp
import numpy as np
import scipy.sparse as sp
from cvxpy.atoms.affine.diag import diag
from cvxpy.atoms.affine.trace import trace

import bramble_sdp
from bramble_sdp.cvxpy import Bramble


def adjacency(path: str) -> sp.csr_array:
    labels, ends = np.unique(np.loadtxt(path, dtype=np.int64, usecols=(0, 1)), return_inverse=True)
    i, j = ends.reshape(-1, 2).T
    arcs = sp.csr_array((np.ones(i.size), (i, j)), shape=(labels.size, labels.size))
    return (arcs + arcs.T).sign().tocsr()


def in_cvxpy(solver: str, path: str, seconds: int) -> dict[str, object]:
    """Solve MaxCut as it is usually written, at the solver's defaults."""
    a = adjacency(path).toarray()
    x = cp.Variable(a.shape, PSD=True)
    cut = trace((np.diag(a.sum(axis=0)) - a) @ x) / 4  # type: ignore[no-untyped-call, unused-ignore]
    problem = cp.Problem(cp.Maximize(cut), [diag(x) == 1])
    chosen = Bramble() if solver == "BRAMBLE" else solver
    problem.get_problem_data(chosen)  # type: ignore[arg-type, unused-ignore]
    signal.alarm(seconds)  # which ends the process, as not every solver heeds a limit in time
    problem.solve(solver=chosen)  # type: ignore[no-untyped-call, unused-ignore]
    stats = problem.solver_stats
    spent = (stats.setup_time or 0) + (stats.solve_time or 0)
    return {"seconds": spent, "optimal": problem.status == cp.OPTIMAL, "value": problem.value}


def overhead(path: str, rounds: int) -> dict[str, object]:
    """Part a call into the command's time, up to its writing, and all the rest. Two runs would differ by more than that."""
    matrix = adjacency(path)
    times = []
    for _ in range(rounds):
        start = time.perf_counter()
        seconds = bramble_sdp.maxcut(matrix).json["seconds"]
        call, command = time.perf_counter() - start, seconds["total"] - seconds["write"]
        times.append((call / command, command, call))
    _, command, call = sorted(times)[rounds // 2]
    return {"edges": matrix.nnz // 2, "command": command, "call": call}


if __name__ == "__main__":
    job, *words, number = sys.argv[1:]
    print(json.dumps(in_cvxpy(words[0], words[1], int(number)) if job == "cvxpy" else overhead(words[0], int(number))))
