// Package center fits a mean and row and column offsets to a partly observed
// matrix, and takes them off.
package center

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/bramble-sdp/bramble/observed"
)

// Subtract returns m less the offsets, or m itself if they are nil. The order of
// the three subtractions is part of the format of a certificate.
func Subtract(m *observed.Matrix, o *observed.Offsets) *observed.Matrix {
	if o == nil {
		return m
	}
	rest := *m
	rest.Entries = make([]observed.Entry, len(m.Entries))
	for i, e := range m.Entries {
		e.Value = e.Value - o.Mean - o.Rows[e.Row] - o.Cols[e.Col]
		rest.Entries[i] = e
	}
	return &rest
}

const (
	// The fit ends after mostSweeps, or once no offset moves by settled times the
	// spread of the observations.
	mostSweeps = 200
	settled    = 1e-10
)

// Fit returns offsets for the model B_ij = mean + a_i + b_j + noise, in which the
// a, the b and the noise are normal, each with a variance of its own.
//
// An offset is the sum of what is left of its observations, over their number plus
// the ratio of the noise's variance to its own. So one with few observations is
// shrunk towards 0, and one with none is 0. The variances are estimated along the
// way, by variational EM, which leaves nothing to tune.
func Fit(m *observed.Matrix) *observed.Offsets {
	count := float64(len(m.Entries))
	rows, cols := newSide(m.Rows), newSide(m.Cols)
	o := &observed.Offsets{Rows: rows.offsets, Cols: cols.offsets}
	for i, e := range m.Entries {
		o.Mean += (e.Value - o.Mean) / float64(i+1)
		rows.counts[e.Row]++
		cols.counts[e.Col]++
	}
	rest := make([]float64, len(m.Entries)) // of each observation, in units of the spread
	for i, e := range m.Entries {
		rest[i] = e.Value - o.Mean
	}
	spread := floats.Norm(rest, math.Inf(1))
	if spread == 0 {
		return o
	}
	for i := range rest {
		rest[i] /= spread
	}
	noise := floats.Dot(rest, rest) / count
	rows.variance, cols.variance = noise, noise
	for range mostSweeps {
		moved := max(
			rows.refit(rest, noise, func(i int) int { return m.Entries[i].Row }),
			cols.refit(rest, noise, func(i int) int { return m.Entries[i].Col }))
		if noise = (floats.Dot(rest, rest) + rows.doubt + cols.doubt) / count; moved < settled {
			break
		}
	}
	o.Mean += spread * (rows.mean + cols.mean)
	floats.Scale(spread, o.Rows)
	floats.Scale(spread, o.Cols)
	return o
}

// side is the rows or the columns.
type side struct {
	counts, offsets, sums []float64

	mean     float64 // its share of the matrix's
	variance float64 // of the offsets
	doubt    float64 // what their uncertainty adds to the squared errors
}

func newSide(size int) *side {
	return &side{counts: make([]float64, size), offsets: make([]float64, size), sums: make([]float64, size)}
}

// refit sets the mean and the offsets to their best with the other side fixed, and
// updates rest to match. It returns the largest move.
func (s *side) refit(rest []float64, noise float64, lineOf func(observation int) int) (moved float64) {
	clear(s.sums)
	for i, r := range rest {
		s.sums[lineOf(i)] += r
	}
	const leastVariance = 1e-30 // so that exact observations give no 0/0
	ratio, total, weight := noise/max(s.variance, leastVariance), 0.0, 0.0
	for k, n := range s.counts {
		if n > 0 {
			s.sums[k] += n * (s.mean + s.offsets[k])
			total, weight = total+s.sums[k]/(n+ratio), weight+n/(n+ratio)
		}
	}
	mean, squares, lines := total/weight, 0.0, 0.0
	moves := s.sums
	s.doubt = 0
	for k, n := range s.counts {
		if n > 0 {
			offset, uncertainty := (s.sums[k]-n*mean)/(n+ratio), noise/(n+ratio)
			moves[k], s.offsets[k] = mean+offset-s.mean-s.offsets[k], offset
			squares, lines, s.doubt = squares+offset*offset+uncertainty, lines+1, s.doubt+n*uncertainty
		}
	}
	s.mean, s.variance = mean, squares/lines
	for i := range rest {
		rest[i] -= moves[lineOf(i)]
	}
	return floats.Norm(moves, math.Inf(1))
}
