package experiment

import (
	"fmt"
	"path/filepath"

	"gonum.org/v1/plot/vg"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/internal/chart"
	"github.com/bramble-sdp/bramble/plots"
)

func figure(name, title, caption string, ch *chart.Chart) plots.Figure {
	return plots.Figure{Name: name, Title: title, Caption: caption, Width: chart.Width, Height: chart.Height, Draw: ch.Draw}
}

// line is the i-th of several curves.
func line(i int, label string, at []chart.Point) chart.Points {
	glyph := chart.Series(i, 2.4)
	return chart.Points{Label: label, At: at, Stroke: chart.Pen(glyph.Colour, chart.Solid), Glyph: glyph}
}

// shortName fits the name of a family or a file on an axis or in a legend.
func shortName(input string) string { return chart.Shorten(filepath.Base(input), 22) }

// measure is a named quantity of a row.
type measure[R any] struct {
	name string
	of   func(R) float64
}

// mostInputs is the most inputs that get a line of a dot plot.
const mostInputs = 30

// dotPlot has a line for each input, with the mean of each measure on it.
func dotPlot[R any](name, title, caption string, x chart.Axis, inputs []group[string, R], measures []measure[R], rules ...chart.Mark) plots.Figure {
	if len(inputs) > mostInputs {
		caption += fmt.Sprintf(" The first %d of %d inputs are shown.", mostInputs, len(inputs))
		inputs = inputs[:mostInputs]
	}
	names := make([]string, len(inputs))
	for i, input := range inputs {
		names[i] = shortName(input.key)
	}
	ch := &chart.Chart{X: x, Y: chart.Categories("", names), Marks: rules}
	ch.Y.Reversed = true
	for m, quantity := range measures {
		dots := chart.Points{Label: quantity.name, Glyph: chart.Series(m, 2.6)}
		// A small step for each measure keeps equal values in sight.
		step := 0.17 * (float64(m) - float64(len(measures)-1)/2)
		for i, input := range inputs {
			dots.At = append(dots.At, chart.Point{X: mean(input.rows, quantity.of), Y: float64(i) + step})
		}
		ch.Add(dots)
	}
	f := figure(name, title, caption, ch)
	f.Height = vg.Length(max(85+26*len(inputs), 150))
	return f
}

// meansTable has a row for each group, with the mean of each measure.
func meansTable[R any](heading string, groups []group[string, R], measures []measure[R], places int) *report.Table {
	table := &report.Table{Head: []string{heading, "runs"}}
	for _, m := range measures {
		table.Head = append(table.Head, m.name)
	}
	for _, g := range groups {
		cells := []string{g.key, fmt.Sprint(len(g.rows))}
		for _, m := range measures {
			cells = append(cells, decimals(mean(g.rows, m.of), places))
		}
		table.Rows = append(table.Rows, cells)
	}
	return table
}
