package plots

import (
	"math"
	"slices"
	"testing"
)

func TestFiguresOfManyRunsNameWhatTheyShow(t *testing.T) {
	at := []Point{{1, 2}, {2, math.NaN()}, {3, 0}}
	for _, c := range []struct {
		figure Figure
		want   []string
	}{
		{
			Curves(Axis{Label: "n", Whole: true}, Axis{Label: "seconds", Log: true},
				Series{"joined", at, Joined}, Series{"scattered", at, Scattered}, Series{"theory", at, Reference}, Series{"exact", at, Ringed}),
			[]string{"n", "seconds", "joined", "scattered", "theory", "exact"},
		},
		{Curves(Axis{Label: "no runs"}, Axis{}), []string{"no runs"}},
		{Dots("share", []string{"torus", "cubic"}, []string{"mean"}, [][]float64{{0.9, math.NaN()}}, 0.87856), []string{"share", "torus", "cubic", "mean", "0.878"}},
		{Sampling([]float64{0.1, math.NaN()}, []float64{0.2, math.Inf(1)}), []string{"two standard errors"}},
		{Recovery(12, 1, [][]float64{{0, 1}, {math.NaN(), 0.5}}), []string{"Share observed", "Share of runs recovered"}},
	} {
		shown := words(t, c.figure)
		for _, want := range c.want {
			if !slices.Contains(shown, want) {
				t.Errorf("%q is not among %q", want, shown)
			}
		}
	}
}
