package sweeps

import (
	"math"

	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/memory"
)

const (
	// singleFaint is added to each lane of a squared length, so that none is zero.
	singleFaint = 0x1p-100

	// Sweeps leave single precision when the residual is within singleMargin of what
	// rounding alone would keep up.
	singleRoundoff = 0x1p-24
	singleMargin   = 12
)

// single is the vectors in single precision, in which a sweep is several times faster.
// A sweep mends the rounding errors of the last, so they matter only near the end.
type single struct {
	vectors []float32
	arcs    []arc
}

// arc leads to a neighbour. Only the direction of a sum counts, so the sizes of the
// weights around each vertex add up to 1, which keeps them in range.
type arc struct {
	to     int32
	weight float32
}

// singleSpan is a span in single precision. Its kernel sets each vector to
// −forward·g/|g| − back·v, scaled to the length.
type singleSpan struct {
	vectors, own                 []float32
	start                        []int32
	arcs                         []arc
	forward, back, length, faint float32
}

func (l *layout) newSingle() *single {
	arcs := memory.Make[arc](len(l.adjacent))
	for v := range l.vertex {
		total := l.strength(v)
		for e := l.start[v]; e < l.start[v+1]; e++ {
			arcs[e].to = l.adjacent[e]
			if share := l.weights[e] / total; math.Abs(share) > singleRoundoff*singleRoundoff {
				arcs[e].weight = float32(share)
			}
		}
	}
	return &single{arcs: arcs}
}

// roundVectors copies the vectors to single precision, if the sweeps are still in that.
func (s *Solver) roundVectors() {
	if s.single == nil || !hasSingle(s.rank) {
		s.single = nil
		return
	}
	if len(s.single.vectors) != len(s.vectors) {
		s.single.vectors = memory.Make[float32](len(s.vectors))
	}
	for i, x := range s.vectors {
		s.single.vectors[i] = float32(x)
	}
}

// restoreVectors copies them back, with lengths of 1 in double precision.
func (s *Solver) restoreVectors() {
	s.team.RunSpans(len(s.vertex), func(_, _, from, to int) {
		for v := from; v < to; v++ {
			row := s.row(v)
			for i, x := range s.single.vectors[v*s.rank:][:len(row)] {
				row[i] = float64(x)
			}
			normalise(row)
		}
	})
}

func normalise(row []float64) {
	if square := dense.Dot(row, row); square > 0 {
		dense.Axpy(1/math.Sqrt(square)-1, row, row)
	} else {
		row[0] = 1
	}
}

func (s *Solver) singleSpan(from, to int32, beta float64) singleSpan {
	return singleSpan{
		vectors: s.single.vectors, own: s.single.vectors[int(from)*s.rank : int(to)*s.rank], start: s.start[from : to+1], arcs: s.single.arcs,
		forward: float32(1 + beta), back: float32(beta), length: 1, faint: singleFaint,
	}
}

// singleNoise estimates the residual that rounding to single precision keeps up.
// Each error lives for about 1/(1−β) sweeps.
func (s *Solver) singleNoise() float64 { return singleRoundoff * s.strengthNorm / math.Sqrt(1-s.beta) }
