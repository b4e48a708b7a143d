// Package blocks splits a graph at its cut vertices, after Hopcroft and Tarjan.
package blocks

import (
	"slices"

	"github.com/bramble-sdp/bramble/graph"
)

// Of returns the vertices of each block. Every edge lies in one. A block can share
// only its last vertex with the blocks before it.
func Of(g *graph.Graph) (blocks [][]int32) {
	n := g.NumVertices()
	depth, low, next := make([]int32, n), make([]int32, n), make([]int32, n) // a depth of 0 is unseen
	var path, open []int32
	for root := range int32(n) {
		if depth[root] > 0 {
			continue
		}
		depth[root], path = 1, append(path, root)
		for len(path) > 0 {
			v := path[len(path)-1]
			if around, _ := g.Neighbors(int(v)); int(next[v]) < len(around) {
				u := around[next[v]]
				if next[v]++; depth[u] == 0 {
					depth[u], low[u] = depth[v]+1, depth[v]
					path, open = append(path, u), append(open, u)
				}
				low[v] = min(low[v], depth[u])
				continue
			}
			if path = path[:len(path)-1]; len(path) == 0 {
				break
			}
			parent := path[len(path)-1]
			if low[parent] = min(low[parent], low[v]); low[v] >= depth[parent] {
				first := len(open) - 1
				for open[first] != v {
					first--
				}
				blocks, open = append(blocks, slices.Concat(open[first:], []int32{parent})), open[:first]
			}
		}
	}
	slices.Reverse(blocks)
	return blocks
}
