package planes

import (
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/kernel"
)

// adjacency lists the edges at each vertex by their numbers.
type adjacency struct {
	start []int32
	arcs  []kernel.Arc
}

// newAdjacency needs sorted edges, and then the arcs of a vertex ascend.
func newAdjacency(g *graph.Graph) *adjacency {
	a := &adjacency{start: make([]int32, g.NumVertices()+1), arcs: make([]kernel.Arc, 2*g.NumEdges())}
	for v := range g.NumVertices() {
		a.start[v+1] = a.start[v] + int32(g.Degree(v))
	}
	next := slices.Clone(a.start)
	for i, e := range g.Edges() {
		a.arcs[next[e.U]], a.arcs[next[e.V]] = kernel.Arc{Row: int32(e.V), Entry: int32(i)}, kernel.Arc{Row: int32(e.U), Entry: int32(i)}
		next[e.U]++
		next[e.V]++
	}
	return a
}

func (a *adjacency) around(v int32) []kernel.Arc { return a.arcs[a.start[v]:a.start[v+1]] }

// entry returns the number of an edge, or −1 if there is none.
func (a *adjacency) entry(u, v int) int32 {
	around := a.around(int32(u))
	if i, found := slices.BinarySearchFunc(around, int32(v), func(arc kernel.Arc, v int32) int { return int(arc.Row - v) }); found {
		return around[i].Entry
	}
	return -1
}
