package sweeps

import (
	"math"

	"github.com/bramble-sdp/bramble/internal/dense"
)

// faint is the squared length under which a neighbours' sum has no direction.
const faint = 0x1p-900

// span is the work of one call of a sweep kernel: a run of vertices.
type span struct {
	vectors  []float64 // of all vertices
	own      []float64 // of the run
	start    []int32   // of the run, and one more
	adjacent []int32
	weights  []float64

	// With c = ĝ·v, the new vector has the squared length square − cross·c.
	forward, back, square, cross, faint float64
}

func (s *Solver) span(from, to int32, beta float64) span {
	return span{
		vectors: s.vectors, own: s.vectors[int(from)*s.rank : int(to)*s.rank],
		start: s.start[from : to+1], adjacent: s.adjacent, weights: s.weights,
		forward: 1 + beta, back: beta, faint: faint,
		square: (1+beta)*(1+beta) + beta*beta, cross: 2 * beta * (1 + beta),
	}
}

// sweep updates the vectors of a span. If sums is not nil, it leaves them
// alone and stores there the weighted sum of each one's neighbours.
func (s *Solver) sweep(p span, sums []float64) {
	if !sweepVector(&p, s.rank, sums) {
		sweepGo(&p, s.rank, sums)
	}
}

// sweepGo is the portable twin of the assembly kernels, for any rank.
func sweepGo(p *span, rank int, sums []float64) {
	scratch := make([]float64, rank)
	for i := range len(p.start) - 1 {
		g, v := scratch, p.own[i*rank:][:rank]
		if sums != nil {
			g = sums[i*rank:][:rank]
		}
		clear(g)
		for e := p.start[i]; e < p.start[i+1]; e++ {
			dense.Axpy(p.weights[e], p.vectors[int(p.adjacent[e])*rank:][:rank], g)
		}
		length := dense.Dot(g, g)
		if sums != nil || length <= p.faint {
			continue
		}
		inverse := 1 / math.Sqrt(length)
		scale := 1 / math.Sqrt(p.square+p.cross*dense.Dot(g, v)*inverse)
		for j := range v {
			v[j] = -(p.forward*inverse*scale)*g[j] - (p.back*scale)*v[j]
		}
	}
}
