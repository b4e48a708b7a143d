package planes

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/bramble-sdp/bramble/internal/cuttree"
	"github.com/bramble-sdp/bramble/internal/dense"
)

// cliqueFinder looks for violated clique inequalities in a whole Gram matrix: for
// literals whose vectors add up to one that is shorter than 1. It tries every
// triangle, and grows larger cliques from those in play by local search.
type cliqueFinder struct {
	n      int
	gram   []float64
	random *rand.Rand

	found  []candidate
	cutoff float64   // the square under which a candidate is kept
	along  []float64 // the product of each vector with the clique's sum
}

type candidate struct {
	square   float64 // of the length of the sum
	size     int
	literals [largestClique]cuttree.Literal
}

const (
	largestClique = 7
	// A round adds so many triangles and larger cliques for each vertex, and makes so
	// many searches for the latter.
	trianglesPerVertex = 2.0
	cliquesPerVertex   = 5.0
	trialsPerVertex    = 6.0
	// violatedSquare is the squared length under which a sum is worth an inequality.
	violatedSquare = 0.98
)

func (f *cliqueFinder) row(v int) []float64 { return f.gram[v*f.n:][:f.n] }

func (f *cliqueFinder) separate(ctx context.Context, pool *pool) {
	var seeds []cuttree.Inequality
	for r, q := range pool.all {
		if r.multiplier > 0 && q.Clique {
			seeds = append(seeds, q)
		}
	}
	f.found, f.cutoff = f.found[:0], violatedSquare
	quota := int(trianglesPerVertex * float64(f.n))
	f.triangles(ctx, quota)
	f.flush(pool, quota)
	if len(seeds) == 0 {
		return
	}
	f.found, f.cutoff = f.found[:0], violatedSquare
	for range int(trialsPerVertex * float64(f.n)) {
		f.grow(seeds[f.random.IntN(len(seeds))].Literals)
	}
	f.flush(pool, int(cliquesPerVertex*float64(f.n)))
}

func (f *cliqueFinder) sort() {
	slices.SortFunc(f.found, func(a, b candidate) int { return cmp.Compare(a.square, b.square) })
}

// flush adds the most violated candidates that are new.
func (f *cliqueFinder) flush(pool *pool, quota int) {
	f.sort()
	for i := 0; i < len(f.found) && quota > 0; i++ {
		if c := &f.found[i]; pool.add(cuttree.Inequality{Clique: true, Literals: c.literals[:c.size]}, 0) {
			quota--
		}
	}
}

func (f *cliqueFinder) triangles(ctx context.Context, quota int) {
	for i := 0; i < f.n && ctx.Err() == nil; i++ {
		for j := i + 1; j < f.n; j++ {
			// The square is 3 + 2(±ij − |ik ± jk|).
			ij, limit := f.row(i)[j], (3-f.cutoff)/2
			a, b := f.row(i)[j+1:], f.row(j)[j+1:]
			b = b[:len(a)]
			same, opposite := (limit+ij)*(limit+ij), (limit-ij)*(limit-ij)
			for k, ik := range a {
				if sum := ik + b[k]; sum*sum > same {
					f.triangle(i, j, j+1+k, false, sum)
				}
				if sum := ik - b[k]; sum*sum > opposite {
					f.triangle(i, j, j+1+k, true, sum)
				}
			}
			if len(f.found) > 4*quota {
				f.sort()
				f.found, f.cutoff = f.found[:3*quota/2], f.found[3*quota/2].square
			}
		}
	}
}

func (f *cliqueFinder) triangle(i, j, k int, opposite bool, sum float64) {
	c := candidate{size: 3}
	c.literals[0], c.literals[1], c.literals[2] = cuttree.LiteralOf(i, false), cuttree.LiteralOf(j, opposite), cuttree.LiteralOf(k, sum > 0)
	c.square = 3 + 2*(signOf(c.literals[1])*f.row(i)[j]-math.Abs(sum))
	f.found = append(f.found, c)
}

func signOf(l cuttree.Literal) float64 {
	if l.Opposite() {
		return -1
	}
	return 1
}

// grow changes or extends a clique at random, and then swaps literals for as long
// as that shortens the sum.
func (f *cliqueFinder) grow(seed []cuttree.Literal) {
	var c candidate
	c.size = copy(c.literals[:], seed)
	stranger := cuttree.LiteralOf(f.random.IntN(f.n), f.random.IntN(2) == 0)
	if c.size+2 <= largestClique && (c.size == 3 || f.random.IntN(2) == 0) {
		c.literals[c.size], c.size = stranger, c.size+2
	} else {
		c.literals[f.random.IntN(c.size)] = stranger
		last := f.random.IntN(c.size)
		c.literals[last], c.literals[c.size-1] = c.literals[c.size-1], c.literals[last]
	}
	clear(f.along)
	for _, l := range c.literals[:c.size-1] {
		dense.Axpy(signOf(l), f.row(l.Vertex()), f.along)
	}
	// Each turn fills the place i, which is empty, and then empties the next.
	for i, unchanged, turns := c.size-1, 0, 0; ; {
		// A vertex of the clique would be drawn back in as its own opposite.
		var held [largestClique]float64
		for k, l := range c.literals[:c.size] {
			if k != i {
				held[k], f.along[l.Vertex()] = f.along[l.Vertex()], 0
			}
		}
		best := largest(f.along)
		pull := math.Abs(f.along[best])
		for k, l := range slices.Backward(c.literals[:c.size]) {
			if k != i {
				f.along[l.Vertex()] = held[k]
			}
		}
		old := c.literals[i]
		if unchanged++; old == 0 || pull > 1e-9-signOf(old)*f.along[old.Vertex()] {
			c.literals[i], unchanged = cuttree.LiteralOf(best, f.along[best] > 0), 1
		}
		dense.Axpy(signOf(c.literals[i]), f.row(c.literals[i].Vertex()), f.along)
		if turns++; unchanged >= c.size || turns > 4*c.size {
			break
		}
		i = (i + 1) % c.size
		dense.Axpy(-signOf(c.literals[i]), f.row(c.literals[i].Vertex()), f.along)
	}
	for _, l := range c.literals[:c.size] {
		c.square += signOf(l) * f.along[l.Vertex()]
	}
	if c.square < f.cutoff {
		c.size = len(cancel(c.literals[:c.size]))
		f.found = append(f.found, c)
	}
}

// largest returns the place of the largest size, or of one very near it. It packs
// each place into the last bits of its number, so that the loop has no branch.
func largest(x []float64) int {
	const placeBits = 16
	var best uint64
	for i := range x {
		best = max(best, math.Float64bits(x[i])<<1&^(1<<placeBits-1)|uint64(i))
	}
	return int(best & (1<<placeBits - 1))
}

// cancel drops pairs of opposite literals, in place.
func cancel(literals []cuttree.Literal) []cuttree.Literal {
	kept := literals[:0]
	for _, l := range literals {
		if i := slices.Index(kept, -l); i >= 0 {
			kept = slices.Delete(kept, i, i+1)
		} else {
			kept = append(kept, l)
		}
	}
	return kept
}
