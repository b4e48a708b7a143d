"""A solver for CVXPY: problem.solve(solver=Bramble())."""

import time
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import cvxpy.settings as s
import numpy as np
from cvxpy.constraints.nonpos import NonNeg
from cvxpy.constraints.psd import SvecPSD
from cvxpy.constraints.second_order import SOC
from cvxpy.constraints.zero import Zero
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
from cvxpy.reductions.solvers.utilities import extract_dual_value, get_dual_values
from cvxpy.utilities.psd_utils import TriangleKind

from ._command import BrambleError, Outcome, run, scratch, warn
from ._inputs import Floats
from ._options import SolveOptions, check
from ._sdpa import Cones, Embedding

__all__ = ["Bramble"]

# The default tolerance. A point on a curved cone is only as accurate as the root of its gap.
_TOLERANCE = 1e-9

# The gap and residuals up to which a point that is not optimal is still "optimal_inaccurate".
_LOOSE_TOLERANCE = 1e-4


@dataclass(frozen=True)
class _Answer:
    status: str
    x: Floats | None
    duals: Floats | None
    value: float
    attributes: dict[str, Any]


class Bramble(ConicSolver):
    """Solves programs over the zero, nonnegative, second-order and PSD cones.

    Problem.solve passes on the options of "bramble solve", such as tol, time_limit and threads.
    The command's JSON is in problem.solver_stats.extra_stats.
    """

    SUPPORTED_CONSTRAINTS: list[Any] = [Zero, NonNeg, SOC, SvecPSD]  # noqa: RUF012 (as in the base class)
    # For a solver that takes bounds, CVXPY 1.9 infers some of its own, and gets those of a hinge loss wrong.
    BOUNDED_VARIABLES = False
    PSD_TRIANGLE_KIND: Any = TriangleKind.LOWER
    PSD_SQRT2_SCALING: Any = False

    def name(self) -> str:
        return "BRAMBLE"

    def import_solver(self) -> None:
        """There is no library to import: the command comes with this package."""

    def cite(self, data: Mapping[str, Any]) -> str:
        return "@misc{bramble,\n  title = {Bramble},\n  url = {https://github.com/bramble-sdp/bramble}\n}"

    def solve_via_data(
        self,
        data: Mapping[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: Mapping[str, object],
        solver_cache: object = None,
    ) -> _Answer:
        start = time.perf_counter()
        options = {name: value for name, value in solver_opts.items() if name != "use_quad_obj"}  # which is CVXPY's own
        check("solve", options, SolveOptions.__annotations__)
        if options.get("tol") is None:
            options["tol"] = _TOLERANCE
        dims = data[self.DIMS]
        embedding = Embedding(data[s.A], data[s.B], Cones(dims.zero, dims.nonneg, dims.soc, dims.psd))

        outcome, x, duals = _solve(embedding, data[s.C], options, verbose)
        status = _status(outcome.json, x is not None)
        if status == s.INFEASIBLE_OR_UNBOUNDED:  # with no objective, that leaves only the question of feasibility
            kept = {name: options.get(name) for name in ("tol", "method", "threads", "time_limit", "max_memory")}
            feasibility, point, duals = _solve(embedding, np.zeros_like(data[s.C]), kept, verbose)
            found = _status(feasibility.json, point is not None)
            if found == s.INFEASIBLE:
                status = found
            elif outcome.json.get("on_face"):  # no direction of descent was found
                status = s.SOLVER_ERROR
            elif found in (s.OPTIMAL, s.OPTIMAL_INACCURATE):
                status = s.UNBOUNDED if found == s.OPTIMAL else s.UNBOUNDED_INACCURATE
        notes = outcome.json["warnings"]
        if status == s.SOLVER_ERROR:
            raise SolverError("\n".join(["Bramble found no solution. Of the model's dual it says:", outcome.summary, *notes]))
        if status == s.OPTIMAL_INACCURATE:
            for note in notes:
                warn(note)

        seconds = time.perf_counter() - start
        attributes = {s.SOLVE_TIME: seconds, s.NUM_ITERS: outcome.json["iterations"], s.EXTRA_STATS: outcome.json}
        value = outcome.json["residuals"]["dual_value"] if status in s.SOLUTION_PRESENT else np.nan
        return _Answer(status, x, duals, value, attributes)

    def invert(self, solution: _Answer, inverse_data: Any) -> Solution:
        duals = {}
        if solution.duals is not None and solution.status in (*s.SOLUTION_PRESENT, s.INFEASIBLE):
            constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
            duals = get_dual_values(solution.duals, extract_dual_value, constraints)
        if solution.status not in s.SOLUTION_PRESENT:
            return failure_solution(solution.status, solution.attributes, duals)
        value = solution.value + inverse_data[s.OFFSET]
        return Solution(solution.status, value, {inverse_data[self.VAR_ID]: solution.x}, duals, solution.attributes)


def _solve(
    embedding: Embedding, c: Floats, options: Mapping[str, object], verbose: bool
) -> tuple[Outcome, Floats | None, Floats | None]:
    """The outcome, with the x and the duals of its solution or its ray."""
    with scratch() as folder:
        embedding.write(folder / "model.dat-s", c)
        try:
            outcome = run(folder, ["solve", "model.dat-s", "--format=sdpa", "--out=solution", "--ray=ray"], options)
        except BrambleError as error:
            raise SolverError(str(error)) from error
        notes = outcome.json["warnings"]
        notes[:] = [note for note in notes if not note.endswith("is left as it was")]  # one of the two files always is
        if verbose:
            print(outcome.summary, *notes, sep="\n")
        for path in (folder / "solution", folder / "ray"):
            if path.exists():
                return outcome, *embedding.read(path)
    return outcome, None, None


def _status(json: Mapping[str, Any], has_point: bool) -> str:
    """CVXPY's status. The command's speaks of the program in Y, which is the dual of the model."""
    status = json["status"]
    if status == "unbounded":
        return s.INFEASIBLE
    if status == "infeasible":
        return s.INFEASIBLE_OR_UNBOUNDED
    if not has_point or json.get("on_face"):  # on a face, x need not meet the model's constraints
        return s.SOLVER_ERROR
    if status == "optimal":
        return s.OPTIMAL
    if status != "inaccurate":
        return s.USER_LIMIT
    errors = json["gap"], json["residuals"]["primal"], json["residuals"]["dual"]
    return s.OPTIMAL_INACCURATE if all(e is not None and abs(e) <= _LOOSE_TOLERANCE for e in errors) else s.SOLVER_ERROR
