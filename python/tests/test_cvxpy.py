import cvxpy as cp
import networkx as nx
import numpy as np
import pytest
from cvxpy.tests import solver_test_helpers as standard

from bramble_sdp.cvxpy import Bramble, _status

# The helpers of these two do not run for us: one imports SDPA's own package, and the other asks
# for a solver that takes bounds apart from constraints. test_other_standard_programs has their programs.
APART = ("test_lp_7", "test_lp_bound_attr")
STANDARD = [
    getattr(group, name)
    for group in (standard.StandardTestLPs, standard.StandardTestSOCPs, standard.StandardTestSDPs)
    for name in dir(group)
    if name.startswith("test_") and not name.startswith("test_mi_") and name not in APART
]
INFEASIBLE = ["test_lp_ineq_constraints", "test_lp_eq_constraints", "test_soc", "test_psd_cone"]


@pytest.mark.parametrize("case", STANDARD + [getattr(standard.StandardTestInfeasibleProblems, name) for name in INFEASIBLE])
@pytest.mark.filterwarnings("error:Solution may be inaccurate", "ignore:The problem has an expression with dimension")
def test_standard(case):
    case(solver=Bramble())


@pytest.mark.parametrize("program", [standard.lp_7, standard.lp_bound_attr, standard.qp_0])
def test_other_standard_programs(program):
    helper = program()
    helper.solve(Bramble())
    helper.verify_objective(places=4)
    helper.verify_primal_values(places=4)


@pytest.mark.parametrize("seed", range(4))
def test_all_cones_together_against_clarabel(seed):
    normal = np.random.default_rng(seed).standard_normal
    x, m = cp.Variable(6), cp.Variable((4, 4), symmetric=True)
    constraints = [
        cp.sum(x) == cp.trace(m),
        x >= -0.3,
        *(cp.SOC(1 + x[0], normal((size, 6)) @ x / size) for size in (1, 2, 3, 20)),
        m >> np.diag([1, 0, 0, 0]) * x[1],
        m[:2, :2] << np.eye(2),
    ]
    problem = cp.Problem(cp.Maximize(normal(6) @ x + cp.trace(normal((4, 4)) @ m) - cp.sum_squares(x) + 5), constraints)

    def solution(**options):
        problem.solve(**options)
        assert problem.status == cp.OPTIMAL
        duals = [np.ravel(d.value) for c in constraints for d in c.dual_variables]
        return np.concatenate([[problem.solution.opt_val], x.value, m.value.ravel(), *duals])

    np.testing.assert_allclose(solution(solver=Bramble()), solution(solver=cp.CLARABEL), atol=1e-3)


def test_hinge_loss():
    x = cp.Variable(2)
    loss = cp.sum(cp.pos(1 - cp.multiply(np.array([1.0, -1.0]), np.array([[1, -2], [-3, 1]]) @ x)))
    assert cp.Problem(cp.Minimize(loss)).solve(solver=Bramble()) == pytest.approx(0, abs=1e-7)


@pytest.mark.parametrize("attribute", ["PSD", "symmetric"])
def test_a_sparse_model_is_decomposed(attribute):
    n = 61
    x = cp.Variable((n, n), **{attribute: True})
    constraints = [cp.diag(x) == 1] + ([x >> 0] if attribute == "symmetric" else [])
    problem = cp.Problem(cp.Maximize(cp.trace(nx.laplacian_matrix(nx.cycle_graph(n)) @ x) / 4), constraints)
    assert problem.solve(solver=Bramble()) == pytest.approx(n / 2 * (1 + np.cos(np.pi / n)))
    assert problem.solver_stats.extra_stats["width"] == 2
    assert np.linalg.eigvalsh(x.value)[0] > -1e-7
    assert constraints[0].dual_value.sum() == pytest.approx(problem.value)


def test_infinite_ends():
    x = cp.Variable(2)
    constraints = [x <= np.array([np.inf, 1]), x >= np.array([2, -np.inf])]
    assert cp.Problem(cp.Minimize(x[0] - 3 * x[1]), constraints).solve(solver=Bramble()) == pytest.approx(-1)
    np.testing.assert_allclose([c.dual_value for c in constraints], [[0, 3], [1, 0]], atol=1e-7)


def test_statuses():
    x, y = cp.Variable(), cp.Variable()
    for constraints, status in (
        ([x <= 1], cp.UNBOUNDED),
        ([y >= 1, y <= 0], cp.INFEASIBLE),
    ):  # the second has no dual point either
        problem = cp.Problem(cp.Minimize(x), constraints)
        problem.solve(solver=Bramble())
        assert problem.status == status and x.value is None

    problem = standard.sdp_1("min").prob
    with pytest.warns(UserWarning, match="inaccurate"):
        problem.solve(solver=Bramble(), max_iterations=2)
    assert problem.status == cp.USER_LIMIT


@pytest.mark.parametrize(
    ("residual", "status"), [(1e-5, cp.OPTIMAL_INACCURATE), (1e-2, cp.SOLVER_ERROR), (None, cp.SOLVER_ERROR)]
)
def test_only_a_near_miss_is_inaccurate(residual, status):
    assert _status({"status": "inaccurate", "gap": 0, "residuals": {"primal": 0, "dual": residual}}, has_point=True) == status


def test_a_duality_gap_is_not_optimal():
    x = cp.Variable(2)
    problem = cp.Problem(cp.Minimize(x[0]), [cp.bmat([[0, x[0], 0], [x[0], x[1], 0], [0, 0, x[0] + 1]]) >> 0])
    with pytest.raises(cp.SolverError):  # the optimum is 0, and that of the dual is −1
        problem.solve(solver=Bramble())


def test_refusals():
    x = cp.Variable()
    with pytest.raises(cp.SolverError, match="--tol"):
        cp.Problem(cp.Minimize(x), [x >= 0]).solve(solver=Bramble(), tol=-1)
    with pytest.raises(TypeError, match="eps"):
        cp.Problem(cp.Minimize(x), [x >= 0]).solve(solver=Bramble(), eps=1)
    for problem in (cp.Problem(cp.Minimize(cp.exp(x))), cp.Problem(cp.Minimize(cp.Variable(boolean=True)))):
        with pytest.raises(cp.SolverError):
            problem.solve(solver=Bramble())
