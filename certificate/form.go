package certificate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/internal/formcut"
	"github.com/bramble-sdp/bramble/quadratic"
	"github.com/bramble-sdp/bramble/rounding"
)

// Assignment has a value for each of the certificate's Variables.
type Assignment struct {
	Value     float64
	OptimalBy rounding.Proof
	Values    []int
}

// OfForm returns the certificate of an assignment to f. It takes its proof from that
// of a maximum cut of the form's graph, which docs/certificates.md defines.
func OfForm(f *quadratic.Form, maximize bool, bound float64, a *Assignment, cut *Certificate) *Certificate {
	c := *cut
	c.Problem, c.Ising, c.Maximize, c.Bound = QUBO, f.Ising, maximize, bound
	c.Variables, c.Vertices = labels(f.Variables, f.Label), nil
	c.Assignment, c.Cut = new(*a), nil
	if a.OptimalBy == rounding.ProofBranch && c.tree() == nil {
		c.Assignment.OptimalBy = rounding.NoProof
	}
	return &c
}

// VerifyForm is [Certificate.VerifyGraph] for a certificate of a QUBO or an Ising
// model. The verdict is in the form's own terms.
func (c *Certificate) VerifyForm(ctx context.Context, f *quadratic.Form, opts *Options) (*Verdict, error) {
	if err := c.checkForm(); err != nil {
		return nil, err
	}
	if c.Problem != QUBO {
		return nil, fmt.Errorf("it is for %s, and the input is a quadratic form", c.Problem)
	}
	if c.Ising != f.Ising {
		return nil, errors.New("of it and the input, one has variables of 0 or 1, and the other spins")
	}
	reduction, err := formcut.New(f, c.Maximize)
	if err != nil {
		return nil, err
	}
	row, err := newDirectory(f.Variables, f.Label).arrange(c.Variables, "variables")
	if err != nil {
		return nil, err
	}
	if c.fingerprint != graphFingerprint(reduction.Graph, true) {
		return nil, errors.New("it is for another form: the variables match, but the terms or the sense differ")
	}
	values, err := c.Assignment.check(f, row)
	if err != nil {
		return nil, err
	}

	// The rest is the check of a cut, whose last position is the reference.
	asCut := *c
	asCut.Bound, asCut.Cut = reduction.OnCuts(c.Bound), new(Cut)
	if asCut.Cut.Parts, err = reduction.Parts(c.Assignment.Values); err != nil {
		return nil, err
	}
	k := &checker{Certificate: &asCut, Options: opts.orZero(), row: append(row, int32(f.Variables))}
	k.Problem = MaxCut
	onCuts, err := k.cutBound(ctx, reduction.Graph)
	if err != nil {
		return nil, err
	}
	if bound := reduction.Bound(onCuts); !c.follows(bound) {
		return nil, fmt.Errorf("it states the bound %v, but its proof gives only %v", c.Bound, bound)
	}
	verdict, err := k.checkAssignment(ctx, reduction, values, onCuts)
	if err != nil {
		return nil, err
	}
	verdict.Value = f.At(values)
	if claim := c.Assignment.OptimalBy; claim != rounding.NoProof && verdict.OptimalBy == rounding.NoProof && verdict.Unrepeated == nil {
		return nil, fmt.Errorf("it calls %v optimal by the proof %q, which does not hold", verdict.Value, claim)
	}
	return verdict, nil
}

// check returns the values in the input's order, if they come to what is stated.
func (a *Assignment) check(f *quadratic.Form, row []int32) ([]int, error) {
	if len(a.Values) != len(row) {
		return nil, fmt.Errorf("its assignment has %d values for %d variables", len(a.Values), len(row))
	}
	values := make([]int, len(row))
	for position, v := range row {
		values[v] = a.Values[position]
	}
	// Two compensated sums may differ as sumNoise says.
	value, mu, noise := f.At(values), float64(len(f.Terms)+1)*roundoff, 0.0
	if slices.ContainsFunc(f.Terms, func(t quadratic.Term) bool { return t.Value != math.Trunc(t.Value) || math.Abs(t.Value) > wholeTotal }) {
		noise = roundoff*math.Abs(value) + mu*mu*math.Abs(f.Offset)
		for _, t := range f.Terms {
			noise += mu * mu * math.Abs(float64(values[t.I]*values[t.J])*t.Value)
		}
	}
	if !(math.Abs(value-a.Value) <= 4*noise) {
		return nil, fmt.Errorf("it states the value %v, but its assignment gives %v", a.Value, value)
	}
	return values, nil
}

// checkAssignment finds what is proved of an assignment, given a bound on the cuts.
func (k *checker) checkAssignment(ctx context.Context, r *formcut.Reduction, values []int, onCuts float64) (*Verdict, error) {
	parts, err := r.Parts(values)
	if err != nil {
		return nil, err
	}
	weight := rounding.CutWeight(r.Graph, parts)
	if k.Cut.Value = weight; k.Assignment.OptimalBy == rounding.ProofExact {
		k.Cut.OptimalBy = rounding.ProofExact
	}
	verdict := &Verdict{Bound: onCuts}
	if err := k.checkCut(ctx, r.Graph, verdict); err != nil {
		return nil, fmt.Errorf("as a cut, %w", err)
	}
	switch {
	case !r.Faithful(values, weight):
		verdict.OptimalBy = rounding.NoProof
	case verdict.OptimalBy != rounding.NoProof:
	case r.Floor(onCuts) == weight:
		verdict.OptimalBy, verdict.Unrepeated = rounding.ProofBound, nil
	case verdict.Nodes > 0 && r.Floor(verdict.TreeBound) == weight:
		verdict.OptimalBy = rounding.ProofBranch
	}
	if verdict.Bound = r.Bound(onCuts); verdict.Nodes > 0 {
		verdict.TreeBound = r.Bound(r.Floor(verdict.TreeBound))
	}
	return verdict, nil
}

func (a *Assignment) read(d *decoder) error {
	return readAnswer(d, &a.OptimalBy, map[string]func() error{"value": into(d, &a.Value), "values": onto(d, &a.Values)}, "value")
}

func (a *Assignment) write(e *encoder) {
	e.key("value").number(a.Value)
	e.optimality(a.OptimalBy)
	e.key("values").list(len(a.Values), func(i int) { e.integer(a.Values[i]) })
}
