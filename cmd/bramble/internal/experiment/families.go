package experiment

import (
	"fmt"

	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
)

// The families of graph, by their names in the table.
const (
	oddCycle       = "odd cycle"
	seriesParallel = "series-parallel"
	narrowBand     = "band, width 3"
	wideBand       = "band, width 6"
	gaussianBand   = "Gaussian band"
	bandLP         = "band LP"
	partial5Tree   = "partial 5-tree"
	partial9Tree   = "partial 9-tree"
	oddTorus       = "torus"
	signedTorus    = "torus, weights ±1"
	cubic          = "3-regular"
	tenRegular     = "10-regular"
	sparseRandom   = "G(n,p), degree 4"
	halfRandom     = "G(n,p), p = 0.5"
	random         = "G(n,p)"
	plantedCut     = "planted cut"
	johnson        = "Johnson"
	cell600        = "600-cell"
	sphere         = "sphere"
)

// generate makes a graph of a family with about n vertices. The parameter is
// the width of a Gaussian band, or the p of G(n,p).
func generate(family string, n int, parameter float64, seed uint64) (*graph.Graph, error) {
	opts := &datasets.Options{Seed: seed}
	switch family {
	case oddCycle:
		return datasets.Cycle(n|1, opts)
	case seriesParallel:
		return datasets.SeriesParallel(n, opts)
	case narrowBand:
		return datasets.Band(n, 3, opts)
	case wideBand:
		return datasets.Band(n, 6, opts)
	case gaussianBand:
		opts.Weights = datasets.Gaussian
		return datasets.Band(n, int(parameter), opts)
	case partial5Tree:
		return datasets.PartialKTree(n, 5, 0.6, opts)
	case partial9Tree:
		return datasets.PartialKTree(n, 9, 0.8, opts)
	case oddTorus, signedTorus:
		if family == signedTorus {
			opts.Weights = datasets.Signs
		}
		return datasets.Torus(5, max(n/5, 3), opts)
	case cubic:
		return datasets.Regular(n&^1, 3, opts)
	case tenRegular:
		return datasets.Regular(n, 10, opts)
	case sparseRandom:
		return datasets.GNP(n, 4/float64(n-1), opts)
	case halfRandom:
		return datasets.GNP(n, 0.5, opts)
	case random:
		return datasets.GNP(n, parameter, opts)
	case plantedCut:
		g, _, err := datasets.PlantedCut(n, 7/float64(n), 1/float64(n), opts)
		return g, err
	}
	return nil, fmt.Errorf("unknown family %q", family)
}
