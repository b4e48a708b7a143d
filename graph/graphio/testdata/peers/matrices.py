"""Writes seeded, partly observed matrices as pandas, NumPy, scipy and openpyxl do."""

from __future__ import annotations

import random
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse

from graphs import frame_forms, saved_by_openpyxl
from samples import Folder, Label, Writer, counting, labels

Entries = list[tuple[int, int, float]]


def observe(rng: random.Random, rows: int, cols: int, values: str) -> Entries:
    """Returns entries in every row and column, with at least one missing."""
    places = {(i, j) for i in range(rows) for j in range(cols) if rng.random() < 0.7}
    places |= {(i, i % cols) for i in range(rows)} | {(j % rows, j) for j in range(cols)}
    places.discard((1, 0))
    draws: dict[str, Callable[[], float]] = {"ratings": lambda: rng.randint(1, 5), "real": lambda: round(rng.gauss(0, 3), 3)}
    return [(i, j, draws[values]()) for i, j in sorted(places)]


def with_all(out: Folder, rng: random.Random, shape: tuple[int, int], labelling: tuple[str, str], values: str) -> None:
    rows, cols = labels(rng, labelling[0], shape[0], "R"), labels(rng, labelling[1], shape[1], "C")
    entries = observe(rng, *shape, values)
    dense = np.full(shape, np.nan)
    for i, j, value in entries:
        dense[i, j] = value

    def add(form: str, write: Writer, suffix: str = "", *, side: bool = True, top: bool = True) -> None:
        row_names = rows if side else counting(shape[0], 1)
        out.add(form, write, row_names, entries, columns=cols if top else counting(shape[1], 1), suffix=suffix)

    table = pd.DataFrame(dense, index=rows, columns=cols)
    listed = pd.DataFrame([(rows[i], cols[j], value) for i, j, value in entries], columns=["user_id", "book_id", "rating"])
    timed = listed.assign(timestamp=[rng.randrange(880_000_000, 890_000_000) for _ in entries])
    frames = [
        ("table", table, True),
        ("pivot", listed.pivot(index="user_id", columns="book_id", values="rating"), True),
        ("pivot with levels", listed.pivot(index="user_id", columns="book_id"), True),
        (
            "pivot by another name",
            listed.set_axis(["taster", "wine", "mark"], axis=1).pivot(index="taster", columns="wine", values="mark"),
            True,
        ),
        ("ratings", listed, False),
        ("ratings with times", timed, False),
        ("stack, reset", table.stack().reset_index(), False),
    ]
    for title, frame, indexed in frames:
        for form, write, suffix in frame_forms(frame, indexed=indexed):
            add(f"pandas {title}, {form}", write, suffix)
    add("pandas stack, to_csv", table.stack().to_csv)
    add("pandas stack, to_excel", table.stack().to_excel, ".xlsx")
    add("pandas named stack, to_csv", table.rename_axis(index="user", columns="item").stack().to_csv)
    add("pandas melt, to_csv", table.melt(ignore_index=False).to_csv)
    add("pandas unnamed ratings, to_csv", listed.set_axis([0, 1, 2], axis=1).to_csv)
    add(
        "pandas ratings with times, no header",
        partial(timed.sample(frac=1, random_state=1).to_csv, sep="\t", header=False, index=False),
    )
    add("pandas table, to_csv, no index", partial(table.to_csv, index=False), side=False)
    add("pandas table, to_csv, values alone", partial(table.to_csv, index=False, header=False), side=False, top=False)

    in_rows, in_cols, observed = zip(*entries, strict=True)
    sparse = scipy.sparse.coo_array((observed, (in_rows, in_cols)), shape=shape)
    bare = partial(add, side=False, top=False)
    bare("numpy savetxt, with NaN", partial(np.savetxt, X=dense))
    bare("numpy save, with NaN", partial(np.save, arr=dense), ".npy")
    bare("numpy savez_compressed", lambda path: np.savez_compressed(path, ratings=dense), ".npz")
    bare("scipy mmwrite, observations", partial(scipy.io.mmwrite, a=sparse), ".mtx")
    for layout in ("csr", "csc", "coo"):
        bare("scipy save_npz, observations, " + layout, partial(scipy.sparse.save_npz, matrix=sparse.asformat(layout)), ".npz")
    cells: list[list[Label | float | None]] = [[None, *cols]]
    cells += [[label, *(None if np.isnan(x) else x for x in row)] for label, row in zip(rows, dense, strict=True)]
    add("openpyxl table", saved_by_openpyxl(cells))
