package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

// The colours of Okabe and Ito, which colour-blind readers can tell apart, and
// some neutral ones. All are opaque, as the PDF canvas darkens the others.
var (
	Blue      = color.RGBA{0x00, 0x72, 0xb2, 0xff}
	Orange    = color.RGBA{0xe6, 0x9f, 0x00, 0xff}
	Green     = color.RGBA{0x00, 0x9e, 0x73, 0xff}
	Vermilion = color.RGBA{0xd5, 0x5e, 0x00, 0xff}
	Sky       = color.RGBA{0x56, 0xb4, 0xe9, 0xff}
	Pink      = color.RGBA{0xcc, 0x79, 0xa7, 0xff}
	Black     = color.RGBA{0x1c, 0x1f, 0x24, 0xff}
	Slate     = color.RGBA{0x6b, 0x75, 0x82, 0xff}
	Silver    = color.RGBA{0xc3, 0xc9, 0xd1, 0xff}

	ink   = Black
	faint = color.RGBA{0xe9, 0xec, 0xef, 0xff}
	white = color.RGBA{0xff, 0xff, 0xff, 0xff}
)

// Dash is a pattern of line.
type Dash int

// The patterns.
const (
	Solid Dash = iota
	Dashed
	Dotted
)

// Stroke is the look of a line. The zero value draws nothing.
type Stroke struct {
	Colour color.RGBA
	Width  vg.Length
	Dash   Dash
}

// Pen returns a stroke of the usual width.
func Pen(colour color.RGBA, dash Dash) Stroke { return Stroke{Colour: colour, Width: 1.3, Dash: dash} }

func (s Stroke) draw(c vg.Canvas, path vg.Path) {
	if len(path) == 0 || s.Width == 0 {
		return
	}
	c.SetColor(s.Colour)
	c.SetLineWidth(s.Width)
	c.SetLineDash([][]vg.Length{Solid: nil, Dashed: {3.5 * s.Width, 2 * s.Width}, Dotted: {s.Width, 1.5 * s.Width}}[s.Dash], 0)
	c.Stroke(path)
}

// Shape is the outline of a glyph.
type Shape int

// The shapes.
const (
	Circle Shape = iota
	Square
	Triangle
	Diamond
	shapes
)

// Glyph is the look of a point. The zero value draws nothing.
type Glyph struct {
	Colour color.RGBA
	Shape  Shape
	Radius vg.Length
	Hollow bool
}

// Series returns the glyph for the i-th of several sets. Both colour and shape
// change, so that they also differ in a grey print. The first 28 are distinct.
func Series(i int, radius vg.Length) Glyph {
	colours := [...]color.RGBA{Blue, Orange, Green, Black, Sky, Vermilion, Pink}
	return Glyph{Colour: colours[i%len(colours)], Shape: Shape(i) % shapes, Radius: radius}
}

// tinyRadius is the size below which a hexagon looks like a circle, and takes
// half of the bytes.
const tinyRadius = 1.5

func (g Glyph) outline(path *vg.Path, centre vg.Point) {
	// The factors give all shapes about the same area.
	switch {
	case g.Shape == Square:
		polygon(path, centre, 1.25*g.Radius, 4, math.Pi/4)
	case g.Shape == Triangle:
		polygon(path, centre, 1.5*g.Radius, 3, math.Pi/2)
	case g.Shape == Diamond:
		polygon(path, centre, 1.25*g.Radius, 4, 0)
	case g.Radius < tinyRadius:
		polygon(path, centre, 1.1*g.Radius, 6, 0)
	default:
		circle(path, centre, g.Radius)
	}
}

func (g Glyph) draw(c vg.Canvas, centres ...vg.Point) {
	if g.Radius == 0 {
		return
	}
	var path vg.Path
	for _, centre := range centres {
		g.outline(&path, centre)
	}
	if g.Hollow {
		Stroke{Colour: g.Colour, Width: min(0.9, g.Radius/2)}.draw(c, path)
		return
	}
	fill(c, g.Colour, path)
}
