package ipm

import (
	"cmp"
	"context"
	"math"
	"sync/atomic"

	"github.com/bramble-sdp/bramble/internal/dense"
)

// start chooses the first iterate: on the dual feasible set if the program
// knows a point inside it, by least squares if it is linear, and else far out
// along the identity.
func (s *solver) start(ctx context.Context) {
	switch {
	case s.startedFeasible:
		s.startFeasible(ctx)
	case len(s.cones) > 0 || s.opt.Patient || !s.startLinear(ctx):
		s.startInfeasible()
	}
}

// takeStart sets y, if it is strictly dual feasible.
func (s *solver) takeStart(y []float64) bool {
	var outside atomic.Bool
	s.eachChunk(context.Background(), func(w *worker, _ int, part *chunk) {
		for slot := part.slots.from; slot < part.slots.to; slot++ {
			s.y[slot] = y[s.layout.Rows[slot]]
		}
		for k := part.cones.from; k < part.cones.to && !outside.Load(); k++ {
			c := &s.cones[k]
			n := int(c.order)
			w.reserve(n)
			if c.slack(s.front(s.y, c.node), w.left[:n*n]); !dense.Inverse(w.team, n, w.left, w.right, w.work) {
				outside.Store(true)
			}
		}
		for j := part.columns.from; j < part.columns.to; j++ {
			if c := &s.columns[j]; c.cost <= s.columnDot(j, s.y) || c.free || c.boxed() {
				outside.Store(true)
			}
		}
	})
	if outside.Load() {
		clear(s.y)
	}
	return !outside.Load()
}

// startFeasible sets X = μS⁻¹, the central point for y.
func (s *solver) startFeasible(ctx context.Context) {
	mu := cmp.Or(s.bMax, 1)
	s.eachChunk(context.WithoutCancel(ctx), func(w *worker, _ int, part *chunk) {
		for k := part.cones.from; k < part.cones.to; k++ {
			c := &s.cones[k]
			w.reserve(int(c.order))
			dense.Inverse(w.team, int(c.order), s.slackOf(w, c), c.of(s.z), w.work)
			dense.Axpy(mu, c.of(s.z), c.of(s.x))
		}
		for j := part.columns.from; j < part.columns.to; j++ {
			slack := s.columns[j].cost - s.columnDot(j, s.y)
			s.scalars[j] = scalar{x: mu / slack, s: slack}
		}
	})
}

// patientReach is how much farther out a patient start is.
const patientReach = 100

// easingShare allows for an easing that is set from the μ of the iteration before.
const easingShare = 0.1

// startInfeasible sets X = ξI and S = ηI, large enough to dominate a solution
// of the size that the data suggest.
func (s *solver) startInfeasible() {
	norms := make([]float64, len(s.b))
	costNorm := 0.0
	for k := range s.cones {
		c := &s.cones[k]
		front, squares := s.front(norms, c.node), 0.0
		for _, e := range c.entries {
			front[e.Slot] += 4 * e.Value * e.Value
		}
		for _, e := range c.cost {
			squares += 4 * e.Value * e.Value
		}
		costNorm = max(costNorm, math.Sqrt(squares))
	}
	for _, c := range s.columns {
		for _, a := range c.coefs {
			s.front(norms, c.node)[a.Row] += a.Value * a.Value
		}
		costNorm = max(costNorm, math.Abs(c.cost))
	}
	s.layout.Collect(norms)
	reach, rowNorm := 0.0, math.Sqrt(maxAbs(norms))
	s.eachRow(func(_, slot int32) { reach = max(reach, (1+math.Abs(s.b[slot]))/(1+math.Sqrt(norms[slot]))) })
	order := float64(max(s.maxOrder, 1))
	primal, dual := max(10, order*reach), max(10, math.Sqrt(order), rowNorm, costNorm)

	if s.opt.Patient {
		primal, dual = patientReach*primal, patientReach*dual
		s.easingPerMu = easing{primal: easingShare / dual, dual: easingShare / primal}
	}
	s.forgetDirection()
	clear(s.x)
	clear(s.s)
	clear(s.y)
	for k := range s.cones {
		c := &s.cones[k]
		x, slack := c.of(s.x), c.of(s.s)
		for i := 0; i < len(x); i += int(c.order) + 1 {
			x[i], slack[i] = primal, dual
		}
	}
	for j, c := range s.columns {
		switch {
		case c.free:
			s.scalars[j] = scalar{}
		case c.boxed():
			s.scalars[j] = scalar{x: primal, s: dual, w: max(primal, c.upper-primal), z: dual}
			s.scalars[j].z *= primal / s.scalars[j].w
		default:
			s.scalars[j] = scalar{x: primal, s: dual}
		}
	}
}
