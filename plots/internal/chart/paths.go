package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

// Marks gather all their shapes into one path. A path for each would repeat
// the style thousands of times in the file.

func fill(c vg.Canvas, colour color.Color, path vg.Path) {
	if len(path) > 0 {
		c.SetColor(colour)
		c.Fill(path)
	}
}

func segment(path *vg.Path, from, to vg.Point) {
	path.Move(from)
	path.Line(to)
}

// rectangle winds the same way whichever corners it is given, so that
// overlaps do not cancel.
func rectangle(path *vg.Path, a, b vg.Point) {
	low, high := vg.Point{X: min(a.X, b.X), Y: min(a.Y, b.Y)}, vg.Point{X: max(a.X, b.X), Y: max(a.Y, b.Y)}
	segment(path, low, vg.Point{X: high.X, Y: low.Y})
	path.Line(high)
	path.Line(vg.Point{X: low.X, Y: high.Y})
	path.Close()
}

func polar(radius vg.Length, angle float64) vg.Point {
	sin, cos := math.Sincos(angle)
	return vg.Point{X: radius * vg.Length(cos), Y: radius * vg.Length(sin)}
}

func polygon(path *vg.Path, centre vg.Point, radius vg.Length, corners int, turn float64) {
	path.Move(centre.Add(polar(radius, turn)))
	for i := 1; i < corners; i++ {
		path.Line(centre.Add(polar(radius, turn+2*math.Pi*float64(i)/float64(corners))))
	}
	path.Close()
}

// circle uses Bézier curves, since the PDF canvas ends its path at every arc.
func circle(path *vg.Path, centre vg.Point, radius vg.Length) {
	const handle = 4 * (math.Sqrt2 - 1) / 3 // makes a cubic meet the quarter circle at its middle
	from := vg.Point{X: radius}
	path.Move(centre.Add(from))
	for range 4 {
		to := vg.Point{X: -from.Y, Y: from.X}
		path.CubeTo(centre.Add(from).Add(to.Scale(handle)), centre.Add(to).Add(from.Scale(handle)), centre.Add(to))
		from = to
	}
	path.Close()
}
