"""Usage: write.py FOLDER SEED. Fills the folder with samples, for TestPeersFilesAreReadBack."""

import itertools
import random
import sys
from pathlib import Path

import graphs
import matrices
from samples import LABELLINGS, Folder


def main() -> None:
    out, seed = Folder(Path(sys.argv[1])), int(sys.argv[2])
    rng = random.Random(seed)
    orders = itertools.cycle([3, 4, 5, 8, 13, 45, 6])
    for labelling, weights, _ in itertools.product(LABELLINGS, ("none", "whole", "real"), range(2)):
        graph = graphs.make(rng, next(orders), labelling, weights)
        for write in (graphs.with_networkx, graphs.with_igraph, graphs.with_pandas, graphs.with_arrays):
            write(out, graph)
    graphs.with_nauty(out, seed)
    shapes = itertools.cycle([(4, 4), (6, 3), (3, 7), (12, 9), (50, 6)])
    for side, top, values in itertools.product(LABELLINGS, LABELLINGS, ("ratings", "real")):
        matrices.with_all(out, rng, next(shapes), (side, top), values)
    out.close()


if __name__ == "__main__":
    main()
