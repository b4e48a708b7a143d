package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Name is the text that belongs to a point, which has that glyph.
type Name struct {
	At    Point
	Text  string
	Glyph Glyph
}

// Names labels points whose glyphs have the given Radius. If Inside is set,
// the text goes on the glyph. Otherwise it goes beside it, or further off at the
// end of a line, wherever it covers no glyph and no other name. Earlier names
// choose first, and one that has no such place is left out.
type Names struct {
	Items  []Name
	Radius vg.Length
	Inside bool
}

// smallestName is the least size of text that is still legible on a glyph.
const smallestName = 5.2

// FitsInside reports whether text is legible on a round glyph of that radius.
func FitsInside(text string, radius vg.Length) bool {
	return sizeInside(text, Glyph{Radius: radius}) >= smallestName
}

func sizeInside(text string, g Glyph) vg.Length {
	const widest = 1.45 // in ems of the full size
	size := [shapes]vg.Length{Circle: 1.15, Square: 1.15, Triangle: 0.9, Diamond: 1}[g.Shape] * g.Radius
	return size * min(1, widest*size/textWidth(text, size))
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
	if m.Inside {
		for _, name := range m.Items {
			at, _ := f.at(name.At)
			write(f, name.Text, sizeInside(name.Text, name.Glyph), at, alignCentre, legibleOn(name.Glyph.Colour))
		}
		return
	}
	placed := m.place(f)
	var leaders, grounds vg.Path
	for _, p := range placed {
		if p.from != p.to {
			segment(&leaders, p.from, p.to)
		}
		rectangle(&grounds, p.box.Min, p.box.Max)
	}
	Stroke{Colour: ink, Width: 0.6, Dash: Dotted}.draw(f, leaders)
	fill(f, white, grounds)
	for _, p := range placed {
		write(f, p.text, m.size(), p.box.Min.Add(p.box.Max).Scale(0.5), alignCentre, ink)
	}
}

// Unnamed counts the names that are left out when ch is drawn at that size.
func (ch *Chart) Unnamed(width, height vg.Length) (count int) {
	f := ch.arrange(draw.NewCanvas(vg.MultiCanvas(), width, height))
	for _, mark := range ch.Marks {
		if m, ok := mark.(Names); ok && !m.Inside {
			count += len(m.Items) - len(m.place(f))
		}
	}
	return count
}

// placement is a name in its box. A line leads to it if from and to differ.
type placement struct {
	text     string
	box      vg.Rectangle
	from, to vg.Point
}

// place lets every name try beside its glyph before any goes further off.
func (m Names) place(f *frame) (placed []placement) {
	var taken []vg.Rectangle
	for _, name := range m.Items {
		at, _ := f.at(name.At)
		taken = append(taken, around(at, vg.Point{X: m.Radius, Y: m.Radius}))
	}
	waiting := slices.Clone(m.Items)
	for _, lead := range []vg.Length{0, 9, 18} {
		waiting = slices.DeleteFunc(waiting, func(name Name) bool {
			p, ok := m.freePlace(f, name, lead, taken)
			if ok {
				placed, taken = append(placed, p), append(taken, p.box)
			}
			return ok
		})
	}
	return placed
}

// freePlace tries all round the glyph, at the distance lead. The directions that
// lead out of the picture go first, since edges tend to lead in.
func (m Names) freePlace(f *frame, name Name, lead vg.Length, taken []vg.Rectangle) (placement, bool) {
	const directions = 16
	at, _ := f.at(name.At)
	half := vg.Point{X: textWidth(name.Text, m.size())/2 + 1, Y: m.size() / 2}
	out := at.Sub(f.Center())
	outwards := int(math.Round(math.Atan2(float64(out.Y), float64(out.X)) / (2 * math.Pi) * directions))
	for try := range directions {
		turn := (try + 1) / 2 * (1 - try%2*2) // 0, −1, 1, −2, 2...
		way := polar(1, 2*math.Pi*float64(outwards+turn)/directions)
		// Scaled to a square, the direction takes the box along the sides of the glyph.
		side := way.Scale(1 / max(way.X, -way.X, way.Y, -way.Y))
		touch := at.Add(side.Scale(m.Radius + 1)).Add(way.Scale(lead))
		p := placement{text: name.Text, box: around(touch.Add(vg.Point{X: side.X * half.X, Y: side.Y * half.Y}), half)}
		if !within(p.box, f.page) || slices.ContainsFunc(taken, func(other vg.Rectangle) bool { return overlap(p.box, other) }) {
			continue
		}
		if lead > 0 {
			p.from, p.to = at.Add(way.Scale(m.Radius)), touch
			// A line that ran into another glyph or name would seem to belong to that.
			if slices.ContainsFunc(taken, func(other vg.Rectangle) bool { return crosses(touch.Sub(way.Scale(lead)), touch, other) }) {
				continue
			}
		}
		return p, true
	}
	return placement{}, false
}

func around(centre, half vg.Point) vg.Rectangle {
	return vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)}
}

func within(a, b vg.Rectangle) bool {
	return a.Min.X >= b.Min.X && a.Max.X <= b.Max.X && a.Min.Y >= b.Min.Y && a.Max.Y <= b.Max.Y
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

// crosses tests a few points of a short line.
func crosses(from, to vg.Point, box vg.Rectangle) bool {
	const steps = 6
	for i := range steps {
		if overlap(around(from.Add(to.Sub(from).Scale(vg.Length(i)/steps)), vg.Point{}), box) {
			return true
		}
	}
	return false
}

func legibleOn(background color.RGBA) color.RGBA {
	if color.GrayModel.Convert(background).(color.Gray).Y < 140 {
		return white
	}
	return ink
}
