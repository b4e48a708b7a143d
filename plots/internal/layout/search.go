package layout

import (
	"math"

	"github.com/bramble-sdp/bramble/graph"
)

// search runs many breadth-first searches on one graph without clearing its arrays.
type search struct {
	g     *graph.Graph
	round int32
	seen  []int32 // the last round that reached each vertex
	depth []int32 // valid for the vertices of the last round
	queue []int32
}

func newSearch(g *graph.Graph) *search {
	return &search{g: g, seen: make([]int32, g.NumVertices()), depth: make([]int32, g.NumVertices())}
}

// nearest returns source and then up to limit-1 vertices by their distance
// from it. The slice is valid until the next call.
func (s *search) nearest(source int32, limit int) []int32 {
	s.round++
	s.seen[source], s.depth[source] = s.round, 0
	s.queue = append(s.queue[:0], source)
	for head := 0; head < len(s.queue); head++ {
		v := s.queue[head]
		around, _ := s.g.Neighbors(int(v))
		for i := range around {
			// Starting at a different neighbour for each source spreads the
			// leaves of a hub over all of their siblings.
			u := around[(i+int(source))%len(around)]
			if len(s.queue) >= limit {
				return s.queue
			}
			if s.seen[u] != s.round {
				s.seen[u], s.depth[u] = s.round, s.depth[v]+1
				s.queue = append(s.queue, u)
			}
		}
	}
	return s.queue
}

// components lists the vertices of each component, in the order of a search.
func (s *search) components() [][]int32 {
	var components [][]int32
	before := s.round
	for v := range s.seen {
		if s.seen[v] <= before {
			components = append(components, append([]int32(nil), s.nearest(int32(v), math.MaxInt)...))
		}
	}
	return components
}

// Piece returns up to limit vertices that hang together, as a sample of a graph
// too large to draw. It grows from the seeds and a vertex of the highest degree,
// and takes only a few neighbours of each vertex in turn, so that no hub fills
// it alone. When a component runs out, it goes on with the next vertex.
func Piece(g *graph.Graph, seeds []int, limit int) []int32 {
	const perTurn = 3
	type turn struct{ vertex, done int32 }
	n, start := g.NumVertices(), 0
	for v := range n {
		if g.Degree(v) > g.Degree(start) {
			start = v
		}
	}
	taken := make([]bool, n)
	var piece []int32
	var queue []turn
	take := func(v int32) {
		if !taken[v] && len(piece) < limit {
			taken[v] = true
			piece, queue = append(piece, v), append(queue, turn{vertex: v})
		}
	}
	for _, v := range seeds {
		take(int32(v))
	}
	for offset := 0; offset < n && len(piece) < limit; offset++ {
		for take(int32((start + offset) % n)); len(queue) > 0 && len(piece) < limit; queue = queue[1:] {
			t := queue[0]
			around, _ := g.Neighbors(int(t.vertex))
			for before := len(piece); int(t.done) < len(around) && len(piece) < before+perTurn; t.done++ {
				// The lowest numbers are often the hubs, and not typical.
				take(around[(int(t.done)+len(around)*2/3)%len(around)])
			}
			if int(t.done) < len(around) {
				queue = append(queue, t)
			}
		}
	}
	return piece
}
