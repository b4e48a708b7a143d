package experiment

import (
	"cmp"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
)

// coverPasses is enough for the count to settle on small graphs.
const coverPasses = 20

// cliqueCover splits the vertices into few cliques, whose number is at least ϑ.
// Each pass puts every vertex into the first clique that it fits. The next pass
// takes the vertices clique by clique, which can never need more of them.
func cliqueCover(g *graph.Graph) [][]int {
	cover := make([][]int, g.NumVertices())
	for v := range cover {
		cover[v] = []int{v}
	}
	slices.SortStableFunc(cover, func(a, b []int) int { return cmp.Compare(g.Degree(a[0]), g.Degree(b[0])) })
	for pass := range coverPasses {
		cover = firstFit(g, slices.Concat(cover...))
		slices.Reverse(cover)
		if pass%2 == 1 {
			slices.SortStableFunc(cover, func(a, b []int) int { return cmp.Compare(len(a), len(b)) })
		}
	}
	return cover
}

func firstFit(g *graph.Graph, order []int) [][]int {
	var cover [][]int
	cliqueOf := slices.Repeat([]int{-1}, len(order))
	adjacent := make([]int, len(order)) // how many members of each clique the vertex is joined to
	for _, v := range order {
		around, _ := g.Neighbors(v)
		first := len(cover)
		for _, u := range around {
			if c := cliqueOf[u]; c >= 0 {
				if adjacent[c]++; adjacent[c] == len(cover[c]) {
					first = min(first, c)
				}
			}
		}
		for _, u := range around {
			if c := cliqueOf[u]; c >= 0 {
				adjacent[c] = 0
			}
		}
		if first == len(cover) {
			cover = append(cover, nil)
		}
		cover[first], cliqueOf[v] = append(cover[first], v), first
	}
	return cover
}
