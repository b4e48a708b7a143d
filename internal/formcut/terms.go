package formcut

import (
	"math"

	"github.com/bramble-sdp/bramble/internal/proof"
)

func (r *Reduction) lift(weight float64) *proof.Sum {
	total := r.base
	total.AddProduct(r.Slope, weight)
	return &total
}

// Value turns the weight of a cut, or a value of its relaxation, into the form's terms.
func (r *Reduction) Value(weight float64) float64 { return r.lift(weight).Value() }

// Bound turns a bound on the cuts into one on the form, rounded outwards.
func (r *Reduction) Bound(onCuts float64) float64 {
	if r.Slope < 0 {
		return r.lift(onCuts).Lower()
	}
	return r.lift(onCuts).Upper()
}

// OnCuts is the reverse of [Reduction.Bound]: the loosest bound that gives this one.
func (r *Reduction) OnCuts(bound float64) float64 {
	excess := r.base
	if excess.Add(-bound); r.Slope < 0 {
		return excess.Lower() / -r.Slope
	}
	return excess.Upper() / -r.Slope
}

// Floor rounds a bound on the cuts down to a weight that one may have. Weights that
// were rounded up do not spoil that, as it is the exact ones that it speaks of.
func (r *Reduction) Floor(onCuts float64) float64 {
	if !r.whole {
		return onCuts
	}
	return r.step * math.Floor(onCuts/r.step)
}

// Faithful reports whether an assignment is as good as the weight of its cut says. Only
// then does a heaviest cut show it optimal. Whole coefficients have no tolerance.
func (r *Reduction) Faithful(values []int, weight float64) bool {
	const tolerance = 1e-12 // that of the exact programme
	// The offset would only cost digits.
	bare := *r.form
	bare.Offset = 0
	lifted := r.lift(weight)
	lifted.Add(-r.form.Offset)
	value := bare.At(values)
	lifted.Add(-value)
	miss := max(lifted.Upper(), -lifted.Lower())
	if r.whole && math.Abs(weight) < 0x1p53 && math.Abs(value) < 0x1p53 {
		return miss < 0.5
	}
	return miss <= tolerance*max(math.Abs(value), math.Abs(r.Slope*weight))
}

// Size returns what a gap to a bound on the cuts is relative to, in weights: the size of
// the form's bound, with its offset or without, and at least floor.
func (r *Reduction) Size(onCuts, floor float64) float64 {
	bound := r.Value(onCuts)
	return max(max(math.Abs(bound), math.Abs(bound-r.form.Offset))/math.Abs(r.Slope), floor)
}

// Share returns a number up to 1 by which to tighten the cut's tolerance, so that it is
// met relative to [Reduction.Size]. The cuts of an Ising model weigh half the sum of its
// couplings more than its energy, which may be far smaller than either.
func (r *Reduction) Share() float64 {
	if !r.form.Ising {
		return 1
	}
	// Each vertex in turn takes the better side against those before it.
	g := r.Graph
	spins, surplus, total := make([]float64, g.NumVertices()), 0.0, 0.0
	for v := range spins {
		field := 0.0
		around, weights := g.Neighbors(v)
		for i, u := range around {
			if int(u) < v {
				field, total = field+weights[i]*spins[u], total+weights[i]
			}
		}
		spins[v], surplus = -math.Copysign(1, field), surplus+math.Abs(field)
	}
	if total <= 0 {
		return 1
	}
	return surplus / (surplus + total)
}
