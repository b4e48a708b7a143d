package lowrank

import (
	"math"

	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/kernel"
	"github.com/bramble-sdp/bramble/internal/memory"
)

const (
	// A probe becomes a column if its eigenvalue is below this share of the blur.
	worthyShare = 0.1

	// A new column starts this much longer, squared, than is best with the others fixed.
	columnGain = 4
)

// resize makes room for a factor of another rank, and leaves it zero.
func (s *Solver) resize(rank int) {
	n := s.vertices * rank
	s.rank, s.trial, s.scale, s.History = rank, nil, nil, kernel.History{} // so that the old arrays can go first
	s.u, s.trial, s.scale = memory.Make[float64](n), memory.Make[float64](n), memory.Make[float32](n)
	s.Vectors = kernel.NewVectors(n)
	s.Gradient, s.Fresh = memory.Make[float32](n), memory.Make[float32](n)
	s.divide()
}

// refit turns the factor onto its principal axes, drops those that have vanished,
// and adds the probes along which the slack is negative. Spare columns get a
// trace of the other probes, so that they can grow if the slack turns.
func (s *Solver) refit() {
	sp := s.spectrum
	if sp.sizes == nil {
		return
	}
	worthy := 0
	for _, value := range sp.outside {
		if -value > worthyShare*sp.blur {
			worthy++
		}
	}
	s.worthy = worthy
	rank := max(min(roundedRank(sp.live+worthy+1), enoughRank(s.m)), roundedRank(sp.live))
	for ; rank > s.rank && memory.Check(bytesAt(s.m, rank), s.Room) != nil; rank -= kernel.Step {
		s.wanted = max(s.wanted, bytesAt(s.m, rank))
	}
	lengths := s.columnLengths(min(rank-sp.live, s.probes.Cols), worthy)
	old := s.factor()
	if rank == s.rank {
		s.u, s.trial = s.trial, s.u
		clear(s.u)
	} else {
		s.resize(rank)
	}
	turned, axes := s.factor(), sp.axes
	turned.Cols, axes.Rows = sp.live, sp.live
	dense.Gemm(s.Team, false, true, 1, old, axes, 0, turned)
	for v := range s.vertices {
		for k, length := range lengths {
			s.u[v*rank+sp.live+k] = length * row(s.probes, v)[k]
		}
	}
}

// columnLengths returns the multiple of each probe to add. Along t·v the objective
// changes by about λt² + qt⁴/2, where q comes from the penalties and the fixed lengths.
func (s *Solver) columnLengths(count, worthy int) []float64 {
	sp, lengths, quartic := s.spectrum, make([]float64, count), make([]float64, count)
	stiffness := make([]float64, s.vertices)
	for v := range stiffness {
		stiffness[v] = s.Penalty[v] + 2*sp.weights[v]*s.inverseSquare[v]
		for _, a := range s.around(v) {
			stiffness[v] += s.Penalty[a.Entry] / 2
		}
	}
	for _, r := range s.general {
		for _, c := range s.cells[r.from:r.to] {
			i, j := s.ends(int(c.entry))
			stiffness[i] += r.penalty * c.value * c.value / 2
			stiffness[j] += r.penalty * c.value * c.value / 2
		}
	}
	for v, weight := range stiffness {
		for k := range quartic {
			x := row(s.probes, v)[k]
			quartic[k] += weight * x * x * x * x
		}
	}
	spare := s.vanishing() / 100 * sp.trace
	for k := range lengths {
		square := spare
		if k < worthy {
			square = max(square, min(-columnGain*sp.outside[k]/quartic[k], sp.trace/float64(s.rank)))
		}
		lengths[k] = math.Sqrt(square)
	}
	return lengths
}
