// Package sets finds large or heavy independent sets and cliques. Edge weights play no
// part, and a set is a list of its members.
package sets

import (
	"slices"

	"github.com/bramble-sdp/bramble/graph"
)

func neighbours(g *graph.Graph, v int32) []int32 {
	around, _ := g.Neighbors(int(v))
	return around
}

func adjacent(g *graph.Graph, u, v int32) bool {
	_, found := g.Weight(int(u), int(v))
	return found
}

// GreedyIndependent takes each vertex in order that has no neighbour taken.
func GreedyIndependent(g *graph.Graph, order []int32) (members []int32) {
	blocked := make([]bool, g.NumVertices())
	for _, v := range order {
		if !blocked[v] {
			members = append(members, v)
			for _, u := range neighbours(g, v) {
				blocked[u] = true
			}
		}
	}
	return members
}

// GreedyClique takes each vertex in order that is adjacent to all those taken.
func GreedyClique(g *graph.Graph, order []int32) []int32 {
	c := newClique(g)
	for _, v := range order {
		if c.missing(v) == 0 {
			c.add(v)
		}
	}
	return c.members
}

// clique is a clique that knows how many members each vertex is adjacent to.
type clique struct {
	g       *graph.Graph
	members []int32
	links   []int32
}

func newClique(g *graph.Graph) *clique {
	return &clique{g: g, links: make([]int32, g.NumVertices())}
}

// missing counts the members that v is not adjacent to, itself included.
func (c *clique) missing(v int32) int { return len(c.members) - int(c.links[v]) }

func (c *clique) add(v int32) {
	c.members = append(c.members, v)
	for _, u := range neighbours(c.g, v) {
		c.links[u]++
	}
}

func (c *clique) remove(v int32) {
	c.members = slices.DeleteFunc(c.members, func(u int32) bool { return u == v })
	for _, u := range neighbours(c.g, v) {
		c.links[u]--
	}
}
