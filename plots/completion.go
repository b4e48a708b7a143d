package plots

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/plots/internal/chart"
)

// mostCells is the most rows, and the most columns, of a heat map.
const mostCells = 80

// HeatMaps draws the observed entries of m, and the filled matrix left·rightᵀ,
// on one scale of colour. Nil factors stand for a matrix of zeros.
func HeatMaps(m *observed.Matrix, left, right *mat.Dense) (given, filled Figure) {
	rows, cols := sample(m.Rows, mostCells), sample(m.Cols, mostCells)
	known := binMeans(m, len(rows), len(cols))
	complete := make([][]float64, len(rows))
	colours := &chart.ColourScale{Label: "Value", Min: math.Inf(1), Max: math.Inf(-1)}
	for i, row := range rows {
		complete[i] = make([]float64, len(cols))
		for j, col := range cols {
			if left != nil {
				complete[i][j] = floats.Dot(left.RawRowView(row), right.RawRowView(col))
			}
			for _, value := range []float64{complete[i][j], known[i][j]} {
				if finite(value) {
					colours.Min, colours.Max = min(colours.Min, value), max(colours.Max, value)
				}
			}
		}
	}
	heatMap := func(values [][]float64) *chart.Chart {
		ch := &chart.Chart{X: indexAxis("Column", m.Cols, 8, m.ColLabel), Y: indexAxis("Row", m.Rows, 16, m.RowLabel), Colours: colours}
		ch.Y.Reversed = true
		ch.Add(chart.Cells{Values: values, Colours: colours})
		return ch
	}
	given = newFigure("observed", "The observed entries",
		fmt.Sprintf("The %s×%s matrix has %s. Grey is unknown.", whole(m.Rows), whole(m.Cols), typeset.Count(len(m.Entries), "observed entry", "observed entries")),
		heatMap(known).Draw)
	filled = newFigure("filled", "The filled matrix", "The completion, on the same scale of colour.", heatMap(complete).Draw)
	if len(rows) < m.Rows || len(cols) < m.Cols {
		given.Caption += fmt.Sprintf(" Entries are binned into %d×%d blocks, each of which shows the mean of its observations.", len(rows), len(cols))
		filled.Caption += fmt.Sprintf(" A sample of %d rows and %d columns is shown.", len(rows), len(cols))
	}
	return given, filled
}

// binMeans is NaN in a block without observations.
func binMeans(m *observed.Matrix, rows, cols int) [][]float64 {
	means := make([][]float64, rows)
	for i := range means {
		means[i] = make([]float64, cols)
	}
	counts := make([]float64, rows*cols)
	for _, e := range m.Entries {
		i, j := e.Row*rows/m.Rows, e.Col*cols/m.Cols
		means[i][j] += e.Value
		counts[i*cols+j]++
	}
	for i := range means {
		floats.Div(means[i], counts[i*cols:][:cols])
	}
	return means
}

// indexAxis shows labels where there are few enough, and else positions.
func indexAxis(noun string, count, mostLabels int, label func(int) string) chart.Axis {
	axis := chart.Axis{Label: noun, Whole: true, Min: 0.5, Max: float64(count) + 0.5}
	if count > mostLabels {
		axis.Label += " number"
		return axis
	}
	for i := range count {
		axis.Ticks = append(axis.Ticks, chart.Tick{At: float64(i + 1), Text: typeset.Shorten(label(i), min(5*mostLabels/count, 10))})
	}
	return axis
}

// SingularValues draws the singular values of left·rightᵀ, without forming it.
func SingularValues(left, right *mat.Dense) Figure {
	const mostValues = 60
	values := singularValues(left, right)
	caption := "Their sum is the nuclear norm. A sharp drop marks the rank of the completion."
	if len(values) > mostValues {
		caption += fmt.Sprintf(" The largest %d of %d are shown.", mostValues, len(values))
		values = values[:mostValues]
	}
	dots := chart.Points{Stroke: chart.Stroke{Colour: chart.Silver, Width: 1}, Glyph: chart.Series(0, 2.5)}
	for i, value := range values {
		dots.At = append(dots.At, chart.Point{X: float64(i + 1), Y: max(value, smallestError*values[0])})
	}
	ch := &chart.Chart{
		X:     chart.Axis{Label: "Index", Whole: true, Min: 0.5, Max: float64(len(values)) + 0.5},
		Y:     chart.Axis{Label: "Singular value", FromZero: true},
		Marks: []chart.Mark{dots},
	}
	if len(values) > 0 && values[0] > widestLinearRange*values[len(values)-1] {
		ch.Y.Log, ch.Y.FromZero = true, false
	}
	return newFigure("singular-values", "Singular values", caption, ch.Draw)
}

func singularValues(left, right *mat.Dense) []float64 {
	var product mat.Dense
	product.Mul(gramRoot(left).T(), gramRoot(right))
	var svd mat.SVD
	if !finite(mat.Sum(&product)) || !svd.Factorize(&product, mat.SVDNone) {
		return nil
	}
	values := svd.Values(nil)
	return values[:min(len(values), left.RawMatrix().Rows, right.RawMatrix().Rows)]
}

// gramRoot returns a square R with RRᵀ = FᵀF. Then F = QRᵀ for some Q with
// orthonormal columns, which no singular value depends on.
func gramRoot(f *mat.Dense) *mat.Dense {
	_, rank := f.Dims()
	root := mat.NewDense(rank, rank, nil)
	var gram mat.SymDense
	gram.SymOuterK(1, f.T())
	var eigen mat.EigenSym
	if finite(gram.Trace()) && eigen.Factorize(&gram, true) {
		eigen.VectorsTo(root)
		values := eigen.Values(nil)
		root.Apply(func(_, j int, v float64) float64 { return v * math.Sqrt(max(values[j], 0)) }, root)
	}
	return root
}
