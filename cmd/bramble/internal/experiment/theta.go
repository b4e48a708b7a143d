package experiment

import (
	"context"
	"fmt"
	"math"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/plots"
	"github.com/bramble-sdp/bramble/rounding"
)

type thetaCase struct {
	Input string  `csv:"input"`
	Size  float64 `csv:"n"` // NaN for a file
	P     float64 `csv:"p"` // NaN but for G(n,p)
	Seed  uint64  `csv:"seed"`
}

type thetaMeasures struct {
	graphMeasures
	Set        int     `csv:"independent_set"`
	SetIsAlpha bool    `csv:"independent_set_optimal"`
	Cover      int     `csv:"clique_cover"`
	ClosedForm float64 `csv:"closed_form"`
}

type thetaRow = row[thetaCase, thetaMeasures]

func thetaStudy() experiment {
	return study[thetaCase, thetaMeasures]{
		usual:   Plan{Name: "theta", Size: 50, Repeats: 5, Trials: rounding.DefaultTrials, Methods: []core.Method{core.Auto}},
		cases:   thetaCases,
		measure: measureTheta,
		present: presentTheta,
	}
}

func thetaCases(p *Plan) []thetaCase {
	var cases []thetaCase
	none := math.NaN()
	for _, input := range p.inputs() {
		for _, seed := range p.seeds() {
			cases = append(cases, thetaCase{input, none, none, seed})
		}
	}
	if len(p.Files) > 0 {
		return cases
	}
	for n := 5; n <= p.Size; n += 2 * max(n/16, 1) {
		cases = append(cases, thetaCase{oddCycle, float64(n), none, p.seeds()[0]})
	}
	for tenths := 1; tenths <= 9; tenths++ {
		for _, seed := range p.seeds() {
			cases = append(cases, thetaCase{random, float64(p.Size), float64(tenths) / 10, seed})
		}
	}
	return cases
}

func measureTheta(ctx context.Context, l *lab, c thetaCase) (m thetaMeasures, err error) {
	g, err := l.graph(ctx, c.Input, int(c.Size), c.P, c.Seed)
	if err != nil {
		return m, err
	}
	res, err := bramble.Theta(ctx, g, l.options(c.Seed, rounding.Exact))
	if err != nil {
		return m, err
	}
	m = thetaMeasures{graphMeasuresOf(res), res.Set.Size, res.Set.Optimal, len(cliqueCover(g)), math.NaN()}
	if c.Input == oddCycle {
		cos := math.Cos(math.Pi / c.Size)
		m.ClosedForm = c.Size * cos / (1 + cos)
	}
	return m, nil
}

// sandwich is the three numbers in ascending order, each less or over a base.
func sandwich(relative func(r thetaRow, x float64) float64) []measure[thetaRow] {
	return []measure[thetaRow]{
		{"independent set", func(r thetaRow) float64 { return relative(r, float64(r.out.Set)) }},
		{"ϑ", func(r thetaRow) float64 { return relative(r, r.out.Value) }},
		{"clique cover", func(r thetaRow) float64 { return relative(r, float64(r.out.Cover)) }},
	}
}

func presentTheta(p *Plan, rows []thetaRow) *report.Page {
	between := filter(rows, func(r thetaRow) bool {
		return float64(r.out.Set) <= r.out.Bound && r.out.Value <= float64(r.out.Cover)*(1+p.Tolerance)
	})
	proved := filter(rows, func(r thetaRow) bool { return r.out.SetIsAlpha })
	plain := sandwich(func(_ thetaRow, x float64) float64 { return x })
	overTheta := sandwich(func(r thetaRow, x float64) float64 { return x / r.out.Value })
	inputs := groupBy(rows, func(r thetaRow) string {
		if r.in.P > 0 {
			return fmt.Sprintf("G(%v, %v)", r.in.Size, r.in.P)
		}
		if r.in.Size > 0 {
			return fmt.Sprintf("cycle of %v", r.in.Size)
		}
		return r.in.Input
	})
	page := &report.Page{
		Title: "The sandwich theorem",
		Highlights: []report.Highlight{
			{Label: "ϑ lies between", Value: fmt.Sprintf("%d of %d", len(between), len(rows)), Note: "runs"},
			{Label: "Independent set", Value: decimals(mean(rows, overTheta[0].of), 3), Note: "of ϑ, on average"},
			{Label: "Clique cover", Value: decimals(mean(rows, overTheta[2].of), 3), Note: "of ϑ, on average"},
		},
		Answer: []string{
			fmt.Sprintf("Lovász showed that ϑ is at least the size α of the largest independent set, and at most the number of cliques in any cover of the vertices. That held in %d of %s.",
				len(between), typeset.Count(len(rows), "run", "runs")),
			fmt.Sprintf("The independent set is proved to be of size α in %d of them. The cover is found greedily, so a smaller one may exist.", len(proved)),
		},
		Sections: []report.Section{{Heading: "Means", Table: meansTable("Input", inputs, plain, 3)}},
	}
	if len(p.Files) > 0 {
		page.Figures = []plots.Figure{dotPlot("sandwich", "The set and the cover against ϑ", "Where the set meets ϑ, it is the largest there is.",
			"Size over ϑ", inputs, overTheta, math.NaN())}
		return page
	}
	if cycles := filter(rows, func(r thetaRow) bool { return r.in.Input == oddCycle }); len(cycles) > 0 {
		page.Figures = append(page.Figures, cyclesFigure(cycles))
	}
	if graphs := filter(rows, func(r thetaRow) bool { return r.in.Input == random }); len(graphs) > 0 {
		x, y := plots.Axis{Label: "Edge probability, p"}, plots.Axis{Label: "Vertices or cliques", FromZero: true}
		f := plots.Curves(x, y, meanCurves(graphs, func(r thetaRow) float64 { return r.in.P }, plain)...)
		page.Figures = append(page.Figures, titled("random", "Random graphs", fmt.Sprintf("G(n,p) with n = %d, averaged over the seeds.", p.Size), f))
	}
	return page
}

func cyclesFigure(cycles []thetaRow) plots.Figure {
	length := func(r thetaRow) float64 { return r.in.Size }
	lessHalf := func(r thetaRow, x float64) float64 { return x - r.in.Size/2 }
	curves := append(meanCurves(cycles, length, sandwich(lessHalf)), plots.Series{
		Label: "closed form", Style: plots.Ringed,
		At: meanCurve(cycles, length, func(r thetaRow) float64 { return lessHalf(r, r.out.ClosedForm) }),
	})
	f := plots.Curves(plots.Axis{Label: "Length of the cycle, n", Whole: true}, plots.Axis{Label: "Value less n/2"}, curves...)
	return titled("cycles", "Odd cycles", "The closed form is ϑ = n·cos(π/n)/(1 + cos(π/n)), which nears n/2 from below.", f)
}
