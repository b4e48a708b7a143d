"""Writes seeded graphs as networkx, igraph, pandas, scipy, openpyxl and nauty do."""

from __future__ import annotations

import json
import random
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import scipy.io
import scipy.sparse

from samples import Folder, Label, Writer, counting, labels, text


@dataclass
class Graph:
    names: list[Label]
    edges: list[tuple[int, int, float]]
    weighted: bool

    def plain(self) -> list[tuple[int, int, float]]:
        return [(u, v, 1) for u, v, _ in self.edges]

    def networkx(self) -> nx.Graph:
        g = nx.Graph()
        g.add_nodes_from(self.names)
        for u, v, w in self.edges:
            g.add_edge(self.names[u], self.names[v], **({"weight": w} if self.weighted else {}))
        return g


def make(rng: random.Random, n: int, labelling: str, weights: str) -> Graph:
    """Returns a connected graph: a random tree with more edges."""
    order = rng.sample(range(n), n)
    pairs = {tuple(sorted((order[i], order[rng.randrange(i)]))) for i in range(1, n)}
    pairs |= {tuple(sorted(rng.sample(range(n), 2))) for _ in range(rng.choice([1, 2, 3]) * n)}
    draws: dict[str, Callable[[], float]] = {
        "none": lambda: 1,
        "whole": lambda: rng.randint(1, 9),
        "real": lambda: round(rng.uniform(0.1, 5), 3),
    }
    return Graph(labels(rng, labelling, n, "V"), [(u, v, draws[weights]()) for u, v in sorted(pairs)], weights != "none")


def with_networkx(out: Folder, graph: Graph) -> None:
    g, names, edges = graph.networkx(), graph.names, graph.edges
    from0 = counting(len(names), 0)
    for write in (
        nx.write_edgelist,
        nx.write_weighted_edgelist,
        nx.write_multiline_adjlist,
        nx.write_gml,
        nx.write_graphml,
        nx.write_gexf,
        nx.write_pajek,
    ):
        out.add("networkx " + write.__name__, partial(write, g), names, edges)
    out.add("networkx write_edgelist, no data", partial(nx.write_edgelist, g, data=False), names, graph.plain())
    out.add("networkx write_adjlist", partial(nx.write_adjlist, g), names, graph.plain())
    out.add("networkx write_adjlist, commas", partial(nx.write_adjlist, g, delimiter=","), names, graph.plain())
    out.add("networkx write_adjlist, directed", partial(nx.write_adjlist, g.to_directed()), names, graph.plain())
    numbered = nx.convert_node_labels_to_integers(g)
    for write in (nx.write_graph6, nx.write_sparse6):
        out.add("networkx " + write.__name__, partial(write, numbered), from0, graph.plain())
    out.add("networkx node_link_data", text(lambda: json.dumps(nx.node_link_data(g))), names, edges)
    out.add(
        "networkx node_link_data, links", text(lambda: json.dumps(nx.node_link_data(g, edges="links"), indent=1)), names, edges
    )
    out.add("networkx adjacency_data", text(lambda: json.dumps(nx.adjacency_data(g))), [], [], refusal="adjacency JSON")
    out.add("networkx cytoscape_data", text(lambda: json.dumps(nx.cytoscape_data(g))), [], [], refusal="Cytoscape")
    out.add("networkx write_latex", partial(nx.write_latex, g), [], [], refusal="LaTeX")


def with_igraph(out: Folder, graph: Graph) -> None:
    n, edges = len(graph.names), graph.edges
    g = igraph.Graph(n, [(u, v) for u, v, _ in edges])
    g.vs["name"] = [str(name) for name in graph.names]
    if graph.weighted:
        g.es["weight"] = [w for _, _, w in edges]
    weights = "weight" if graph.weighted else None
    out.add("igraph write_edgelist", g.write_edgelist, counting(n, 0), graph.plain())
    out.add("igraph write_ncol", partial(g.write_ncol, weights=weights), graph.names, edges)
    out.add("igraph write_lgl", partial(g.write_lgl, weights=weights), graph.names, edges)
    out.add("igraph write_pajek", g.write_pajek, graph.names, edges)
    out.add("igraph write_gml", g.write_gml, counting(n, 0), edges)
    out.add("igraph write_dot", g.write_dot, counting(n, 0), edges)
    out.add("igraph write_graphml", g.write_graphml, [f"n{i}" for i in range(n)], edges)
    out.add("igraph write_graphmlz", g.write_graphmlz, [f"n{i}" for i in range(n)], edges)
    out.add("igraph write_adjacency", g.write_adjacency, counting(n, 1), graph.plain())
    out.add("igraph get_edge_dataframe", g.get_edge_dataframe().to_csv, counting(n, 0), edges)
    out.add("igraph write_leda", partial(g.write_leda, weights=weights), [], [], refusal="LEDA")
    out.add("igraph write_pickle", g.write_pickle, [], [], refusal="pickle")
    out.add(
        "igraph write_dimacs", partial(g.write_dimacs, source=0, target=1, capacity=[1] * len(edges)), [], [], refusal="DIMACS"
    )


def frame_forms(frame: pd.DataFrame, *, indexed: bool) -> list[tuple[str, Writer, str]]:
    """Returns the ways to save a frame, each with its suffix. An index that holds labels is always kept."""
    forms: list[tuple[str, Writer, str]] = [
        ("to_csv", frame.to_csv, ""),
        ("to_csv, tabs", partial(frame.to_csv, sep="\t"), ""),
        ("to_csv, European", partial(frame.to_csv, sep=";", decimal=","), ""),
        ("to_string", text(frame.to_string), ""),
        ("to_excel", frame.to_excel, ".xlsx"),
    ]
    if not indexed:
        forms.append(("to_csv, no index", partial(frame.to_csv, index=False), ""))
    return forms


def with_pandas(out: Folder, graph: Graph) -> None:
    g, names, edges = graph.networkx(), graph.names, graph.edges
    listed, table = nx.to_pandas_edgelist(g), nx.to_pandas_adjacency(g)
    frames = [
        ("edge list", listed, False),
        ("adjacency", table, True),
        ("adjacency with a named index", table.rename_axis("station"), True),
        ("stacked adjacency, reset", table.stack().reset_index(), False),
    ]
    for title, frame, indexed in frames:
        for form, write, suffix in frame_forms(frame, indexed=indexed):
            out.add(f"pandas {title}, {form}", write, names, edges, suffix=suffix)
    out.add("pandas adjacency of booleans, to_csv", (table != 0).to_csv, names, graph.plain())
    dated = listed.assign(signed=pd.date_range("2020-01-01", periods=len(listed)))
    for form, write, suffix in frame_forms(dated, indexed=False):
        out.add(f"pandas edge list with dates, {form}", write, names, edges, suffix=suffix)
    unnamed = pd.DataFrame(listed.to_records(index=False).tolist())
    out.add("pandas unnamed edge list, to_csv", unnamed.to_csv, names, edges)
    # With whole numbers alone, "0,1,2" on top is just as well an edge, and is read as one.
    if isinstance(names[0], str) or isinstance(edges[0][2], float):
        out.add("pandas unnamed edge list, to_csv, no index", partial(unnamed.to_csv, index=False), names, edges)
    out.add("pandas stacked adjacency, to_csv", table.stack().to_csv, names, edges)
    out.add("pandas stacked adjacency, to_excel", table.stack().to_excel, names, edges, suffix=".xlsx")
    out.add("pandas adjacency, to_csv, no index", partial(table.to_csv, index=False), names, edges)
    out.add("pandas adjacency, to_csv, no header", partial(table.to_csv, header=False), names, edges)
    out.add("pandas edge list, to_json", listed.to_json, [], [], refusal="JSON")
    out.add("pandas edge list, to_html", listed.to_html, [], [], refusal="HTML")


def saved_by_openpyxl(rows: list[list[Label | float | None]]) -> Writer:
    book = openpyxl.Workbook()
    for row in rows:
        book.worksheets[0].append(row)
    save: Writer = book.save
    return save


def with_arrays(out: Folder, graph: Graph) -> None:
    g, edges = graph.networkx(), graph.edges
    from1 = counting(len(graph.names), 1)
    dense, sparse = nx.to_numpy_array(g), nx.to_scipy_sparse_array(g)
    out.add("numpy savetxt", partial(np.savetxt, X=dense), from1, edges)
    out.add("numpy save", partial(np.save, arr=dense), from1, edges, suffix=".npy")
    out.add("numpy save, by columns", partial(np.save, arr=np.asfortranarray(np.triu(dense))), from1, edges, suffix=".npy")
    out.add("numpy save, edges", partial(np.save, arr=np.array(edges)), counting(len(from1), 0), edges, suffix=".npy")
    out.add("numpy savez", lambda path: np.savez(path, dense), from1, edges, suffix=".npz")
    for layout in ("csr", "csc", "coo", "bsr", "dia"):
        save = partial(scipy.sparse.save_npz, matrix=sparse.asformat(layout))
        out.add("scipy save_npz, " + layout, save, from1, edges, suffix=".npz")
    out.add("scipy mmwrite, sparse", partial(scipy.io.mmwrite, a=sparse), from1, edges, suffix=".mtx")
    out.add("scipy mmwrite, dense", partial(scipy.io.mmwrite, a=dense), from1, edges, suffix=".mtx")
    out.add("scipy savemat", partial(scipy.io.savemat, mdict={"A": sparse}), [], [], suffix=".mat", refusal="MATLAB")
    rows: list[list[Label | float | None]] = [[graph.names[u], graph.names[v], w] for u, v, w in edges]
    out.add("openpyxl rows", saved_by_openpyxl([["from", "to", "weight"], *rows]), graph.names, edges)
    out.add("openpyxl rows, no header", saved_by_openpyxl(rows), graph.names, edges)


def nauty(tool: str, *arguments: str, given: str = "") -> str:
    return subprocess.run(["nauty-" + tool, *arguments], input=given, capture_output=True, text=True, check=True).stdout


def with_nauty(out: Folder, seed: int) -> None:
    """Takes what each file means from nauty's own listing of it."""
    small = nauty("geng", "-c", "4")
    files = {
        "geng": small,
        "geng -s": nauty("geng", "-s", "4"),
        "gentreeg": nauty("gentreeg", "6"),
        "directg": nauty("directg", "-o", given=small.split()[-1] + "\n"),
    }
    for n in (2, 4, 8, 16, 17, 32, 62, 63, 64, 100):
        for flag in ("-s", "-g", "-z"):
            files[f"genrang {flag} {n}"] = nauty("genrang", flag, "-P1/3", f"-S{seed}", str(n), "2")
    for form, content in files.items():
        for k, line in enumerate(content.split(), 1):
            n, _, *ends = map(int, nauty("listg", "-eq", "-l0", given=line + "\n").split())
            pairs = {(min(pair), max(pair)) for pair in zip(ends[::2], ends[1::2], strict=True) if pair[0] != pair[1]}
            write = partial(lambda content, path: Path(path).write_text(content), content)
            out.add("nauty " + form, write, counting(n, 0), [(u, v, 1) for u, v in pairs], graph=k)
    out.add("nauty showg", text(lambda: nauty("showg", given=small)), [], [], refusal="showg")
