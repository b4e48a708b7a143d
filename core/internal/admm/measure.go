package admm

import (
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/approach"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/memory"
)

// measurement is the point at the end of a batch, in the model's own terms.
type measurement struct {
	point   *model.Point
	weights []float64 // of the lift, over what they cost together
}

// measure turns x̂ into a point, and finds how far its slack is from definite.
func (s *Solver) measure() approach.Estimate {
	p := &model.Point{Y: make([]float64, len(s.m.Rows)), Scalars: slices.Clone(s.x[s.first:][:len(s.m.Scalars)])}
	v := slices.Clone(s.x)
	dense.Axpy(1, s.residual, v)
	for _, b := range s.blocks {
		p.Factors = append(p.Factors, s.factor(b, v))
	}
	tally := approach.Tally{Softness: s.m.Softness}
	for _, c := range s.costs {
		tally.Objective += c.value * v[c.at]
	}
	copy(v[s.first:], s.x[s.first:])
	for k, c := range s.clips {
		p.Y[c.row] = s.sigma * s.clipY[k] / c.value
		tally.Add(s.m.Rows[c.row], c.value*v[c.at], p.Y[c.row])
	}
	for r, e := range s.general {
		p.Y[e.row] = s.sigma * s.rowY[r] / e.length
		value := 0.0
		for _, c := range s.cells[e.from:][:len(s.m.Row(e.row))] {
			value += c.value * e.length * v[c.at]
		}
		tally.Add(s.m.Rows[e.row], value, p.Y[e.row])
	}

	slack := s.slack(v)
	excess := 0.0
	for j, bounds := range s.ranges {
		x, slope := s.x[s.first+j], slack[s.first+j]
		if j < len(s.m.Scalars) {
			tally.Add(bounds, x, slope)
		}
		if !model.Finite(bounds.Pressed(slope)) {
			excess += math.Abs(slope * x)
		}
	}
	s.latest = measurement{point: p}
	e := tally.Estimate(s.m.Offset, 1, s.Price, p.Factors[0])
	e.Steps, e.Work, e.Excess = s.steps, float64(s.steps)*stepTime(s.m), excess+s.liftCost(slack)
	return e
}

// factor returns that of a block of v, once its diagonal is raised by just enough.
// So the entries off the diagonal are exactly those of v, which meets the constraints.
func (s *Solver) factor(b span, v []float64) model.Factor {
	n := b.order
	u := model.Factor{Rank: n, Data: memory.Make[float64](n * n)}
	a := s.cones.unpack(b, v)
	raise, rounding := max(-s.cones.least(a), 0), math.SmallestNonzeroFloat32
	for i := range n {
		rounding += 0x1p-52 * math.Abs(a.Data[i*(n+1)])
	}
	for ; model.Finite(raise + rounding); rounding *= 16 {
		for i := range n {
			a.Data[i*(n+1)] += raise + rounding
		}
		if dense.Cholesky(s.Team, a) {
			for i, d := range b.scale {
				for k := range i + 1 {
					u.Data[i*n+k] = a.Data[k*n+i] / d
				}
			}
			break
		}
		a = s.cones.unpack(b, v)
	}
	return u
}

// slack overwrites v with c − Aᵀy.
func (s *Solver) slack(v []float64) []float64 {
	clear(v)
	for _, c := range s.costs {
		v[c.at] = c.value
	}
	for k, c := range s.clips {
		v[c.at] -= s.sigma * s.clipY[k]
	}
	s.spread(-s.sigma, s.rowY, v)
	return v
}

// liftCost returns what the least lift that makes the slack PSD costs.
func (s *Solver) liftCost(slack []float64) float64 {
	var diagonal, squares []float64
	for _, b := range s.blocks {
		for i, d := range b.scale {
			diagonal, squares = append(diagonal, slack[b.at(i, i)]*d*d), append(squares, max(s.x[b.at(i, i)], 0)/(d*d))
		}
	}
	weights, lift := approach.LiftWeights(diagonal, squares), 0.0
	rest := weights
	for _, b := range s.blocks {
		a, roots := s.cones.unpack(b, slack), make([]float64, b.order)
		for i, d := range b.scale {
			roots[i] = d / math.Sqrt(rest[i])
		}
		for i, first := range roots {
			for j, second := range roots {
				a.Data[i*b.order+j] *= first * second
			}
		}
		lift, rest = max(lift, -s.cones.least(a)), rest[b.order:]
	}
	trace := max(dense.Dot(weights, squares), math.SmallestNonzeroFloat32)
	for i := range weights {
		weights[i] /= trace
	}
	s.latest.weights = weights
	return lift * trace
}

// Offer implements [approach.Method].
func (s *Solver) Offer(excess float64) *approach.Offer {
	p := s.latest.point
	offer := &approach.Offer{Point: &model.Point{Y: slices.Clone(p.Y), Scalars: slices.Clone(p.Scalars)}, Excess: excess}
	for _, u := range p.Factors {
		offer.Factors = append(offer.Factors, model.Factor{Rank: u.Rank, Data: slices.Clone(u.Data)})
	}
	offer.Lift = make([]float64, len(s.latest.weights))
	dense.Axpy(excess, s.latest.weights, offer.Lift)
	return offer
}
