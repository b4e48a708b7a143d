"""One function for each problem: write the input, run the command, read its files."""

import csv
import math
import operator
import os
import re
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Literal, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._command import BrambleError, run, scratch, warn
from ._inputs import Floats, Form, Graph, Sparse, VertexWeights, Written, entries, write_form, write_graph, write_vertex_weights
from ._options import CutOptions, MaxCutOptions, QuboOptions, RelaxationOptions, RoundingOptions, check
from ._results import CompletionResult, CutResult, QuboResult, ThetaResult

_OUT, _VECTORS, _SAMPLES = "out.csv", "vectors.npy", "samples.csv"

# The note that a symmetric matrix always gets, for listing each edge twice.
_MIRRORED = re.compile(r"merged \S+ repeated edges? of the same weight")


def maxcut(graph: Graph, *, weight: str | None = "weight", **options: Unpack[MaxCutOptions]) -> CutResult:
    """Find a heavy cut, and prove how heavy any cut can be.

    The graph is a networkx graph, a sparse or dense adjacency matrix, or edges (u, v) or (u, v, weight).
    Weight names the edges' attribute, and None gives every edge the weight 1.
    """
    check("maxcut", options, MaxCutOptions.__annotations__)
    return _cut("maxcut", graph, weight, options)


def maxkcut(graph: Graph, k: int, *, weight: str | None = "weight", **options: Unpack[CutOptions]) -> CutResult:
    """As maxcut, into at most k parts."""
    check("maxkcut", options, CutOptions.__annotations__)
    return _cut("maxkcut", graph, weight, {**options, "parts": operator.index(k)})


def _cut(command: str, graph: Graph, weight: str | None, options: Mapping[str, object]) -> CutResult:
    with scratch() as folder:
        written = write_graph(folder, graph, weight=weight, merge=options.get("duplicates") is not None)
        fields, parts = _round(command, written, "cut", {**options, "unweighted": weight is None})
    cut = fields["json"]["cut"]
    partition = dict(zip(written.nodes, parts, strict=True))
    return CutResult(**fields, cut_value=_number(cut["value"]), cut_bound=_number(cut["bound"]), partition=partition)


def theta(
    graph: Graph, *, complement: bool = False, vertex_weights: VertexWeights | None = None, **options: Unpack[RoundingOptions]
) -> ThetaResult:
    """Compute the Lovász number and a large independent set, or with complement a clique.

    With vertex_weights the bound is on the weight of a set, and the set is a heavy one.
    The weights, directions and repeats of edges play no part.
    """
    check("theta", options, RoundingOptions.__annotations__)
    with scratch() as folder:
        written = write_graph(folder, graph, weight=None, merge=True)
        given = {**options, "complement": complement, "unweighted": True}
        if vertex_weights is not None:
            given["vertex_weights"] = write_vertex_weights(written, graph, vertex_weights)
        fields, members = _round("theta", written, "independent_set", given)
    chosen = frozenset(node for node, member in zip(written.nodes, members, strict=True) if member)
    weight = fields["json"]["independent_set"].get("weight", len(chosen))
    return ThetaResult(**fields, independent_set=chosen, set_weight=_number(weight))


def qubo(
    form: Form, *, ising: bool = False, maximize: bool = False, offset: float = 0, **options: Unpack[QuboOptions]
) -> QuboResult:
    """Minimise a quadratic form over 0 and 1, or with ising over −1 and +1, and prove how low it can go.

    The form is {(u, v): q}, where each item is the term q·u·v, or the square matrix Q of xᵀQx.
    A term (v, v), or an entry on the diagonal, is the linear term q·v, also with ising.
    """
    check("qubo", options, QuboOptions.__annotations__)
    given = {**options, "ising": ising, "maximize": maximize, "format": "biqmac", "symmetric": False}
    with scratch() as folder:
        written = write_form(folder, form, offset)
        fields, values = _round("qubo", written, "assignment", given)
    found = fields["json"]["assignment"]
    assignment = dict(zip(written.nodes, values, strict=True))
    return QuboResult(
        **fields, assignment=assignment, assignment_value=_number(found["value"]), assignment_bound=_number(found["bound"])
    )


def complete(
    matrix: Sparse | ArrayLike,
    *,
    lambda_: float | Literal["auto"] | None = None,
    center: bool = False,
    predict: Iterable[tuple[int, int]] | None = None,
    **options: Unpack[RelaxationOptions],
) -> CompletionResult:
    """Fill in a matrix with the least nuclear norm.

    What is missing is NaN or masked in an array, and not stored in a sparse matrix.
    Lambda_ allows for noise, as the weight of that norm beside half the squared errors, and "auto"
    chooses it on held-out entries. Center fits a mean and row and column offsets first.
    With predict, only those pairs (row, column) are filled in, and the whole matrix is never formed.
    """
    check("complete", options, RelaxationOptions.__annotations__)
    observed = entries(matrix, blank=math.nan)
    given = {**options, "lambda": lambda_, "center": center, "factors": "factor"}
    with scratch() as folder:
        if predict is not None:
            given["predict"] = _write_pairs(folder, predict, observed.shape)
        fields = _solve("complete", observed.write(folder / "matrix.npz"), "completion", given)
        filled = _table(folder / _OUT) if predict is None else _table(folder / _OUT, header=True)[:, 2]
        left, right = (_table(folder / f"factor-{side}.csv", header=True)[:, 1:] for side in ("left", "right"))
    fit = fields["json"]["completion"]
    return CompletionResult(
        **fields, filled=filled, left=left, right=right, rank=fit["rank"], lambda_=float(fit.get("lambda", 0))
    )


def _write_pairs(folder: Path, pairs: Iterable[tuple[int, int]], shape: tuple[int, int]) -> str:
    listed = [(operator.index(i), operator.index(j)) for i, j in pairs]  # NumPy's narrow integers would wrap round
    if not listed:
        raise ValueError("predict has no pairs")
    path = folder / "pairs.csv"
    with path.open("w", encoding="ascii") as file:
        file.write("row,column\n")
        for i, j in listed:
            if not (0 <= i < shape[0] and 0 <= j < shape[1]):
                raise IndexError(f"({i}, {j}) is outside the matrix, which is {shape[0]} by {shape[1]}")
            file.write(f"{i + 1},{j + 1}\n")
    return path.name


def _round(command: str, written: Written, answer: str, options: Mapping[str, object]) -> tuple[dict[str, Any], list[int]]:
    """The fields of a RoundedResult, and the number that the answer gives each node."""
    folder = written.path.parent
    vectors, samples = options.get("vectors", True), options.get("samples", False)
    if not isinstance(vectors, bool) or not isinstance(samples, bool):
        raise TypeError("vectors and samples are True or False, and come back in the result")
    files = {"vectors": _VECTORS if vectors else None, "samples": _SAMPLES if samples else None}
    fields = _solve(command, written.path, answer, {**options, **files})
    with (folder / _OUT).open(encoding="utf-8", newline="") as file:
        rows = csv.reader(file)
        next(rows)
        numbers = [int(row[1]) for row in rows]
    fields["optimal"], fields["nodes"] = fields["json"][answer]["optimal"], tuple(written.nodes)
    fields["vectors"] = np.load(folder / _VECTORS) if vectors else np.empty((len(numbers), 0))
    trials = (
        _table(folder / _SAMPLES, header=True)
        if samples and fields["json"][answer]["trials"]
        else np.empty((0, 1 + len(numbers)))
    )
    fields["sample_values"], fields["samples"] = trials[:, 0].copy(), trials[:, 1:].astype(np.int32)
    return fields, numbers


def _solve(command: str, file: Path, answer: str, options: Mapping[str, object]) -> dict[str, Any]:
    """The fields of a Result. Answer is the key of the JSON without which there is none."""
    given = dict(options)
    if (copy := given.pop("save_input", None)) is not None:
        if not isinstance(copy, str | os.PathLike):
            raise TypeError(f"save_input takes the name of a file, not {copy!r}")
        shutil.copyfile(file, copy)
    outcome = run(file.parent, [command, file.name, f"--out={_OUT}"], given)
    json = outcome.json
    if answer not in json:
        raise BrambleError(f"stopped before the input was read, so there is no answer: {json['status']}")
    for note in json["warnings"]:
        if not (file.suffix == ".npz" and _MIRRORED.fullmatch(note)):
            warn(note)
    if outcome.stopped_short:
        warn(f"stopped short, with the best result so far: {json[answer].get('stopped_by', json['status'])}")
    numbers = {key: _number(json[key]) for key in ("value", "bound", "gap")}
    return {**numbers, "status": json["status"], "certified": json["certified"], "summary": outcome.summary, "json": json}


def _number(value: float | None) -> float:
    return math.nan if value is None else float(value)


def _table(path: Path, *, header: bool = False) -> Floats:
    return np.loadtxt(path, delimiter=",", skiprows=int(header), ndmin=2, encoding="utf-8")
