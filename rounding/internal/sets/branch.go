package sets

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/rounding/internal/cuts"
)

const (
	// maxBranchWork ends a search that has no other limit, after some seconds.
	// Its size cannot be forecast, and may be astronomical.
	maxBranchWork = 1 << 34
	// shortBranchWork is a search of a few milliseconds.
	shortBranchWork = 1 << 21
	// vertexWork is what handling one vertex costs besides its words, in the
	// additions that limits count.
	vertexWork = 12
)

// brancher finds cliques among the later neighbours of one vertex at a time. It
// bounds them by a greedy colouring on bit sets, as Tomita and San Segundo do.
type brancher struct {
	ctx  context.Context
	work float64 // what is left
	w    Weights

	best, current  []int32
	record, weight int64 // of those two

	left     []int64 // of each weight in the neighbourhood, while colouring
	class    []int32
	vertices []int32 // the neighbourhood
	number   []int32 // one more than the index in vertices, or 0
	words    int
	rows     []uint64 // the adjacency matrix of the neighbourhood
	levels   []level
}

// level is the scratch space of one depth of the search.
type level struct {
	candidates, uncoloured, open []uint64
	branches                     []branch
}

// branch is a vertex with the number of its colour, or the weight of the colours up to that.
type branch struct {
	vertex int32
	colour int64
}

// branchAndBound returns the largest clique it finds, which is known if there is
// no larger, and whether it finished within the limits.
func branchAndBound(ctx context.Context, p *peeling, w Weights, known []int32, limits cuts.Limits) (members []int32, done bool) {
	b := &brancher{ctx: ctx, work: min(limits.Work, maxBranchWork), w: w, best: known, record: w.sum(known), number: make([]int32, len(p.order))}
	for _, v := range slices.Backward(p.hopefuls(w.fewest(known))) {
		later := p.later(v)
		if w.of(v)+w.sum(later) <= b.record {
			continue
		}
		// Colouring the core first needs fewer colours.
		slices.SortFunc(later, func(u, w int32) int { return int(p.rank[w] - p.rank[u]) })
		if size := float64(len(later)); size*size/8 > limits.Bytes {
			return b.best, false
		}
		b.load(p.g, later)
		b.current, b.weight = append(b.current[:0], v), w.of(v)
		if !b.expand(0) {
			return b.best, false
		}
	}
	return b.best, true
}

// load makes the given vertices the neighbourhood, and all of them candidates.
func (b *brancher) load(g *graph.Graph, vertices []int32) {
	b.vertices, b.words = vertices, (len(vertices)+63)/64
	b.rows = zeroed(b.rows, len(vertices)*b.words)
	b.levels = append(b.levels, make([]level, max(0, len(vertices)+2-len(b.levels)))...)
	b.levels[0].candidates = zeroed(b.levels[0].candidates, b.words)
	for i, v := range vertices {
		b.number[v] = int32(i + 1)
		b.levels[0].candidates[i/64] |= 1 << (i % 64)
	}
	for i, v := range vertices {
		// A hub is searched for each vertex, rather than read through.
		const searchSteps = 16
		row, around := b.row(int32(i)), neighbours(g, v)
		if len(around) > searchSteps*len(vertices) {
			around = slices.DeleteFunc(slices.Clone(vertices), func(u int32) bool { return !adjacent(g, u, v) })
		}
		for _, u := range around {
			if j := b.number[u] - 1; j >= 0 {
				row[j/64] |= 1 << (j % 64)
			}
		}
		b.work -= float64(vertexWork + len(around))
	}
	for _, v := range vertices {
		b.number[v] = 0
	}
}

func zeroed(words []uint64, n int) []uint64 { return append(words[:0], make([]uint64, n)...) }

func (b *brancher) row(i int32) []uint64 { return b.rows[int(i)*b.words:][:b.words] }

// expand tries every way to extend the current clique by the candidates at the
// given depth. It returns false if it had to give up.
func (b *brancher) expand(depth int) bool {
	if b.weight > b.record {
		b.best, b.record = slices.Clone(b.current), b.weight
	}
	if b.work < 0 || b.ctx.Err() != nil {
		return false
	}
	here, next := &b.levels[depth], &b.levels[depth+1]
	if b.w == nil {
		b.colour(here)
	} else {
		b.cover(here)
	}
	for _, branch := range slices.Backward(here.branches) {
		if b.weight+branch.colour <= b.record {
			break
		}
		next.candidates = append(next.candidates[:0], here.candidates...)
		for w, word := range b.row(branch.vertex) {
			next.candidates[w] &= word
		}
		v := b.vertices[branch.vertex]
		b.current, b.weight = append(b.current, v), b.weight+b.w.of(v)
		if !b.expand(depth + 1) {
			return false
		}
		b.current, b.weight = b.current[:len(b.current)-1], b.weight-b.w.of(v)
		here.candidates[branch.vertex/64] &^= 1 << (branch.vertex % 64)
	}
	return true
}

// colour lists the candidates by rising colour. A clique among those up to some
// vertex is no larger than that vertex's colour.
func (b *brancher) colour(l *level) {
	l.branches = l.branches[:0]
	l.uncoloured = append(l.uncoloured[:0], l.candidates...)
	for colour, listed := int64(1), -1; listed < len(l.branches); colour++ {
		listed = len(l.branches)
		l.open = append(l.open[:0], l.uncoloured...)
		for w := range l.open {
			for l.open[w] != 0 {
				bit := l.open[w] & -l.open[w]
				v := int32(64*w + bits.TrailingZeros64(bit))
				l.uncoloured[w] &^= bit
				l.open[w] &^= bit
				for i, word := range b.row(v)[w:] {
					l.open[w+i] &^= word
				}
				l.branches = append(l.branches, branch{v, colour})
			}
		}
	}
	b.work -= float64((len(l.branches) + 1) * (vertexWork + b.words))
}

// cover is colour with weights. Each colour takes the least weight that is left among
// its vertices off all of them, and a vertex is listed once it has none left (Babel, 1994).
func (b *brancher) cover(l *level) {
	l.branches, b.left = l.branches[:0], b.left[:0]
	l.uncoloured = append(l.uncoloured[:0], l.candidates...)
	for _, v := range b.vertices {
		b.left = append(b.left, b.w[v])
	}
	for total := int64(0); ; {
		share := int64(math.MaxInt64)
		l.open, b.class = append(l.open[:0], l.uncoloured...), b.class[:0]
		for w := range l.open {
			for l.open[w] != 0 {
				v := int32(64*w + bits.TrailingZeros64(l.open[w]))
				l.open[w] &= l.open[w] - 1
				for i, word := range b.row(v)[w:] {
					l.open[w+i] &^= word
				}
				b.class, share = append(b.class, v), min(share, b.left[v])
			}
		}
		if b.work -= float64((len(b.class) + 1) * (vertexWork + b.words)); len(b.class) == 0 {
			return
		}
		total += share
		for _, v := range b.class {
			if b.left[v] -= share; b.left[v] == 0 {
				l.uncoloured[v/64] &^= 1 << (v % 64)
				l.branches = append(l.branches, branch{v, total})
			}
		}
	}
}
