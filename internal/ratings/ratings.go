// Package ratings plants noisy ratings, for the tests and the benchmark.
package ratings

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/observed"
)

// A rating is the mean, an offset for its row and one for its column, a taste of low
// rank, and noise. The rest are the standard deviations of those, and of the logarithm
// of how often a row or a column is drawn.
const (
	mean, rank           = 3.5, 5
	rowOffset, colOffset = 0.4, 0.5
	taste, noise         = 0.6, 0.8
	rowSkew, colSkew     = 0.8, 1.0
)

// Plant returns a matrix with so many observations, and a quarter as many others to
// test on. Together they must be well short of all its entries.
func Plant(rows, cols, observations int, seed uint64) (m *observed.Matrix, test []observed.Entry) {
	random := rand.New(rand.NewPCG(seed, 0x7a7e))
	left, right := newSide(random, rows, rowOffset, rowSkew), newSide(random, cols, colOffset, colSkew)
	entries, drawn := make([]observed.Entry, 0, observations+observations/4), make([]bool, rows*cols)
	for len(entries) < cap(entries) {
		i, j := left.draw(random), right.draw(random)
		if drawn[i*cols+j] {
			continue
		}
		liking := floats.Dot(left.tastes.RawRowView(i), right.tastes.RawRowView(j)) / math.Sqrt(rank)
		value := mean + left.offsets[i] + right.offsets[j] + taste*liking + noise*random.NormFloat64()
		entries, drawn[i*cols+j] = append(entries, observed.Entry{Row: i, Col: j, Value: value}), true
	}
	random.Shuffle(len(entries), func(a, b int) { entries[a], entries[b] = entries[b], entries[a] })
	return &observed.Matrix{Rows: rows, Cols: cols, Entries: entries[:observations:observations]}, entries[observations:]
}

// side is the rows or the columns.
type side struct {
	offsets, popularity []float64 // the second is cumulative
	tastes              *mat.Dense
}

func newSide(random *rand.Rand, size int, offset, skew float64) side {
	s := side{offsets: make([]float64, size), popularity: make([]float64, size), tastes: mat.NewDense(size, rank, nil)}
	for i := range size {
		s.offsets[i], s.popularity[i] = offset*random.NormFloat64(), math.Exp(skew*random.NormFloat64())
		for k := range rank {
			s.tastes.Set(i, k, random.NormFloat64())
		}
	}
	floats.CumSum(s.popularity, s.popularity)
	return s
}

func (s side) draw(random *rand.Rand) int {
	i, _ := slices.BinarySearch(s.popularity, random.Float64()*s.popularity[len(s.popularity)-1])
	return i
}

// RMSE returns the root of the mean squared error of the predictions for some entries.
func RMSE(entries []observed.Entry, predicted func(i int) float64) float64 {
	squares := 0.0
	for i, e := range entries {
		miss := predicted(i) - e.Value
		squares += miss * miss
	}
	return math.Sqrt(squares / float64(len(entries)))
}
