package experiment

import (
	"fmt"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/plots"
	"github.com/bramble-sdp/bramble/rounding"
)

func meanShare(r worstRow) float64     { return r.out.Mean / r.out.Bound }
func closedShare(r worstRow) float64   { return r.out.ClosedMean / r.out.ClosedBound }
func improvedShare(r worstRow) float64 { return r.out.Improved / r.out.Bound }

// meetsClosedMean allows three standard errors, which are zero on a cycle.
func meetsClosedMean(r worstRow) bool {
	return math.Abs(r.out.Mean-r.out.ClosedMean) <= 3*r.out.MeanError+1e-12*r.out.ClosedMean
}

func presentWorstCase(p *Plan, rows []worstRow) *report.Page {
	exact := filter(rows, func(r worstRow) bool { return !math.IsNaN(r.out.ClosedBound) })
	sampled := filter(rows, func(r worstRow) bool { return r.in.Input == sphere })
	graphs := groupBy(rows, func(r worstRow) string { return r.in.label() })
	page := &report.Page{
		Title: "Where 0.878 is tight",
		Answer: []string{fmt.Sprintf("A random hyperplane cuts on average at least 0.878 of the bound, and comes nearest to that when the ends of each edge are about 134° apart. Each run solved such a graph and cut its vectors with %s.",
			typeset.Count(p.Trials, "hyperplane", "hyperplanes"))},
		Figures: []plots.Figure{
			dotPlot("ratios", "Cuts as a share of the bound", "A Johnson graph has a cut that reaches the bound, so what is lost there is lost in rounding. On a cycle no cut beats the mean, so it is the bound that is loose.",
				"Weight of the cut over the bound", graphs, []measure[worstRow]{{"mean trial", meanShare}, {"closed form", closedShare}, {"improved", improvedShare}}, rounding.GoemansWilliamson),
			anglesFigure(rows),
		},
	}
	for _, g := range graphs {
		highlight := func(label string, share func(worstRow) float64) {
			page.Highlights = append(page.Highlights, report.Highlight{Label: label, Value: decimals(mean(g.rows, share), 4), Note: "of the bound; in closed form " + decimals(closedShare(g.rows[0]), 4)})
		}
		switch g.key {
		case "5-cycle":
			highlight("The 5-cycle's best cut", improvedShare)
		case "J(12, 6, 1)":
			highlight("Mean trial on "+g.key, meanShare)
		}
	}
	page.Highlights = append(page.Highlights, report.Highlight{Label: "The guarantee", Value: decimals(typeset.Round(rounding.GoemansWilliamson, 5, typeset.Down), 5), Note: "of Goemans and Williamson"})
	if len(exact) > 0 {
		furthest := greatest(exact, func(r worstRow) float64 { return math.Abs(r.out.Bound/r.out.ClosedBound - 1) })
		page.Answer = append(page.Answer, fmt.Sprintf("On the odd cycles, Karloff's Johnson graphs and the 600-cell, the bounds are within %.1e of their closed forms, relative. The mean cut is within three standard errors of its closed form in %d of %s.",
			furthest, len(filter(exact, meetsClosedMean)), typeset.Count(len(exact), "run", "runs")))
		page.Sections = append(page.Sections, closedFormSection(p, exact))
	}
	if slices.ContainsFunc(exact, func(r worstRow) bool { return r.in.Input == johnson && r.out.Method != "ipm" }) {
		page.Warnings = append(page.Warnings, "A Johnson graph has many optimal solutions, and its closed mean is that of the symmetric one, which the method ipm finds. Another method may find one that rounds better.")
	}
	if len(sampled) > 0 {
		page.Answer = append(page.Answer, "Random points on a sphere, after Feige and Schechtman, have no closed form until they fill it. The points themselves are feasible, so their value is a lower limit on the bound.")
		page.Sections = append(page.Sections, sphereSection(p, sampled))
	}
	return page
}

func closedFormSection(p *Plan, rows []worstRow) report.Section {
	table := &report.Table{Head: []string{"Graph", "n", "Bound", "Closed", "Mean cut", "Error", "Closed", "Mean/bound", "Closed", "Improved", "Optimum"}}
	for _, r := range rows {
		m := r.out
		table.Rows = append(table.Rows, []string{
			p.rowName(r.in.label(), r.in.Seed, m.Status), fmt.Sprint(m.Vertices), boundCell(m.Bound), significant(m.ClosedBound, boundDigits),
			decimals(m.Mean, 2), decimals(m.MeanError, 2), decimals(m.ClosedMean, 2),
			decimals(meanShare(r), 4), decimals(closedShare(r), 4), decimals(m.Improved, 0), decimals(m.ClosedOptimum, 0),
		})
	}
	return report.Section{Heading: "Against the closed forms", Table: table, Notes: []string{
		"Closed is the closed form of the figure to its left, and Error the standard error of the mean cut. Improved is the best cut after local search, and Optimum the maximum cut in closed form.",
	}}
}

func sphereSection(p *Plan, rows []worstRow) report.Section {
	table := &report.Table{Head: []string{"Graph", "n", "Bound", "Points' value", "Mean cut", "Error", "Mean/bound", "Points' ratio", "Improved/bound"}}
	for _, r := range rows {
		m := r.out
		table.Rows = append(table.Rows, []string{
			p.rowName(r.in.label(), r.in.Seed, m.Status), fmt.Sprint(m.Vertices), boundCell(m.Bound), significant(m.PointsValue, boundDigits),
			decimals(m.Mean, 2), decimals(m.MeanError, 2), decimals(meanShare(r), 4), decimals(m.PointsMean/m.PointsValue, 4), decimals(improvedShare(r), 4),
		})
	}
	return report.Section{Heading: "Random points on a sphere", Table: table, Notes: []string{
		"The points' ratio is the exact mean cut of the points themselves over their value.",
	}}
}

// anglesFigure places each run on the curve from which 0.878 comes, at the angle
// that an edge of the mean value has.
func anglesFigure(rows []worstRow) plots.Figure {
	curve := plots.Series{Label: "all edges at one angle", Style: plots.Reference}
	for degrees := 100.0; degrees <= 180; degrees++ {
		curve.At = append(curve.At, plots.Point{X: degrees, Y: degrees / 90 / (1 - math.Cos(degrees*math.Pi/180))})
	}
	var series []plots.Series
	for _, family := range groupBy(rows, func(r worstRow) string { return r.in.Input }) {
		points := plots.Series{Label: family.key, Style: plots.Scattered}
		for _, r := range family.rows {
			points.At = append(points.At, plots.Point{X: math.Acos(max(1-2*r.out.Value/float64(r.out.Edges), -1)) * 180 / math.Pi, Y: meanShare(r)})
		}
		series = append(series, points)
	}
	floor := plots.Series{Label: "0.878", Style: plots.Reference, At: []plots.Point{{X: 100, Y: rounding.GoemansWilliamson}, {X: 180, Y: rounding.GoemansWilliamson}}}
	f := plots.Curves(plots.Axis{Label: "Angle of the mean edge, in degrees"}, plots.Axis{Label: "Mean cut over the bound"}, append(series, curve, floor)...)
	return titled("angles", "The worst angle", "An edge at the angle θ adds (1 − cos θ)/2 to the bound, and is cut with probability θ/π. The curve is their ratio. A graph whose edges differ in angle lies off it.", f)
}
