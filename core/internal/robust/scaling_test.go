//go:build unix

package robust

import (
	"context"
	"flag"
	"fmt"
	"strings"
	"syscall"
	"testing"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/core/internal/convert"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph/treedec"
)

var bandWidth = flag.Int("width", 4, "the width of the band graphs in BenchmarkScaling")

// refactorising takes the same short steps from the explicit iterate, with
// x̄ = x, s̄ = s and a new factorisation at each. It has no sketches, and offers
// its point for the stopping test as often as the real method restarts.
type refactorising struct {
	exact   *ExactDS
	pt      *point
	offered float64
}

func (r *refactorising) Initialize(_ context.Context, pt *point, t float64) error {
	r.pt.set(pt)
	r.offered = t
	return nil
}

func (r *refactorising) MultiplyAndMove(ctx context.Context, t float64) (*point, error) {
	if err := r.exact.Initialize(ctx, r.pt, t); err != nil {
		return nil, err
	}
	r.exact.Move()
	r.exact.Output(r.pt)
	if r.offered-t <= r.exact.epsT*r.offered {
		return nil, nil
	}
	r.offered = t
	return r.pt, nil
}

func (r *refactorising) Output() *point { return r.pt }

type solver func(context.Context, *block.Program, block.Options) (*block.Solution, Stats, error)

func solveRefactorising(ctx context.Context, p *block.Program, opt block.Options) (*block.Solution, Stats, error) {
	r := newRun(p, opt)
	exact := newExactDS(r.program, r.parameters)
	sol, err := r.solve(ctx, newNewton(exact), &refactorising{exact: exact, pt: r.newPoint()})
	r.stats.BlockUpdates = r.stats.Steps * r.stats.Blocks
	return sol, r.stats, err
}

func TestRefactorisingTakesTheSameSteps(t *testing.T) {
	p := bandMaxCut(30, 3, 2, randomSigns(1))
	_, lazy, err := Solve(t.Context(), p, defaults)
	must(t, err)
	sol, eager, err := solveRefactorising(t.Context(), p, defaults)
	must(t, err)
	requireOptimal(t, p, sol)
	if eager.Steps != lazy.Steps {
		t.Errorf("%d steps, against %d with lazy updates", eager.Steps, lazy.Steps)
	}
}

// convertedBand returns MaxCut on a band graph with ±1 weights, decomposed and
// converted as it is for a user.
func convertedBand(b *testing.B, n int) *block.Program {
	g, err := datasets.Band(n, *bandWidth, &datasets.Options{Seed: 1, Weights: datasets.Signs})
	must(b, err)
	d, err := treedec.Decompose(b.Context(), g, nil)
	must(b, err)
	m := &model.Model{Blocks: []model.Block{{Order: n, Decomposition: d}}, RowStart: []int{0}}
	for v := range int32(n) {
		m.Rows, m.Coefs = append(m.Rows, model.Range{Lower: 1, Upper: 1}), append(m.Coefs, model.Coef{I: v, J: v, Value: 1})
		m.RowStart = append(m.RowStart, len(m.Coefs))
		neighbours, weights := g.Neighbors(int(v))
		for k, u := range neighbours {
			if u > v {
				m.Objective = append(m.Objective, model.Coef{I: v, J: u, Value: weights[k] / 4})
				m.Offset -= weights[k] / 2
			}
		}
	}
	p, err := convert.Choose(context.Background(), m, convert.Options{}).Build(nil)
	must(b, err)
	return p
}

// cpuSeconds returns the processor time that this process has used.
func cpuSeconds(b *testing.B) float64 {
	var usage syscall.Rusage
	must(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
}

// BenchmarkScaling solves MaxCut on band graphs with ±1 weights to 1e-4, and
// fits exponents in n. With -benchtime Nx it takes the least of N times.
func BenchmarkScaling(b *testing.B) {
	b.Run("robust", func(b *testing.B) { measureScaling(b, Solve) })
	b.Run("refactorising", func(b *testing.B) { measureScaling(b, solveRefactorising) })
}

func measureScaling(b *testing.B, solve solver) {
	sizes := []int{200, 400, 800, 1600, 3200}
	stats, seconds := make([]Stats, len(sizes)), make([]float64, len(sizes))
	for b.Loop() {
		for k, n := range sizes {
			p := convertedBand(b, n)
			before := cpuSeconds(b)
			sol, counts, err := solve(b.Context(), p, block.Options{Tolerance: 1e-4, GapFloor: 1})
			spent := cpuSeconds(b) - before
			if must(b, err); sol.Outcome != block.Converged {
				b.Fatalf("n = %d: outcome %d", n, sol.Outcome)
			}
			if stats[k] = counts; seconds[k] == 0 || spent < seconds[k] {
				seconds[k] = spent
			}
		}
	}
	var table strings.Builder
	var steps, updates []float64
	for k, s := range stats {
		fmt.Fprintf(&table, "\nn = %4d  %7.3f s  %+v", sizes[k], seconds[k], s)
		steps, updates = append(steps, float64(s.Steps)), append(updates, float64(s.BlockUpdates))
	}
	b.Log(table.String())
	b.ReportMetric(exponent(sizes, steps), "steps-exponent")
	b.ReportMetric(exponent(sizes, updates), "updates-exponent")
	b.ReportMetric(exponent(sizes, seconds), "time-exponent")
}
