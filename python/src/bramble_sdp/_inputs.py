"""Python's graphs and matrices as files that the command reads without guessing."""

import csv
import json
import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


@runtime_checkable
class Network(Protocol):
    """A graph of networkx."""

    @property
    def nodes(self) -> Any: ...
    @property
    def edges(self) -> Any: ...
    def is_directed(self) -> bool: ...
    def is_multigraph(self) -> bool: ...


@runtime_checkable
class Sparse(Protocol):
    """A sparse matrix or array of SciPy."""

    def tocoo(self) -> Any: ...


Graph = Network | Sparse | NDArray[Any] | Iterable[Sequence[Any]]
"""A networkx graph, an adjacency matrix, or edges (u, v) or (u, v, weight)."""

Form = Mapping[tuple[Any, Any], float] | Sparse | ArrayLike
"""The coefficient of each product of two variables, or the Q of xᵀQx."""

VertexWeights = str | Mapping[Any, float] | Iterable[float]
"""The name of the nodes' attribute, a weight for each node, or the weights in the order of the nodes."""


@dataclass(frozen=True)
class Written:
    """A file for the command, whose vertices in their order stand for the nodes."""

    path: Path
    nodes: Sequence[Hashable]
    labels: Sequence[str | int]


@dataclass(frozen=True)
class Entries:
    """The stored entries of a matrix. Those at one place add up."""

    shape: tuple[int, int]
    rows: NDArray[np.integer[Any]]
    columns: NDArray[np.integer[Any]]
    values: Floats

    def write(self, path: Path) -> Path:
        """Write SciPy's archive, which needs no SciPy."""
        np.savez(path, format=b"coo", shape=self.shape, row=self.rows, col=self.columns, data=self.values)
        return path


def reals(values: ArrayLike) -> Floats:
    if np.iscomplexobj(values):
        raise TypeError("the matrix is complex, and must be real")
    return np.asarray(values, dtype=np.float64)


def entries(matrix: Sparse | ArrayLike, *, blank: float) -> Entries:
    """The stored entries of a sparse matrix, or those of a dense one that are neither blank nor masked."""
    if isinstance(matrix, Sparse):
        stored = matrix.tocoo()
        return Entries(_two_sides(stored.shape), stored.row, stored.col, reals(stored.data))
    dense = reals(matrix)
    shape = _two_sides(dense.shape)
    kept = ~np.isnan(dense) if np.isnan(blank) else dense != blank
    if isinstance(matrix, np.ma.MaskedArray):
        kept &= ~np.ma.getmaskarray(matrix)
    rows, columns = np.nonzero(kept)
    return Entries(shape, rows, columns, dense[kept])


def _two_sides(shape: tuple[int, ...]) -> tuple[int, int]:
    if len(shape) != 2 or 0 in shape:
        raise ValueError(f"the matrix has the shape {shape}, and should have rows and columns")
    return shape[0], shape[1]


def write_graph(folder: Path, graph: Graph, *, weight: str | None, merge: bool) -> Written:
    """Write a graph. Weight names the attribute, or is None for none. Merge admits arcs and parallel edges."""
    if isinstance(graph, Network):
        if not merge and (graph.is_directed() or graph.is_multigraph()):
            kind = "directed" if graph.is_directed() else "a multigraph"
            raise ValueError(
                f"the graph is {kind}: say how the edges between two nodes become one, "
                "with duplicates='sum', 'max', 'first' or 'equal'"
            )
        return _write_edges(folder, graph.nodes, graph.edges(data=True), weight)
    if isinstance(graph, Sparse | np.ndarray):
        matrix = entries(graph, blank=0)
        order, columns = matrix.shape
        if order != columns:
            raise ValueError(f"an adjacency matrix is square, not {order} by {columns}; give edges as a list of tuples")
        return Written(matrix.write(folder / "graph.npz"), range(order), range(1, order + 1))
    if isinstance(graph, str | bytes | dict) or not isinstance(graph, Iterable):
        raise TypeError(f"give a networkx graph, a sparse matrix, an array or a list of edges, not {type(graph).__name__}")
    edges = list(graph)
    square = len(edges) in (2, 3) and all(isinstance(row, list) and len(row) == len(edges) for row in edges)
    if square and edges == [list(column) for column in zip(*edges, strict=True)]:
        raise ValueError("these lists may be edges or an adjacency matrix: give tuples for edges, or an array for a matrix")
    return _write_edges(folder, (), edges, weight)


def _write_edges(folder: Path, nodes: Iterable[Hashable], edges: Iterable[Sequence[Any]], weight: str | None) -> Written:
    place = {node: i for i, node in enumerate(nodes)}
    triples = []
    for edge in edges:
        if not isinstance(edge, tuple | list | np.ndarray) or len(edge) not in (2, 3):
            raise ValueError(f"{edge!r} is no edge: give (u, v) or (u, v, weight)")
        value = 1 if weight is None or len(edge) == 2 else edge[2]
        if isinstance(value, Mapping):
            value = value.get(weight, 1)
        number = finite(value, "the edge {!r} has the weight", (edge[0], edge[1]))
        triples.append((place.setdefault(edge[0], len(place)), place.setdefault(edge[1], len(place)), number))
    labels = _labels(place)
    quoted = [json.dumps(label) for label in labels]
    path = folder / "graph.json"
    with path.open("w", encoding="ascii") as file:
        file.write('{"nodes":[' + ",".join(f'{{"id":{label}}}' for label in quoted) + '],"edges":[')
        file.write(",".join(f'{{"source":{quoted[u]},"target":{quoted[v]},"weight":{w!r}}}' for u, v, w in triples) + "]}")
    return Written(path, list(place), labels)


def _labels(nodes: Iterable[Hashable]) -> list[str]:
    """What messages and reports call the nodes: their own text if that tells them apart, else numbers from 1."""
    labels = [str(node) for node in nodes]
    if len(set(labels)) == len(labels) and all(label and label.isprintable() and label == label.strip() for label in labels):
        return labels
    return [str(i + 1) for i in range(len(labels))]


def write_vertex_weights(written: Written, graph: Graph, weights: VertexWeights) -> str:
    """Write a weight for each vertex beside the graph, and return the file's name."""
    if isinstance(weights, str):
        if not isinstance(graph, Network):
            raise TypeError(f"vertex_weights names the attribute {weights!r}, and only a networkx graph has attributes")
        by_node = {node: data[weights] for node, data in graph.nodes(data=True) if weights in data}
    elif hasattr(weights, "items"):  # a mapping, or a series of pandas
        by_node = dict(weights.items())
    else:
        listed = list(weights)
        if len(listed) != len(written.nodes):
            raise ValueError(f"there are {len(listed)} vertex weights for {len(written.nodes)} nodes")
        by_node = dict(zip(written.nodes, listed, strict=True))
    path = written.path.with_name("weights.csv")
    with path.open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        for node, label in zip(written.nodes, written.labels, strict=True):
            if node not in by_node:
                raise ValueError(f"the node {node!r} has no weight")
            table.writerow([label, finite(by_node.pop(node), "the node {!r} has the weight", node)])
    if by_node:
        raise ValueError(f"{next(iter(by_node))!r} has a weight, and is no node of the graph")
    return path.name


def write_form(folder: Path, form: Form, offset: float) -> Written:
    """Write a list of terms under "n m", which keeps a variable that has none."""
    variables: Sequence[Hashable]
    if isinstance(form, Mapping):
        place: dict[Hashable, int] = {}
        terms = []
        for pair, value in form.items():
            if not isinstance(pair, tuple) or len(pair) != 2:
                raise ValueError(f"the key {pair!r} is no pair of variables; give (v, v) for a linear term")
            number = finite(value, "the term {!r} has the coefficient", pair)
            terms.append((place.setdefault(pair[0], len(place)), place.setdefault(pair[1], len(place)), number))
        variables = list(place)
    else:
        q = entries(form, blank=0)
        if q.shape[0] != q.shape[1]:
            raise ValueError(f"the matrix of a form is square, not {q.shape[0]} by {q.shape[1]}")
        for k in np.flatnonzero(~np.isfinite(q.values))[:1]:
            finite(float(q.values[k]), "the term {!r} has the coefficient", (int(q.rows[k]), int(q.columns[k])))
        variables, terms = range(q.shape[0]), list(zip(q.rows.tolist(), q.columns.tolist(), q.values.tolist(), strict=True))
    if not variables:
        raise ValueError("the form has no variables")
    path = folder / "form.txt"
    with path.open("w", encoding="ascii") as file:
        file.write(f"# offset={finite(offset, 'the {} is', 'offset')!r}\n{len(variables)} {len(terms)}\n")
        file.writelines(f"{i + 1} {j + 1} {value!r}\n" for i, j, value in terms)
    return Written(path, variables, range(1, len(variables) + 1))


def finite(value: Any, complaint: str, owner: object) -> float:
    """The value as a float. The complaint has a place for its owner."""
    try:
        number = math.nan if isinstance(value, str | complex) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise ValueError(f"{complaint.format(owner)} {value!r}, which is not a finite number")
    return number
