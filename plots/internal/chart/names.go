package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

// Name is the text that belongs to a point, which has that glyph.
type Name struct {
	At    Point
	Text  string
	Glyph Glyph
}

// Names labels points whose glyphs have the given Radius. If Inside is set,
// the text goes on the glyph. Otherwise it goes beside it, wherever it covers
// no glyph and no other name; one that has no such place is left out.
type Names struct {
	Items  []Name
	Radius vg.Length
	Inside bool
}

// size is smaller where many names compete for room.
func (m Names) size() vg.Length {
	if len(m.Items) <= 20 {
		return legendSize
	}
	return 7.5
}

func (Names) cover(_, _ *scale) {}

func (m Names) draw(f *frame) {
	var taken []vg.Rectangle
	for _, name := range m.Items {
		at, _ := f.at(name.At)
		if m.Inside {
			size := [shapes]vg.Length{Circle: 1.15, Square: 1.15, Triangle: 0.9, Diamond: 1}[name.Glyph.Shape] * m.Radius
			write(f, name.Text, size, at, alignCentre, legibleOn(name.Glyph.Colour))
		}
		taken = append(taken, around(at, vg.Point{X: m.Radius, Y: m.Radius}))
	}
	if m.Inside {
		return
	}
	for _, name := range m.Items {
		at, _ := f.at(name.At)
		half := vg.Point{X: textWidth(name.Text, m.size())/2 + 1, Y: m.size() / 2}
		if centre, ok := m.freePlace(f, at, half, taken); ok {
			box := around(centre, half)
			taken = append(taken, box)
			fill(f, white, box.Path())
			write(f, name.Text, m.size(), centre, alignCentre, ink)
		}
	}
}

// freePlace tries eight directions, those that lead out of the picture first,
// since edges tend to lead in.
func (m Names) freePlace(f *frame, at, half vg.Point, taken []vg.Rectangle) (vg.Point, bool) {
	out := at.Sub(f.Center())
	outwards := math.Round(math.Atan2(float64(out.Y), float64(out.X)) / (math.Pi / 4))
	page := around(f.Center(), vg.Point{X: Width/2 - 1, Y: f.Size().Y/2 + gap})
next:
	for _, turn := range []float64{0, 1, -1, 2, -2, 3, -3, 4} {
		sin, cos := math.Sincos((outwards + turn) * math.Pi / 4)
		centre := at.Add(vg.Point{
			X: vg.Length(math.Round(cos)) * (half.X + m.Radius + 1),
			Y: vg.Length(math.Round(sin)) * (half.Y + m.Radius + 1),
		})
		box := around(centre, half)
		if box.Min.X < page.Min.X || box.Max.X > page.Max.X || box.Min.Y < page.Min.Y || box.Max.Y > page.Max.Y {
			continue
		}
		for _, other := range taken {
			if box.Min.X < other.Max.X && other.Min.X < box.Max.X && box.Min.Y < other.Max.Y && other.Min.Y < box.Max.Y {
				continue next
			}
		}
		return centre, true
	}
	return vg.Point{}, false
}

func around(centre, half vg.Point) vg.Rectangle {
	return vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)}
}

func legibleOn(background color.RGBA) color.RGBA {
	if color.GrayModel.Convert(background).(color.Gray).Y < 140 {
		return white
	}
	return ink
}
