package sets

import (
	"math"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/rounding/internal/cuts"
)

// asCut states the independent set problem as MaxCut. An added last vertex, the
// apex, has an edge of weight 1 - deg v to every v, and the members are the
// vertices parted from it. A cut then weighs the number of members less twice
// the edges among them, so every local optimum is a maximal independent set.
//
// With weights, an edge among the members costs as much as its lighter end, and a cut
// weighs twice what the members do after that.
func asCut(g *graph.Graph, w Weights) *cuts.Instance {
	apex := int32(g.NumVertices())
	edges := make([]cuts.Edge, 0, g.NumEdges()+g.NumVertices())
	penalties := make([]int64, apex)
	for _, e := range g.Edges() {
		penalty := min(w.of(int32(e.U)), w.of(int32(e.V)))
		edges = append(edges, cuts.Edge{U: int32(e.U), V: int32(e.V), Weight: penalty})
		penalties[e.U] += penalty
		penalties[e.V] += penalty
	}
	for v := range apex {
		gain := int64(1)
		if w != nil {
			gain = 2 * w[v]
		}
		edges = append(edges, cuts.Edge{U: v, V: apex, Weight: gain - penalties[v]})
	}
	return cuts.New(g.NumVertices()+1, 2, edges)
}

func toParts(g *graph.Graph, members []int32) []int32 {
	parts := make([]int32, g.NumVertices()+1)
	for _, v := range members {
		parts[v] = 1
	}
	return parts
}

// fromParts returns the members of a cut, less any that would break their
// independence. Dropping those leaves at least as much as the cut stands for.
func fromParts(g *graph.Graph, w Weights, parts []int32) []int32 {
	var parted []int32
	for v, part := range parts {
		if part != parts[g.NumVertices()] {
			parted = append(parted, int32(v))
		}
	}
	return GreedyIndependent(g, w.heaviestFirst(parted))
}

// The inverse temperatures of the gas, in members. They run from where it
// still flows to where a member all but never leaves without a successor.
const hotGas, coldGas = 2.5, 8.0

// gas anneals among independent sets alone. An outsider enters by evicting its
// neighbours, which costs nothing if there is just one. The cut's own moves
// would have to climb a barrier for that swap.
type gas struct{ *independent }

func (s gas) Load(parts []int32) {
	clear(s.member)
	clear(s.blockers)
	for _, v := range fromParts(s.g, nil, parts) {
		s.add(v)
	}
}

func (s gas) Store(parts []int32) { copy(parts, toParts(s.g, where(s.member))) }

func (s gas) Sweep(progress float64, noise []float32) {
	coldness := float32(hotGas + (coldGas-hotGas)*progress)
	for v, blockers := range s.blockers {
		// A free swap is made only half the time, or a sweep would push every
		// vacancy the same way.
		const median = math.Ln2
		if float32(blockers-1)*coldness+median >= noise[v] || s.member[v] {
			continue
		}
		for _, u := range neighbours(s.g, int32(v)) {
			if s.member[u] {
				s.remove(u)
			}
		}
		s.add(int32(v))
	}
}

func heuristic(g *graph.Graph, w Weights, seed uint64) cuts.Heuristic {
	return cuts.Heuristic{Instance: asCut(g, w), Seed: seed, NewWalker: func() cuts.Walker {
		if w != nil {
			return newHeavyGas(g, w)
		}
		return gas{newIndependent(g)}
	}}
}
