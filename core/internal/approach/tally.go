package approach

import (
	"math"

	"github.com/bramble-sdp/bramble/core/internal/model"
)

// Tally adds up the constraints of a point, in a method's own units.
type Tally struct {
	Objective float64
	Softness  float64 // of the constraints, as in a model

	dual      float64
	drift     float64 // what the violations are worth at the multipliers
	violation float64
}

// Add counts a constraint that has a value and a multiplier.
func (t *Tally) Add(r model.Range, value, multiplier float64) {
	if t.Softness > 0 { // the multiplier pays for missing the range by so much
		miss := t.Softness * multiplier
		value, t.Objective, t.dual = value+miss, t.Objective+miss*multiplier/2, t.dual-miss*multiplier/2
	}
	end := r.Nearest(value)
	if pressed := r.Pressed(multiplier); model.Finite(pressed) {
		t.dual += multiplier * pressed
	}
	t.drift += multiplier * (end - value)
	if miss := math.Abs(end - value); miss > t.violation {
		t.violation = max(t.violation, miss/(1+math.Abs(end)))
	}
}

// Estimate returns the primal side of an estimate, for a model whose objective is
// constant + unit·Objective. Without a price, the violation counts as a gap.
func (t *Tally) Estimate(constant, unit float64, price Price, u model.Factor) Estimate {
	e, dual := Estimate{Value: constant + unit*t.Objective, Violation: t.violation}, constant+unit*t.dual
	if price != nil {
		e.Value = price(u)
		e.Defect = e.Value - dual
	} else {
		e.Defect = max(math.Abs(e.Value-dual), unit*math.Abs(t.drift), t.violation*e.size())
	}
	return e
}

// LiftWeights returns the diagonal along which a slack is lifted, given its own
// diagonal and that of X. Rows with the same slack get the same lift, since a
// proof may count only the largest.
func LiftWeights(slack, squares []float64) []float64 {
	pressure, trace, largest := 0.0, math.SmallestNonzeroFloat64, math.SmallestNonzeroFloat32
	for i, s := range slack {
		pressure, trace, largest = pressure+math.Abs(s)*squares[i], trace+squares[i], max(largest, math.Abs(s))
	}
	const faintest = 1e-9
	weights := make([]float64, len(slack))
	for i, s := range slack {
		weights[i] = math.Abs(s) + pressure/trace + faintest*largest
	}
	return weights
}
