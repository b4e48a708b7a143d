import itertools
import unittest

import dimod
import dimod.testing
import numpy as np
import pytest
import scipy.sparse as sp

from bramble_sdp import qubo
from bramble_sdp.dimod import BrambleSampler


def test_terms_count_once():
    r = qubo({("a", "a"): -1, ("a", (1, 2)): 2, ((1, 2), "a"): -2.5, ("idle", "idle"): 0}, offset=10)
    assert list(r.assignment) == ["a", (1, 2), "idle"]
    assert (r.assignment["a"], r.assignment[1, 2], r.assignment_value, r.optimal) == (1, 1, 8.5, True)
    assert r.bound <= r.assignment_bound <= 8.5
    assert len(r.vectors) == 4


@pytest.mark.parametrize("ising", [False, True])
@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("form", [np.asarray, sp.csr_array, lambda q: dict(np.ndenumerate(q))])
def test_against_brute_force(ising, maximize, form):
    q = np.random.default_rng(3).normal(size=(7, 7))

    def value(x):
        return x @ (q - np.diag(np.diag(q))) @ x + np.diag(q) @ x - 3

    values = [value(np.array(x)) for x in itertools.product([-1 if ising else 0, 1], repeat=7)]
    r = qubo(form(q), ising=ising, maximize=maximize, offset=-3, prove=True, samples=True)
    assert r.optimal
    assert r.assignment_value == pytest.approx(max(values) if maximize else min(values))
    assert r.assignment_value == pytest.approx(value(np.array([r.assignment[i] for i in range(7)])))
    np.testing.assert_allclose([value(x) for x in r.samples], r.sample_values)


def test_a_zero_matrix_keeps_its_variables():
    assert list(qubo(np.zeros((3, 3))).assignment) == [0, 1, 2]


@pytest.mark.parametrize(
    ("form", "message"),
    [
        ({}, "no variables"),
        ({"ab": 1}, "no pair"),
        ({(0, 1): np.nan}, r"\(0, 1\) has the coefficient nan"),
        (np.diag([1, np.inf]), r"\(1, 1\) has the coefficient inf"),
        (np.ones((2, 3)), "square"),
    ],
)
def test_bad_forms(form, message):
    with pytest.raises(ValueError, match=message):
        qubo(form)


def test_sampler_api():
    dimod.testing.assert_sampler_api(BrambleSampler())


@dimod.testing.load_sampler_bqm_tests(BrambleSampler)
class TestDimodsOwnModels(unittest.TestCase):
    pass


@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
def test_sampler_finds_and_bounds_the_ground_state(vartype):
    bqm = dimod.generators.gnp_random_bqm(12, 0.6, "SPIN", random_state=1).change_vartype(vartype, inplace=False)
    bqm.relabel_variables({0: "z", 5: ("a", 1)})
    ground = dimod.ExactSolver().sample(bqm).first.energy
    samples = BrambleSampler().sample(bqm, num_reads=150, prove=True, seed=1)
    dimod.testing.assert_sampleset_energies(samples, bqm)
    assert len(samples) == 150 and samples.vartype is bqm.vartype
    assert samples.record.energy[0] == pytest.approx(ground) == samples.info["bound"]
    assert samples.info["optimal"]
    assert dimod.SampleSet.from_serializable(samples.to_serializable()).info == samples.info


def test_sampler_follows_dimods_conventions():
    sampler = BrambleSampler()
    assert sampler.sample_qubo({(0, 0): -1, (0, 1): 2}).first.sample == {0: 1, 1: 0}
    with pytest.warns(dimod.exceptions.SamplerUnknownArgWarning):
        assert sampler.sample_ising({"a": 1}, {}, sweeps=3).first.energy == -1
    assert len(sampler.sample_ising({"a": 1}, {}, num_reads=np.int64(3))) == 3
    with pytest.raises(ValueError, match="num_reads"):
        sampler.sample_ising({"a": 1}, {}, num_reads=0)
