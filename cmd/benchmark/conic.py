"""Solve a program that Bramble exported with Clarabel or SCS: "SOLVER FORM FILE SECONDS".

Both solve  min q·x  subject to  b − Ax in a cone.  The answer is JSON, with the solver's own time. An alarm ends the
process once that is over SECONDS, as neither heeds a limit while it sets up.
"""

import json
import signal
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import clarabel
import numpy as np
import numpy.typing as npt
import scipy.sparse as sp
import scs

Indices = npt.NDArray[np.int64]
Values = npt.NDArray[np.float64]
Packing = Callable[[Indices, Indices, int], Indices]


@dataclass(frozen=True)
class Program:
    """max F₀•Y subject to Fₖ•Y = cₖ, where Y has a block of some order, and slacks. The rest lists the entries of the Fₖ."""

    order: int
    slacks: int
    c: Values
    k: Indices
    in_block: npt.NDArray[np.bool_]
    i: Indices
    j: Indices
    value: Values

    def fixing(self) -> npt.NDArray[np.bool_]:
        """Mark the entries that are alone in their constraint."""
        alone: npt.NDArray[np.bool_] = (self.k > 0) & (np.bincount(self.k)[self.k] == 1)
        return alone & self.in_block


@dataclass(frozen=True)
class Conic:
    """The cone is zeros, then nonnegatives, then a packed triangle. The optimum is the minimum plus the offset."""

    q: Values
    a: sp.csc_array
    b: Values
    zeros: int = 0
    offset: float = 0


@dataclass(frozen=True)
class Answer:
    seconds: float
    optimal: bool
    minimum: float


def read(path: str) -> Program:
    lines = [line for line in Path(path).read_text().splitlines() if not line.startswith("*")]
    order, *others = map(int, lines[2].split())
    if order < 0 or len(others) > 1 or sum(others) > 0:
        raise ValueError(f"{path} has the blocks {lines[2]}: only one, followed by slacks, is served")
    entries = np.loadtxt(lines[4:], ndmin=2)
    k, block, i, j = entries[:, :4].T.astype(np.int64)
    return Program(order, -sum(others), np.array(lines[3].split(), dtype=float), k, block == 1, i - 1, j - 1, entries[:, 4])


def with_unit_diagonal(p: Program) -> Program:
    """Scale Y so that its fixed diagonal entries are 1. Theta's added vertex is exported longer, which suits CSDP and slows SCS."""
    fixed = p.fixing() & (p.i == p.j)
    length, size = np.ones(max(p.order, p.slacks)), np.ones(p.c.size + 1)
    size[p.k[fixed]] = p.c[p.k[fixed] - 1]
    length[p.i[fixed]] = np.sqrt(size[p.k[fixed]] / p.value[fixed])
    return replace(p, c=p.c / size[1:], value=p.value * np.where(p.in_block, length[p.i] * length[p.j], 1) / size[p.k])


def packed(p: Program, packing: Packing) -> tuple[Indices, Values, Values, sp.csc_array]:
    """Return the place and the value of each entry in a packed Y, then F₀ as a vector, and the other Fₖ as columns."""
    place = np.where(p.in_block, p.slacks + packing(p.i, p.j, p.order), p.i)
    value = np.where(p.i == p.j, p.value, np.sqrt(2) * p.value)
    objective, rule = np.zeros(p.slacks + p.order * (p.order + 1) // 2), p.k > 0
    objective[place[~rule]] = value[~rule]
    return place, value, objective, sp.csc_array((value[rule], (place[rule], p.k[rule] - 1)), shape=(objective.size, p.c.size))


def dual(p: Program, packing: Packing) -> Conic:
    """min c·y subject to Σ yₖFₖ − F₀ ⪰ 0. Only this form shows Clarabel the sparsity."""
    _, _, objective, rules = packed(p, packing)
    return Conic(p.c, -rules, np.negative(objective, out=objective))


def primal(p: Program, packing: Packing) -> Conic:
    """The variables are the entries of Y that no constraint fixes, which halves SCS's iterations on completion."""
    place, value, objective, rules = packed(p, packing)
    fixing, known = p.fixing(), np.zeros(objective.size)
    known[place[fixing]] = p.c[p.k[fixing] - 1] / value[fixing]
    free = np.setdiff1d(np.arange(objective.size), place[fixing], assume_unique=True)
    rest = np.setdiff1d(np.arange(p.c.size), p.k[fixing] - 1, assume_unique=True)
    spread = sp.csc_array((np.ones(free.size), (free, np.arange(free.size))), shape=(objective.size, free.size))
    equations = rules[:, rest].T
    a = sp.csc_array(sp.vstack([equations @ spread, -spread]))
    b = np.concatenate([p.c[rest] - equations @ known, known])
    return Conic(-objective[free], a, b, rest.size, -float(objective @ known))


def upper_by_columns(i: Indices, j: Indices, _: int) -> Indices:
    return j * (j + 1) // 2 + i


def upper_by_rows(i: Indices, j: Indices, order: int) -> Indices:
    return i * order - i * (i + 1) // 2 + j


def with_clarabel(p: Program, conic: Conic, seconds: float) -> Answer:
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-7
    settings.chordal_decomposition_merge_method = "none"  # twice as fast as parent_child; the default is far slower
    settings.chordal_decomposition_complete_dual = False
    cones = [clarabel.ZeroConeT(conic.zeros), clarabel.NonnegativeConeT(p.slacks), clarabel.PSDTriangleConeT(p.order)]
    # It takes b one Python object at a time, and its clock leaves that out. A list of shared zeros is the quickest.
    b, copying = [0.0] * conic.b.size, 5e-8 * conic.b.size
    for place in np.flatnonzero(conic.b):
        b[place] = float(conic.b[place])
    signal.setitimer(signal.ITIMER_REAL, seconds + copying)
    found = clarabel.DefaultSolver(sp.csc_array((conic.q.size, conic.q.size)), conic.q, conic.a, b, cones, settings).solve()
    return Answer(found.solve_time, found.status == clarabel.SolverStatus.Solved, found.obj_val)


def with_scs(p: Program, conic: Conic, seconds: float) -> Answer:
    data, cone = {"A": conic.a, "b": conic.b, "c": conic.q}, {"z": conic.zeros, "l": p.slacks, "s": [p.order]}
    signal.setitimer(signal.ITIMER_REAL, seconds)
    # The eigenvalues take the time. QDLDL comes with a threaded OpenBLAS for them, and the default with a serial MKL.
    info = scs.SCS(data, cone, verbose=False, eps_abs=1e-6, eps_rel=1e-6, linear_solver="qdldl").solve()["info"]
    return Answer((info["setup_time"] + info["solve_time"]) / 1000, info["status_val"] == scs.SOLVED, info["pobj"])


def main(solver: str, form: str, path: str, seconds: str) -> None:
    solve, packing = {"Clarabel": (with_clarabel, upper_by_columns), "SCS": (with_scs, upper_by_rows)}[solver]
    program = with_unit_diagonal(read(path))
    conic = {"dual": dual, "primal": primal}[form](program, packing)
    answer = solve(program, conic, float(seconds))
    signal.setitimer(signal.ITIMER_REAL, 0)
    value = answer.minimum + conic.offset if answer.optimal else 0
    print(json.dumps({"seconds": answer.seconds, "optimal": answer.optimal, "value": value}))


if __name__ == "__main__":
    main(*sys.argv[1:])
