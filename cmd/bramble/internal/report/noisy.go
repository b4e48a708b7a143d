package report

import (
	"fmt"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/plots"
)

// errorDigits is as many as a held-out error deserves.
const errorDigits = 4

// noisyCompletion reports a completion that weighs its errors against its nuclear norm.
func noisyCompletion(run Run, m *observed.Matrix, c *bramble.Completion) *Page {
	found := fmt.Sprintf("Bramble filled in the %s matrix from %s, which it took to be noisy. It sought the least of half the squared errors on them, "+
		"plus λ = %s times the nuclear norm, which is the sum of the singular values. It reached %s, at rank %d.",
		sizeOf(m), observedEntries(m), number(c.Lambda), number(run.Value), c.Rank)
	proof := "There is no certified bound, so a matrix with a smaller objective may exist."
	if run.proved() {
		proof = fmt.Sprintf("It proved that no matrix has an objective below %s. The relative gap between the two is %s.",
			bound(run.Bound, typeset.Down), typeset.Number(run.Gap, 2))
	}
	p := &Page{
		Title: "Noisy matrix completion",
		Highlights: []Highlight{
			{"Found", number(run.Value), "penalised squared error"},
			run.boundHighlight(typeset.Down, "that of any matrix"),
			run.gapHighlight(),
		},
		Answer: []string{found, proof},
	}
	if len(c.Path) > 0 {
		addPath(p, c)
	}
	return run.finishCompletion(p, m, c)
}

func addPath(p *Page, c *bramble.Completion) {
	baseline, least := "A matrix of zeros", typeset.Number(float64(*c.HoldoutRMSE), errorDigits)
	if c.Offsets != nil {
		baseline = "The matrix of the offsets alone"
	}
	p.Highlights[2] = Highlight{"Held out", least, "root mean squared error"}
	p.Answer = append(p.Answer, fmt.Sprintf("To choose λ it held out a random share of the observations, and tried %s on the rest. "+
		"The best had an error of %s on those held out. %s has %s. The final matrix is fitted to all of the observations.",
		typeset.Count(len(c.Path), "value", "values"), least, baseline, typeset.Number(c.Path[0].HoldoutRMSE, errorDigits)))

	table := &Table{Head: []string{"λ", "Held-out error", "Rank"}}
	for _, point := range c.Path {
		table.Rows = append(table.Rows, []string{typeset.Number(point.Lambda, errorDigits), typeset.Number(point.HoldoutRMSE, errorDigits+1), whole(point.Rank)})
	}
	p.Sections = append(p.Sections, Section{Heading: "How λ was chosen", Table: table})

	errorsAlong := alongPath(c, plots.Axis{Label: "Root mean squared error"}, func(at bramble.PathPoint) float64 { return at.HoldoutRMSE })
	errorsAlong.Name, errorsAlong.Title = "holdout-error", "The held-out error"
	errorsAlong.Caption = "On observations that the fit did not see. To the right of the least the fit is too simple, and to the left it follows the noise."
	ranks := alongPath(c, plots.Axis{Label: "Rank", Whole: true, FromZero: true}, func(at bramble.PathPoint) float64 { return float64(at.Rank) })
	ranks.Name, ranks.Title = "path-rank", "The rank along the path"
	ranks.Caption = "The rank of each fit, without the held-out observations. A smaller λ lets in more singular values."
	p.Figures = append(p.Figures, errorsAlong, ranks)
}

// alongPath draws a measure against lambda, with a ring on the one that was chosen.
func alongPath(c *bramble.Completion, y plots.Axis, measure func(bramble.PathPoint) float64) plots.Figure {
	tried, chosen := plots.Series{Label: "tried"}, plots.Series{Label: "chosen", Style: plots.Ringed}
	for _, point := range c.Path {
		at := plots.Point{X: point.Lambda, Y: measure(point)}
		if tried.At = append(tried.At, at); point.Lambda == c.Lambda {
			chosen.At = append(chosen.At, at)
		}
	}
	return plots.Curves(plots.Axis{Label: "λ", Log: true}, y, tried, chosen)
}
