package sets

import (
	"context"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
)

// maxDominator is the largest degree at which a vertex is tested for dominating
// its neighbours, which takes up to the square of it.
const maxDominator = 16

// reduction is an induced subgraph whose largest independent sets, with the
// forced vertices, are largest in the whole graph.
type reduction struct {
	kernel       *graph.Graph
	weights      Weights // of the kernel
	kept, forced []int32
}

// reduce deletes every vertex u with a neighbour v all of whose other
// neighbours are adjacent to u, since v can replace u in any set unless it
// is lighter. A vertex that is left alone is forced. That settles leaves and simplicial vertices.
func reduce(ctx context.Context, g *graph.Graph, weights Weights) *reduction {
	n := g.NumVertices()
	r := &reduction{}
	alive, queued := slices.Repeat([]bool{true}, n), slices.Repeat([]bool{true}, n)
	queue, degree := where(alive), make([]int, n)
	for v := range degree {
		degree[v] = g.Degree(v)
	}
	var around []int32
	for ; len(queue) > 0 && ctx.Err() == nil; queue = queue[1:] {
		v := queue[0]
		if queued[v] = false; !alive[v] || degree[v] > maxDominator {
			continue
		}
		around = slices.DeleteFunc(append(around[:0], neighbours(g, v)...), func(u int32) bool { return !alive[u] })
		for _, u := range around {
			if degree[u] < degree[v] || weights.of(u) > weights.of(v) || slices.ContainsFunc(around, func(w int32) bool { return w != u && alive[w] && !adjacent(g, u, w) }) {
				continue
			}
			alive[u] = false
			for _, w := range neighbours(g, u) {
				if degree[w]--; alive[w] && !queued[w] {
					queued[w], queue = true, append(queue, w)
				}
			}
		}
		if degree[v] == 0 {
			alive[v], r.forced = false, append(r.forced, v)
		}
	}
	r.kept = where(alive)
	r.kernel, r.weights = induced(g, r.kept), weights.on(r.kept)
	return r
}

// lift turns a set of the kernel into one of the whole graph.
func (r *reduction) lift(members []int32) []int32 {
	return append(lifted(r.kept, members), r.forced...)
}

// lifted returns the originals of some vertices of the subgraph on kept.
func lifted(kept, vertices []int32) []int32 {
	originals := make([]int32, len(vertices))
	for i, v := range vertices {
		originals[i] = kept[v]
	}
	return originals
}

// restricted returns those of the vertices that lie in the subgraph on kept, by
// their numbers there. Kept ascends.
func restricted(kept, vertices []int32) []int32 {
	inside := []int32{}
	for _, v := range vertices {
		if i, found := slices.BinarySearch(kept, v); found {
			inside = append(inside, int32(i))
		}
	}
	return inside
}

// induced returns the subgraph on kept, which ascends.
func induced(g *graph.Graph, kept []int32) *graph.Graph {
	if len(kept) == g.NumVertices() {
		return g
	}
	var edges []graph.Edge
	for i, v := range kept {
		for _, j := range restricted(kept[:i], neighbours(g, v)) {
			edges = append(edges, graph.Edge{U: int(j), V: i, Weight: 1})
		}
	}
	subgraph, err := graph.New(len(kept), edges)
	if err != nil {
		panic(err) // a subgraph of a valid graph is valid
	}
	return subgraph
}
