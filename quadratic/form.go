// Package quadratic holds a quadratic form in variables that take two values: a
// QUBO, or an Ising model.
package quadratic

import (
	"fmt"
	"math"
	"strconv"

	"github.com/bramble-sdp/bramble/internal/proof"
)

// Term is Value·x_I·x_J. If I equals J it is the linear term Value·x_I, which in
// an Ising model is a field. I and J count from 0.
type Term struct {
	I, J  int
	Value float64
}

// Form is Offset plus the sum of its Terms. Each term counts once, and those on
// the same variables add up.
type Form struct {
	Variables int
	Terms     []Term
	Offset    float64
	// Ising makes the variables −1 or +1. Otherwise they are 0 or 1.
	Ising bool

	// Labels name the variables, and must be distinct. If it is nil, they are
	// called "1", "2" and so on.
	Labels []string
}

// Label returns the name of variable i.
func (f *Form) Label(i int) string {
	if f.Labels == nil {
		return strconv.Itoa(i + 1)
	}
	return f.Labels[i]
}

// At returns the value of the form, given that of each variable. The sum is
// compensated, so the order of the terms hardly affects it.
func (f *Form) At(values []int) float64 {
	var total proof.Sum
	total.Add(f.Offset)
	for _, t := range f.Terms {
		factor := values[t.I]
		if t.I != t.J {
			factor *= values[t.J]
		}
		total.Add(float64(factor) * t.Value)
	}
	return total.Value()
}

// Check returns an error that names the fault, unless the form is well made.
func (f *Form) Check() error {
	const mostVariables = math.MaxInt32/2 - 1
	finite := func(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
	switch {
	case f.Variables < 0 || f.Variables > mostVariables:
		return fmt.Errorf("the form has %d variables, which is outside the range 0 to %d", f.Variables, mostVariables)
	case f.Labels != nil && len(f.Labels) != f.Variables:
		return fmt.Errorf("the form has %d labels for %d variables", len(f.Labels), f.Variables)
	case !finite(f.Offset):
		return fmt.Errorf("the offset is %v, which is not a finite number", f.Offset)
	}
	for i, t := range f.Terms {
		if min(t.I, t.J) < 0 || max(t.I, t.J) >= f.Variables {
			return fmt.Errorf("term %d is on the variables %d and %d, but they are 0 to %d", i, t.I, t.J, f.Variables-1)
		}
		if !finite(t.Value) {
			return fmt.Errorf("term %d has the coefficient %v, which is not a finite number", i, t.Value)
		}
	}
	return nil
}
