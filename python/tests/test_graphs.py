import dataclasses
import itertools
import math

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp

from bramble_sdp import BrambleError, BrambleWarning, maxcut, maxkcut, theta

PETERSEN = nx.petersen_graph()


def weight_of(graph, partition):
    return sum(w for u, v, w in graph.edges(data="weight", default=1) if partition[u] != partition[v])


def heaviest(graph, k):
    return max(weight_of(graph, dict(zip(graph, parts))) for parts in itertools.product(range(k), repeat=len(graph)))


@pytest.mark.parametrize(
    "form",
    [
        lambda g: g,
        lambda g: g.edges,
        lambda g: g.edges(data=True),
        lambda g: iter(g.edges),
        lambda g: [[u, v, 1.0] for u, v in g.edges],
        nx.to_numpy_array,
        lambda g: nx.to_numpy_array(g, dtype=bool),
        lambda g: np.triu(nx.to_numpy_array(g)),
        lambda g: sp.csr_matrix(nx.to_numpy_array(g)),
        *(lambda g, f=f: nx.to_scipy_sparse_array(g, format=f) for f in ("csr", "csc", "coo", "lil", "dok", "dia")),
    ],
)
def test_every_form_of_a_graph(form):
    r = maxcut(form(PETERSEN), seed=1)
    assert (r.status, r.certified, r.optimal, r.cut_value, r.cut_bound) == ("optimal", True, True, 12, 12)
    assert 12.5 <= r.bound < 12.5001
    assert weight_of(PETERSEN, r.partition) == 12
    u = dict(zip(r.nodes, r.vectors))
    assert sum(1 - u[a] @ u[b] for a, b in PETERSEN.edges) / 2 == pytest.approx(r.value)


@pytest.mark.parametrize(
    "nodes",
    [
        [1, "1", (1,), frozenset([1]), object(), -1.5, b"1"],
        ["=a", "#b", 'c,"d"', "é 😀", "007", "7", "source"],
        ["", " ", "a\nb", "\0", "\ud800", "a", "a "],
    ],
)
def test_nodes_come_back_as_themselves(nodes):
    g = nx.Graph()
    g.add_nodes_from(nodes)  # the first and the last stay isolated
    g.add_weighted_edges_from((u, v, i + 0.1) for i, (u, v) in enumerate(itertools.combinations(nodes[-2:0:-1], 2)))
    r = maxcut(g, samples=True)
    assert all(a is b for a, b in zip(r.partition, nodes, strict=True))
    assert r.cut_value == pytest.approx(heaviest(g, 2)) == weight_of(g, r.partition)
    assert r.samples.shape == (100, 7)
    chosen = theta(g).independent_set
    assert len(chosen) == 3 and {nodes[0], nodes[-1]} < chosen
    assert theta(g, vertex_weights=[1, 1, 1, 5, 1, 1, 1]).independent_set == {nodes[0], nodes[3], nodes[-1]}


@pytest.mark.parametrize("graph", [nx.empty_graph(3), np.zeros((3, 3)), sp.csr_array((3, 3))])
@pytest.mark.filterwarnings("ignore:.*no edges")
def test_no_edges(graph):
    r = maxcut(graph)
    assert (r.cut_value, list(r.partition), len(r.vectors)) == (0, [0, 1, 2], 3)
    assert theta(graph).independent_set == {0, 1, 2}


@pytest.mark.parametrize("k", [2, 3, 4])
def test_signed_weights_against_brute_force(k):
    g, rng = nx.gnp_random_graph(7, 0.8, seed=k), np.random.default_rng(k)
    nx.set_edge_attributes(g, {e: rng.normal(0.5) for e in g.edges}, "weight")
    for graph in (g, nx.to_scipy_sparse_array(g), list(g.edges(data="weight"))):
        r = maxkcut(graph, k, improve="exact")
        assert r.cut_value == pytest.approx(heaviest(g, k)) == weight_of(g, r.partition)
        assert r.bound >= r.cut_value


def test_choice_of_weights():
    g = nx.Graph([("a", "b", {"weight": 5, "length": np.float32(2)}), ("b", "c", {"length": 7})])
    assert [maxcut(g, weight=name).cut_value for name in ("weight", "length", None)] == [6, 9, 2]
    assert maxcut(nx.to_numpy_array(g), weight=None).cut_value == 2


def test_samples_are_the_trials():
    r = maxcut(PETERSEN, samples=True, trials=7, vectors=False)
    assert [weight_of(PETERSEN, row) for row in r.samples] == r.sample_values.tolist()
    assert (r.samples.shape, r.vectors.shape) == ((7, 10), (10, 0))


def test_prove():
    g = nx.gnp_random_graph(40, 0.5, seed=1)
    assert not maxcut(g).optimal
    r = maxcut(g, prove=True)
    assert r.optimal and r.cut_bound == r.cut_value == weight_of(g, r.partition) < r.bound - 1


def test_theta():
    r = theta(nx.cycle_graph("abcde"))
    assert math.sqrt(5) <= r.bound < math.sqrt(5) + 1e-5
    assert len(r.independent_set) == 2
    assert theta(nx.lollipop_graph(4, 3), complement=True).independent_set == {0, 1, 2, 3}
    assert theta(np.array([[0, 1], [5, 0]])).value == pytest.approx(1, abs=1e-5)


def test_vertex_weights():
    g, weights = nx.path_graph(3), {2: 1, 1: 2.5, 0: 1}
    nx.set_node_attributes(g, weights, "worth")
    for graph, given in ((g, weights), (g, "worth"), (nx.to_numpy_array(g), np.array([1, 2.5, 1])), (g.edges, weights)):
        r = theta(graph, vertex_weights=given)
        assert (r.independent_set, r.set_weight) == ({1}, 2.5) and 2.5 <= r.bound < 2.5001
    assert theta(g).set_weight == 2


@pytest.mark.parametrize(
    ("weights", "error", "message"),
    [
        ({"a": 1}, ValueError, "'b' has no weight"),
        ({"a": 1, "b": 1, "c": 1}, ValueError, "'c' has a weight"),
        ([1, 2, 3], ValueError, "3 vertex weights for 2 nodes"),
        ([1, -2], BrambleError, 'vertex "b" is negative'),
        ("worth", TypeError, "networkx"),
    ],
)
def test_bad_vertex_weights(weights, error, message):
    with pytest.raises(error, match=message):
        theta([("a", "b")], vertex_weights=weights)


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.filterwarnings("ignore::bramble_sdp.BrambleWarning")
def test_arcs_and_parallel_edges_need_a_rule(kind):
    g = kind([("a", "b", {"weight": 2}), ("b", "a", {"weight": 3})])
    with pytest.raises(ValueError, match="duplicates="):
        maxcut(g)
    assert [maxcut(g, duplicates=rule).cut_value for rule in ("sum", "max", "first")] == [5, 3, 2]
    assert len(theta(g).independent_set) == 1


@pytest.mark.parametrize(
    ("graph", "error", "message"),
    [
        (np.array([[0, 1], [2, 0]]), BrambleError, "--duplicates"),
        ([("a", "b", 1), ("b", "a", 2)], BrambleError, 'between "b" and "a"'),
        (np.array([[0, np.nan], [np.nan, 0]]), BrambleError, "not a finite number"),
        (nx.Graph(), BrambleError, "no vertices"),
        (np.ones((5, 2)), ValueError, "square"),
        (np.ones(3), ValueError, "rows and columns"),
        (np.ones((2, 2)) * 1j, TypeError, "complex"),
        ([[0, 1, 1], [1, 0, 1], [1, 1, 0]], ValueError, "edges or an adjacency matrix"),
        (["ab"], ValueError, "no edge"),
        ([(1, 2, "heavy")], ValueError, r"\(1, 2\) has the weight 'heavy'"),
        ([(1, 2, math.inf)], ValueError, "not a finite number"),
        ({(1, 2): 3}, TypeError, "not dict"),
        ("graph.txt", TypeError, "not str"),
    ],
)
def test_bad_graphs(graph, error, message):
    with pytest.raises(error, match=message):
        maxcut(graph)


def test_notes_are_warnings_at_the_call():
    with pytest.warns(BrambleWarning, match="loop") as caught:
        maxcut([(0, 0), (0, 1)])
    assert caught[0].filename == __file__


def test_result_is_frozen_and_shows_its_summary():
    r = maxcut(PETERSEN)
    assert repr(r).startswith("Maximum cut") and "Upper bound" in repr(r)
    with pytest.raises(dataclasses.FrozenInstanceError):
        r.bound = 0
