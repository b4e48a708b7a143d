package plots

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot/vg"

	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/plots/internal/chart"
)

const (
	mostVectors = 2000
	// mostSpokes is the most vectors that are drawn as lines from the origin.
	mostSpokes = 60
)

// Vectors draws the rows of vectors, one for each vertex, coloured by part and
// projected on the plane in which they spread most.
func Vectors(vectors *mat.Dense, parts []int) Figure {
	if n, _ := vectors.Dims(); len(parts) != n {
		panic(fmt.Sprintf("plots: %d parts for %d vectors", len(parts), n))
	}
	ch := &chart.Chart{X: chart.Axis{Label: "First principal direction"}, Y: chart.Axis{Label: "Second principal direction"}}
	return project(ch, vectors, nil, "part", func(v int) int { return parts[v] }, "Colours give the final parts.")
}

// Hyperplane draws the rows of vectors, coloured by their side of the hyperplane
// with the given unit normal. The view is along it, so that it shows as a line.
func Hyperplane(vectors *mat.Dense, normal []float64) Figure {
	if _, rank := vectors.Dims(); len(normal) != rank {
		panic(fmt.Sprintf("plots: a normal of length %d for vectors of length %d", len(normal), rank))
	}
	ch := &chart.Chart{X: chart.Axis{Label: "Along the hyperplane's normal"}, Y: chart.Axis{Label: "Principal direction in the hyperplane"}}
	ch.Add(chart.Rule{Label: "hyperplane", Upright: true, Stroke: chart.Pen(chart.Black, chart.Dashed)})
	side := func(v int) int {
		if floats.Dot(vectors.RawRowView(v), normal) > 0 {
			return 1
		}
		return 0
	}
	return project(ch, vectors, normal, "side", side, "The hyperplane's two sides are the rounded cut, before any improvement.")
}

// project adds the vectors to ch, in a series for each class. The noun names a class.
func project(ch *chart.Chart, vectors *mat.Dense, normal []float64, noun string, class func(v int) int, remark string) Figure {
	n, rank := vectors.Dims()
	shown := sample(n, mostVectors)
	rows := mat.NewDense(len(shown), rank, nil)
	for i, v := range shown {
		rows.SetRow(i, vectors.RawRowView(v))
	}
	across, up := viewingPlane(rows, normal)
	byClass := map[int]chart.Points{}
	spokes := chart.Segments{Stroke: chart.Stroke{Colour: chart.Silver, Width: 0.6}}
	for i, v := range shown {
		p := chart.Point{X: floats.Dot(rows.RawRowView(i), across), Y: floats.Dot(rows.RawRowView(i), up)}
		dots := byClass[class(v)]
		dots.AddVertex(p, v)
		byClass[class(v)] = dots
		if n <= mostSpokes {
			spokes.Ends = append(spokes.Ends, [2]chart.Point{{}, p})
		}
	}
	radius := vg.Length(min(max(24/math.Sqrt(float64(len(shown))), 1.1), 3.5))
	var series []chart.Points
	for _, c := range slices.Sorted(maps.Keys(byClass)) {
		dots := byClass[c]
		dots.Label, dots.Glyph = classLabel(noun, c, len(byClass)), chart.Series(c, radius)
		series = append(series, dots)
	}
	for _, axis := range []*chart.Axis{&ch.X, &ch.Y} {
		axis.Min, axis.Max = -1.1, 1.1
		for at := -1.0; at <= 1; at += 0.5 {
			axis.Ticks = append(axis.Ticks, chart.Tick{At: at, Text: typeset.Number(at, 1)})
		}
	}
	ch.Isometric = true
	ch.Add(unitCircle(), spokes)
	ch.Add(interleave(series)...)
	caption := fmt.Sprintf("The relaxation gives each vertex a unit vector in %s, seen here in projection. %s",
		typeset.Count(rank, "dimension", "dimensions"), remark)
	f := newFigure("vectors", "The vectors", caption+sampleNote(len(shown), n, "vectors"), ch.Draw)
	f.Height = 320
	return f
}

func unitCircle() chart.Points {
	const corners = 120
	circle := chart.Points{Stroke: chart.Stroke{Colour: chart.Silver, Width: 0.8}}
	for i := range corners + 1 {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / corners)
		circle.At = append(circle.At, chart.Point{X: cos, Y: sin})
	}
	return circle
}
