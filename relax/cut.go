package relax

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/memory"
)

// CutRelaxation is the relaxation of Frieze and Jerrum, for the Laplacian L:
//
//	maximise (k−1)/(2k) L•X  subject to  X ⪰ 0, diag X = 1, X_ij ≥ −1/(k−1) on edges
//
// For k = 2 the inequalities are implied, and it is that of Goemans and Williamson.
type CutRelaxation struct {
	g *graph.Graph
	k int
}

// MaxCut returns the relaxation of the maximum cut of g.
func MaxCut(g *graph.Graph) *CutRelaxation { return MaxKCut(g, 2) }

// MaxKCut returns the relaxation of the maximum cut of g into k parts. It
// panics if k is less than 2.
func MaxKCut(g *graph.Graph, k int) *CutRelaxation {
	if k < 2 {
		panic(fmt.Sprintf("relax: a cut needs at least 2 parts, not %d", k))
	}
	return &CutRelaxation{g: g, k: k}
}

// Problem returns the whole program, unreduced. Its optimum is the relaxation's.
func (r *CutRelaxation) Problem() *core.Problem { return r.program(newKernel(r.g, nil), 1, nil) }

// Solve solves the relaxation and proves an upper bound.
func (r *CutRelaxation) Solve(ctx context.Context, settings *Settings) (*Solution, error) {
	set, err := settings.withDefaults()
	if err != nil {
		return nil, err
	}
	if err := r.checkWeights(); err != nil {
		return nil, err
	}
	sol, err := r.solveWhole(ctx, set)
	if err == nil && r.k == 2 && set.Bound == Proved && !sol.Certified && ctx.Err() == nil {
		err = r.boundInPieces(ctx, set, sol)
	}
	return sol, err
}

// Predict returns what solving along a decomposition of the graph with the
// core.IPM method is forecast to need.
func (r *CutRelaxation) Predict(ctx context.Context, d *treedec.Decomposition) (core.Forecast, error) {
	if err := errors.Join(r.checkWeights(), d.Validate(r.g)); err != nil {
		return core.Forecast{}, err
	}
	var forecast core.Forecast
	var err error
	if f := r.reduce(&Settings{}); len(f.rest.vertices) > 0 {
		forecast, err = core.Predict(ctx, r.program(f.rest, f.scale, f.rest.restrict(d)), &core.Settings{Raw: true})
	}
	forecast.Width = max(d.Width(), 0)
	return forecast, err
}

func (r *CutRelaxation) checkWeights() error {
	total := 0.0
	for _, e := range r.g.Edges() {
		total += math.Abs(e.Weight)
	}
	if total > maxTotal {
		return fmt.Errorf("the absolute weights add up to more than %g: divide them by a constant", maxTotal)
	}
	return nil
}

// largestWeight returns the largest absolute weight.
func (r *CutRelaxation) largestWeight() float64 {
	largest := 0.0
	for _, e := range r.g.Edges() {
		largest = max(largest, math.Abs(e.Weight))
	}
	return largest
}

// share is (k−1)/k, and floor the least inner product across an edge.
func (r *CutRelaxation) share() float64 { return float64(r.k-1) / float64(r.k) }
func (r *CutRelaxation) floor() float64 { return -1 / float64(r.k-1) }

// program states the relaxation on a kernel, with the weights over scale.
func (r *CutRelaxation) program(rest kernel, scale float64, d *treedec.Decomposition) *core.Problem {
	n, m := len(rest.vertices), rest.numEdges()
	p := &core.Problem{Maximize: true, Blocks: []core.Block{{Order: n, Decomposition: d}}}
	count := n
	if r.k > 2 {
		count += m
	}
	// The objective comes out sorted, which saves the core that work.
	rules, objective := newEntryRules(count), memory.Make[core.Entry](n + m)[:0]
	for i, v := range rest.vertices {
		rules.add(i, i, core.Equal(1))
		diagonal := len(objective)
		objective = append(objective, core.Entry{Row: i, Col: i})
		around, weights := r.g.Neighbors(int(v))
		for a, other := range around {
			j, s := int(rest.index[other]), weights[a]/scale*r.share()/2
			if j >= 0 {
				objective[diagonal].Value += s
			}
			if j > i {
				objective = append(objective, core.Entry{Row: i, Col: j, Value: -s})
			}
		}
	}
	if r.k > 2 {
		for _, e := range rest.edges {
			rules.add(e.U, e.V, core.AtLeast(r.floor()))
		}
	}
	p.Objective.Entries, p.Constraints, p.Offset = objective, rules.constraints, r.settledWeight(rest, scale)
	return p
}

// settledWeight is what the edges outside a kernel add: the positive ones are cut.
func (r *CutRelaxation) settledWeight(rest kernel, scale float64) float64 {
	total := 0.0
	for _, e := range r.g.Edges() {
		if !rest.holds(e) {
			total += max(e.Weight, 0) / scale
		}
	}
	return total
}
