package plots

import (
	"cmp"
	"math"
	"slices"
	"unicode/utf8"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"

	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/plots/internal/chart"
	"github.com/bramble-sdp/bramble/plots/internal/layout"
)

// The limits on the height of a drawing at the usual size, and the room for its
// legend, in points.
const lowestDrawing, tallestDrawing, legendHeight = 120, 290, 30

// room is the side of the square that each vertex has to itself, in edges. It
// counts no further than a little over one.
func room(positions []r2.Vec) float64 {
	size := layout.Bounds(positions).Size()
	return min(math.Sqrt(max(size.X, 1)*max(size.Y, 1)/float64(len(positions))), 1.25)
}

// chooseZoom takes the smallest figure that has room for every label of a small
// graph, or else the largest.
func (d *drawing) chooseZoom(positions []r2.Vec) {
	if len(positions) > mostNamed {
		d.chooseSizes(positions)
		return
	}
	// Hubs choose their places first, as they are what a reader looks for.
	d.named = slices.Clone(d.vertices)
	slices.SortStableFunc(d.named, func(u, v int32) int { return cmp.Compare(d.g.Degree(int(v)), d.g.Degree(int(u))) })
	for _, v := range d.named {
		d.names.Items = append(d.names.Items, chart.Name{At: d.at[int(v)], Text: typeset.Shorten(d.g.Label(int(v)), longestName)})
	}
	zooms := []float64{1, 1.5, 2}
	if len(positions) > mostAtUsualSize {
		zooms = zooms[1:]
	}
	for _, d.zoom = range zooms {
		d.chooseSizes(positions)
		trial := d.chart
		trial.Marks = []chart.Mark{chart.Points{Label: "a row of the legend"}, d.names}
		if trial.Unnamed(d.size()) == 0 {
			return
		}
	}
}

// chooseSizes fits the glyphs to the room that each vertex has on the page, and
// the frame to the glyphs and names.
func (d *drawing) chooseSizes(positions []r2.Vec) {
	box := layout.Bounds(positions)
	size := r2.Add(box.Size(), r2.Vec{X: 1e-3, Y: 1e-3})
	edgeLength := d.zoom * min(0.9*float64(chart.Width)/size.X, tallestDrawing/size.Y)
	d.radius = vg.Length(min(max(0.21*edgeLength*room(positions), 0.5), 9))
	if d.named == nil {
		d.radius = min(d.radius, 3.5)
	}
	if d.onRing {
		d.radius = min(d.radius, vg.Length(max(1.1*d.zoom*tallestDrawing/float64(len(positions)), 2)))
	}
	d.edgeWidth = min(max(0.17*d.radius, 0.3), 1.2, vg.Length(max(12/math.Sqrt(float64(len(d.edges))), 0.3)))
	d.names.Inside = !slices.ContainsFunc(d.names.Items, func(name chart.Name) bool {
		return utf8.RuneCountInString(name.Text) > longestInside || !chart.FitsInside(name.Text, d.radius)
	})
	border := float64(1.5*d.radius) / edgeLength
	if !d.names.Inside {
		d.radius, border = min(d.radius, 4), 22/edgeLength
	}
	d.names.Radius = d.radius
	if !d.onRing {
		border = max(border, 0.25) // of an edge, which keeps a tiny graph out of the corners
	}
	d.chart.X = chart.Axis{Min: box.Min.X - border, Max: box.Max.X + border}
	d.chart.Y = chart.Axis{Min: box.Min.Y - border, Max: box.Max.Y + border}
}

// size is that of the figure, whose height follows the shape of the graph.
func (d *drawing) size() (width, height vg.Length) {
	across, up := d.chart.X.Max-d.chart.X.Min, d.chart.Y.Max-d.chart.Y.Min
	if across <= 0 {
		return chart.Width, chart.Height
	}
	usual := min(max(float64(chart.Width)*up/across, lowestDrawing), tallestDrawing)
	return vg.Length(d.zoom) * chart.Width, vg.Length(math.Round(d.zoom*usual)) + legendHeight
}
