package experiment

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/internal/chart"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/plots"
	"github.com/bramble-sdp/bramble/relax"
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
	start := time.Now()
	filled, err := relax.Completion(&observed.Matrix{Rows: known.Rows, Cols: known.Cols, Entries: entries[:count]}).Solve(ctx, l.settings(c.Seed))
	if err != nil {
		return m, err
	}
	solved := measuresOf(&filled.Solution, start)
	var misfit, size float64
	for _, e := range entries[count:] {
		misfit = math.Hypot(misfit, e.Value-filled.At(e.Row, e.Col))
		size = math.Hypot(size, e.Value)
	}
	return completionMeasures{known.Rows, known.Cols, count, len(entries) - count, solved, misfit / size, misfit <= recoveredBelow*size}, nil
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
			recoveredBelow, recovered, chart.Count(len(rows), "run", "runs"))},
		Sections: []report.Section{{Heading: "Mean relative error, by share observed", Table: meansTable("Input", series, byShare, 3)}},
	}
	if len(p.Files) == 0 {
		page.Figures = append(page.Figures, phaseDiagram(p.Size, rows))
	}
	page.Figures = append(page.Figures, errorFigure(series))
	return page
}

func phaseDiagram(side int, rows []completionRow) plots.Figure {
	stride := float64(rankStride(side))
	colours := &chart.ColourScale{Label: "Share of runs recovered", Max: 1}
	cells := chart.Cells{Colours: colours, Values: make([][]float64, rankSteps)}
	for i := range cells.Values {
		for j := range shareSteps {
			cell := filter(rows, func(r completionRow) bool { return r.in.Rank == stride*float64(i+1) && r.in.Share == float64(j+1)/10 })
			cells.Values[i] = append(cells.Values[i], mean(cell, recovery))
		}
	}
	ch := &chart.Chart{
		X:       chart.Axis{Label: "Share observed", Min: 0.05, Max: (shareSteps + 0.5) / 10},
		Y:       chart.Axis{Label: "Rank", Whole: true, Min: stride / 2, Max: stride * (rankSteps + 0.5)},
		Colours: colours,
	}
	// A matrix of rank r has r(2n − r) degrees of freedom.
	limit := chart.Points{Label: "as many entries as degrees of freedom", Stroke: chart.Pen(chart.Vermilion, chart.Dashed)}
	for _, rank := range floats.Span(make([]float64, 60), ch.Y.Min, ch.Y.Max) {
		if share := rank * (2*float64(side) - rank) / float64(side) / float64(side); share >= ch.X.Min && share <= ch.X.Max {
			limit.At = append(limit.At, chart.Point{X: share, Y: rank})
		}
	}
	ch.Add(cells, limit)
	return figure("phases", "The phase diagram",
		fmt.Sprintf("Random %d×%d matrices. Left of the line, the entries do not determine the matrix, whatever the method.", side, side), ch)
}

func errorFigure(series []group[string, completionRow]) plots.Figure {
	const mostCurves = 8
	caption := "The error on the hidden entries, relative to their size and averaged over the seeds."
	if len(series) > mostCurves {
		caption += fmt.Sprintf(" The first %d of %d inputs are shown.", mostCurves, len(series))
	}
	ch := &chart.Chart{X: chart.Axis{Label: "Share observed"}, Y: chart.Axis{Label: "Relative error", FromZero: true}}
	for i, g := range series[:min(len(series), mostCurves)] {
		ch.Add(line(i, shortName(g.key), meanCurve(g.rows, func(r completionRow) float64 { return r.in.Share }, func(r completionRow) float64 { return r.out.Error })))
	}
	return figure("errors", "Error against the share observed", caption, ch)
}
