"""A cone program as the program in x of an SDPA file, and the way back.

The cone program is to minimise c·x with s = b − Ax in a product of cones. Each entry of
the file's matrix Σ xᵢFᵢ − F₀ is a linear function of s, so the dual variables are the
transpose of that function, applied to the file's Y.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike, NDArray

from ._inputs import Floats

Indices = NDArray[np.int64]


@dataclass(frozen=True)
class Cones:
    """The sizes of the cones, in the order of their rows. A PSD cone has its lower triangle by columns, unscaled."""

    zero: int
    nonneg: int
    soc: list[int]
    psd: list[int]


class Embedding:
    """The constraints of a cone program, placed in the blocks of the file."""

    def __init__(self, a: sp.csc_array, b: Floats, cones: Cones) -> None:
        self._rows, self._variables = a.shape
        self._added = 0  # variables of our own, which count as the last rows of s
        self._sizes = [0]  # the first block is diagonal
        self._terms: list[Indices] = []
        self._counts = np.ones(b.size)  # an entry off the diagonal counts twice in an inner product
        self._place(cones, b)

        block, i, j, row, factor = np.concatenate(self._terms, axis=1)
        self._keys, first, entry = np.unique(self._key(block, i, j), return_index=True, return_inverse=True)
        self._places = np.stack([block, i, j], axis=1)[first]
        self._map = sp.csr_array((factor.astype(float), (entry, row)), shape=(first.size, self._rows + self._added))
        rows = sp.block_diag([-sp.hstack([sp.csc_array(b[:, None]), a]), sp.eye_array(self._added)])
        self._matrices = (self._map @ rows).T.tocsr().tocoo()  # row k holds the entries of Fₖ, from F₀

    def _place(self, cones: Cones, b: Floats) -> None:
        # An equality is two opposite inequalities, which presolve joins again.
        self._scalars(np.arange(cones.zero), -1)
        row = cones.zero + cones.nonneg
        self._scalars(np.flatnonzero(b[:row] != np.inf), 1)  # an infinite end never binds
        for size in cones.soc:
            self._second_order(row, size)
            row += size
        for order in cones.psd:
            i, j = np.triu_indices(order)
            self._put(self._blocks(1, order), i, j, row + np.arange(i.size), 1)
            self._counts[row : row + i.size] += i != j
            row += i.size
        self._sizes[0] = max(self._sizes[0], 1)  # no block may be empty, and 0 ≥ 0 says nothing

    def _second_order(self, t: int, size: int) -> None:
        """State ‖v‖ ≤ t, where v follows t in s, in a size that is linear in its length."""
        v = np.arange(t + 1, t + size)
        if size <= 3:  # [t + v₂, v₁; v₁, t − v₂] ⪰ 0
            block = self._blocks(1, 2)
            self._put(block, [0, 1], [0, 1], t, 1)
            self._put(block, 0, 1, v[:1], 1)
            self._put(block, 0, 0, v[1:], 1)
            self._put(block, 1, 1, v[1:], -1)
        else:  # [t, vᵢ; vᵢ, uᵢ] ⪰ 0 for each i, and Σ uᵢ ≤ t
            blocks, u = self._blocks(v.size, 2), self._rows + self._added + np.arange(v.size)
            self._added += v.size
            self._put(blocks, 0, 0, t, 1)
            self._put(blocks, 0, 1, v, 1)
            self._put(blocks, 1, 1, u, 1)
            total = self._scalars(t, 1)
            self._put(0, total, total, u, -1)

    def _put(self, block: ArrayLike, i: ArrayLike, j: ArrayLike, row: ArrayLike, factor: int) -> None:
        """Add factor·s[row] to the entry (i, j) of a block, for i ≤ j."""
        self._terms.append(np.array(np.broadcast_arrays(block, i, j, np.atleast_1d(row), factor), dtype=np.int64))

    def _scalars(self, rows: ArrayLike, factor: int) -> Indices:
        places = self._sizes[0] + np.arange(np.size(rows))
        self._sizes[0] += places.size
        self._put(0, places, places, rows, factor)
        return places

    def _blocks(self, count: int, order: int) -> Indices:
        self._sizes += [order] * count
        return np.arange(len(self._sizes) - count, len(self._sizes))

    def _key(self, block: Indices, i: Indices, j: Indices) -> Indices:
        """A number for each entry, in the order of the file."""
        sizes = np.array(self._sizes)
        starts = np.cumsum(sizes**2) - sizes**2
        keys: Indices = starts[block] + i * sizes[block] + j
        return keys

    def write(self, path: Path, c: Floats) -> None:
        """Write the program with the objective c·x."""
        f = self._matrices
        fields = [f.row.tolist(), *(self._places[f.col] + 1).T.tolist(), f.data.tolist()]
        with path.open("w", encoding="ascii") as file:
            print(c.size + self._added, len(self._sizes), sep="\n", file=file)
            print(-self._sizes[0], *self._sizes[1:], file=file)
            print(" ".join(map(repr, c.tolist() + [0] * self._added)), file=file)
            file.writelines(map("{} {} {} {} {!r}\n".format, *fields) if f.nnz else ["0 1 1 1 0\n"])  # it needs an entry

    def read(self, path: Path) -> tuple[Floats, Floats]:
        """The x and the dual variables of a solution or a ray, in CSDP's format."""
        with path.open(encoding="ascii") as file:
            x = np.array(file.readline().split(), dtype=np.float64)
            lines = [line for line in file if line.startswith("2 ")]
        y = np.zeros(self._keys.size)
        if lines:
            table = np.loadtxt(lines, ndmin=2)
            block, i, j = table[:, 1:4].astype(np.int64).T - 1
            keys = self._key(block, i, j)
            known = np.isin(keys, self._keys)
            y[np.searchsorted(self._keys, keys[known])] = (table[:, 4] * np.where(i == j, 1, 2))[known]
        return x[: self._variables], (self._map.T @ y)[: self._rows] / self._counts
