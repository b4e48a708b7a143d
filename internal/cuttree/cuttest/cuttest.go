// Package cuttest gives the tests of maximum cuts their graphs, and the optimum
// by brute force.
package cuttest

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/proof"
)

// Graph returns a graph of 1 to most vertices, of any density. Its weights are of
// one of several kinds: unit, whole, decimal or real, of either sign and any scale.
func Graph(random *rand.Rand, most int) *graph.Graph {
	n, density, scale := most-random.IntN(1+random.IntN(most)), 0.1+0.9*random.Float64(), math.Pow(10, float64(random.IntN(41)-20))
	weights := []func() float64{
		func() float64 { return 1 },
		func() float64 { return float64(2*random.IntN(2) - 1) },
		func() float64 { return float64(random.IntN(21) - 8) },
		func() float64 { return float64(random.IntN(2001)-800) / 100 },
		func() float64 { return float64(1+random.IntN(3)) / 3 },
		random.NormFloat64,
		func() float64 { return random.Float64() * scale / (1 + scale/1e6) },
		func() float64 { return []float64{1, 1, 1, 2, 3, -1, 1e6, -1e6, -1e18}[random.IntN(9)] },
	}
	weight := weights[random.IntN(len(weights))]
	var edges []graph.Edge
	for u := range n {
		for v := range u {
			if random.Float64() < density {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: weight()})
			}
		}
	}
	g, _ := graph.New(n, edges) // which is simple
	return g
}

// Parts returns the cut whose second part is the set bits of a mask.
func Parts(n int, mask uint) []int {
	parts := make([]int, n)
	for v := range parts {
		parts[v] = int(mask >> v & 1)
	}
	return parts
}

// Optimum tries every cut, in the order of a Gray code.
func Optimum(g *graph.Graph) (best float64) {
	var weight proof.Sum
	for step, mask := uint(1), uint(0); step < 1<<max(g.NumVertices()-1, 0); step++ {
		v := bits.TrailingZeros(step)
		mask ^= 1 << v
		around, weights := g.Neighbors(v)
		for i, u := range around {
			weight.Add(weights[i] * (2*float64((mask>>v^mask>>u)&1) - 1))
		}
		best = max(best, weight.Value())
	}
	return best
}
