package relax

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/internal/referee"
	"github.com/bramble-sdp/bramble/observed"
)

// NoisyCompletion returns the relaxation that fills in m from noisy observations B:
//
//	minimise ½ Σ (X_ij − B_ij)² + lambda·‖X‖_*
//
// The sum is over the observations. Values and bounds are those of this objective.
// A lambda of zero stands for the limit, which is [Completion].
func NoisyCompletion(m *observed.Matrix, lambda float64) *CompletionRelaxation {
	return &CompletionRelaxation{m: m, lambda: lambda}
}

// squaredProgram is the program of a noisy completion. Each misfit is the corner of
// a block of order 2 whose first entry is 1, so that its last is at least the square.
func (r *CompletionRelaxation) squaredProgram() *core.Problem {
	p := r.program(1)
	for v := range p.Objective.Entries {
		p.Objective.Entries[v].Value *= r.lambda
	}
	for e := range r.m.Entries {
		z := len(p.Blocks)
		p.Blocks = append(p.Blocks, core.Block{Order: 2})
		p.Objective.Entries = append(p.Objective.Entries, core.Entry{Block: z, Row: 1, Col: 1, Value: 0.5})
		p.Constraints[e].Entries = append(p.Constraints[e].Entries, core.Entry{Block: z, Col: 1, Value: 0.5})
		p.Constraints = append(p.Constraints, core.Constraint{Form: core.Form{Entries: []core.Entry{{Block: z, Value: 1}}}, Range: core.Equal(1)})
	}
	return p
}

// The observations and lambda are multiplied together, which must stay in range.
const leastNoisy, mostNoisy = 1e-140, 1e140

func checkSquarable(largest float64) error {
	if largest != 0 && (largest < leastNoisy || largest > mostNoisy) {
		return fmt.Errorf("the largest observation has the size %g: for its square to be counted, that must be from %g to %g", largest, leastNoisy, mostNoisy)
	}
	return nil
}

func (r *CompletionRelaxation) solveNoisy(ctx context.Context, g *graph.Graph, set *Settings) (*Solution, error) {
	if !(r.lambda >= leastNoisy) || math.IsInf(r.lambda, 0) {
		return nil, fmt.Errorf("lambda is %v, and must be 0 or a number of at least %g", r.lambda, leastNoisy)
	}
	f := newNoisyForm(r, g)
	if err := checkSquarable(f.scale); err != nil {
		return nil, err
	}
	if norm := spectralNorm(r.m); r.lambda >= norm {
		vanished := *f
		vanished.vanishesAt = new(norm)
		// The norm is an estimate from below, so this can fall short.
		if sol, err := solve(ctx, &vanished, set); err != nil || sol.Status == core.Optimal || norm == 0 || r.lambda >= 2*norm {
			return sol, err
		}
	}
	if set.Method == core.Auto && set.MaxIterations == 0 && set.Bound == Proved && len(r.m.Entries) <= fewObservations && g.NumVertices() <= fewLines {
		if sol, err := f.solveFinely(ctx, set); sol != nil || err != nil {
			return sol, err
		}
	}
	return solve(ctx, f, set)
}

// An entry's error can be the root of the gap, and for an interior-point method it is.
// So where it costs next to nothing, Auto starts with LowRank at fineShare of the tolerance.
const (
	fewObservations = 5000
	fewLines        = 500 // rows and columns together
	fineShare       = 1e-5
	finest          = 1e-12
	fineSteps       = 2000
)

// solveFinely returns nil if that misses even the usual tolerance.
func (f *noisyForm) solveFinely(ctx context.Context, set *Settings) (*Solution, error) {
	fine := *set
	fine.Method, fine.MaxIterations, fine.Tolerance = core.LowRank, fineSteps, min(max(fineShare*set.Tolerance, finest), set.Tolerance)
	sol, err := solve(ctx, f, &fine)
	if isRefusal(err) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	if sol.Status = set.status(ctx, sol, core.Inaccurate); sol.Status == core.Inaccurate {
		return nil, nil
	}
	return sol, nil
}

// noisyForm is the program of an exact completion, with soft rows. Its objective is
// that of the noisy one over lambda times the scale.
type noisyForm struct {
	completionForm

	// vanishesAt, if not nil, is the spectral norm of the observations, and lambda is
	// no less. The optimum is then zero, and its multipliers are the observations.
	vanishesAt *float64
}

func newNoisyForm(r *CompletionRelaxation, g *graph.Graph) *noisyForm {
	return &noisyForm{completionForm: completionForm{CompletionRelaxation: r, g: g, scale: proof.LargestObservation(r.m)}}
}

func (f *noisyForm) problem() *core.Problem {
	if f.vanishesAt != nil {
		return nil
	}
	return f.program(f.scale)
}

func (f *noisyForm) outline() outline {
	// The largest observation alone costs the floor, so the gap is to the bound itself.
	shrink := min(f.lambda, f.scale)
	o := outline{
		slack: proof.OfCompletion(f.m, f.lambda), minimum: true, aim: entryAccuracy,
		scale: f.lambda * f.scale, floor: shrink * (f.scale - shrink/2),
	}
	if f.vanishesAt != nil {
		o.scale = o.floor
		return o
	}
	o.terms.Softness = f.lambda / f.scale
	if f.start != nil {
		var scaled mat.Dense
		scaled.Scale(1/math.Sqrt(f.scale), f.start)
		o.terms.Start = view(&scaled)
	}
	return o
}

// fromFactor counts ½‖U‖² for the nuclear norm, which is no larger.
func (f *noisyForm) fromFactor(u *mat.Dense) finding {
	if u == nil && f.start != nil && f.vanishesAt == nil {
		u = mat.DenseCopyOf(f.start)
	} else {
		u = f.unscale(u)
	}
	misfit := 0.0
	for _, e := range f.m.Entries {
		miss := entryOf(u, e.Row, f.m.Rows+e.Col) - e.Value
		misfit += miss * miss
	}
	norm := mat.Norm(u, 2)
	return finding{objective: (misfit + f.lambda*norm*norm) / 2, vectors: u}
}

func (f *noisyForm) multipliers(c *referee.Candidate) proof.Multipliers {
	if f.vanishesAt == nil || f.scale == 0 {
		return f.completionForm.multipliers(c)
	}
	m := proof.Multipliers{Vertex: slices.Repeat([]float64{1}, f.g.NumVertices()), Edge: make([]float64, len(f.m.Entries))}
	for e, entry := range f.m.Entries {
		m.Edge[e] = entry.Value / min(f.lambda, 2**f.vanishesAt)
	}
	return m
}

// fromSlack gives up a few units in the last place. A verifier may add up the
// observations in another order, and the margins of the diagonal do not cover that
// where the multipliers have room to spare.
func (f *noisyForm) fromSlack(m proof.Multipliers, bound float64) finding {
	return f.completionForm.fromSlack(m, bound*(1-0x1p-48))
}
