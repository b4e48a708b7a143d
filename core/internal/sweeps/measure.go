package sweeps

import (
	"math"

	"github.com/bramble-sdp/bramble/internal/dense"
)

const (
	maxParts  = 32  // sums are formed by part and added in order, whatever the threads
	chunkRows = 128 // rows that stay in cache between the sweep kernel and the products

	// gramFloor, as a share of the trace, keeps unused columns out of the estimate.
	gramFloor = 1e-13
)

// measurement describes the vectors after a batch.
type measurement struct {
	value float64 // ¼ L•VVᵀ

	// excess is how much the multipliers must grow to make the slack PSD on
	// the span of the vectors. A proof needs at least as much.
	excess float64

	// leastUse is the least eigenvalue of the Gram matrix over their mean. It
	// falls towards zero when a column is to spare.
	leastUse float64

	residual float64 // the norm of SV, which is zero at a critical point
}

// part holds the sums over a range of vertices.
type part struct {
	slack, gram     []float64 // VᵀSV, and VᵀDV for the shares D
	rows            []float64
	value, residual float64
}

func (s *Solver) measure() measurement {
	if s.single != nil {
		s.restoreVectors()
	}
	n, r := len(s.vertex), s.rank
	if s.parts == nil {
		s.parts = make([]part, min((n+2*chunkRows-1)/(2*chunkRows), maxParts))
		for i := range s.parts {
			s.parts[i] = part{slack: make([]float64, r*r), gram: make([]float64, r*r), rows: make([]float64, chunkRows*r)}
		}
	}
	s.team.Run(len(s.parts), func(_, i int) { s.measurePart(&s.parts[i], n*i/len(s.parts), n*(i+1)/len(s.parts)) })
	all := &s.parts[0]
	for _, p := range s.parts[1:] {
		dense.Axpy(1, p.slack, all.slack)
		dense.Axpy(1, p.gram, all.gram)
		all.value += p.value
		all.residual += p.residual
	}
	slack, gram, work := make([]float64, r*r), make([]float64, r*r), make([]float64, dense.WorkSize(r))
	dense.Symmetrize(r, 0.25, all.slack, 0, slack)
	dense.Symmetrize(r, 1, all.gram, 0, gram)
	minusIdentity := make([]float64, r*r)
	for i := range r {
		gram[i*r+i] += gramFloor
		minusIdentity[i*r+i] = -1
	}
	// The shares add up to 1, and so does the trace of the Gram matrix.
	const farthest = 1e18
	return measurement{
		value:    all.value,
		excess:   min(1/dense.MaxStep(nil, r, gram, slack, farthest, work), farthest),
		leastUse: float64(r) * dense.MaxStep(nil, r, gram, minusIdentity, 1/float64(r), work),
		residual: math.Sqrt(all.residual),
	}
}

func (s *Solver) measurePart(p *part, from, to int) {
	r := s.rank
	matrix := func(rows int, data []float64) dense.Matrix {
		return dense.Matrix{Rows: rows, Cols: r, Stride: r, Data: data[:rows*r]}
	}
	clear(p.slack)
	clear(p.gram)
	value, residual := 0.0, 0.0
	for ; from < to; from += chunkRows {
		count := min(chunkRows, to-from)
		vectors, rows := matrix(count, s.vectors[from*r:]), matrix(count, p.rows)
		s.sweep(s.span(int32(from), int32(from+count), 0), rows.Data)
		for i := range count {
			v, g := s.row(from+i), rows.Data[i*r:][:r]
			s.pull[from+i] = dense.Dot(g, v)
			dense.Axpy(-s.pull[from+i], v, g)
			value -= s.pull[from+i] / 4
		}
		for _, w := range s.weights[s.start[from]:s.start[from+count]] {
			value += w / 4
		}
		residual += dense.Dot(rows.Data, rows.Data)
		dense.Gemm(nil, true, false, 1, vectors, rows, 1, matrix(r, p.slack))
		clear(rows.Data)
		for i := range count {
			dense.Axpy(s.share[from+i], s.row(from+i), rows.Data[i*r:][:r])
		}
		dense.Gemm(nil, true, false, 1, vectors, rows, 1, matrix(r, p.gram))
	}
	p.value, p.residual = value, residual
}
