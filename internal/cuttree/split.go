package cuttree

import (
	"errors"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/blocks"
)

// Blocks splits the edges at the cut vertices. It returns the vertices of each
// block, ascending. A block shares at most one with all the blocks before it.
func (p *Problem) Blocks() [][]int32 {
	all := blocks.Of(p.Graph)
	for _, block := range all {
		slices.Sort(block)
	}
	return all
}

var errPieces = errors.New("its pieces must list their vertices in ascending order, and hold every edge once")

// Split returns the subgraphs on sets of vertices, each with no constant. They
// must hold every edge once, so no cut weighs more than their best cuts together.
func (p *Problem) Split(pieces [][]int32) ([]*Problem, error) {
	parts, taken := make([]*Problem, len(pieces)), make(map[[2]int32]bool, p.NumEdges())
	place := make([]int, p.NumVertices()) // in the piece under way, from 1
	for k, piece := range pieces {
		// The edges of the busiest vertex are found from their other ends, since a
		// hub may lie in very many pieces.
		busiest := int32(-1)
		for i, v := range piece {
			if v < 0 || int(v) >= len(place) || i > 0 && v <= piece[i-1] {
				return nil, errPieces
			}
			if place[v] = i + 1; i == 0 || p.Degree(int(v)) > p.Degree(int(busiest)) {
				busiest = v
			}
		}
		var edges []graph.Edge
		for _, v := range piece {
			around, weights := p.Neighbors(int(v))
			for i := 0; v != busiest && i < len(around); i++ {
				if u := around[i]; place[u] > 0 && (v < u || u == busiest) {
					if taken[ends(u, v)] {
						return nil, errPieces
					}
					taken[ends(u, v)] = true
					edges = append(edges, graph.Edge{U: place[u] - 1, V: place[v] - 1, Weight: weights[i]})
				}
			}
		}
		for _, v := range piece {
			place[v] = 0
		}
		parts[k] = p.derive(len(piece), edges, 0)
	}
	if len(taken) != p.NumEdges() {
		return nil, errPieces
	}
	return parts, nil
}
