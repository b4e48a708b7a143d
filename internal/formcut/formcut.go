// Package formcut restates a quadratic form as a cut, for the solve and for its
// check alike.
//
// The graph has a vertex for each variable, and then one more, the reference o.
// A variable is 1 where it is on the side of o, if it is a spin, and on the other
// side if it is 0 or 1. With c_ij = 1 for a pair that is cut,
//
//	x_i = c_io,  x_i·x_j = (c_io + c_jo − c_ij)/2,  s_i = 1 − 2c_io,  s_i·s_j = 1 − 2c_ij.
package formcut

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/quadratic"
)

// Reduction is a graph whose heaviest cut is the best assignment of a form.
// The form is base + Slope·(the weight of the cut), but for weights that float64
// cannot hold. Those are rounded up, so a bound on the cuts always gives one on the form.
type Reduction struct {
	Graph *graph.Graph
	// Slope is ±½, ±1 or ±2, and negative for a minimum.
	Slope float64

	form *quadratic.Form
	base proof.Sum
	// whole says that the coefficients are whole, and step is then what the weight
	// of every cut is a multiple of.
	whole bool
	step  float64
}

// largestTotal keeps every sum of coefficients and of weights finite.
const largestTotal = 1e290

// New returns the reduction for the least value of f, or for its greatest.
func New(f *quadratic.Form, maximize bool) (*Reduction, error) {
	if err := f.Check(); err != nil {
		return nil, err
	}
	r := &Reduction{form: f, whole: true, step: 1}
	r.base.Add(f.Offset)
	total := math.Abs(f.Offset)
	for _, t := range f.Terms {
		if total += math.Abs(t.Value); f.Ising {
			r.base.Add(t.Value)
		}
		r.whole = r.whole && t.Value == math.Trunc(t.Value)
	}
	if total > largestTotal {
		return nil, fmt.Errorf("the absolute coefficients add up to more than %g: divide them by a constant", largestTotal)
	}

	sense := -1.0
	if maximize {
		sense = 1
	}
	edges := weigh(f, sense)
	odd := func(e graph.Edge) bool { return math.Mod(e.Weight, 2) != 0 }
	switch {
	case f.Ising:
		r.Slope = 2 * sense
	case slices.ContainsFunc(edges, odd):
		r.Slope, r.step = sense/2, 2
	default:
		r.Slope = sense
		for i := range edges {
			edges[i].Weight /= 2
		}
	}
	var err error
	r.Graph, err = graph.NewLabelled(labels(f), edges)
	return r, err
}

// weigh returns the edges that have a weight, in order. Whole coefficients give whole
// weights, as nothing is halved: a cut weighs twice a QUBO's gain, and half an Ising model's.
func weigh(f *quadratic.Form, sense float64) []graph.Edge {
	toReference, pairs := make([]proof.Sum, f.Variables), make([]graph.Edge, 0, len(f.Terms)+f.Variables)
	for _, t := range f.Terms {
		q := sense * t.Value
		if t.I != t.J {
			pairs = append(pairs, graph.Edge{U: min(t.I, t.J), V: max(t.I, t.J), Weight: -q})
		}
		if !f.Ising {
			toReference[t.I].Add(q)
			toReference[t.J].Add(q)
		} else if t.I == t.J {
			toReference[t.I].Add(-q)
		}
	}
	slices.SortFunc(pairs, func(a, b graph.Edge) int { return cmp.Or(a.U-b.U, a.V-b.V) })
	edges := pairs[:0]
	add := func(u, v int, sum *proof.Sum) {
		if weight := sum.Upper(); weight != 0 {
			edges = append(edges, graph.Edge{U: u, V: v, Weight: weight})
		}
	}
	for rest := pairs; len(rest) > 0; {
		var sum proof.Sum
		u, v := rest[0].U, rest[0].V
		for ; len(rest) > 0 && rest[0].U == u && rest[0].V == v; rest = rest[1:] {
			sum.Add(rest[0].Weight)
		}
		add(u, v, &sum)
	}
	for v := range toReference {
		add(v, f.Variables, &toReference[v])
	}
	return edges
}

// labels names the variables, and then the reference by a name that none of them has.
func labels(f *quadratic.Form) []string {
	all := make([]string, f.Variables, f.Variables+1)
	reference, taken := "(reference)", map[string]bool{}
	for i := range all {
		if all[i] = f.Label(i); len(all[i]) >= len(reference) && all[i][0] == '(' {
			taken[all[i]] = true
		}
	}
	for taken[reference] {
		reference += "'"
	}
	return append(all, reference)
}

// Values returns the assignment that a cut stands for.
func (r *Reduction) Values(parts []int) []int {
	values := make([]int, r.form.Variables)
	for i := range values {
		if values[i] = parts[i] ^ parts[len(values)]; r.form.Ising {
			values[i] = 1 - 2*values[i]
		}
	}
	return values
}

// Parts is the reverse of [Reduction.Values], with the reference in part 0.
func (r *Reduction) Parts(values []int) ([]int, error) {
	uncut, cut := 0, 1
	if r.form.Ising {
		uncut, cut = 1, -1
	}
	parts := make([]int, len(values)+1)
	for i, value := range values {
		if value == cut {
			parts[i] = 1
		} else if value != uncut {
			return nil, fmt.Errorf("a variable has the value %d, and must be %d or %d", value, uncut, cut)
		}
	}
	return parts, nil
}
