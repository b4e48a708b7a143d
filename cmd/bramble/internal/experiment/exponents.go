package experiment

import (
	"fmt"
	"math"
	"strings"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/plots"
)

// cost is something that the experiment "scaling" fits a power law to.
type cost struct {
	measure[scalingRow]
	unit string
	// paper holds the exponents of n and of the width in Gu and Song's bounds,
	// with ω = 3 for the products that are used in practice. They give none
	// for memory.
	paper [2]float64
}

func costs() []cost {
	return []cost{
		{measure[scalingRow]{"time", func(r scalingRow) float64 { return r.out.Seconds }}, "Seconds", [2]float64{1, 6.5}},
		{measure[scalingRow]{"memory", func(r scalingRow) float64 { return r.out.Memory / 1e6 }}, "Megabytes", [2]float64{math.NaN(), math.NaN()}},
		{measure[scalingRow]{"iterations", func(r scalingRow) float64 { return float64(r.out.Iterations) }}, "Iterations", [2]float64{0.5, 0.5}},
	}
}

// variable is what a sweep varies.
type variable struct {
	measure[scalingRow]
	label string
}

func variables() [2]variable {
	return [2]variable{
		{measure[scalingRow]{bySize, func(r scalingRow) float64 { return float64(r.out.Vertices) }}, "Vertices, n"},
		{measure[scalingRow]{byWidth, func(r scalingRow) float64 {
			if r.in.Band > 0 {
				return r.in.Band
			}
			return float64(r.out.Width)
		}}, "Width, τ"},
	}
}

func presentScaling(p *Plan, rows []scalingRow) *report.Page {
	page := &report.Page{
		Title: "How the solver scales",
		Answer: []string{
			"Each run solved the MaxCut relaxation of a band with Gaussian weights, varying either its length or its width. The exponents are the slopes of least-squares lines on logarithmic axes.",
			"Gu and Song bound the time of their robust method by n·τ^(2ω+1/2) and its iterations by √(nτ), apart from logarithms. The table takes ω = 3. These are upper bounds for large inputs, and fixed costs lower the slopes on small ones.",
		},
	}
	if len(p.Files) > 0 {
		page.Answer[0] = "Each run solved the MaxCut relaxation of one file. The exponents are the slopes of least-squares lines on logarithmic axes. Files differ in size and width at once, so each slope mixes the two."
	}
	// A run that was cut short says nothing about the cost of a whole one.
	rows = filter(rows, func(r scalingRow) bool { return r.out.Status == "optimal" || r.out.Status == "inaccurate" })
	methods := groupBy(rows, func(r scalingRow) string { return r.in.Requested })
	table := &report.Table{Head: []string{"Exponent"}}
	for _, method := range methods {
		table.Head = append(table.Head, method.key)
	}
	table.Head = append(table.Head, "the paper")

	for _, c := range costs() {
		for v, x := range variables() {
			f, exponents := scalingFigure(p, methods, c, x)
			line := []string{c.name + " against " + x.name}
			for i, e := range exponents {
				line = append(line, decimals(e, 2))
				if c.name == "time" && !math.IsNaN(e) {
					page.Highlights = append(page.Highlights, report.Highlight{
						Label: methods[i].key + ": " + line[0], Value: decimals(e, 2), Note: fmt.Sprintf("exponent; the paper's is %v", c.paper[v]),
					})
				}
			}
			if !math.IsNaN(c.paper[v]) {
				f.Caption += fmt.Sprintf(" The paper's exponent is %v.", c.paper[v])
			}
			table.Rows = append(table.Rows, append(line, decimals(c.paper[v], 2)))
			page.Figures = append(page.Figures, f)
		}
	}
	page.Sections = []report.Section{{Heading: "Fitted exponents", Table: table}}
	return page
}

// scalingFigure also returns the exponent of each method.
func scalingFigure(p *Plan, methods []group[string, scalingRow], c cost, x variable) (plots.Figure, []float64) {
	caption := "One point for each file."
	if len(p.Files) == 0 {
		caption = "Held fixed:"
	}
	var exponents []float64
	var curves []plots.Series
	for i, method := range methods {
		rows := filter(method.rows, func(r scalingRow) bool { return r.in.Sweep == x.name || len(p.Files) > 0 })
		curve := meanCurve(rows, x.of, c.of)
		exponents = append(exponents, exponent(curve))
		points := plots.Series{Label: method.key + ", slope " + decimals(exponents[i], 2), At: curve}
		switch {
		case len(p.Files) > 0:
			points.Style = plots.Scattered
		case len(rows) > 0 && x.name == bySize:
			caption += fmt.Sprintf(" τ = %v for %s,", rows[0].in.Band, method.key)
		case len(rows) > 0:
			caption += fmt.Sprintf(" n = %v for %s,", rows[0].in.Size, method.key)
		}
		curves = append(curves, points)
	}
	title := strings.ToUpper(c.name[:1]) + c.name[1:] + " against " + x.name
	f := plots.Curves(plots.Axis{Label: x.label, Log: true}, plots.Axis{Label: c.unit, Log: true}, curves...)
	return titled(c.name+"-"+x.name, title, strings.TrimRight(caption, ",.:")+".", f), exponents
}
