package plots

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/plots/internal/chart"
)

const (
	mostAngles = 200_000
	// binDegrees divides 90, 120 and 180, at which many optima put their edges.
	// Bins are centred on its multiples, so that rounding errors split none.
	binDegrees = 3
	// worstDegrees is the angle at which a hyperplane keeps the least share,
	// 0.878, of an edge's term in the relaxation.
	worstDegrees = 133.563
)

// Angles draws the histogram of the angles between the vectors at the ends of
// each edge, for a cut into k ≥ 2 parts. For k = 2 it stands under the curves
// of Goemans and Williamson's analysis.
func Angles(g *graph.Graph, vectors *mat.Dense, k int) Figure {
	if n, _ := vectors.Dims(); n != g.NumVertices() || k < 2 {
		panic(fmt.Sprintf("plots: %d vectors for %d vertices in %d parts", n, g.NumVertices(), k))
	}
	shown := sample(g.NumEdges(), mostAngles)
	note := sampleNote(len(shown), g.NumEdges(), "edges")
	histogram := &chart.Chart{
		X:      degreesAxis("Angle θ between the ends of an edge"),
		Y:      chart.Axis{Label: "Edges", FromZero: true, Whole: true},
		Marks:  angleBars(g, vectors, shown),
		Indent: 52,
	}
	if k > 2 {
		widest := math.Acos(-1/float64(k-1)) * 180 / math.Pi
		histogram.Add(chart.Rule{
			Label: "widest allowed, " + typeset.Number(widest, 4) + "°", At: widest, Upright: true, Stroke: chart.Pen(chart.Black, chart.Dashed),
		})
		return newFigure("angles", "Edge angles",
			"An edge counts in full when its ends are as far apart as the corners of a regular simplex, and the relaxation allows no more."+note,
			histogram.Draw)
	}
	worst := chart.Rule{At: worstDegrees, Upright: true, Stroke: chart.Stroke{Colour: chart.Black, Width: 0.9, Dash: chart.Dotted}}
	histogram.Add(worst)
	worst.Label = "worst ratio, 0.878"
	curves := &chart.Chart{X: degreesAxis(""), Y: chart.Axis{Label: "Share of the weight", Min: 0, Max: 1}, Indent: histogram.Indent}
	curves.Add(
		curve("relaxation, (1 − cos θ)/2", chart.Pen(chart.Vermilion, chart.Dashed), func(t float64) float64 { return (1 - math.Cos(t)) / 2 }),
		curve("rounding, θ/π", chart.Pen(chart.Green, chart.Solid), func(t float64) float64 { return t / math.Pi }),
		worst)
	f := newFigure("angles", "Edge angles and the Goemans-Williamson curve",
		"Above: how much of an edge the relaxation counts, and the chance that a random hyperplane cuts it. Below: where this graph's edges lie. Rounding loses most near 134°, and nothing at 90° or 180°."+note,
		chart.Stack(curves, histogram, 0.52))
	f.Height = 300
	return f
}

func degreesAxis(label string) chart.Axis {
	axis := chart.Axis{Label: label, Min: -binDegrees, Max: 180 + binDegrees}
	for degrees := 0; degrees <= 180; degrees += 30 {
		axis.Ticks = append(axis.Ticks, chart.Tick{At: float64(degrees), Text: fmt.Sprintf("%d°", degrees)})
	}
	return axis
}

func curve(label string, stroke chart.Stroke, of func(radians float64) float64) chart.Points {
	line := chart.Points{Label: label, Stroke: stroke}
	for degrees := 0.0; degrees <= 180; degrees += 2 {
		line.At = append(line.At, chart.Point{X: degrees, Y: of(degrees * math.Pi / 180)})
	}
	return line
}

// angleBars stacks the edges of negative weight on the others.
func angleBars(g *graph.Graph, vectors *mat.Dense, edges []int) []chart.Mark {
	const bins = 180/binDegrees + 1
	all := chart.Bars{Label: "negative weight", Tops: make([]chart.Point, bins), Width: binDegrees, Colour: chart.Orange}
	others := chart.Bars{Tops: make([]chart.Point, bins), Width: binDegrees, Colour: chart.Blue}
	for bin := range bins {
		all.Tops[bin].X, others.Tops[bin].X = float64(bin*binDegrees), float64(bin*binDegrees)
	}
	signed := false
	for _, i := range edges {
		e := g.Edges()[i]
		u, v := vectors.RawRowView(e.U), vectors.RawRowView(e.V)
		cosine := floats.Dot(u, v) / math.Sqrt(floats.Dot(u, u)*floats.Dot(v, v))
		if math.IsNaN(cosine) {
			cosine = 0 // a zero vector is at right angles to all
		}
		bin := int(math.Round(math.Acos(min(max(cosine, -1), 1)) / math.Pi * (bins - 1)))
		all.Tops[bin].Y++
		if e.Weight >= 0 {
			others.Tops[bin].Y++
		}
		signed = signed || e.Weight < 0
	}
	if !signed {
		return []chart.Mark{others}
	}
	others.Label = "positive weight"
	return []chart.Mark{all, others}
}
