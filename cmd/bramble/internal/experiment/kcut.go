package experiment

import (
	"context"
	"fmt"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/plots"
	"github.com/bramble-sdp/bramble/rounding"
)

const fewestParts, mostParts = 2, 5

type kCutCase struct {
	Input string `csv:"input"`
	K     int    `csv:"k"`
	Seed  uint64 `csv:"seed"`
}

type kCutMeasures struct {
	cutMeasures
	Guarantee float64 `csv:"guarantee"`
}

type kCutRow = row[kCutCase, kCutMeasures]

func kCutStudy() experiment {
	return study[kCutCase, kCutMeasures]{
		usual:   Plan{Name: "kcut", Size: 40, Repeats: 4, Trials: 1000, Methods: []core.Method{core.Auto}},
		cases:   kCutCases,
		measure: measureKCut,
		present: presentKCut,
	}
}

// kCutCases takes families that five colours do not colour with ease, since
// for the others every large k cuts all edges.
func kCutCases(p *Plan) []kCutCase {
	var cases []kCutCase
	for _, input := range p.inputs(wideBand, partial9Tree, tenRegular, halfRandom) {
		for k := fewestParts; k <= mostParts; k++ {
			for _, seed := range p.seeds() {
				cases = append(cases, kCutCase{input, k, seed})
			}
		}
	}
	return cases
}

func measureKCut(ctx context.Context, l *lab, c kCutCase) (m kCutMeasures, err error) {
	g, err := l.graph(ctx, c.Input, l.plan.Size, 0, c.Seed)
	if err != nil {
		return m, err
	}
	res, err := bramble.MaxKCut(ctx, g, c.K, l.options(c.Seed, rounding.Local))
	if err != nil {
		return m, err
	}
	return kCutMeasures{cutMeasuresOf(g, c.K, res), rounding.Guarantee(c.K)}, nil
}

func presentKCut(p *Plan, rows []kCutRow) *report.Page {
	shares := []measure[kCutRow]{
		{"1 − 1/k", func(r kCutRow) float64 { return 1 - 1/float64(r.in.K) }},
		{"Frieze-Jerrum guarantee", func(r kCutRow) float64 { return r.out.Guarantee }},
		{"mean trial", func(r kCutRow) float64 { return r.out.Mean / r.out.Bound }},
		{"best trial", func(r kCutRow) float64 { return r.out.Best / r.out.Bound }},
		{"improved", func(r kCutRow) float64 { return r.out.Improved / r.out.Bound }},
	}
	byK := groupBy(rows, func(r kCutRow) string { return fmt.Sprintf("k = %d", r.in.K) })
	page := &report.Page{
		Title: "Rounding Max-k-Cut",
		Answer: []string{
			fmt.Sprintf("Each run solved the relaxation for k parts, rounded it %d times as Frieze and Jerrum do, and improved the best cut by local search. Over all runs the mean trial reached %s of the bound, and the improved cut %s.",
				p.Trials, decimals(mean(rows, shares[2].of), 4), decimals(mean(rows, shares[4].of), 4)),
			"With nonnegative weights, a random partition reaches on average at least 1 − 1/k of the bound, and the rounding at least its guarantee.",
		},
		Figures: []plots.Figure{
			kCutFigure("rounded", "Plain rounding", "The mean trial as a share of the bound, averaged over the seeds.", rows, shares[:2], shares[2]),
			kCutFigure("improved", "After local search", "The improved cut as a share of the bound, averaged over the seeds.", rows, shares[:2], shares[4]),
		},
		Sections: []report.Section{{Heading: "Mean share of the bound", Table: meansTable("Parts", byK, shares, 4)}},
	}
	for _, g := range byK {
		page.Highlights = append(page.Highlights, report.Highlight{
			Label: "Mean trial, " + g.key, Value: decimals(mean(g.rows, shares[2].of), 4), Note: "the guarantee is " + decimals(g.rows[0].out.Guarantee, 4),
		})
	}
	return page
}

func kCutFigure(name, title, caption string, rows []kCutRow, references []measure[kCutRow], share measure[kCutRow]) plots.Figure {
	const mostCurves = 7
	k := func(r kCutRow) float64 { return float64(r.in.K) }
	inputs := groupBy(rows, func(r kCutRow) string { return r.in.Input })
	if len(inputs) > mostCurves {
		inputs = []group[string, kCutRow]{{"mean of all inputs", rows}}
	}
	var curves []plots.Series
	for _, input := range inputs {
		curves = append(curves, plots.Series{Label: shortName(input.key), At: meanCurve(input.rows, k, share.of)})
	}
	for _, reference := range references {
		curves = append(curves, plots.Series{Label: reference.name, At: meanCurve(rows, k, reference.of), Style: plots.Reference})
	}
	x, y := plots.Axis{Label: "Parts, k", Whole: true}, plots.Axis{Label: "Weight of the cut over the bound"}
	return titled(name, title, caption, plots.Curves(x, y, curves...))
}
