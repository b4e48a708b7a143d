package plots

import "github.com/bramble-sdp/bramble/plots/internal/chart"

// Bracket is what a search knew at one time: the optimum lies between the Value of
// its best answer and its Bound.
type Bracket struct{ Seconds, Value, Bound float64 }

// Closing draws the value and the bound of a search closing on each other.
func Closing(history []Bracket) Figure {
	shown := sample(len(history), mostIterations)
	if len(shown) > 0 {
		shown[0], shown[len(shown)-1] = 0, len(history)-1
	}
	ch := &chart.Chart{X: chart.Axis{Label: "Seconds", FromZero: true}, Y: chart.Axis{Label: "Value"}}
	for s, label := range []string{"proved bound", "best found"} {
		glyph := chart.Series(s, 2)
		stairs := chart.Points{Label: label, Stroke: chart.Pen(glyph.Colour, chart.Dash(s))}
		for _, i := range shown {
			at := chart.Point{X: history[i].Seconds, Y: [...]float64{history[i].Bound, history[i].Value}[s]}
			if steps := len(stairs.At); steps > 0 {
				stairs.At = append(stairs.At, chart.Point{X: at.X, Y: stairs.At[steps-1].Y})
			}
			stairs.At = append(stairs.At, at)
		}
		ch.Add(stairs, chart.Points{At: stairs.At[max(len(stairs.At)-1, 0):], Glyph: glyph})
	}
	caption := "The best answer found and the proved bound, as the search went on. The optimum lies between them, and is known where they meet."
	return newFigure("closing", "Closing the gap", caption+sampleNote(len(shown), len(history), "steps"), ch.Draw)
}
