package chart

import (
	"math"

	"gonum.org/v1/plot/vg"
)

// The least distances between ticks, in points.
const (
	xTickSpacing vg.Length = 38
	yTickSpacing vg.Length = 19
)

// exponentSize is the size of an exponent relative to its base.
const exponentSize = 0.75

func (t Tick) width() vg.Length {
	return textWidth(t.Text, tickSize) + textWidth(t.exponent, exponentSize*tickSize)
}

func widest(ticks []Tick) vg.Length {
	var width vg.Length
	for _, t := range ticks {
		width = max(width, t.width())
	}
	return width
}

// draw writes the label with its left end at the given point.
func (t Tick) draw(c vg.Canvas, at vg.Point) {
	write(c, t.Text, tickSize, at, alignLeft, ink)
	raised := at.Add(vg.Point{X: textWidth(t.Text, tickSize), Y: 0.3 * tickSize})
	write(c, t.exponent, exponentSize*tickSize, raised, alignLeft, ink)
}

// makeRoomForAxes chooses the ticks, and shrinks the frame by their labels.
func (f *frame) makeRoomForAxes(indent vg.Length) {
	f.Max.Y -= tickSize / 2
	f.Min.Y += tickLength + gap + tickSize
	if f.x.Label != "" {
		f.Min.Y += gap + labelSize
	}
	f.y.marks = f.y.ticks(max(int(f.Size().Y/yTickSpacing), 4))
	left := widest(f.y.marks) + gap + tickLength
	if f.y.Label != "" {
		left += labelSize + gap
	}
	f.Min.X += max(left, indent)

	f.x.marks = f.x.ticks(int(f.Size().X / xTickSpacing))
	if need := widest(f.x.marks) + 3*gap; need > xTickSpacing {
		f.x.marks = f.x.ticks(max(int(f.Size().X/need), 3))
	}
	overhang := 2 * gap
	for _, t := range f.x.marks {
		overhang = max(overhang, f.X(f.x.share(t.At))+t.width()/2-f.Max.X)
	}
	f.Max.X -= overhang
}

func (f *frame) drawAxes() {
	var grid, axes vg.Path
	for _, t := range f.y.marks {
		y := f.Y(f.y.share(t.At))
		segment(&grid, vg.Point{X: f.Min.X, Y: y}, vg.Point{X: f.Max.X, Y: y})
		segment(&axes, vg.Point{X: f.Min.X - tickLength, Y: y}, vg.Point{X: f.Min.X, Y: y})
		t.draw(f, vg.Point{X: f.Min.X - tickLength - gap/2 - t.width(), Y: y})
	}
	below := f.Min.Y - tickLength - gap - tickSize/2
	for _, t := range f.x.marks {
		x := f.X(f.x.share(t.At))
		segment(&axes, vg.Point{X: x, Y: f.Min.Y - tickLength}, vg.Point{X: x, Y: f.Min.Y})
		t.draw(f, vg.Point{X: x - t.width()/2, Y: below})
	}
	segment(&axes, vg.Point{X: f.Min.X, Y: f.Max.Y}, f.Min)
	axes.Line(vg.Point{X: f.Max.X, Y: f.Min.Y})
	Stroke{Colour: faint, Width: 0.5}.draw(f, grid)
	Stroke{Colour: ink, Width: 0.6}.draw(f, axes)

	write(f, f.x.Label, labelSize, vg.Point{X: f.Center().X, Y: below - gap - labelSize}, alignCentre, ink)
	beside := f.Min.X - tickLength - widest(f.y.marks) - 2*gap - labelSize/2
	writeUpwards(f, f.y.Label, vg.Point{X: beside, Y: f.Center().Y})
}

func writeUpwards(c vg.Canvas, label string, centre vg.Point) {
	c.Push()
	defer c.Pop()
	c.Translate(centre)
	c.Rotate(math.Pi / 2)
	write(c, label, labelSize, vg.Point{}, alignCentre, ink)
}
