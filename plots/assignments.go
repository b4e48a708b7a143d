package plots

import (
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/plots/internal/chart"
)

// Assignments is [Trials] for the values of a quadratic form.
func Assignments(values []float64, marks Landmarks) Figure {
	caption := "The values from " + typeset.Count(len(values), "trial", "trials") + " of plain rounding. The best assignment includes any improvement."
	return newFigure("trials", "Rounded assignments", caption, trialChart(values, marks, "Value of the form", "assignment").Draw)
}

// Relaxed draws what the relaxation makes of each variable of a quadratic form,
// marked by the value that it was given. The vectors end in their reference.
func Relaxed(vectors *mat.Dense, values []int, ising bool) Figure {
	const mostVariables = 2000
	low := 0
	if ising {
		low = -1
	}
	ch := &chart.Chart{X: chart.Axis{Label: "Variable, by position", Whole: true}, Y: chart.Axis{Label: "Relaxed value"}}
	shown, reference := sample(len(values), mostVariables), vectors.RawRowView(len(values))
	for s, value := range []int{1, low} {
		points := chart.Points{Label: "set to " + strconv.Itoa(value), Glyph: chart.Series(s, 2)}
		for _, v := range shown {
			if values[v] == value {
				share := (1 + floats.Dot(vectors.RawRowView(v), reference)) / 2
				points.AddVertex(chart.Point{X: float64(v + 1), Y: float64(low) + share*float64(1-low)}, v)
			}
		}
		ch.Add(points)
	}
	caption := "The value of each variable in the relaxation, marked by the one that it was given. Those in the middle are left undecided by the relaxation, as all are in an Ising model with no fields."
	return newFigure("relaxed", "Relaxed variables", caption+sampleNote(len(shown), len(values), "variables"), ch.Draw)
}
