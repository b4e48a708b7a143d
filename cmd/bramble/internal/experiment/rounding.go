package experiment

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/plots"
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
	res, err := bramble.MaxCut(ctx, g, l.options(c.Seed, rounding.Local))
	if err != nil {
		return m, err
	}
	return roundingMeasures{cutMeasuresOf(g, 2, res), float64(*res.Cut.Expected), l.optimum(ctx, g, res, c.Seed)}, nil
}

// optimum returns the maximum cut that a result is measured against, or NaN if
// the exact programme cannot prove it, whatever the reason.
func (l *lab) optimum(ctx context.Context, g *graph.Graph, res *bramble.Result, seed uint64) float64 {
	best, err := rounding.ImproveCut(ctx, g, &rounding.Cut{K: 2, Parts: res.Cut.Parts}, &rounding.ImproveOptions{
		Mode: rounding.Exact, Bound: float64(res.Bound), MaxMemory: exactMemory, Seed: seed, Threads: l.opts.Threads,
	})
	if err != nil || !best.Optimal() {
		return math.NaN()
	}
	return best.Weight
}

func cutMeasuresOf(g *graph.Graph, k int, res *bramble.Result) cutMeasures {
	cut, total := res.Cut, 0.0
	for _, e := range g.Edges() {
		total += e.Weight
	}
	return cutMeasures{
		graphMeasures: graphMeasuresOf(res), Nonnegative: cut.Guarantee > 0, RandomCut: total * float64(k-1) / float64(k),
		Mean: float64(cut.RoundedMean), MeanError: stat.StdErr(stat.StdDev(cut.TrialValues, nil), float64(cut.Trials)),
		Best: float64(cut.RoundedBest), Improved: float64(cut.Value),
	}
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
	const overBound = "Weight of the cut over the bound"

	page := &report.Page{
		Title: "Rounding MaxCut",
		Highlights: []report.Highlight{
			{Label: "Least expectation", Value: decimals(worst, 4), Note: "of the value, if no weight is negative"},
			{Label: "Mean trial", Value: decimals(mean(rows, shares[0].of), 4), Note: "of the bound"},
			{Label: "After local search", Value: decimals(mean(rows, shares[2].of), 4), Note: "of the bound"},
		},
		Answer: []string{fmt.Sprintf("Each run solved the relaxation, cut its vectors with %d random hyperplanes, and improved the best cut by local search. The optimum is proved in %d of %s, and local search reached it in %d.",
			p.Trials, len(known), typeset.Count(len(rows), "run", "runs"), len(reached))},
		Figures: []plots.Figure{
			dotPlot("ratios", "Cuts as a share of the bound",
				"Means over the seeds. The guarantee of 0.878 is for the mean trial, and needs nonnegative weights. The optimum is the mean of the runs in which it is proved.",
				overBound, inputs, shares[:4], rounding.GoemansWilliamson),
			dotPlot("random", "Against a random cut",
				"The same mean trial beside a cut made by tossing a coin for each vertex, which takes half of the weight on average.",
				overBound, inputs, []measure[roundingRow]{shares[0], shares[4]}, rounding.GoemansWilliamson),
			samplingFigure(rows),
		},
		Sections: []report.Section{{Heading: "Mean share of the bound", Table: meansTable("Input", inputs, shares, 4)}},
	}
	if !math.IsNaN(worst) {
		page.Answer = append(page.Answer, fmt.Sprintf("With nonnegative weights, a random hyperplane cuts on average at least 0.878 of the relaxation's value, as Goemans and Williamson proved. The least share in the %s with such weights was %s.",
			typeset.Count(len(covered), "run", "runs"), decimals(worst, 4)))
	}
	return page
}

// samplingFigure sets the mean of each run's trials against its exact expectation.
func samplingFigure(rows []roundingRow) plots.Figure {
	excess, standardError := make([]float64, len(rows)), make([]float64, len(rows))
	for i, r := range rows {
		percent := 100 / r.out.Bound
		excess[i], standardError[i] = (r.out.Mean-r.out.Expected)*percent, r.out.MeanError*percent
	}
	return plots.Sampling(excess, standardError)
}
