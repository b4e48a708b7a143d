package experiment

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/plots"
)

// cost is something that the experiment "scaling" fits a power law to.
type cost struct {
	measure[scalingRow]
	file, unit string
	// paper holds the exponents of n and of the width in Gu and Song's bounds,
	// with ω = 3 for the products that are used in practice, or NaN for none.
	paper map[Problem][2]float64
}

func costs() []cost {
	none := [2]float64{math.NaN(), math.NaN()}
	return []cost{
		{measure[scalingRow]{"time", secondsOf},
			"time", "Seconds", map[Problem][2]float64{SDP: {1, 6.5}, LP: {1, 2}}},
		{measure[scalingRow]{"memory", func(r scalingRow) float64 { return r.out.Memory / 1e6 }},
			"memory", "Megabytes", map[Problem][2]float64{SDP: none, LP: none}},
		{measure[scalingRow]{"iterations", func(r scalingRow) float64 { return float64(r.out.Iterations) }},
			"iterations", "Iterations", map[Problem][2]float64{SDP: {0.5, 0.5}, LP: {0.5, 0}}},
		{measure[scalingRow]{"time per update", func(r scalingRow) float64 { return 1e6 * secondsOf(r) / r.out.Updates }},
			"update", "Microseconds", map[Problem][2]float64{SDP: {0, 6}, LP: {0, 2}}},
	}
}

// secondsOf prefers the processor's time to the clock's.
func secondsOf(r scalingRow) float64 {
	if math.IsNaN(r.out.Processor) {
		return r.out.Seconds
	}
	return r.out.Processor
}

// variable is what a sweep varies.
type variable struct {
	measure[scalingRow]
	label string
}

func variables() [2]variable {
	return [2]variable{
		{measure[scalingRow]{bySize, func(r scalingRow) float64 { return float64(r.out.Vertices) }}, "Size, n"},
		{measure[scalingRow]{byWidth, func(r scalingRow) float64 {
			if r.in.Band > 0 {
				return r.in.Band
			}
			return float64(r.out.Width)
		}}, "Width, τ"},
	}
}

func presentScaling(p *Plan, rows []scalingRow) *report.Page {
	page := &report.Page{Title: "How the solver scales"}
	const fit = "The exponents are the slopes of least-squares lines on logarithmic axes."
	problems := groupBy(rows, func(r scalingRow) Problem { return problemOf(p, r.in) })
	slices.SortFunc(problems, func(a, b group[Problem, scalingRow]) int { return cmp.Compare(b.key, a.key) }) // the SDP first
	for _, problem := range problems {
		switch {
		case len(p.Files) > 0:
			page.Answer = append(page.Answer, "Each run solved the MaxCut relaxation of one file. Files differ in size and width at once, so each slope mixes the two. "+sdpBounds)
		case problem.key == SDP:
			page.Answer = append(page.Answer, "The SDP is the MaxCut relaxation of a band of n vertices and width τ, with Gaussian weights. "+sdpBounds)
		default:
			page.Answer = append(page.Answer, "The LP has n equations and 2n variables between 0 and 1, and two equations share a variable if they are at most τ apart. "+lpBounds)
		}
		// A run that was cut short says nothing about the cost of a whole one.
		fitProblem(p, page, problem.key, filter(problem.rows, func(r scalingRow) bool { return r.out.Status == "optimal" || r.out.Status == "inaccurate" }))
	}
	page.Answer = append(page.Answer, fit+" The paper's figures take ω = 3 and leave out logarithms. They are upper bounds for large inputs, and fixed costs lower the slopes on small ones.")
	if len(p.Files)+len(p.Problems) == 0 {
		page.Answer = append(page.Answer, "The wider bands here are only a few blocks long. For exponents in the width on long bands, and for linear programs, add --problem sdp,lp.")
	}
	return page
}

const (
	sdpBounds = "Gu and Song bound the time of their robust method on an SDP by n·τ^(2ω+1/2), and its iterations by √(nτ)."
	lpBounds  = "Gu and Song bound the time of their robust method on an LP by n·τ^((ω+1)/2), and its iterations by √n."
)

// fitProblem adds the figures and the table of one problem to the page, and its
// exponents of time to the last paragraph.
func fitProblem(p *Plan, page *report.Page, problem Problem, rows []scalingRow) {
	kind := strings.ToUpper(string(problem))
	methods := groupBy(rows, func(r scalingRow) string { return r.in.Requested })
	section := report.Section{Heading: "Fitted exponents of the " + kind, Table: &report.Table{Head: []string{"Exponent"}}}
	for _, method := range methods {
		section.Table.Head = append(section.Table.Head, method.key)
	}
	section.Table.Head = append(section.Table.Head, "the paper")
	times := make([][2]string, len(methods))
	for _, c := range costs() {
		if c.file == "update" && len(values(rows, c.of)) == 0 {
			continue
		}
		for v, x := range variables() {
			f, exponents := scalingFigure(p, methods, c, x)
			line, paper := []string{c.name + " against " + x.name}, c.paper[problem][v]
			for i, e := range exponents {
				if line = append(line, decimals(e, 2)); c.file == "time" {
					times[i][v] = decimals(e, 2)
				}
			}
			if !math.IsNaN(paper) {
				f.Caption += fmt.Sprintf(" The paper's exponent is %v.", paper)
			}
			if problem == LP {
				f.Name = "lp-" + f.Name
			}
			f.Title = kind + ": " + f.Title
			section.Table.Rows = append(section.Table.Rows, append(line, decimals(paper, 2)))
			page.Figures = append(page.Figures, f)
		}
	}
	paper := costs()[0].paper[problem]
	for i, method := range methods {
		page.Highlights = append(page.Highlights, report.Highlight{
			Label: kind + " by " + method.key, Value: times[i][0] + ", " + times[i][1],
			Note: fmt.Sprintf("exponents of time in n and τ; the paper's are %v, %v", paper[0], paper[1]),
		})
		page.Answer[len(page.Answer)-1] += fmt.Sprintf(" The time of %s had the exponent %s in n and %s in τ.", method.key, times[i][0], times[i][1])
	}
	if len(values(rows, func(r scalingRow) float64 { return r.out.Processor })) > 0 {
		section.Notes = append(section.Notes, "Time is processor time, summed over the threads.")
	}
	if blocks := least(filter(rows, func(r scalingRow) bool { return r.in.Sweep == byWidth }), func(r scalingRow) float64 { return r.out.Blocks }); !math.IsNaN(blocks) {
		section.Notes = append(section.Notes, fmt.Sprintf("Every program in robust's sweep of the width had at least %v blocks.", blocks))
	}
	if len(values(rows, func(r scalingRow) float64 { return r.out.Updates })) > 0 {
		section.Notes = append(section.Notes, "The time per update is the whole time of robust over its block updates, so it includes their share of the restarts.")
	}
	page.Sections = append(page.Sections, section)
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
		if len(values(rows, c.of)) == 0 {
			continue
		}
		points := plots.Series{Label: method.key + ", slope " + decimals(exponents[i], 2), At: curve}
		switch {
		case len(p.Files) > 0:
			points.Style = plots.Scattered
		case x.name == bySize:
			caption += fmt.Sprintf(" τ = %v for %s,", rows[0].in.Band, method.key)
		default:
			caption += fmt.Sprintf(" n = %v for %s,", rows[0].in.Size, method.key)
		}
		curves = append(curves, points)
	}
	f := plots.Curves(plots.Axis{Label: x.label, Log: true}, plots.Axis{Label: c.unit, Log: true}, curves...)
	return titled(c.file+"-"+x.name, c.name+" against "+x.name, strings.TrimRight(caption, ",.:")+".", f), exponents
}
