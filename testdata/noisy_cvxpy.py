"""Solve noisy completions with CVXPY: a JSON list of problems in, one of answers out."""

import json
import sys

import cvxpy as cp


def solve(problem):
    rows, cols, values = ([e[key] for e in problem["Entries"]] for key in ("Row", "Col", "Value"))
    x = cp.Variable((problem["Rows"], problem["Cols"]))
    objective = cp.sum_squares(x[rows, cols] - values) / 2 + problem["Lambda"] * cp.normNuc(x)
    value = cp.Problem(cp.Minimize(objective)).solve(solver=cp.SCS, eps=1e-11, max_iters=200_000)
    return {"Value": value, "Matrix": x.value.tolist()}


json.dump([solve(problem) for problem in json.load(sys.stdin)], sys.stdout)
