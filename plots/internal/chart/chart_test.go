package chart

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"
)

var ranges = [][2]float64{
	{0, 0}, {2, 2}, {0, 1}, {-5, 3}, {0.97, 1}, {1, 1 + 1e-15}, {3, 7}, {40, 42}, {4e-9, 4.5e-9}, {1e9, 1e9 + 1e3},
	{1e-16, 1e3}, {1e-300, 1e300}, {5e-324, 1e-320}, {-1e305, 1e305}, {math.NaN(), math.Inf(1)},
}

func TestEveryRangeGetsDistinctTicks(t *testing.T) {
	for _, r := range ranges {
		for _, axis := range []Axis{{}, {Log: true}, {FromZero: true}} {
			s := newScale(axis)
			s.include(r[0])
			s.include(r[1])
			s.settle()
			var labels []string
			for _, tick := range s.ticks(6) {
				labels = append(labels, tick.Text+"^"+tick.exponent)
			}
			if len(labels) < 2 || len(labels) > 9 || len(slices.Compact(slices.Clone(labels))) < len(labels) {
				t.Errorf("%+v over %v has the ticks %q", axis, r, labels)
			}
		}
	}
}

func TestNothingLeavesThePage(t *testing.T) {
	inside := func(p vg.Point) bool { return p.X >= 0 && p.X <= Width && p.Y >= 0 && p.Y <= Height }
	for _, r := range ranges {
		for _, axis := range []Axis{{}, {Log: true}} {
			points := []Point{{r[0], r[1]}, {r[1], r[0]}}
			ch := Chart{X: axis, Y: axis, Colours: &ColourScale{Min: r[0], Max: r[1]}}
			ch.Add(Points{Label: "points", At: points, Stroke: Pen(Blue, Solid), Glyph: Series(0, 2)}, Rule{At: r[0], Stroke: Pen(Black, Dotted)})
			var record recorder.Canvas
			ch.Draw(draw.NewCanvas(&record, Width, Height))
			for _, action := range record.Actions {
				switch a := action.(type) {
				case *recorder.Stroke:
					if slices.ContainsFunc(a.Path, func(c vg.PathComp) bool { return !inside(c.Pos) }) {
						t.Errorf("%+v over %v strokes %v", axis, r, a.Path)
					}
				case *recorder.FillString:
					if !inside(a.Point) || !inside(a.Point.Add(vg.Point{X: textWidth(a.String, a.Size)})) {
						t.Errorf("%+v over %v clips %q at %v", axis, r, a.String, a.Point)
					}
				}
			}
		}
	}
}
