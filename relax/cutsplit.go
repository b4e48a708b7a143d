package relax

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/blocks"
	"github.com/bramble-sdp/bramble/internal/dense"
)

const (
	// Blocks are gathered into at most mostParts parts, of at least leastPart edges.
	mostParts, leastPart = 16, 2000

	// A block with more than dominantShare of the edges takes most of the time anyway.
	dominantShare = 2.0 / 3
)

// split is a graph taken apart at its cut vertices. The vectors of a block can be
// turned as a whole, so a cut relaxation is the sum of those of its blocks.
type split struct {
	blocks [][]int32
	places []place // of each block
	parts  []*part // the largest first
}

// place is where the vertices of a block start in a part.
type place struct {
	part  *part
	first int
}

// part is some blocks side by side, each with its own copy of a cut vertex.
type part struct {
	vertex  []int32 // in the whole graph, of each of its own
	edges   []graph.Edge
	sources []int32 // of the edges, in the whole graph
	share   float64 // of the edges that are not bridges, which cost nothing
}

func (p *part) positiveWeight() (sum float64) {
	for _, e := range p.edges {
		sum += max(e.Weight, 0)
	}
	return sum
}

// findSplit returns nil unless there are several parts, and none dominates.
func findSplit(g *graph.Graph) *split {
	if g.NumEdges() < 2*leastPart {
		return nil
	}
	s := &split{blocks: blocks.Of(g)}
	type seat struct{ block, index int32 }
	seats := make([]seat, g.NumVertices()) // in the block in which a vertex is not the last
	for b, block := range s.blocks {
		for i, v := range block[:len(block)-1] {
			seats[v] = seat{int32(b), int32(i)}
		}
	}
	blockOf := func(e graph.Edge) int32 { return max(seats[e.U].block, seats[e.V].block) }
	sizes := make([]int, len(s.blocks))
	for _, e := range g.Edges() {
		sizes[blockOf(e)]++
	}
	if !s.gather(sizes) {
		return nil
	}
	for i, e := range g.Edges() {
		b := blockOf(e)
		block, at := s.blocks[b], s.places[b]
		local := func(v int) int {
			if last := len(block) - 1; int(block[last]) == v {
				return at.first + last
			}
			return at.first + int(seats[v].index)
		}
		at.part.edges = append(at.part.edges, graph.Edge{U: local(e.U), V: local(e.V), Weight: e.Weight})
		at.part.sources = append(at.part.sources, int32(i))
	}
	return s
}

// gather deals blocks with so many edges to parts, like sizes together, and reports
// whether that is worth while.
func (s *split) gather(sizes []int) bool {
	total, order := 0, make([]int32, len(sizes))
	for b, size := range sizes {
		if order[b] = int32(b); size == 1 {
			sizes[b] = 0
		}
		total += sizes[b]
	}
	if float64(slices.Max(sizes)) > dominantShare*float64(total) {
		return false
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(sizes[b], sizes[a]) })
	s.places = make([]place, len(sizes))
	least, left, filled := max(total/mostParts, leastPart), total, 0
	for _, b := range order {
		if len(s.parts) == 0 || filled >= least && left >= least {
			s.parts, filled = append(s.parts, &part{}), 0
		}
		p := s.parts[len(s.parts)-1]
		s.places[b] = place{p, len(p.vertex)}
		p.vertex, p.share = append(p.vertex, s.blocks[b]...), p.share+float64(sizes[b])/float64(max(total, 1))
		filled, left = filled+sizes[b], left-sizes[b]
	}
	return len(s.parts) > 1
}

// join gives each of n vertices a vector from those of the parts. It reflects each
// block so that its cut vertex lands where an earlier block has put it.
func (s *split) join(n int, vectors func(*part) *mat.Dense) *mat.Dense {
	rank := 0
	for _, p := range s.parts {
		rank = max(rank, vectors(p).RawMatrix().Cols)
	}
	u := mat.NewDense(n, rank, nil)
	for v := range n {
		u.Set(v, 0, 1)
	}
	normal := make([]float64, rank)
	for b, block := range s.blocks {
		own, first, last := vectors(s.places[b].part), s.places[b].first, len(block)-1
		target := u.RawRowView(int(block[last]))
		clear(normal[copy(normal, own.RawRowView(first+last)):])
		// The mirror takes the cut vertex to whichever of ±target is further away.
		sign := 1.0
		if dense.Dot(normal, target) > 0 {
			sign = -1
		}
		dense.Axpy(-sign, target, normal)
		normalise(normal)
		for i, v := range block[:last] {
			row := u.RawRowView(int(v))
			clear(row)
			dense.Axpy(sign, own.RawRowView(first+i), row)
			dense.Axpy(-2*dense.Dot(normal, row), normal, row)
			normalise(row)
		}
	}
	return u
}
