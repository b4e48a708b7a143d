package chart

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	keyWidth   vg.Length = 14
	keySpacing vg.Length = 11
	keyRadius  vg.Length = 3
	legendRow  vg.Length = 13
)

// key is one entry of a legend.
type key struct {
	label  string
	stroke Stroke
	glyph  Glyph
}

func keyOf(mark Mark) key {
	switch m := mark.(type) {
	case Points:
		return key{m.Label, m.Stroke, m.Glyph}
	case Segments:
		return key{label: m.Label, stroke: m.Stroke}
	case Rule:
		return key{label: m.Label, stroke: m.Stroke}
	case Bars:
		return key{label: m.Label, glyph: Glyph{Colour: m.Colour, Shape: Square, Radius: keyRadius}}
	}
	return key{}
}

func (k key) sampleWidth() vg.Length {
	if k.stroke.Width == 0 {
		return 2.5 * keyRadius
	}
	return keyWidth
}

func (k key) width() vg.Length { return k.sampleWidth() + gap + textWidth(k.label, legendSize) }

// draw shows the sample at a standard size, however fine the mark itself is.
func (k key) draw(c vg.Canvas, left vg.Point) {
	if k.stroke.Width > 0 {
		var path vg.Path
		segment(&path, left, left.Add(vg.Point{X: keyWidth}))
		Pen(k.stroke.Colour, k.stroke.Dash).draw(c, path)
	}
	if k.glyph.Radius > 0 {
		k.glyph.Radius = keyRadius
		k.glyph.draw(c, left.Add(vg.Point{X: k.sampleWidth() / 2}))
	}
	write(c, k.label, legendSize, left.Add(vg.Point{X: k.sampleWidth() + gap}), alignLeft, ink)
}

// drawLegend flows the keys along the top of c, where they can hide no data,
// and returns the height that they took.
func drawLegend(c draw.Canvas, marks []Mark) vg.Length {
	var rows [][]key
	var widths []vg.Length
	for _, mark := range marks {
		k := keyOf(mark)
		if k.label == "" {
			continue
		}
		if len(rows) == 0 || widths[len(rows)-1]+keySpacing+k.width() > c.Size().X {
			rows, widths = append(rows, nil), append(widths, -keySpacing)
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], k)
		widths[len(rows)-1] += keySpacing + k.width()
	}
	for i, row := range rows {
		at := vg.Point{X: c.Center().X - widths[i]/2, Y: c.Max.Y - legendRow*(vg.Length(i)+0.5)}
		for _, k := range row {
			k.draw(c, at)
			at.X += k.width() + keySpacing
		}
	}
	if len(rows) == 0 {
		return 0
	}
	return legendRow*vg.Length(len(rows)) + gap
}
