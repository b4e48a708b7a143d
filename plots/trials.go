package plots

import (
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/plots/internal/chart"
)

// Landmarks are the weights to compare rounded cuts with. One that is NaN or
// infinite is left out.
type Landmarks struct {
	// Guarantee is the least that theory allows the mean to be.
	Guarantee float64
	// Expected is the exact mean of a trial.
	Expected float64
	// Best is the final cut, after any improvement.
	Best float64
	// Bound is what no cut can exceed.
	Bound float64
}

// Trials draws the histogram of the weights of rounded cuts.
func Trials(weights []float64, marks Landmarks) Figure {
	caption := "The weights from " + typeset.Count(len(weights), "trial", "trials") + " of plain rounding. The best cut includes any improvement."
	if finite(marks.Guarantee) {
		caption += " The guarantee is for the mean, so a single trial may fall below it."
	}
	return newFigure("trials", "Rounded cuts", caption, trialChart(weights, marks, "Weight of the cut", "cut").Draw)
}

func trialChart(weights []float64, marks Landmarks, axis, answer string) *chart.Chart {
	ch := &chart.Chart{X: chart.Axis{Label: axis}, Y: chart.Axis{Label: "Trials", FromZero: true, Whole: true}}
	bars := histogram(weights, 24)
	bars.Label, bars.Colour = "rounded "+answer+"s", chart.Sky
	ch.Add(bars)
	for _, rule := range []chart.Rule{
		{Label: "bound", At: marks.Bound, Stroke: chart.Pen(chart.Black, chart.Solid)},
		{Label: "best " + answer, At: marks.Best, Stroke: chart.Stroke{Colour: chart.Vermilion, Width: 2}},
		{Label: "expectation", At: marks.Expected, Stroke: chart.Pen(chart.Blue, chart.Dashed)},
		{Label: "guarantee", At: marks.Guarantee, Stroke: chart.Pen(chart.Slate, chart.Dotted)},
	} {
		if finite(rule.At) {
			rule.Label, rule.Upright = rule.Label+" "+typeset.Number(rule.At, 6), true
			ch.Add(rule)
		}
	}
	return ch
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// histogram counts the finite values in up to about that many bins. Whole
// numbers get bins that each hold equally many of them.
func histogram(values []float64, bins int) chart.Bars {
	values = slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return !finite(x) })
	if len(values) == 0 {
		return chart.Bars{}
	}
	low, high := slices.Min(values), slices.Max(values)
	width := high/float64(bins) - low/float64(bins)
	if width == 0 {
		return chart.Bars{Tops: []chart.Point{{X: low, Y: float64(len(values))}}}
	}
	centre := low
	if !slices.ContainsFunc(values, func(x float64) bool { return x != math.Round(x) }) {
		width = math.Ceil(width)
		centre += (width - 1) / 2
	}
	bars := chart.Bars{Width: width}
	for _, x := range values {
		bin := int(min(max(math.Round(x/width-centre/width), 0), float64(bins)))
		for len(bars.Tops) <= bin {
			bars.Tops = append(bars.Tops, chart.Point{X: centre + width*float64(len(bars.Tops))})
		}
		bars.Tops[bin].Y++
	}
	return bars
}
