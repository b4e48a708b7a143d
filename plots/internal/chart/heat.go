package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

// ColourScale maps the values from Min to Max to colours of rising lightness.
type ColourScale struct {
	Label    string
	Min, Max float64
}

// levels is the number of distinct colours, each of which is one path.
const levels = 64

// seam is how far cells overlap, in points, so that no white line shows between them.
const seam = 0.2

const barWidth vg.Length = 9

// levelColour interpolates five stops of viridis, by van der Walt and Smith.
func levelColour(level int) color.RGBA {
	stops := [...][3]float64{{68, 1, 84}, {59, 82, 139}, {33, 145, 140}, {94, 201, 98}, {253, 231, 37}}
	position := (float64(level) + 0.5) / levels * float64(len(stops)-1)
	i := int(position)
	channel := func(c int) uint8 { return uint8(stops[i][c] + (position-float64(i))*(stops[i+1][c]-stops[i][c])) }
	return color.RGBA{channel(0), channel(1), channel(2), 0xff}
}

func (s *ColourScale) scale() *scale {
	axis := newScale(Axis{})
	axis.include(s.Min)
	axis.include(s.Max)
	if !(axis.span() > max(resolution*math.Abs(s.Max), 1/largest)) {
		axis.settle()
	}
	axis.marks = axis.ticks(6)
	return axis
}

func (s *ColourScale) width() vg.Length {
	return barWidth + widest(s.scale().marks) + 3*gap + labelSize
}

func (s *ColourScale) drawBeside(f *frame) {
	left := f.Max.X + 2*gap
	for level := range levels {
		var path vg.Path
		top := min(f.Y(float64(level+1)/levels)+2*seam, f.Max.Y)
		rectangle(&path, vg.Point{X: left, Y: f.Y(float64(level) / levels)}, vg.Point{X: left + barWidth, Y: top})
		fill(f, levelColour(level), path)
	}
	axis := s.scale()
	for _, t := range axis.marks {
		t.draw(f, vg.Point{X: left + barWidth + gap, Y: f.Y(axis.share(t.At))})
	}
	writeUpwards(f, s.Label, vg.Point{X: left + barWidth + widest(axis.marks) + 2*gap + labelSize/2, Y: f.Center().Y})
}

// Cells is a heat map that fills the chart, whose axes must have fixed ranges.
// Values[i][j] lies in the i-th step along Y and the j-th along X. NaN is grey.
type Cells struct {
	Values  [][]float64
	Colours *ColourScale
}

func (Cells) cover(_, _ *scale) {}

func (m Cells) draw(f *frame) {
	fill(f, faint, f.Path())
	axis := m.Colours.scale()
	corner := func(i, j int) vg.Point {
		at, _ := f.at(Point{
			X: f.x.low + f.x.span()*float64(j)/float64(len(m.Values[0])),
			Y: f.y.low + f.y.span()*float64(i)/float64(len(m.Values)),
		})
		return at
	}
	var paths [levels]vg.Path
	for i, row := range m.Values {
		for j, v := range row {
			if axis.places(v) {
				level := int(min(max(axis.share(v)*levels, 0), levels-1))
				a, b := corner(i, j), corner(i+1, j+1)
				rectangle(&paths[level],
					vg.Point{X: a.X - seam, Y: min(a.Y, b.Y) - seam},
					vg.Point{X: b.X + seam, Y: max(a.Y, b.Y) + seam})
			}
		}
	}
	for level, path := range paths {
		fill(f, levelColour(level), path)
	}
}
