package relax

import (
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
)

// kernel is the induced subgraph that exact reductions leave.
type kernel struct {
	graph    *graph.Graph
	vertices []int32 // ascending
	index    []int32 // of each vertex of the graph in vertices, or -1
}

func newKernel(g *graph.Graph, removed []bool) kernel {
	k := kernel{graph: g, index: make([]int32, g.NumVertices())}
	for v := range k.index {
		if k.index[v] = -1; removed == nil || !removed[v] {
			k.index[v] = int32(len(k.vertices))
			k.vertices = append(k.vertices, int32(v))
		}
	}
	return k
}

func (k kernel) whole() bool { return len(k.vertices) == len(k.index) }

func (k kernel) holds(e graph.Edge) bool { return k.index[e.U] >= 0 && k.index[e.V] >= 0 }

// edges yields the kernel's edges in its own numbering, each with its index in
// the graph.
func (k kernel) edges(yield func(int, graph.Edge) bool) {
	for i, e := range k.graph.Edges() {
		if k.holds(e) && !yield(i, graph.Edge{U: int(k.index[e.U]), V: int(k.index[e.V]), Weight: e.Weight}) {
			return
		}
	}
}

func (k kernel) numEdges() int {
	count := 0
	for range k.edges {
		count++
	}
	return count
}

// subgraph returns the kernel as a graph.
func (k kernel) subgraph() (*graph.Graph, error) {
	edges := make([]graph.Edge, 0, k.numEdges())
	for _, e := range k.edges {
		edges = append(edges, e)
	}
	return graph.New(len(k.vertices), edges)
}

func (k kernel) restrict(d *treedec.Decomposition) *treedec.Decomposition {
	if k.whole() {
		return d
	}
	return d.Restrict(k.vertices)
}
