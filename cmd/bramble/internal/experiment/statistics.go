package experiment

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/bramble-sdp/bramble/plots"
)

// group is the rows that share a key.
type group[K comparable, R any] struct {
	key  K
	rows []R
}

// groupBy keeps the keys in order of first appearance.
func groupBy[K comparable, R any](rows []R, key func(R) K) []group[K, R] {
	var groups []group[K, R]
	index := map[K]int{}
	for _, r := range rows {
		k := key(r)
		if _, seen := index[k]; !seen {
			index[k], groups = len(groups), append(groups, group[K, R]{key: k})
		}
		groups[index[k]].rows = append(groups[index[k]].rows, r)
	}
	return groups
}

func filter[R any](rows []R, keep func(R) bool) []R {
	return slices.DeleteFunc(slices.Clone(rows), func(r R) bool { return !keep(r) })
}

// values leaves out the rows for which the quantity is NaN or infinite.
func values[R any](rows []R, quantity func(R) float64) []float64 {
	var known []float64
	for _, r := range rows {
		if x := quantity(r); finite(x) {
			known = append(known, x)
		}
	}
	return known
}

// mean is NaN if no row has the quantity, and so are least and greatest.
func mean[R any](rows []R, quantity func(R) float64) float64 {
	return stat.Mean(values(rows, quantity), nil)
}

func least[R any](rows []R, quantity func(R) float64) float64 {
	if known := values(rows, quantity); len(known) > 0 {
		return slices.Min(known)
	}
	return math.NaN()
}

func greatest[R any](rows []R, quantity func(R) float64) float64 {
	return -least(rows, func(r R) float64 { return -quantity(r) })
}

// meanCurve returns the mean of y at each x.
func meanCurve[R any](rows []R, x, y func(R) float64) []plots.Point {
	var curve []plots.Point
	for _, g := range groupBy(rows, x) {
		curve = append(curve, plots.Point{X: g.key, Y: mean(g.rows, y)})
	}
	slices.SortFunc(curve, func(a, b plots.Point) int { return cmp.Compare(a.X, b.X) })
	return curve
}

// exponent fits y = c·xᵉ by least squares on the logarithms. It is NaN without
// two points to fit.
func exponent(curve []plots.Point) float64 {
	var x, y []float64
	for _, p := range curve {
		if p.X > 0 && p.Y > 0 {
			x, y = append(x, math.Log(p.X)), append(y, math.Log(p.Y))
		}
	}
	if len(x) < 2 {
		return math.NaN()
	}
	_, slope := stat.LinearRegression(x, y, nil, false)
	return slope
}
