package bramble

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/bramble-sdp/bramble/certificate"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/internal/formcut"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/quadratic"
	"github.com/bramble-sdp/bramble/relax"
	"github.com/bramble-sdp/bramble/rounding"
)

// QUBO finds an assignment at which a QUBO or an Ising model is least or, with
// [Options.Maximize], greatest, and proves how far any can go. It is [MaxCut] on the
// variables and one added vertex, with every value and bound in the form's own
// terms. The result has a [Result.Assignment].
//
// [Result.Vectors] has a row for each variable, and then a reference row. The product
// of a row with that is the relaxed spin, or 2x − 1 for a variable x of 0 or 1.
func QUBO(ctx context.Context, f *quadratic.Form, opts *Options) (*Result, error) {
	o := *cmp.Or(opts, &Options{})
	o.Tolerance = cmp.Or(o.Tolerance, core.DefaultTolerance)
	reduction, err := formcut.New(f, o.Maximize)
	if err != nil {
		return nil, err
	}
	q := &qubo{Reduction: reduction, form: f, opts: &o, floor: proof.CutFloor(reduction.Graph)}
	res, err := MaxCut(ctx, q.Graph, q.cutOptions())
	if err != nil {
		return nil, err
	}
	res.Problem, res.Ising, res.Maximize, res.Input = string(certificate.QUBO), f.Ising, o.Maximize, formInput(f)
	q.restateAnswer(res)
	q.restateRelaxation(res)
	return res, nil
}

// Assignment gives a value to each variable of a form.
type Assignment struct {
	// Values holds 0 or 1 for each variable or, in an Ising model, −1 or +1.
	Values []int `json:"-"`
	// Value is that of the form, and Bound the best proved limit on any: below for
	// a minimum, and above for a maximum.
	Value Number `json:"value"`
	Bound Number `json:"bound"`
	Optimality
	// Nodes and StoppedBy are as for a [Cut].
	Nodes     int  `json:"nodes,omitzero"`
	StoppedBy Stop `json:"stopped_by,omitzero"`
	Rounded
	// Expected is the exact mean of a trial.
	Expected Number `json:"expected"`
}

// FormSize is the size of a quadratic form.
type FormSize struct {
	Variables int `json:"variables"`
	Terms     int `json:"terms"`
}

func formInput(f *quadratic.Form) Input {
	return Input{FormSize: &FormSize{Variables: f.Variables, Terms: len(f.Terms)}}
}

// qubo translates between a form and its cut.
type qubo struct {
	*formcut.Reduction
	form  *quadratic.Form
	opts  *Options
	floor float64 // of the cut's gap
}

func (q *qubo) cutOptions() *Options {
	const finest = 1e-15
	o, given := *q.opts, q.opts
	o.Tolerance = max(o.Tolerance*q.Share(), min(o.Tolerance, finest))
	if d := o.Decomposition; d != nil {
		o.Decomposition = d.WithApex()
	}
	if given.OnIterate != nil {
		o.OnIterate = func(it Iterate) {
			it.Gap = q.gap(it.Primal, it.Dual)
			it.Primal, it.Dual = q.Value(it.Primal), q.Value(it.Dual)
			given.OnIterate(it)
		}
	}
	if given.OnBranch != nil {
		o.OnBranch = func(b Branching) {
			b.Value, b.Bound = q.Value(b.Value), q.Bound(q.Floor(b.Bound))
			given.OnBranch(b)
		}
	}
	return &o
}

// gap is that of the form, between two weights of the cut.
func (q *qubo) gap(value, bound float64) float64 {
	if value == bound || q.floor == 0 {
		return 0
	}
	return math.Abs(bound-value) / q.Size(bound, q.floor)
}

func (q *qubo) restateRelaxation(res *Result) {
	target := float64(res.Bound)
	if likely := res.LikelyBound; likely != nil {
		if res.BoundKind == relax.Likely {
			target = likely.Value
		}
		likely.Value = q.Bound(likely.Value)
	}
	res.Gap, res.Tolerance = Number(q.gap(float64(res.Value), target)), q.opts.Tolerance
	res.Value, res.Bound = Number(q.Value(float64(res.Value))), Number(q.Bound(float64(res.Bound)))
	backed := res.Certified || res.BoundKind == relax.Likely
	if short := res.Status == core.Inaccurate || res.Status == core.IterationLimit; short && backed && float64(res.Gap) <= res.Tolerance {
		res.Status = core.Optimal // only the cut's tighter tolerance was missed
	}
}

// restateAnswer puts an assignment in place of the result's cut.
func (q *qubo) restateAnswer(res *Result) {
	cut, ofCut := res.Cut, res.certificate
	a := &Assignment{
		Values: q.Values(cut.Parts), Optimality: cut.Optimality, Nodes: cut.Nodes, StoppedBy: cut.StoppedBy,
		Rounded: cut.Rounded, Expected: Number(q.Value(float64(*cut.Expected))),
	}
	weight, bound := float64(cut.Value), q.Floor(float64(cut.Bound))
	a.Value, a.Bound = Number(q.form.At(a.Values)), Number(q.Bound(bound))
	switch {
	case cut.Optimal || bound != weight:
	case q.Floor(float64(res.Bound)) == weight:
		a.Optimality, a.StoppedBy = provedBy(rounding.ProofBound), ""
	case cut.Nodes > 0:
		a.Optimality, a.StoppedBy = provedBy(rounding.ProofBranch), ""
	}
	if a.Optimal && !q.Faithful(a.Values, weight) {
		q.withdraw(res, a)
	} else if a.Optimal && bound == weight {
		a.Bound = a.Value
	}

	a.RoundedBest, a.RoundedMean = Number(q.Value(float64(a.RoundedBest))), Number(q.Value(float64(a.RoundedMean)))
	for i, trial := range a.TrialValues {
		a.TrialValues[i] = q.Value(trial)
	}
	if !q.form.Ising { // so that 1 is the side of the reference here too
		floats.Scale(-1, res.Vectors.RawRowView(q.form.Variables))
	}
	res.Cut, res.Assignment, res.samples = nil, a, q.restateSamples(res.samples)
	res.certificate = func() *certificate.Certificate {
		claim := &certificate.Assignment{Value: float64(a.Value), OptimalBy: a.OptimalBy, Values: a.Values}
		return certificate.OfForm(q.form, q.opts.Maximize, float64(res.Bound), claim, ofCut())
	}
}

// withdraw takes back a proof that holds only for weights that were rounded.
func (q *qubo) withdraw(res *Result, a *Assignment) {
	const warning = "the coefficients differ too much in size to prove the assignment optimal: bring the largest within 15 digits of the smallest"
	if a.Optimality = provedBy(rounding.NoProof); q.opts.Prove {
		a.StoppedBy = StopPrecision
	}
	(&run{opts: *q.opts, result: res}).warn(warning)
}

// restateSamples reads cuts of the final vectors, in which 1 is the side of the reference.
func (q *qubo) restateSamples(cuts samples) samples {
	return func(yield func(float64, []int) bool) {
		for value, parts := range cuts {
			if !q.form.Ising {
				parts[q.form.Variables] ^= 1
			}
			if !yield(value, q.Values(parts)) {
				return
			}
		}
	}
}
