package center

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/observed"
)

// additive observes about a share of mean + a_i + b_j + noise, but not its last row.
func additive(size int, share, unit, offsets, noise float64) (*observed.Matrix, *observed.Offsets) {
	random := rand.New(rand.NewPCG(1, 2))
	m, truth := &observed.Matrix{Rows: size + 1, Cols: size}, &observed.Offsets{Mean: 100 * unit}
	for range size {
		truth.Rows, truth.Cols = append(truth.Rows, unit*offsets*random.NormFloat64()), append(truth.Cols, unit*offsets*random.NormFloat64())
	}
	for i := range size {
		for j := range size {
			if random.Float64() < share {
				m.Entries = append(m.Entries, observed.Entry{Row: i, Col: j, Value: truth.At(i, j) + unit*noise*random.NormFloat64()})
			}
		}
	}
	return m, truth
}

func TestExactOffsetsLeaveNothing(t *testing.T) {
	for _, unit := range []float64{1e-200, 1, 1e200} {
		for _, offsets := range []float64{0, 1} {
			m, _ := additive(30, 0.4, unit, offsets, 0)
			o := Fit(m)
			if left := proof.LargestObservation(Subtract(m, o)); !(left <= 1e-8*unit) || o.Rows[30] != 0 {
				t.Errorf("unit %g: %g is left, and the empty row has the offset %g", unit, left, o.Rows[30])
			}
		}
	}
}

// With n observations, an offset and a noise of variance 1, the best estimate has a
// variance of 1/(n+1), and the plain mean one of 1/n. Here n is about 3.
func TestOffsetsAreShrunkAsFarAsTheNoiseCallsFor(t *testing.T) {
	m, truth := additive(600, 0.005, 1, 1, 1)
	o, errors := Fit(m), make([]float64, 600)
	for i := range errors {
		errors[i] = o.Rows[i] - truth.Rows[i]
	}
	if variance := stat.Variance(errors, nil); variance > 0.45 || math.Abs(o.Mean-100) > 0.2 {
		t.Errorf("the offsets' errors have the variance %g, and the mean is %g", variance, o.Mean)
	}
	m, _ = additive(600, 0.005, 1, 0, 1)
	if spread := stat.StdDev(Fit(m).Rows, nil); spread > 0.1 {
		t.Errorf("noise alone gives offsets of about %g", spread)
	}
}
