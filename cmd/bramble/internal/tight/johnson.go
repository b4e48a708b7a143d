// Package tight makes the graphs on which the guarantee of hyperplane rounding is
// nearly met. Each has unit vectors for its vertices, and its edges join those that
// are far apart. The worst angle for a hyperplane is about 133.6°.
package tight

import (
	"fmt"
	"math"
	"math/bits"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/text"
)

// Embedded is a graph with the unit vectors that it was made from.
type Embedded struct {
	*graph.Graph
	// Value is the objective of the MaxCut relaxation at those vectors, Σ (1 − cos θ)/2
	// over the edges, and Mean is what a random hyperplane cuts of them, Σ θ/π.
	Value, Mean float64
}

// mostEdges turns a mistyped size into an error instead of gigabytes.
const mostEdges = 50_000_000

// Johnson returns Karloff's graph J(m, m/2, shared). Its vertices are the halves of
// a set of m elements, joined if they have that many in common. Their vectors have
// the entries ±1/√m, and so cos θ = 4·shared/m − 1 on every edge.
//
// If shared < m/4, those vectors solve the relaxation. So does the cut by whether
// a half holds the first element, and every mixture of such cuts.
func Johnson(m, shared int) (Embedded, error) {
	const mostElements = 24
	half := m / 2
	switch {
	case m < 2 || m%2 == 1 || m > mostElements:
		return Embedded{}, fmt.Errorf("the number of elements must be even and from 2 to %d, not %d", mostElements, m)
	case shared < 0 || shared >= half:
		return Embedded{}, fmt.Errorf("two halves of %d elements share from 0 to %d, not %d", m, half-1, shared)
	}
	ways := combin.Binomial(half, shared)
	count := float64(combin.Binomial(m, half)) * float64(ways*ways) / 2
	if count > mostEdges {
		return Embedded{}, fmt.Errorf("%w: %.4g edges, and the limit is %d", text.ErrTooLarge, count, mostEdges)
	}
	halves, index := subsets(1<<m-1, half), map[uint32]int{}
	for v, set := range halves {
		index[set] = v
	}
	edges := make([]graph.Edge, 0, int(count))
	for u, set := range halves {
		outside := subsets((1<<m-1)&^set, half-shared)
		for _, kept := range subsets(set, shared) {
			for _, added := range outside {
				if v := index[kept|added]; u < v {
					edges = append(edges, graph.Edge{U: u, V: v, Weight: 1})
				}
			}
		}
	}
	g, err := graph.New(len(halves), edges)
	cos := 4*float64(shared)/float64(m) - 1
	return Embedded{g, count * (1 - cos) / 2, count * math.Acos(cos) / math.Pi}, err
}

// subsets lists the ways to keep that many of the bits of a set.
func subsets(set uint32, size int) []uint32 {
	switch {
	case size == 0:
		return []uint32{0}
	case size == bits.OnesCount32(set):
		return []uint32{set}
	}
	highest := uint32(1) << (bits.Len32(set) - 1)
	all := subsets(set^highest, size)
	for _, rest := range subsets(set^highest, size-1) {
		all = append(all, rest|highest)
	}
	return all
}
