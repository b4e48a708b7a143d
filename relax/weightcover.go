package relax

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/graph"
)

// weightCover is the exact reduction for weighted theta. If the neighbours of v form
// a clique, then ϑ is w_v more than it is with w_v taken off the weight of v and of each
// neighbour. A vertex that has no weight left is removed.
type weightCover struct {
	removed []bool
	left    []float64 // of each weight
	cliques []sharedClique
	settled float64 // the sum of their shares
}

// sharedClique has the share of weight that its first member took off all.
type sharedClique struct {
	members []int32
	share   float64
}

// coverWeights removes the vertices of weight zero and, if asked, all that it can.
func coverWeights(g *graph.Graph, weights []float64, simplicial bool) weightCover {
	n := g.NumVertices()
	c := weightCover{removed: make([]bool, n), left: slices.Clone(weights)}
	degree, waiting := make([]int32, n), make([]bool, n)
	var queue []int32
	offer := func(v int32) {
		if simplicial && degree[v] <= maxSimplicialDegree && !waiting[v] && !c.removed[v] {
			waiting[v], queue = true, append(queue, v)
		}
	}
	take := func(v int32, share float64) {
		if c.left[v] = max(c.left[v]-share, 0); c.left[v] > 0 {
			return
		}
		c.removed[v] = true
		around, _ := g.Neighbors(int(v))
		for _, other := range around {
			degree[other]--
			offer(other)
		}
	}
	for v := range degree {
		degree[v] = int32(g.Degree(v))
	}
	for v := range int32(n) {
		take(v, 0)
		offer(v)
	}
	for len(queue) > 0 {
		v := queue[len(queue)-1]
		if queue, waiting[v] = queue[:len(queue)-1], false; c.removed[v] {
			continue
		}
		around, _ := g.Neighbors(int(v))
		clique := sharedClique{[]int32{v}, c.left[v]}
		for _, other := range around {
			if !c.removed[other] {
				clique.members = append(clique.members, other)
			}
		}
		if !isClique(g, clique.members[1:]) {
			continue
		}
		c.cliques, c.settled = append(c.cliques, clique), c.settled+clique.share
		for _, u := range clique.members {
			take(u, clique.share)
		}
	}
	return c
}

func pairOf(u, v int) [2]int32 { return [2]int32{int32(min(u, v)), int32(max(u, v))} }

// edges returns what the cliques add to the slack on the edges. Each adds its share of
// the square (x_o − Σ a_v·x_v)², where a_v ≤ 1 brings the shares at v down to its weight.
func (c weightCover) edges(weights []float64) map[[2]int32]float64 {
	covered := make([]float64, len(weights))
	for _, clique := range c.cliques {
		for _, v := range clique.members {
			covered[v] += clique.share
		}
	}
	a := func(v int32) float64 { return min(weights[v]/covered[v], 1) }
	entries := map[[2]int32]float64{}
	for _, clique := range c.cliques {
		for i, u := range clique.members {
			for _, v := range clique.members[:i] {
				entries[pairOf(int(u), int(v))] += clique.share * a(u) * a(v)
			}
		}
	}
	return entries
}

// fill gives the first member of each clique what the others leave of the apex.
func (c weightCover) fill(vectors *mat.Dense, apex []float64) {
	for _, clique := range slices.Backward(c.cliques) {
		row := vectors.RawRowView(int(clique.members[0]))
		copy(row, apex)
		for _, v := range clique.members[1:] {
			floats.Sub(row, vectors.RawRowView(int(v)))
		}
	}
}
