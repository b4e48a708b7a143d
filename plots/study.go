package plots

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot/vg"

	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/plots/internal/chart"
)

// Axis describes one side of [Curves].
type Axis struct {
	Label string
	// Log makes it logarithmic, Whole keeps its ticks on whole numbers, and
	// FromZero starts a linear one at zero.
	Log, Whole, FromZero bool
}

// Point is a position in the units of the data. One that an axis cannot place,
// such as NaN, is left out.
type Point struct{ X, Y float64 }

// Series is a set of points, with its name in the legend.
type Series struct {
	Label string
	At    []Point
	Style Style
}

// Style is the look of a series. The zero value is Joined.
type Style int

const (
	// Joined is marks on a line, in a colour of their own.
	Joined Style = iota
	// Scattered is Joined without the line.
	Scattered
	// Reference is a broken grey line, for what theory promises.
	Reference
	// Ringed is hollow circles, for exact values that other marks should fill.
	Ringed
)

// Curves draws series from many runs on one pair of axes. The figure's name,
// title and caption are left to the caller.
func Curves(x, y Axis, series ...Series) Figure {
	ch := &chart.Chart{X: x.chart(), Y: y.chart()}
	references := 0
	for i, s := range series {
		points := chart.Points{Label: s.Label}
		for _, p := range s.At {
			points.At = append(points.At, chart.Point(p))
		}
		switch glyph := chart.Series(i, 2.4); s.Style {
		case Scattered:
			points.Glyph = glyph
		case Reference:
			points.Stroke = chart.Pen(chart.Slate, []chart.Dash{chart.Dotted, chart.Dashed}[references%2])
			references++
		case Ringed:
			points.Glyph = chart.Glyph{Colour: chart.Black, Radius: 4.5, Hollow: true}
		default:
			points.Glyph, points.Stroke = glyph, chart.Pen(glyph.Colour, chart.Solid)
		}
		ch.Add(points)
	}
	return newFigure("", "", "", ch.Draw)
}

func (a Axis) chart() chart.Axis {
	return chart.Axis{Label: a.Label, Log: a.Log, Whole: a.Whole, FromZero: a.FromZero}
}

// Dots gives each input a line, with a dot for measure m at values[m][input]. The
// landmark is drawn across them all, unless it is NaN. The figure's name, title
// and caption are left to the caller.
func Dots(axis string, inputs, measures []string, values [][]float64, landmark float64) Figure {
	ch := &chart.Chart{X: chart.Axis{Label: axis}, Y: chart.Categories("", inputs)}
	ch.Y.Reversed = true
	if !math.IsNaN(landmark) {
		label := typeset.Number(typeset.Round(landmark, 3, typeset.Down), 3)
		ch.Add(chart.Rule{Label: label, At: landmark, Upright: true, Stroke: chart.Pen(chart.Slate, chart.Dashed)})
	}
	for m, name := range measures {
		dots := chart.Points{Label: name, Glyph: chart.Series(m, 2.6)}
		// A small step for each measure keeps equal values in sight.
		step := 0.17 * (float64(m) - float64(len(measures)-1)/2)
		for i := range inputs {
			dots.At = append(dots.At, chart.Point{X: values[m][i], Y: float64(i) + step})
		}
		ch.Add(dots)
	}
	f := newFigure("", "", "", ch.Draw)
	f.Height = vg.Length(max(85+26*len(inputs), 150))
	return f
}

// Sampling draws, for each of many runs, by how much the mean of its rounded cuts
// exceeds their expectation, and the standard error of that mean. Both are
// percentages of the run's bound.
func Sampling(excess, standardError []float64) Figure {
	dots := chart.Points{Label: "mean of the trials", Glyph: chart.Series(0, 1.8)}
	errorBars := chart.Segments{Label: "two standard errors", Stroke: chart.Stroke{Colour: chart.Sky, Width: 0.9}}
	for i, y := range excess {
		x, spread := float64(i+1), 2*standardError[i]
		dots.At = append(dots.At, chart.Point{X: x, Y: y})
		errorBars.Ends = append(errorBars.Ends, [2]chart.Point{{X: x, Y: y - spread}, {X: x, Y: y + spread}})
	}
	ch := &chart.Chart{X: chart.Axis{Label: "Runs, in order", Whole: true}, Y: chart.Axis{Label: "Mean less expectation, % of the bound"}}
	ch.Add(errorBars, chart.Rule{Stroke: chart.Stroke{Colour: chart.Black, Width: 0.8}}, dots)
	return newFigure("sampling", "The trials against their expectation",
		"The expectation is Σ w·arccos(X)/π over the edges. About 19 in 20 of the bars should cross zero.", ch.Draw)
}

// Recovery draws the phase diagram of completing random square matrices of that
// side. Recovered[i][j] is the share of runs that succeeded at the rank
// (i+1)·stride with j+1 tenths observed. It needs at least one row.
func Recovery(side, stride int, recovered [][]float64) Figure {
	n, step := float64(side), float64(stride)
	colours := &chart.ColourScale{Label: "Share of runs recovered", Max: 1}
	ch := &chart.Chart{
		X:       chart.Axis{Label: "Share observed", Min: 0.05, Max: (float64(len(recovered[0])) + 0.5) / 10},
		Y:       chart.Axis{Label: "Rank", Whole: true, Min: step / 2, Max: step * (float64(len(recovered)) + 0.5)},
		Colours: colours,
	}
	// A matrix of rank r has r(2n − r) degrees of freedom.
	limit := chart.Points{Label: "as many entries as degrees of freedom", Stroke: chart.Pen(chart.Vermilion, chart.Dashed)}
	for _, rank := range floats.Span(make([]float64, 60), ch.Y.Min, ch.Y.Max) {
		if share := rank * (2*n - rank) / n / n; share >= ch.X.Min && share <= ch.X.Max {
			limit.At = append(limit.At, chart.Point{X: share, Y: rank})
		}
	}
	ch.Add(chart.Cells{Colours: colours, Values: recovered}, limit)
	return newFigure("phases", "The phase diagram",
		fmt.Sprintf("Random %d×%d matrices. Left of the line, the entries do not determine the matrix, whatever the method.", side, side), ch.Draw)
}
