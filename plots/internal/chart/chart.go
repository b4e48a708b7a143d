// Package chart draws axes, marks and legends on a gonum/plot canvas, in the
// one style that all of Bramble's figures share.
//
// It builds on gonum/plot's vg packages and not on plot.Plot, because the root
// package parses twelve fonts when any program that imports it starts, figures
// or no figures. That was half of what plotting added to the start-up time.
package chart

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Width and Height are the usual size of a figure: five inches across, which
// suits a page of a paper and leaves the text legible on a phone.
const (
	Width  vg.Length = 360
	Height vg.Length = 260
)

// Distances between the parts of a chart, in points.
const (
	margin     vg.Length = 6
	gap        vg.Length = 4
	tickLength vg.Length = 3
)

// Point is a position in the units of the data.
type Point struct{ X, Y float64 }

// Mark is something drawn inside the axes. Points that an axis cannot place,
// such as NaN or zero on a logarithmic one, are left out.
type Mark interface {
	cover(x, y *scale)
	draw(f *frame)
}

// Chart is a set of marks on one pair of axes. Later marks lie on top, and
// those with a label appear in the legend.
type Chart struct {
	X, Y  Axis
	Marks []Mark
	// Colours, if set, is drawn as a bar on the right.
	Colours *ColourScale
	// Isometric gives a unit the same length on both axes.
	Isometric bool
	// Bare leaves out the axes.
	Bare bool
	// Indent is the least distance from the left edge to the data, which lines
	// up charts that are stacked.
	Indent vg.Length
}

// Add appends marks.
func (ch *Chart) Add(marks ...Mark) { ch.Marks = append(ch.Marks, marks...) }

// frame is the area inside the axes.
type frame struct {
	draw.Canvas
	x, y *scale
	// page is the room for names, which may leave the axes but not cover the legend.
	page vg.Rectangle
}

func (f *frame) at(p Point) (vg.Point, bool) {
	return vg.Point{X: f.X(f.x.share(p.X)), Y: f.Y(f.y.share(p.Y))}, f.x.places(p.X) && f.y.places(p.Y)
}

// Draw fills c with the chart.
func (ch *Chart) Draw(c draw.Canvas) {
	f := ch.arrange(c)
	if !ch.Bare {
		f.drawAxes()
	}
	for _, m := range ch.Marks {
		m.draw(f)
	}
	if ch.Colours != nil {
		ch.Colours.drawBeside(f)
	}
}

// arrange draws the legend, and returns the frame that is left for the marks.
func (ch *Chart) arrange(c draw.Canvas) *frame {
	c = draw.Crop(c, margin, -margin, margin, -margin)
	c.Max.Y -= drawLegend(c, ch.Marks)
	f := &frame{Canvas: c, x: newScale(ch.X), y: newScale(ch.Y), page: draw.Crop(c, -gap, gap, -gap, gap/2).Rectangle}
	for _, m := range ch.Marks {
		m.cover(f.x, f.y)
	}
	f.x.settle()
	f.y.settle()
	if ch.Colours != nil {
		f.Max.X -= ch.Colours.width()
	}
	if !ch.Bare {
		f.makeRoomForAxes(ch.Indent)
	}
	if ch.Isometric {
		f.equaliseUnits()
	}
	return f
}

func (f *frame) equaliseUnits() {
	size := f.Size()
	spanX, spanY := vg.Length(f.x.span()), vg.Length(f.y.span())
	unit := min(size.X/spanX, size.Y/spanY)
	spareX, spareY := (size.X-unit*spanX)/2, (size.Y-unit*spanY)/2
	f.Canvas = draw.Crop(f.Canvas, spareX, -spareX, spareY, -spareY)
}

// Beneath returns the canvas of which c is a part, however often it was cropped.
func Beneath(c draw.Canvas) vg.Canvas {
	if whole, ok := c.Canvas.(draw.Canvas); ok {
		return Beneath(whole)
	}
	return c.Canvas
}

// Stack draws top over bottom, giving the top one that share of the height.
func Stack(top, bottom *Chart, share float64) func(draw.Canvas) {
	return func(c draw.Canvas) {
		upper, lower := c, c
		upper.Min.Y = c.Y(1 - share)
		lower.Max.Y = upper.Min.Y + margin
		top.Draw(upper)
		bottom.Draw(lower)
	}
}
