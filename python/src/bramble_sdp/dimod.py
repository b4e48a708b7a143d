"""A sampler for dimod: BrambleSampler().sample(bqm)."""

import operator
from collections.abc import Hashable, Mapping
from typing import Any

import dimod
import numpy as np
from dimod.core.sampler import Sampler
from numpy.typing import ArrayLike

from ._options import QuboOptions
from ._problems import qubo

__all__ = ["BrambleSampler"]

_DEFAULT_TRIALS = 100  # the command's, which a few reads should not lower


class BrambleSampler(Sampler):
    """Samples a binary quadratic model by rounding its semidefinite relaxation, which also bounds the energy."""

    @property
    def parameters(self) -> dict[str, list[str]]:
        return {name: [] for name in ("num_reads", *QuboOptions.__annotations__) if name not in ("vectors", "samples")}

    @property
    def properties(self) -> dict[str, Any]:
        return {}

    def sample(self, bqm: dimod.BinaryQuadraticModel, num_reads: int = 1, **parameters: Any) -> dimod.SampleSet:
        """Return the best assignment found, and after it num_reads − 1 independent trials of plain rounding.

        The other parameters are the options of bramble_sdp.qubo. In the sample set's info, "bound" is
        proved to be under every energy, and "optimal" says that the first row is proved to be the best.
        """
        options = self.remove_unknown_kwargs(**parameters)
        num_reads = operator.index(num_reads)
        if num_reads < 1:
            raise ValueError(f"num_reads is {num_reads}, and must be at least 1")
        if not bqm.num_variables:
            return _sample_set(bqm, np.empty((num_reads, 0)), [], {"bound": float(bqm.offset), "optimal": True})

        if num_reads - 1 > (options.get("trials") or _DEFAULT_TRIALS):
            options["trials"] = num_reads - 1
        terms = {(v, v): float(bias) for v, bias in bqm.iter_linear()}
        terms |= {(u, v): float(bias) for u, v, bias in bqm.iter_quadratic()}
        ising, offset = bqm.vartype is dimod.SPIN, float(bqm.offset)
        result = qubo(terms, ising=ising, offset=offset, vectors=False, samples=num_reads > 1, **options)
        rows = np.vstack([list(result.assignment.values()), result.samples[: num_reads - 1]])
        info = {"bound": result.assignment_bound, "optimal": result.optimal, "json": result.json}
        return _sample_set(bqm, rows, list(result.nodes), info)


def _sample_set(
    bqm: dimod.BinaryQuadraticModel, rows: ArrayLike, variables: list[Hashable], info: Mapping[str, object]
) -> dimod.SampleSet:
    samples: dimod.SampleSet = dimod.SampleSet.from_samples_bqm((np.asarray(rows, dtype=np.int8), variables), bqm, info=info)
    return samples
