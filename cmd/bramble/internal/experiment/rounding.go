package experiment

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/chart"
	"github.com/bramble-sdp/bramble/plots"
	"github.com/bramble-sdp/bramble/relax"
	"github.com/bramble-sdp/bramble/rounding"
)

type roundingCase struct {
	Input string `csv:"input"`
	Seed  uint64 `csv:"seed"`
}

// cutMeasures is what the experiments on cuts share.
type cutMeasures struct {
	graphMeasures
	Nonnegative bool    `csv:"nonnegative"`
	RandomCut   float64 `csv:"random_cut"`
	Mean        float64 `csv:"rounded_mean"`
	MeanError   float64 `csv:"rounded_stderr"`
	Best        float64 `csv:"rounded_best"`
	Improved    float64 `csv:"improved"`
}

type roundingMeasures struct {
	cutMeasures
	Expected float64 `csv:"expected"`
	Optimum  float64 `csv:"optimum"`
}

type roundingRow = row[roundingCase, roundingMeasures]

func roundingStudy() experiment {
	return study[roundingCase, roundingMeasures]{
		usual:   Plan{Name: "rounding", Size: 80, Repeats: 8, Trials: 1000, Methods: []core.Method{core.Auto}},
		cases:   roundingCases,
		measure: measureRounding,
		present: presentRounding,
	}
}

func roundingCases(p *Plan) []roundingCase {
	var cases []roundingCase
	for _, input := range p.inputs(oddCycle, seriesParallel, narrowBand, partial5Tree, oddTorus, cubic, sparseRandom, plantedCut, signedTorus) {
		for _, seed := range p.seeds() {
			cases = append(cases, roundingCase{input, seed})
		}
	}
	return cases
}

func measureRounding(ctx context.Context, l *lab, c roundingCase) (m roundingMeasures, err error) {
	g, err := l.graph(ctx, c.Input, l.plan.Size, 0, c.Seed)
	if err != nil {
		return m, err
	}
	solved, vectors, err := solve(ctx, g, relax.MaxCut(g), l.settings(c.Seed))
	if err != nil {
		return m, err
	}
	var cut *rounding.Cut
	if m.cutMeasures, cut, err = l.roundCut(ctx, g, 2, solved, vectors, c.Seed); err != nil {
		return m, err
	}
	m.Expected, m.Optimum = rounding.Expected(g, vectors), math.NaN()
	exact, err := rounding.ImproveCut(ctx, g, cut, l.improvement(rounding.Exact, solved, c.Seed))
	if err = unlessUnproved(err); err == nil && exact.Optimal() {
		m.Optimum = exact.Weight
	}
	return m, err
}

// roundCut rounds the vectors, and improves the best trial by local search.
func (l *lab) roundCut(ctx context.Context, g *graph.Graph, k int, solved graphMeasures, vectors *mat.Dense, seed uint64) (cutMeasures, *rounding.Cut, error) {
	m := cutMeasures{graphMeasures: solved, Nonnegative: true}
	for _, e := range g.Edges() {
		m.RandomCut += e.Weight
		m.Nonnegative = m.Nonnegative && e.Weight >= 0
	}
	m.RandomCut = m.RandomCut * float64(k-1) / float64(k)
	plain := rounding.FriezeJerrumContext(ctx, g, vectors, k, l.trials(seed))
	trials := plain.Rounded.Values
	m.Mean, m.Best = plain.Rounded.Mean, plain.Rounded.Best
	m.MeanError = stat.StdErr(stat.StdDev(trials, nil), float64(len(trials)))
	improved, err := rounding.ImproveCut(ctx, g, plain, l.improvement(rounding.Local, solved, seed))
	if err = unlessUnproved(err); err != nil {
		return m, nil, err
	}
	m.Improved = improved.Weight
	return m, improved, nil
}

// unlessUnproved drops the errors that only mean that no optimum was proved.
func unlessUnproved(err error) error {
	var tooWide *rounding.TooWideError
	if errors.As(err, &tooWide) || errors.Is(err, rounding.ErrPrecision) || errors.Is(err, context.DeadlineExceeded) {
		return nil
	}
	return err
}

func presentRounding(p *Plan, rows []roundingRow) *report.Page {
	inputs := groupBy(rows, func(r roundingRow) string { return r.in.Input })
	shares := []measure[roundingRow]{
		{"mean trial", func(r roundingRow) float64 { return r.out.Mean / r.out.Bound }},
		{"best trial", func(r roundingRow) float64 { return r.out.Best / r.out.Bound }},
		{"improved", func(r roundingRow) float64 { return r.out.Improved / r.out.Bound }},
		{"optimum", func(r roundingRow) float64 { return r.out.Optimum / r.out.Bound }},
		{"random cut", func(r roundingRow) float64 { return r.out.RandomCut / r.out.Bound }},
	}
	covered := filter(rows, func(r roundingRow) bool { return r.out.Nonnegative })
	worst := least(covered, func(r roundingRow) float64 { return r.out.Expected / r.out.Value })
	known := filter(rows, func(r roundingRow) bool { return !math.IsNaN(r.out.Optimum) })
	reached := filter(known, func(r roundingRow) bool { return r.out.Improved >= r.out.Optimum })
	guarantee := chart.Rule{Label: "0.878", At: rounding.GoemansWilliamson, Upright: true, Stroke: chart.Pen(chart.Slate, chart.Dashed)}

	page := &report.Page{
		Title: "Rounding MaxCut",
		Highlights: []report.Highlight{
			{Label: "Least expectation", Value: decimals(worst, 4), Note: "of the value, if no weight is negative"},
			{Label: "Mean trial", Value: decimals(mean(rows, shares[0].of), 4), Note: "of the bound"},
			{Label: "After local search", Value: decimals(mean(rows, shares[2].of), 4), Note: "of the bound"},
		},
		Answer: []string{fmt.Sprintf("Each run solved the relaxation, cut its vectors with %d random hyperplanes, and improved the best cut by local search. The optimum is proved in %d of %s, and local search reached it in %d.",
			p.Trials, len(known), chart.Count(len(rows), "run", "runs"), len(reached))},
		Figures: []plots.Figure{
			dotPlot("ratios", "Cuts as a share of the bound",
				"Means over the seeds. The guarantee of 0.878 is for the mean trial, and needs nonnegative weights. The optimum is the mean of the runs in which it is proved.",
				chart.Axis{Label: "Weight of the cut over the bound"}, inputs, shares[:4], guarantee),
			dotPlot("random", "Against a random cut",
				"The same mean trial beside a cut made by tossing a coin for each vertex, which takes half of the weight on average.",
				chart.Axis{Label: "Weight of the cut over the bound"}, inputs, []measure[roundingRow]{shares[0], shares[4]}, guarantee),
			samplingFigure(rows),
		},
		Sections: []report.Section{{Heading: "Mean share of the bound", Table: meansTable("Input", inputs, shares, 4)}},
	}
	if !math.IsNaN(worst) {
		page.Answer = append(page.Answer, fmt.Sprintf("With nonnegative weights, a random hyperplane cuts on average at least 0.878 of the relaxation's value, as Goemans and Williamson proved. The least share in the %s with such weights was %s.",
			chart.Count(len(covered), "run", "runs"), decimals(worst, 4)))
	}
	return page
}

// samplingFigure sets the mean of each run's trials against its exact expectation.
func samplingFigure(rows []roundingRow) plots.Figure {
	dots := chart.Points{Label: "mean of the trials", Glyph: chart.Series(0, 1.8)}
	errorBars := chart.Segments{Label: "two standard errors", Stroke: chart.Stroke{Colour: chart.Sky, Width: 0.9}}
	for i, r := range rows {
		x, percent := float64(i+1), 100/r.out.Bound
		y, spread := (r.out.Mean-r.out.Expected)*percent, 2*r.out.MeanError*percent
		dots.At = append(dots.At, chart.Point{X: x, Y: y})
		errorBars.Ends = append(errorBars.Ends, [2]chart.Point{{X: x, Y: y - spread}, {X: x, Y: y + spread}})
	}
	ch := &chart.Chart{X: chart.Axis{Label: "Runs, in order", Whole: true}, Y: chart.Axis{Label: "Mean less expectation, % of the bound"}}
	ch.Add(errorBars, chart.Rule{Stroke: chart.Stroke{Colour: chart.Black, Width: 0.8}}, dots)
	return figure("sampling", "The trials against their expectation",
		"The expectation is Σ w·arccos(X)/π over the edges. About 19 in 20 of the bars should cross zero.", ch)
}
