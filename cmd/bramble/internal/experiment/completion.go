package experiment

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/plots"
	"github.com/bramble-sdp/bramble/rounding"
)

const (
	planted = "planted"
	// The diagram has up to rankSteps ranks, and shares of 1 to shareSteps tenths.
	rankSteps, shareSteps = 8, 9
	// recoveredBelow is the relative error under which a matrix counts as
	// recovered, as is usual in the literature.
	recoveredBelow = 1e-3
)

type completionCase struct {
	Input string  `csv:"input"`
	Rank  float64 `csv:"rank"` // NaN for a file
	Share float64 `csv:"share"`
	Seed  uint64  `csv:"seed"`
}

type completionMeasures struct {
	Rows     int `csv:"rows"`
	Cols     int `csv:"columns"`
	Observed int `csv:"observed"`
	Hidden   int `csv:"hidden"`
	solveMeasures
	Error     float64 `csv:"relative_error"`
	Recovered bool    `csv:"recovered"`
}

type completionRow = row[completionCase, completionMeasures]

func completionStudy() experiment {
	return study[completionCase, completionMeasures]{
		usual:   Plan{Name: "completion", Size: 24, Repeats: 5, Methods: []core.Method{core.Auto}},
		cases:   completionCases,
		measure: measureCompletion,
		present: presentCompletion,
	}
}

// rankStride spreads the ranks over the first third of the side.
func rankStride(side int) int { return max(side/(3*rankSteps), 1) }

func completionCases(p *Plan) []completionCase {
	ranks := []float64{math.NaN()}
	if len(p.Files) == 0 {
		ranks = floats.Span(make([]float64, rankSteps), float64(rankStride(p.Size)), float64(rankSteps*rankStride(p.Size)))
	}
	var cases []completionCase
	for _, input := range p.inputs(planted) {
		for _, rank := range ranks {
			for tenths := 1; tenths <= shareSteps; tenths++ {
				for _, seed := range p.seeds() {
					cases = append(cases, completionCase{input, rank, float64(tenths) / 10, seed})
				}
			}
		}
	}
	return cases
}

// measureCompletion shows the solver a share of the known entries, and judges
// it on the rest.
func measureCompletion(ctx context.Context, l *lab, c completionCase) (m completionMeasures, err error) {
	known, err := l.matrix(ctx, c)
	if err != nil {
		return m, err
	}
	entries := slices.Clone(known.Entries)
	// One order serves all shares, so a larger share shows all that a smaller one does.
	rand.New(rand.NewPCG(c.Seed, uint64(len(entries)))).Shuffle(len(entries), func(i, j int) { entries[i], entries[j] = entries[j], entries[i] })
	count := int(math.Round(c.Share * float64(len(entries))))
	if count == 0 || count == len(entries) {
		return m, errors.New("the matrix has too few entries to show this share and hide the rest")
	}
	res, err := bramble.Complete(ctx, &observed.Matrix{Rows: known.Rows, Cols: known.Cols, Entries: entries[:count]}, l.options(c.Seed, rounding.None))
	if err != nil {
		return m, err
	}
	var misfit, size float64
	for _, e := range entries[count:] {
		misfit = math.Hypot(misfit, e.Value-res.Completion.At(e.Row, e.Col))
		size = math.Hypot(size, e.Value)
	}
	return completionMeasures{known.Rows, known.Cols, count, len(entries) - count, measuresOf(res), misfit / size, misfit <= recoveredBelow*size}, nil
}

func (l *lab) matrix(ctx context.Context, c completionCase) (*observed.Matrix, error) {
	if len(l.plan.Files) > 0 {
		return l.opts.ReadMatrix(ctx, c.Input)
	}
	whole, err := datasets.LowRank(l.plan.Size, l.plan.Size, int(c.Rank), 1, &datasets.MatrixOptions{Seed: c.Seed})
	if err != nil {
		return nil, err
	}
	return whole.Observed, nil
}

func recovery(r completionRow) float64 {
	if r.out.Recovered {
		return 1
	}
	return 0
}

func presentCompletion(p *Plan, rows []completionRow) *report.Page {
	recovered := len(filter(rows, func(r completionRow) bool { return r.out.Recovered }))
	series := groupBy(rows, func(r completionRow) string {
		if r.in.Rank > 0 {
			return fmt.Sprintf("rank %v", r.in.Rank)
		}
		return r.in.Input
	})
	var byShare []measure[completionRow]
	for _, g := range groupBy(rows, func(r completionRow) float64 { return r.in.Share }) {
		byShare = append(byShare, measure[completionRow]{fmt.Sprint(g.key), func(r completionRow) float64 {
			if r.in.Share != g.key {
				return math.NaN()
			}
			return r.out.Error
		}})
	}
	page := &report.Page{
		Title:      "Recovery by matrix completion",
		Highlights: []report.Highlight{{Label: "Recovered", Value: fmt.Sprintf("%d of %d", recovered, len(rows)), Note: "runs"}},
		Answer: []string{fmt.Sprintf("Each run showed the solver a random share of a matrix's known entries, and compared the completion of least nuclear norm with the hidden ones. A matrix counts as recovered if their relative error is at most %v, which it was in %d of %s.",
			recoveredBelow, recovered, typeset.Count(len(rows), "run", "runs"))},
		Sections: []report.Section{{Heading: "Mean relative error, by share observed", Table: meansTable("Input", series, byShare, 3)}},
	}
	if len(p.Files) == 0 {
		page.Figures = append(page.Figures, phaseDiagram(p.Size, rows))
	}
	page.Figures = append(page.Figures, errorFigure(series))
	return page
}

func phaseDiagram(side int, rows []completionRow) plots.Figure {
	stride, recovered := rankStride(side), make([][]float64, rankSteps)
	for i := range recovered {
		for j := range shareSteps {
			cell := filter(rows, func(r completionRow) bool { return r.in.Rank == float64(stride*(i+1)) && r.in.Share == float64(j+1)/10 })
			recovered[i] = append(recovered[i], mean(cell, recovery))
		}
	}
	return plots.Recovery(side, stride, recovered)
}

func errorFigure(series []group[string, completionRow]) plots.Figure {
	const mostCurves = 8
	caption := "The error on the hidden entries, relative to their size and averaged over the seeds."
	if len(series) > mostCurves {
		caption += fmt.Sprintf(" The first %d of %d inputs are shown.", mostCurves, len(series))
	}
	share, relativeError := func(r completionRow) float64 { return r.in.Share }, func(r completionRow) float64 { return r.out.Error }
	var curves []plots.Series
	for _, g := range series[:min(len(series), mostCurves)] {
		curves = append(curves, plots.Series{Label: shortName(g.key), At: meanCurve(g.rows, share, relativeError)})
	}
	f := plots.Curves(plots.Axis{Label: "Share observed"}, plots.Axis{Label: "Relative error", FromZero: true}, curves...)
	return titled("errors", "Error against the share observed", caption, f)
}
