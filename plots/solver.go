package plots

import (
	"fmt"
	"slices"

	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/plots/internal/chart"
)

// Iteration is the state of a solver after one step. An error that is zero or
// NaN is not drawn, nor one that is only rounding noise throughout.
type Iteration struct {
	Number int
	// Gap is the relative duality gap. Primal and Dual are the relative
	// infeasibilities.
	Gap, Primal, Dual float64
}

const (
	mostIterations, mostMarkedIterations = 500, 40
	// smallestError keeps rounding noise from taking up the axis.
	smallestError = 1e-16
	// widestLinearRange is the ratio beyond which a linear axis hides the small values.
	widestLinearRange = 50
)

// Convergence draws the errors of a solver against its iterations, with a line
// at the tolerance if that is positive.
func Convergence(history []Iteration, tolerance float64) Figure {
	shown := sample(len(history), mostIterations)
	if len(shown) > 0 {
		shown[0], shown[len(shown)-1] = 0, len(history)-1
	}
	ch := &chart.Chart{X: chart.Axis{Label: "Iteration", Whole: true}, Y: chart.Axis{Label: "Relative error", Log: true}}
	for s, label := range []string{"gap", "primal residual", "dual residual"} {
		glyph := chart.Series(s, 2)
		line := chart.Points{Label: label, Stroke: chart.Pen(glyph.Colour, chart.Dash(s))}
		for _, i := range shown {
			it := history[i]
			if e := [...]float64{it.Gap, it.Primal, it.Dual}[s]; e > 0 && finite(e) {
				line.At = append(line.At, chart.Point{X: float64(it.Number), Y: max(e, smallestError)})
			}
		}
		if len(line.At) <= mostMarkedIterations {
			line.Glyph = glyph
		}
		if slices.ContainsFunc(line.At, func(p chart.Point) bool { return p.Y > 100*smallestError }) {
			ch.Add(line)
		}
	}
	if tolerance > 0 {
		ch.Add(chart.Rule{Label: "tolerance", At: tolerance, Stroke: chart.Stroke{Colour: chart.Black, Width: 0.8}})
	}
	caption := "The solver's own measures of error after each iteration."
	return newFigure("convergence", "Convergence", caption+sampleNote(len(shown), len(history), "iterations"), ch.Draw)
}

// BagSizes draws the sizes of the bags of a tree decomposition, of which
// counts[s] hold s vertices. Empty bags cost nothing, and are left out.
func BagSizes(counts []int) Figure {
	const mostBars = 60
	binWidth := 1 + len(counts)/mostBars
	bars := chart.Bars{Colour: chart.Blue, Width: float64(binWidth)}
	bags, largest, tallest := 0, 0, 0
	for from := 1; from < len(counts); from += binWidth {
		height := 0
		for size := from; size < min(from+binWidth, len(counts)); size++ {
			if counts[size] > 0 {
				height, largest = height+counts[size], size
			}
		}
		bars.Tops = append(bars.Tops, chart.Point{X: float64(from) + float64(binWidth-1)/2, Y: float64(height)})
		bags, tallest = bags+height, max(tallest, height)
	}
	ch := &chart.Chart{
		X:     chart.Axis{Label: "Vertices in the bag", Whole: true, Min: 0.25, Max: 1.05*float64(largest) + float64(binWidth)},
		Y:     chart.Axis{Label: "Bags", FromZero: true, Whole: true},
		Marks: []chart.Mark{bars},
	}
	if tallest > widestLinearRange {
		// The few largest bags matter most.
		ch.Y = chart.Axis{Label: "Bags", Log: true, Min: 0.6, Max: 1.5 * float64(tallest)}
	}
	caption := fmt.Sprintf("The tree decomposition has %s. The largest holds %s, and large bags set the cost.",
		typeset.Count(bags, "bag", "bags"), typeset.Count(largest, "vertex", "vertices"))
	if binWidth > 1 {
		caption += fmt.Sprintf(" Sizes are binned by %d.", binWidth)
	}
	return newFigure("bags", "Bag sizes", caption, ch.Draw)
}
