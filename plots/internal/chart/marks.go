package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
)

// Points is a series, joined by its Stroke and marked by its Glyph.
type Points struct {
	Label  string
	At     []Point
	Stroke Stroke
	Glyph  Glyph
	// Vertices, unless it is nil, holds the vertex that each point stands for.
	Vertices []int
}

// Identifier is a canvas that wants to know which vertex a glyph stands for.
type Identifier interface {
	Identify(centre vg.Point, radius vg.Length, vertex int)
}

// AddVertex appends a point that stands for the vertex v.
func (m *Points) AddVertex(at Point, v int) {
	m.At, m.Vertices = append(m.At, at), append(m.Vertices, v)
}

func (m Points) cover(x, y *scale) {
	for _, p := range m.At {
		if x.places(p.X) && y.places(p.Y) {
			x.include(p.X)
			y.include(p.Y)
		}
	}
}

func (m Points) draw(f *frame) {
	var line vg.Path
	var centres []vg.Point
	joined := false
	for _, p := range m.At {
		at, ok := f.at(p)
		if ok && joined {
			line.Line(at)
		} else if ok {
			line.Move(at)
		}
		if joined = ok; ok {
			centres = append(centres, at)
		}
	}
	m.Stroke.draw(f, line)
	m.Glyph.draw(f, centres...)
	if canvas, ok := Beneath(f.Canvas).(Identifier); ok {
		for i, v := range m.Vertices {
			if at, ok := f.at(m.At[i]); ok {
				canvas.Identify(at, 1.25*m.Glyph.Radius, v) // out to the corners of a square
			}
		}
	}
}

// Segments are separate straight lines.
type Segments struct {
	Label  string
	Ends   [][2]Point
	Stroke Stroke
}

func (m Segments) cover(x, y *scale) {
	for _, ends := range m.Ends {
		Points{At: ends[:]}.cover(x, y)
	}
}

func (m Segments) draw(f *frame) {
	var path vg.Path
	for _, ends := range m.Ends {
		from, fromOK := f.at(ends[0])
		to, toOK := f.at(ends[1])
		if fromOK && toOK {
			segment(&path, from, to)
		}
	}
	m.Stroke.draw(f, path)
}

// Rule is a line across the whole chart: upright at x = At, or level at y = At.
type Rule struct {
	Label   string
	At      float64
	Upright bool
	Stroke  Stroke
}

func (m Rule) cover(x, y *scale) {
	if m.Upright {
		x.include(m.At)
	} else {
		y.include(m.At)
	}
}

func (m Rule) draw(f *frame) {
	var path vg.Path
	if m.Upright && f.x.places(m.At) {
		x := f.X(f.x.share(m.At))
		segment(&path, vg.Point{X: x, Y: f.Min.Y}, vg.Point{X: x, Y: f.Max.Y})
	} else if !m.Upright && f.y.places(m.At) {
		y := f.Y(f.y.share(m.At))
		segment(&path, vg.Point{X: f.Min.X, Y: y}, vg.Point{X: f.Max.X, Y: y})
	}
	m.Stroke.draw(f, path)
}

// Bars rise from the foot of the chart to their Tops.
type Bars struct {
	Label string
	Tops  []Point
	// Width is the distance from one bar to the next, in the units of the data.
	Width  float64
	Colour color.RGBA
}

// The limits on half the width of a bar, in points. They keep a bar in sight,
// and a lone one from filling the chart.
const thinnestBar, widestBar = 0.6, 14

func (m Bars) cover(x, y *scale) {
	for _, top := range m.Tops {
		Points{At: []Point{{top.X - m.Width/2, top.Y}, {top.X + m.Width/2, top.Y}}}.cover(x, y)
	}
}

func (m Bars) draw(f *frame) {
	half := 0.44 * f.Size().X * vg.Length(m.Width/f.x.span())
	half = min(max(half, thinnestBar), widestBar)
	if len(m.Tops) == 1 {
		half = max(half, widestBar/2)
	}
	var path vg.Path
	for _, top := range m.Tops {
		if at, ok := f.at(top); ok && at.Y > f.Min.Y {
			rectangle(&path, vg.Point{X: at.X - half, Y: f.Min.Y}, vg.Point{X: at.X + half, Y: at.Y})
		}
	}
	fill(f, m.Colour, path)
}
