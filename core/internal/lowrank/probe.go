package lowrank

import (
	"context"
	"math"

	"github.com/bramble-sdp/bramble/internal/dense"
)

const (
	// The filters of a batch have a degree of this share of its steps.
	filterShare = 0.4

	// maxDegree keeps a filter from swamping all but the lowest direction.
	maxDegree = 40

	// There is a probe for every probeShare columns, and two for each that was added last.
	probeShare = 4

	ceilingSteps = 8
)

// probe improves a block of vectors towards the lowest eigenvectors of D⁻¹S outside
// the live span of the factor, by Chebyshev filters. The block is kept from batch
// to batch, so a faint negative direction comes out in the end.
func (s *Solver) probe(ctx context.Context, sp *spectrum, basis dense.Matrix) {
	v := matrix(s.vertices, roundedRank(min(max(s.rank/probeShare, 2*s.worthy), s.rank)), nil)
	for i := range s.vertices {
		for k, size := 0, 1/math.Sqrt(sp.weights[i]*float64(s.vertices)); k < v.Cols; k++ {
			if row(v, i)[k] = size * (s.random.Float64() - 0.5); k < s.probes.Cols {
				const freshShare = 1e-3 // of noise, so that no direction is ever missing
				row(v, i)[k] = row(s.probes, i)[k] + freshShare*row(v, i)[k]
			}
		}
	}
	other, ceiling := matrix(v.Rows, v.Cols, nil), s.ceiling(sp.weights)
	left := int(filterShare*float64(max(s.batch(), minBatch))) << min(s.failures, 3)
	for first := true; first || left > 0 && ctx.Err() == nil; first = false {
		// A very negative eigenvalue must not grow past all precision.
		degree := max(min(left, maxDegree, int(4/math.Sqrt(max(-sp.least, 1e-9)/ceiling))), 2)
		v, other = s.filter(sp.weights, v, other, degree, ceiling)
		s.orthonormalise(sp.weights, basis, v, other)
		left -= degree
		if degree < maxDegree {
			break
		}
	}
	s.applySlack(v, other, nil)
	values, turn := s.diagonalise(v, other, 1)
	if s.probes = (dense.Matrix{}); values != nil {
		dense.Gemm(s.Team, false, true, 1, v, turn, 0, other)
		sp.outside, s.probes = values, other
	}
}

// filter applies the Chebyshev polynomial that is small from a little above zero
// to the ceiling. It uses both matrices, and returns the result first.
func (s *Solver) filter(weights []float64, v, previous dense.Matrix, degree int, ceiling float64) (dense.Matrix, dense.Matrix) {
	floor := ceiling * min(4/float64(degree*degree), 0.25)
	centre, radius := (ceiling+floor)/2, (ceiling-floor)/2
	clear(previous.Data)
	for step := range degree {
		gain := float64(min(step+1, 2)) / radius
		s.applySlack(v, previous, func(i int, twice, own, out []float64) {
			a := gain / (2 * weights[i])
			b := a*s.multiple[i] - gain*centre
			twice, out = twice[:len(own)], out[:len(own)]
			for k, x := range own {
				out[k] = a*twice[k] + b*x - out[k]
			}
		})
		v, previous = previous, v
	}
	return v, previous
}

// orthonormalise makes v orthonormal under D, and orthogonal to the live span of
// the factor. Columns that nothing is left of become zero.
func (s *Solver) orthonormalise(weights []float64, basis, v, work dense.Matrix) {
	s.weigh(weights, v, work)
	before := 0.0
	for i := range v.Rows {
		before += dense.Dot(row(v, i), row(work, i))
	}
	along, back := matrix(basis.Rows, v.Cols, nil), matrix(s.rank, v.Cols, nil)
	dense.Gemm(nil, false, false, 1, basis, s.inner(s.factor(), work), 0, along)
	dense.Gemm(nil, true, false, 1, basis, along, 0, back)
	dense.Gemm(s.Team, false, false, -1, s.factor(), back, 1, v)
	s.weigh(weights, v, work)
	sizes, turn := s.diagonalise(v, work, 1)
	for k, size := range sizes {
		const leastShare = 1e-10
		scale := 0.0
		if size > leastShare*before {
			scale = 1 / math.Sqrt(size)
		}
		for j := range row(turn, k) {
			row(turn, k)[j] *= scale
		}
	}
	dense.Gemm(s.Team, false, true, 1, v, turn, 0, work)
	copy(v.Data, work.Data)
}

// ceiling returns a number that is very likely above the eigenvalues of D⁻¹S: the
// edge of Gershgorin's discs after a few Lanczos steps.
func (s *Solver) ceiling(weights []float64) float64 {
	const margin = 1.05
	previous, current := make([]float64, s.vertices), make([]float64, s.vertices)
	square := 0.0
	for i := range current {
		current[i] = (s.random.Float64() - 0.5) / math.Sqrt(weights[i])
		square += weights[i] * current[i] * current[i]
	}
	ceiling, beta, length := 0.0, 0.0, math.Sqrt(square)
	for range ceilingSteps {
		for i := range current {
			current[i] /= length
		}
		s.eachRun(func(_, _, from, to int) {
			for i := from; i < to; i++ {
				twice := s.multiple[i] * current[i]
				for _, a := range s.around(i) {
					twice += s.slope[a.Entry] * current[a.Row]
				}
				previous[i] = twice/(2*weights[i]) - beta*previous[i]
			}
		})
		alpha := 0.0
		for i, w := range weights {
			alpha += w * previous[i] * current[i]
		}
		square = 0
		for i, w := range weights {
			previous[i] -= alpha * current[i]
			square += w * previous[i] * previous[i]
		}
		length = math.Sqrt(square)
		ceiling = max(ceiling, math.Abs(alpha)+beta+length)
		if previous, current, beta = current, previous, length; !(length > 1e-9*ceiling) {
			break
		}
	}
	return margin*ceiling + math.SmallestNonzeroFloat32
}
