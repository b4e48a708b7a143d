package relax

import (
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/proof"
)

// maxSimplicialDegree bounds the clique tests, and how often a hub is scanned.
const maxSimplicialDegree = 8

// cliqueCover is the exact reduction for theta. If the neighbours of v form a
// clique, then ϑ(G) = 1 + ϑ(G − v − its neighbours).
type cliqueCover struct {
	removed []bool
	cliques [][]int32 // disjoint; each starts with its v
	member  []int32   // of each removed vertex, its clique
}

func coverSimplicial(g *graph.Graph) cliqueCover {
	n := g.NumVertices()
	c := cliqueCover{removed: make([]bool, n), member: make([]int32, n)}
	degree, waiting := make([]int32, n), make([]bool, n)
	var queue []int32
	offer := func(v int32) {
		if degree[v] <= maxSimplicialDegree && !waiting[v] && !c.removed[v] {
			waiting[v], queue = true, append(queue, v)
		}
	}
	for v := range degree {
		degree[v] = int32(g.Degree(v))
		offer(int32(v))
	}
	arena := make([]int32, 0, n)
	for len(queue) > 0 {
		v := queue[len(queue)-1]
		if queue, waiting[v] = queue[:len(queue)-1], false; c.removed[v] {
			continue
		}
		clique := append(arena[len(arena):], v)
		around, _ := g.Neighbors(int(v))
		for _, other := range around {
			if !c.removed[other] {
				clique = append(clique, other)
			}
		}
		if !isClique(g, clique[1:]) {
			continue
		}
		arena = arena[:len(arena)+len(clique)]
		for _, u := range clique {
			c.removed[u], c.member[u] = true, int32(len(c.cliques))
		}
		c.cliques = append(c.cliques, clique)
		for _, u := range clique[1:] {
			around, _ := g.Neighbors(int(u))
			for _, other := range around {
				degree[other]--
				offer(other)
			}
		}
	}
	return c
}

func isClique(g *graph.Graph, vertices []int32) bool {
	for i, u := range vertices {
		for _, v := range vertices[:i] {
			if _, adjacent := g.Weight(int(u), int(v)); !adjacent {
				return false
			}
		}
	}
	return true
}

// decompose returns a decomposition of the kernel, and one of the graph less
// the edges that leave a clique, whose multipliers are zero. Both are nil if
// the search gives none.
func (c cliqueCover) decompose(s search, rest kernel) (inner, whole *treedec.Decomposition, err error) {
	if rest.whole() || s.set.Decomposition != nil {
		if whole, err = s.decompose(rest.graph); whole == nil || err != nil {
			return nil, nil, err
		}
		return rest.restrict(whole), whole, nil
	}
	g, err := rest.subgraph()
	if err != nil {
		return nil, nil, err
	}
	if inner, err = s.decompose(g); inner == nil || err != nil {
		return nil, nil, err
	}
	bags, parent := make([][]int32, inner.Len(), inner.Len()+len(c.cliques)), make([]int32, inner.Len())
	for k := range bags {
		bags[k], parent[k] = slices.Clone(inner.Bag(k)), int32(inner.Parent(k))
		for i, v := range bags[k] {
			bags[k][i] = rest.vertices[v]
		}
	}
	parent = append(parent, slices.Repeat([]int32{-1}, len(c.cliques))...)
	whole, err = treedec.New(len(rest.index), append(bags, c.cliques...), parent)
	return inner, whole, err
}

// multipliers extends those of the kernel to the graph. Each clique K adds to
// the slack the square (x_o − Σ_K x_v)².
func (c cliqueCover) multipliers(rest kernel, y []float64) proof.Multipliers {
	n := len(rest.index)
	m := proof.Multipliers{Vertex: slices.Repeat([]float64{1}, n+1), Edge: make([]float64, rest.graph.NumEdges())}
	m.Vertex[n] = float64(len(c.cliques))
	if len(y) > 0 {
		m.Vertex[n], y = m.Vertex[n]+y[0], y[1:]
	}
	for i, e := range rest.graph.Edges() {
		if rest.holds(e) {
			m.Edge[i], y = y[0]/2, y[1:]
		} else if c.removed[e.U] && c.removed[e.V] && c.member[e.U] == c.member[e.V] {
			m.Edge[i] = 1
		}
	}
	return m
}
