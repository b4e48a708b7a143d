package proof

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/parity"
)

// stiffBits is the binary logarithm of how much larger the entries that hold a
// group of rows together must be than all that pulls on it.
const stiffBits = 6

// basis is a change of variables: x_i = z_i + sign_i·x_leader(i) for a row that
// has a leader, which comes later in the order, and x_i = z_i for the others.
//
// A heavy edge puts a·(x_i ± x_j)² in the slack's quadratic form, and a rounding
// error of a would swamp the rest. Once i follows j that term is a·z_i², and the
// row of j is that of the two vertices contracted. No change of variables alters
// whether a matrix is PSD, so the choice bears only on what floating point can show.
type basis struct {
	leader  []int32 // or -1
	flipped []bool
}

// group is a connected set of rows, grown from the largest entries down.
type group struct {
	free    []int32 // its rows that have no leader yet
	weakest int     // the exponent of the last entry that joined it
	strain  int     // that of the largest entry between free rows that opposes their signs
}

const noStrain = big.MinExp

// stiffBasis lets each group whose links stand far above all its other entries
// follow its last row. Groups nest. It returns nil if there is none.
func (s *exactMatrix) stiffBasis() *basis {
	n := len(s.diagonal)
	type link struct {
		exponent int
		i, j     int32
		opposite bool
	}
	links := make([]link, len(s.entries))
	for e, entry := range s.entries {
		links[e] = link{entry.value.MantExp(nil), entry.i, entry.j, entry.value.Sign() > 0}
	}
	slices.SortFunc(links, func(a, b link) int {
		return cmp.Or(cmp.Compare(b.exponent, a.exponent), cmp.Compare(a.i, b.i), cmp.Compare(a.j, b.j))
	})
	b, found := &basis{leader: slices.Repeat([]int32{-1}, n), flipped: make([]bool, n)}, false
	sides, groups := parity.New(n), make([]group, n)
	for i := range groups {
		groups[i] = group{free: []int32{int32(i)}, strain: noStrain}
	}
	tie := func(g *group, pull int) {
		if len(g.free) < 2 || g.weakest < max(pull, g.strain)+stiffBits {
			return
		}
		last := slices.Max(g.free)
		_, side := sides.Find(last)
		for _, i := range g.free {
			if _, own := sides.Find(i); i != last {
				b.leader[i], b.flipped[i] = last, own != side
			}
		}
		g.free, g.strain, found = append(g.free[:0], last), noStrain, true
	}
	for _, l := range links {
		first, firstSide := sides.Find(l.i)
		second, secondSide := sides.Find(l.j)
		if first == second {
			if g := &groups[first]; firstSide != secondSide != l.opposite {
				g.strain = max(g.strain, l.exponent)
			}
			continue
		}
		small, large := &groups[first], &groups[second]
		tie(small, l.exponent)
		tie(large, l.exponent)
		if len(small.free) > len(large.free) {
			small, large = large, small
		}
		merged := group{free: append(large.free, small.free...), weakest: l.exponent, strain: max(small.strain, large.strain)}
		*small, *large = group{}, group{}
		groups[sides.Join(l.i, l.j, l.opposite)] = merged
	}
	for i := range groups {
		tie(&groups[i], noStrain)
	}
	if !found {
		return nil
	}
	return b
}

// terms yields the z that x_i is the sum of, each with whether its sign is minus.
func (b *basis) terms(i int32) func(yield func(int32, bool) bool) {
	return func(yield func(int32, bool) bool) {
		for z, minus := i, false; z >= 0 && yield(z, minus); {
			z, minus = b.leader[z], minus != b.flipped[z]
		}
	}
}

// rebased returns the matrix of the same quadratic form in the variables z.
func (s *exactMatrix) rebased(ctx context.Context, b *basis, maxMemory int64) (*exactMatrix, error) {
	r := &exactMatrix{diagonal: make([]*big.Float, len(s.diagonal))}
	for i := range r.diagonal {
		r.diagonal[i] = dyadic(0)
	}
	place := make(map[[2]int32]int, len(s.entries))
	at := func(i, j int32) *big.Float {
		if i == j {
			return r.diagonal[i]
		}
		pair := [2]int32{min(i, j), max(i, j)}
		e, ok := place[pair]
		if !ok {
			e, place[pair] = len(r.entries), len(r.entries)
			r.entries = append(r.entries, exactEntry{i: pair[0], j: pair[1], value: dyadic(0)})
		}
		return r.entries[e].value
	}
	// spread adds x·(the terms of i)(the terms of j)ᵀ to the upper triangle.
	spread := func(i, j int32, x *big.Float) error {
		for p, pMinus := range b.terms(i) {
			for q, qMinus := range b.terms(j) {
				if p > q {
					continue
				}
				if sum := at(p, q); pMinus == qMinus {
					sum.Add(sum, x)
				} else {
					sum.Sub(sum, x)
				}
			}
		}
		return cmp.Or(ctx.Err(), memory.Check(s.bytes()+r.bytes(), maxMemory))
	}
	for i, d := range s.diagonal {
		if err := spread(int32(i), int32(i), d); err != nil {
			return nil, err
		}
	}
	for _, e := range s.entries {
		if err := cmp.Or(spread(e.i, e.j, e.value), spread(e.j, e.i, e.value)); err != nil {
			return nil, err
		}
	}
	r.entries = slices.DeleteFunc(r.entries, func(e exactEntry) bool { return e.value.Sign() == 0 })
	return r, nil
}
