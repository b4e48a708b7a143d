"""A file that a peer wrote, with what it means."""

from __future__ import annotations

import json
import random
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

Label = int | str
Writer = Callable[[str], object]
LABELLINGS = ("from0", "from1", "ids", "names")


@dataclass
class Sample:
    """For a graph, `columns` is empty and each entry is an edge."""

    file: str
    form: str
    rows: list[str]
    columns: list[str]
    entries: list[tuple[int, int, float]]
    refusal: str  # the name by which the format is refused, if it is
    graph: int  # which one of the file, from 1, or 0 for the only one


class Folder:
    """Collects samples, and lists them in samples.json."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.samples: list[Sample] = []

    def add(
        self,
        form: str,
        write: Writer,
        rows: Sequence[Label],
        entries: Sequence[tuple[int, int, float]],
        *,
        columns: Sequence[Label] = (),
        suffix: str = "",
        refusal: str = "",
        graph: int = 0,
    ) -> None:
        name = f"{len(self.samples)}{suffix}"
        write(str(self.path / name))
        row_names, column_names = [str(x) for x in rows], [str(x) for x in columns]
        self.samples.append(Sample(name, form, row_names, column_names, list(entries), refusal, graph))

    def close(self) -> None:
        (self.path / "samples.json").write_text(json.dumps([asdict(s) for s in self.samples]))


def labels(rng: random.Random, labelling: str, count: int, stem: str) -> list[Label]:
    if labelling == "names":
        return [
            stem + "".join(rng.choices("aeioulmnrst", k=4)) + "abcdefghijklmnopqrstuvwxyz"[i % 26] * (1 + i // 26)
            for i in range(count)
        ]
    if labelling == "ids":
        return [*sorted(rng.sample(range(100, 100 + 20 * count), count))]
    return [*counting(count, int(labelling == "from1"))]


def counting(count: int, first: int) -> list[int]:
    return list(range(first, first + count))


def text(content: Callable[[], str]) -> Writer:
    return lambda path: Path(path).write_text(content() + "\n")
