package experiment

import (
	"fmt"
	"path/filepath"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/plots"
)

// titled gives a figure its words.
func titled(name, title, caption string, f plots.Figure) plots.Figure {
	f.Name, f.Title, f.Caption = name, title, caption
	return f
}

// shortName fits the name of a family or a file on an axis or in a legend.
func shortName(input string) string { return typeset.Shorten(filepath.Base(input), 22) }

// measure is a named quantity of a row.
type measure[R any] struct {
	name string
	of   func(R) float64
}

// meanCurves has a curve for each measure, with its mean at each x.
func meanCurves[R any](rows []R, x func(R) float64, measures []measure[R]) (curves []plots.Series) {
	for _, m := range measures {
		curves = append(curves, plots.Series{Label: m.name, At: meanCurve(rows, x, m.of)})
	}
	return curves
}

// mostInputs is the most inputs that get a line of a dot plot.
const mostInputs = 30

// dotPlot has a line for each input, with the mean of each measure on it.
// The landmark is NaN for none.
func dotPlot[R any](name, title, caption, axis string, inputs []group[string, R], measures []measure[R], landmark float64) plots.Figure {
	if len(inputs) > mostInputs {
		caption += fmt.Sprintf(" The first %d of %d inputs are shown.", mostInputs, len(inputs))
		inputs = inputs[:mostInputs]
	}
	names := make([]string, len(inputs))
	for i, input := range inputs {
		names[i] = shortName(input.key)
	}
	labels, means := make([]string, len(measures)), make([][]float64, len(measures))
	for m, quantity := range measures {
		labels[m] = quantity.name
		for _, input := range inputs {
			means[m] = append(means[m], mean(input.rows, quantity.of))
		}
	}
	return titled(name, title, caption, plots.Dots(axis, names, labels, means, landmark))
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
