package proof

import (
	"math/big"
	"slices"

	"github.com/bramble-sdp/bramble/observed"
)

// NoisyCompletion bounds ½·Σ(X_ij − B_ij)² + Lambda·‖X‖_* from below, where the
// sum is over the observations B. Its slack is that of a [Completion].
//
// Any Y on the observations with ‖Y‖₂ ≤ Lambda gives the bound ⟨Y,B⟩ − ½‖Y‖². The
// multipliers y have a spectral norm of at most the largest diagonal entry s, so
// Y = t·y will do for any t from 0 to Lambda/s, and the best of those is taken.
type NoisyCompletion struct {
	Completion
	Lambda float64
}

// OfCompletion returns the program of a completion with the penalty lambda. Zero
// stands for one that fits the observations exactly.
func OfCompletion(m *observed.Matrix, lambda float64) Checkable {
	if lambda == 0 {
		return Completion{Matrix: m}
	}
	return NoisyCompletion{Completion: Completion{Matrix: m}, Lambda: lambda}
}

func (p NoisyCompletion) bound(diagonal, off []float64) float64 {
	var along, square sum
	for e, entry := range p.Matrix.Entries {
		// The conversions stop the products from being fused into the sums.
		along.addRounded(float64(-off[e] * entry.Value))
		square.addRounded(float64(off[e] * off[e]))
	}
	a, q := along.lower(), square.upper()
	t := min(down(p.Lambda/slices.Max(diagonal)), a/q)
	if !(t > 0) {
		return 0
	}
	return max(down(t*down(a-up(up(t*q)/2))), 0)
}

func (p NoisyCompletion) exactBound(m Multipliers) float64 {
	a, q := dyadic(0), dyadic(0)
	for e, entry := range p.Matrix.Entries {
		y := dyadic(m.Edge[e])
		a.Add(a, times(y, entry.Value))
		q.Add(q, times(y, m.Edge[e]))
	}
	if a.Sign() <= 0 {
		return 0
	}
	product := func(x, y *big.Float) *big.Float { return dyadic(0).Mul(x, y) }
	s := dyadic(slices.Max(m.Vertex))
	as, limit := product(a, s), times(q, p.Lambda)
	if as.Cmp(limit) <= 0 { // t = a/q gives a²/2q
		return quotient(product(a, a), times(q, 2), -1)
	}
	// t = λ/s gives λ(2as − λq)/2s².
	return quotient(times(dyadic(0).Sub(times(as, 2), limit), p.Lambda), times(product(s, s), 2), -1)
}
