package experiment

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/plots"
	"github.com/bramble-sdp/bramble/rounding"
)

// wording gives the heading of each problem's table, and what its bound is.
var wording = map[Problem]struct{ heading, relaxation string }{
	MaxCut:         {"Maximum cut", "the semidefinite relaxation"},
	Clique:         {"Largest clique", "the Lovász number of the complement"},
	IndependentSet: {"Largest independent set", "the Lovász number"},
}

func overRecord(r publishedRow) float64 { return r.out.Improved / r.out.Record }

// answerDigits hides the rounding in a sum of weights.
const answerDigits = 12

func presentPublished(p *Plan, rows []publishedRow) *report.Page {
	page := &report.Page{Title: "Against the published values"}
	label := labeller(p)
	for _, q := range publishedProblems {
		if solved := filter(rows, func(r publishedRow) bool { return r.out.Problem == q.problem }); len(solved) > 0 {
			page.Sections = append(page.Sections, publishedSection(p, q, solved, label))
			page.Figures = append(page.Figures, publishedFigure(q.problem, groupBy(solved, label)))
		}
	}
	recorded := filter(rows, func(r publishedRow) bool { return !math.IsNaN(r.out.Record) })
	page.Answer = []string{fmt.Sprintf("Each run solved the relaxation, rounded it %s times, and improved the best result. There is a published cut or set for %d of %s.",
		typeset.Number(float64(p.Trials), answerDigits), len(recorded), typeset.Count(len(rows), "run", "runs"))}
	if len(recorded) > 0 {
		reached := filter(recorded, func(r publishedRow) bool { return r.out.Improved >= r.out.Record*(1-math.Pow10(-answerDigits)) })
		page.Answer[0] += fmt.Sprintf(" Ours reached it in %d, and the least share of it was %s.", len(reached), shareCell(least(recorded, overRecord)))
		page.Highlights = append(page.Highlights,
			report.Highlight{Label: "Reached the published value", Value: fmt.Sprintf("%d of %d", len(reached), len(recorded)), Note: "runs that have one"},
			report.Highlight{Label: "After improvement", Value: shareCell(mean(recorded, overRecord)), Note: "of the published value, on average"})
	} else if p.Reference == (File{}) {
		page.Answer[0] += " The catalogue knows only Gset's cuts; give other values with --reference."
	}
	if relaxed := filter(rows, func(r publishedRow) bool { return !math.IsNaN(r.out.Relaxation) }); len(relaxed) > 0 {
		furthest := fmt.Sprintf("%.1e", greatest(relaxed, func(r publishedRow) float64 {
			return math.Abs(r.out.Bound-r.out.Relaxation) / max(r.out.Relaxation, 1)
		}))
		page.Answer = append(page.Answer, fmt.Sprintf("The table gives the optimum of the relaxation for %s. Our bounds are within %s of those, relative.", typeset.Count(len(relaxed), "run", "runs"), furthest))
		page.Highlights = append(page.Highlights, report.Highlight{Label: "Bounds differ by at most", Value: furthest, Note: "from the table's, relative"})
	}
	for _, doubt := range groupBy(filter(rows, func(r publishedRow) bool { return r.out.Doubt != "" }), func(r publishedRow) string { return r.in.Input + ": " + r.out.Doubt + "." }) {
		page.Warnings = append(page.Warnings, doubt.key)
	}
	return page
}

// labeller names a row by its file, without the folder unless two share a name, and by
// what the catalogue calls the graph if that differs.
func labeller(p *Plan) func(publishedRow) string {
	namesakes := map[string]int{}
	for _, input := range p.inputs() {
		namesakes[filepath.Base(input)]++
	}
	return func(r publishedRow) string {
		label := filepath.Base(r.in.Input)
		if namesakes[label] > 1 {
			label = r.in.Input
		}
		if r.out.Recognised != "" && r.out.Recognised != stemOf(label) {
			label += " (" + r.out.Recognised + ")"
		}
		return label
	}
}

func publishedSection(p *Plan, q quantities, rows []publishedRow, label func(publishedRow) string) report.Section {
	table := &report.Table{Head: []string{"Graph", "n", "Edges", "Bound", "Reference", "Mean trial", "Best trial", "Improved", "Published", "Share", "Seconds"}}
	notes := []string{fmt.Sprintf("Bound is %s, rounded up, and Reference is the table's value of that. The trials are plain rounding. Share is Improved over Published. A star marks a proved optimum.", wording[q.problem].relaxation)}
	starred := func(x float64, optimal bool) string {
		if optimal {
			return "*" + significant(x, answerDigits)
		}
		return significant(x, answerDigits)
	}
	var sources []string
	for _, r := range rows {
		m := r.out
		table.Rows = append(table.Rows, []string{
			p.rowName(label(r), r.in.Seed, m.Status), fmt.Sprint(m.Vertices), fmt.Sprint(m.Edges), boundCell(m.Bound), significant(m.Relaxation, answerDigits),
			significant(m.Mean, max(5, int(math.Log10(max(m.Mean, 1)))+1)), significant(m.Best, answerDigits), starred(m.Improved, m.Optimal),
			starred(m.Record, m.Quantity == q.optimum), shareCell(overRecord(r)), decimals(m.Seconds, 2),
		})
		if m.RecordSource != "" && !slices.Contains(sources, m.RecordSource) {
			sources = append(sources, m.RecordSource)
		}
	}
	if len(sources) > 0 {
		notes = append(notes, "Newer records may exist where Published has no star. Its sources, which "+TableFile+" gives for each row, are: "+strings.Join(sources, "; ")+".")
	}
	if slices.ContainsFunc(rows, func(r publishedRow) bool { return r.out.Recognised != "" }) {
		notes = append(notes, "Gset is by Christoph Helmberg and Franz Rendl, and is distributed by Yinyu Ye.")
	}
	return report.Section{Heading: wording[q.problem].heading, Table: table, Notes: notes}
}

func publishedFigure(problem Problem, inputs []group[string, publishedRow]) plots.Figure {
	shares := []measure[publishedRow]{
		{"mean trial", func(r publishedRow) float64 { return r.out.Mean / r.out.Bound }},
		{"best trial", func(r publishedRow) float64 { return r.out.Best / r.out.Bound }},
		{"improved", func(r publishedRow) float64 { return r.out.Improved / r.out.Bound }},
		{"published", func(r publishedRow) float64 { return r.out.Record / r.out.Bound }},
	}
	caption, landmark := "The bound is "+wording[problem].relaxation+".", math.NaN()
	if problem == MaxCut {
		caption, landmark = "The guarantee of 0.878 is for the mean trial, and needs nonnegative weights.", rounding.GoemansWilliamson
	}
	return dotPlot(string(problem), wording[problem].heading+" as a share of the bound", caption, "Share of the bound", inputs, shares, landmark)
}
