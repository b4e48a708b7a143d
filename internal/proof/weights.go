package proof

import (
	"fmt"
	"math"
	"slices"
)

// Weights has one for each vertex, for ϑ. Nil gives every vertex the weight 1.
type Weights []float64

// Check returns an error unless these are weights for n vertices.
func (w Weights) Check(n int, label func(int) string) error {
	const largestTotal = 1e290
	if w != nil && len(w) != n {
		return fmt.Errorf("there are %d weights for %d vertices", len(w), n)
	}
	if v := slices.IndexFunc(w, func(x float64) bool { return !(x >= 0) || !finite(x) }); v >= 0 {
		return fmt.Errorf("vertex %q has the weight %v, and needs a finite one of at least 0", label(v), w[v])
	}
	if !(w.Total(n) <= largestTotal) {
		return fmt.Errorf("the vertex weights add up to more than %g: divide them by a constant", largestTotal)
	}
	return nil
}

// At returns the weight of v.
func (w Weights) At(v int) float64 {
	if w == nil {
		return 1
	}
	return w[v]
}

// Root returns the least float64 whose square is at least the weight of v. As ϑ
// grows with the weights, that may stand for the root in an upper bound.
func (w Weights) Root(v int) float64 {
	x := w.At(v)
	root := math.Sqrt(x)
	// The fraction of x and the root that matches it leave a remainder that cannot underflow.
	_, exponent := math.Frexp(root)
	if r := math.Ldexp(root, -exponent); math.FMA(r, r, -math.Ldexp(x, -2*exponent)) < 0 {
		return up(root)
	}
	return root
}

// Total returns the weight of all n vertices, rounded up, which bounds ϑ. It adds
// exactly, so their order does not matter.
func (w Weights) Total(n int) float64 {
	if w == nil {
		return float64(n)
	}
	var quick sum
	for _, x := range w {
		quick.add(x)
	}
	if quick.doubt == 0 || !finite(quick.high) {
		return quick.upper()
	}
	total, term := dyadic(0), dyadic(0)
	for _, x := range w {
		total.Add(total, term.SetFloat64(x))
	}
	return quotient(total, dyadic(1), +1)
}

// Largest returns the greatest weight, which ϑ is at least if there is a vertex.
func (w Weights) Largest() float64 {
	if len(w) == 0 {
		return 1
	}
	return slices.Max(w)
}

// Whole reports whether float64 adds any of the weights exactly, to a whole number.
func (w Weights) Whole() bool {
	return w.Total(0) < 1<<53 && !slices.ContainsFunc(w, func(x float64) bool { return x != math.Trunc(x) })
}
