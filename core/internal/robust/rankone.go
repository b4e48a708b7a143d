package robust

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/bramble-sdp/bramble/internal/dense"
)

// weightReach is the factor by which rank-one changes may take a scalar's weight
// from where it was assembled. Within it, M stays so near every matrix that the
// factor has stood for that their rounding errors are small beside it too.
const weightReach = 16

func withinReach(ratio float64) bool { return ratio >= 1.0/weightReach && ratio <= weightReach }

// updateScalar follows a change of Hᵢ⁻¹ in scalar i, which adds a multiple of
// aᵢaᵢᵀ to M. What each front leaves of that term has rank one again and passes
// to its parent, so a vertex costs the square of its front (Lemma 3.11).
//
// It stops at the first vertex that the plan eliminates afresh. Where the change
// would be unsound, it adds the rest of the path to those.
func (l *BlockCholesky) updateScalar(i int32) {
	scalar, k, w := &l.blocks[i], l.tree.low[i], &l.weights[i]
	now := l.metric[scalar.at] * l.metric[scalar.at]
	if !withinReach(now / w.assembled) {
		l.plan.eliminateFrom(k)
	}
	delta := now - w.held
	if w.held = now; l.plan.afresh[k] {
		return
	}

	// At each vertex, the front gains scale·carried·carriedᵀ and diag M gains squares.
	scale, places := delta, l.tree.blockRel[i]
	carried, squares := l.carried[:len(places)], l.squares[:len(places)]
	for slot, a := range scalar.column {
		carried[slot], squares[slot] = a, delta*a*a
	}
	for k != none && !l.plan.afresh[k] {
		v := &l.tree.vertices[k]
		carried, squares = spread(l.carried[:v.size()], carried, places), spread(l.squares[:v.size()], squares, places)
		dense.Axpy(1, squares, l.diagonals[k])
		front := dense.Front{Pivots: v.pivots, Size: v.size(), Panel: l.panels.edit(k), Update: l.schur[k]}
		var sound bool
		if scale, sound = addRankOne(&front, scale, carried, l.diagonals[k]); !sound {
			l.plan.eliminateFrom(k)
			return
		}
		k, places, carried, squares = v.parent, v.rel, carried[v.pivots:], squares[v.pivots:]
	}
}

// spread returns dst with values at the given ascending places and zeros between
// them. The two may overlap.
func spread(dst, values []float64, places []int32) []float64 {
	copy(dst, values)
	clear(dst[len(places):])
	for k := len(places) - 1; k >= 0; k-- {
		dst[k], dst[places[k]] = 0, dst[k]
	}
	return dst
}

// addRankOne turns an eliminated front F into that of F + α·wwᵀ, for α of either
// sign. For each row u of the factor, with the pivot uⱼ, p = wⱼ/uⱼ and q = 1 + αp²,
//
//	w ← w − p·u,  u ← √q·u + (αp/√q)·w,  α ← α/q.
//
// The Schur complement gains the α·wwᵀ that is left, whose α is returned and
// whose w stays in place. A row that was left out for its huge pivot stays out.
//
// In exact arithmetic q lies between 1 and the ratio of the scalar's weights. A q
// out of reach, such as a negative one, shows that the pivot was rounding error.
// Then, and if a pivot falls to its floor, the front is left undefined.
func addRankOne(front *dense.Front, alpha float64, w, diagonal []float64) (left float64, sound bool) {
	for j := range front.Pivots {
		if w[j] == 0 {
			continue
		}
		u := front.Row(j)
		p := w[j] / u[0]
		q := 1 + alpha*p*p
		if !withinReach(q) || q*u[0]*u[0] <= pivotFloor*diagonal[j] {
			return 0, false
		}
		root, rest := math.Sqrt(q), w[j+1:]
		alpha /= q
		dense.Axpy(-p, u[1:], rest)
		floats.Scale(root, u)
		dense.Axpy(alpha*p*root, rest, u[1:])
	}
	for j := front.Pivots; j < front.Size; j++ {
		if w[j] != 0 {
			dense.Axpy(alpha*w[j], w[j:], front.Row(j))
		}
	}
	return alpha, true
}
