package proof

import (
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/parity"
)

// In a cut into three parts or more, a heavy positive edge cannot be contracted.
// But it keeps its inequality tight at any weight that outdoes the light edges
// around it. So it is solved at such a weight, its cap, and the rest is counted as
// cut. That gives a bound whatever the cap is.

// capRatio is how many times the light edges at its ends a capped edge weighs.
const capRatio = 8

// capped returns p with its heavy positive edges capped, or p itself if it has none.
func (p Cut) capped(heavy, typical float64) Cut {
	if p.K == 2 {
		return p
	}
	tied, light := parity.New(p.Graph.NumVertices()), make([]float64, p.Graph.NumVertices())
	for _, e := range p.Graph.Edges() {
		if e.Weight <= -heavy {
			tied.Join(int32(e.U), int32(e.V), false)
		}
	}
	ends := func(e graph.Edge) (u, v int32) {
		u, _ = tied.Find(int32(e.U))
		v, _ = tied.Find(int32(e.V))
		return u, v
	}
	for _, e := range p.Graph.Edges() {
		if u, v := ends(e); u != v && e.Weight < heavy {
			light[u] += math.Abs(e.Weight)
			light[v] += math.Abs(e.Weight)
		}
	}
	edges, changed := slices.Clone(p.Graph.Edges()), false
	for i, e := range edges {
		u, v := ends(e)
		if limit := capRatio * (light[u] + light[v] + typical); u != v && e.Weight >= max(heavy, capRatio*limit) {
			edges[i].Weight, changed = limit, true
		}
	}
	if changed {
		p.Graph, _ = graph.New(p.Graph.NumVertices(), edges) // they are edges of a graph
	}
	return p
}

// uncap makes multipliers for the capped graph serve the given one. The weight
// above each cap goes to the edge's multiplier, which leaves the slack as it was.
func (t *Ties) uncap(y []sum, edge []float64) {
	const room = 64 * roundoff // for the roundings in the entry and on the diagonal
	for i, e := range t.given.Edges() {
		if limit := t.whole.Graph.Edges()[i].Weight; limit != e.Weight {
			above := t.whole.Coupling(e.Weight) - t.whole.Coupling(limit)
			edge[i] += 2 * above
			for _, v := range [...]int{e.U, e.V} {
				y[v].add(above)
				y[v].add(room * above)
			}
		}
	}
}
