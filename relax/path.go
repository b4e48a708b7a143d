package relax

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/par"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/internal/referee"
	"github.com/bramble-sdp/bramble/observed"
)

// Path is a series of noisy completions, judged on observations that they did not see.
type Path struct {
	// Points is in order of falling lambda. The first is the matrix of zeros.
	Points []PathPoint
	// Best is the index of the point with the least error.
	Best int
	// Exhausted says that the error was still falling at the least lambda that is tried.
	Exhausted bool

	vectors *mat.Dense // of the best point, unless that is the first
}

// PathPoint is one completion of a [Path].
type PathPoint struct {
	// Lambda is for the observations and the held-out ones together. Noise grows with
	// the root of their number, so the completion itself had a little less.
	Lambda float64 `json:"lambda"`
	// HoldoutRMSE is the root of the mean squared error on the held-out observations.
	HoldoutRMSE float64 `json:"holdout_rmse"`
	Rank        int     `json:"rank"`
}

const (
	// Each lambda is pathRatio of the one before, down to pathDepth of the first.
	pathRatio = 0.75
	pathDepth = 1e-5

	// A point is solved to pathTolerance, which settles its error to about four digits.
	pathTolerance = 1e-3
	pathSteps     = 400

	// The path ends once the error fails to fall by the share leastGain. That counts only
	// from trustedRank on, as the first directions may each fit one outlier.
	leastGain   = 1e-4
	trustedRank = 8
)

// WalkPath completes m for ever smaller lambda, each time from the answer before,
// until the error on the held-out entries has passed its least. These must lie
// within m. Its method is core.LowRank, and it proves nothing, so of the settings it
// reads only Threads, MaxMemory and Seed. If ctx ends it returns the path so far.
func WalkPath(ctx context.Context, m *observed.Matrix, heldOut []observed.Entry, settings *Settings) (*Path, error) {
	set, err := settings.withDefaults()
	if err != nil {
		return nil, err
	}
	g, err := Completion(m).Graph()
	if err != nil {
		return nil, err
	}
	outside := func(e observed.Entry) bool { return e.Row < 0 || e.Row >= m.Rows || e.Col < 0 || e.Col >= m.Cols }
	if len(m.Entries) == 0 || len(heldOut) == 0 || slices.ContainsFunc(heldOut, outside) {
		return nil, errors.New("a path needs observations to fit, and held-out ones within the same matrix")
	}
	if err := checkSquarable(max(proof.LargestObservation(m), proof.LargestObservation(&observed.Matrix{Entries: heldOut}))); err != nil {
		return nil, err
	}
	w := &walk{
		m: m, g: g, heldOut: heldOut, growth: math.Sqrt(1 + float64(len(heldOut))/float64(len(m.Entries))),
		set: &Settings{Tolerance: pathTolerance, Method: core.LowRank, MaxIterations: pathSteps, Threads: set.Threads, MaxMemory: set.MaxMemory, Seed: set.Seed},
	}
	if err := w.descend(ctx); err != nil {
		return nil, err
	}
	return &w.Path, nil
}

// Completion returns the noisy completion of m at the best lambda, which starts from
// that point. The matrix must have the size of the one that the path was walked on.
func (p *Path) Completion(m *observed.Matrix) *CompletionRelaxation {
	r := NoisyCompletion(m, p.Points[p.Best].Lambda)
	r.start = p.vectors
	return r
}

// walk is a path under way.
type walk struct {
	Path
	m       *observed.Matrix
	g       *graph.Graph
	heldOut []observed.Entry
	growth  float64 // from the lambda of a solve to that of its point
	set     *Settings
}

func (w *walk) descend(ctx context.Context) error {
	norm := spectralNorm(w.m)
	w.record(cmp.Or(norm, 1), mat.NewDense(w.g.NumVertices(), 1, nil))
	if norm == 0 {
		return nil
	}
	var u *mat.Dense
	for lambda := pathRatio * norm; lambda >= pathDepth*norm; lambda *= w.nextRatio() {
		least := w.Points[w.Best].HoldoutRMSE
		var err error
		if u, err = w.solve(ctx, lambda, u); u == nil {
			return err
		}
		if point := w.record(lambda, u); !(point.HoldoutRMSE < (1-leastGain)*least) && point.Rank >= min(trustedRank, w.m.Rows, w.m.Cols) {
			return nil
		}
	}
	w.Exhausted = w.Best > 0 && w.Best == len(w.Points)-1
	return nil
}

// nextRatio halves the step, in log lambda, where the parabola through the last three
// points turns within a whole one. Beyond the turn the rank, and so the cost, rises fast.
func (w *walk) nextRatio() float64 {
	if len(w.Points) < 3 || w.Best != len(w.Points)-1 {
		return pathRatio
	}
	p := w.Points[len(w.Points)-3:]
	step := func(i int) float64 { return math.Log(p[i].Lambda / p[i+1].Lambda) }
	fall := func(i int) float64 { return (p[i].HoldoutRMSE - p[i+1].HoldoutRMSE) / step(i) }
	bend := (fall(0) - fall(1)) / ((step(0) + step(1)) / 2)
	if fall(1) < bend*(step(1)/2-math.Log(pathRatio)) {
		return math.Sqrt(pathRatio)
	}
	return pathRatio
}

// solve returns nil if ctx has ended.
func (w *walk) solve(ctx context.Context, lambda float64, start *mat.Dense) (*mat.Dense, error) {
	j := newJob(newNoisyForm(&CompletionRelaxation{m: w.m, lambda: lambda, start: start}, w.g), w.set)
	if _, err := j.runUnder(ctx, trusting{j}, j.form.problem()); err != nil || ctx.Err() != nil {
		return nil, err
	}
	return principalAxes(j.best.solution(j.form).Vectors), nil
}

// record adds the point of a factor that lies on its principal axes.
func (w *walk) record(lambda float64, u *mat.Dense) PathPoint {
	point, squares := PathPoint{Lambda: w.growth * lambda}, 0.0
	for _, e := range w.heldOut {
		miss := entryOf(u, e.Row, w.m.Rows+e.Col) - e.Value
		squares += miss * miss
	}
	point.HoldoutRMSE = math.Sqrt(squares / float64(len(w.heldOut)))
	// The squared length of an axis is twice a singular value. The spare columns of a
	// rough solve have not quite vanished.
	const faint = 1e-2
	axes := gram(u)
	for k := range axes.RawMatrix().Rows {
		if axes.At(k, k)/2 > faint*lambda {
			point.Rank++
		}
	}
	if w.Points = append(w.Points, point); point.HoldoutRMSE < w.Points[w.Best].HoldoutRMSE {
		w.Best, w.vectors = len(w.Points)-1, u
	}
	return point
}

// trusting is the referee of a solve that needs no bound. It takes the word of a
// first-order method that the gap is small.
type trusting struct{ *job }

func (trusting) Decompose(context.Context, referee.Search) (*treedec.Decomposition, error) {
	return nil, nil
}

func (trusting) Prepare(context.Context, *par.Team, int64) (referee.Outlook, error) {
	return referee.Outlook{}, nil
}

func (t trusting) Judge(ctx context.Context, team *par.Team, c *referee.Candidate) (referee.Verdict, error) {
	_, err := t.job.Judge(ctx, team, &referee.Candidate{Factor: c.Factor, Later: c.Later})
	return referee.Verdict{Met: true}, err
}
