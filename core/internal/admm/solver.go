// Package admm is the boundary point method of Povh, Rendl and Wiegele, which
// Wen, Goldfarb and Yin showed to be the alternating direction method on the dual.
// It holds each block in full, and suits optima of high rank.
//
// It is written as the Douglas-Rachford iteration on one vector z:
//
//	x = the projection of z on the cones,  s = σ(x − z)
//	x̂ = the projection of 2x − z − c/σ on the constraints
//	z ← z + x̂ − x
//
// So x and s are PSD and complementary throughout, and x̂ is feasible but for the
// cones. A step costs one eigendecomposition of each block. Anderson's method
// extrapolates the steps, and σ and the rows' scales follow the sizes of x and s.
package admm

import (
	"context"
	"math"

	"github.com/bramble-sdp/bramble/core/internal/approach"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/eigen"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/par"
)

const (
	// A batch ends when the residual promises aimShare of the tolerance, or has
	// fallen by batchFall, or after half as many steps again as there have been.
	aimShare  = 0.6
	batchFall = 300
	minBatch  = 20

	firstBalance = 5 // steps
)

// Options is what a solver is given beside its model.
type Options struct {
	Tolerance float64
	Team      *par.Team
	Price     approach.Price
}

// Solver is an [approach.Method].
type Solver struct {
	*program
	Options
	cones    cones
	anderson *anderson

	sigma          float64
	z, x, residual []float64 // the last is x̂ − x
	norm           float64   // of the residual
	clipY, rowY    []float64 // the multipliers over σ, of the clips and the general rows
	projector      projector

	steps, nextBalance int
	aim                float64 // the norm at which to measure next
	latest             measurement
}

// New starts from zero.
func New(m *model.Model, opt Options) *Solver {
	s := &Solver{program: newProgram(m), Options: opt, nextBalance: firstBalance}
	s.cones, s.anderson = newCones(s.program, opt.Team), newAnderson(s.size, opt.Team)
	s.z, s.x, s.residual = memory.Make[float64](s.size), memory.Make[float64](s.size), memory.Make[float64](s.size)
	s.clipY, s.rowY = make([]float64, len(s.clips)), make([]float64, len(s.general))
	s.sigma = s.firstSigma()
	return s
}

// Advance implements [approach.Method].
func (s *Solver) Advance(ctx context.Context, limit int) approach.Estimate {
	for end := min(s.steps+max(minBatch, s.steps/2), limit); ; {
		switch {
		case s.steps == 0:
		case s.steps >= s.nextBalance && s.balance():
			s.anderson.forget()
		default:
			s.anderson.advance(s.z, s.residual, s.norm)
		}
		s.step()
		if s.steps++; s.steps >= end || !(s.norm > s.aim) || ctx.Err() != nil {
			break
		}
	}
	e := s.measure()
	s.aim = s.norm * min(max(aimShare*s.Tolerance/e.Trial(), 1.0/batchFall), 0.8)
	return e
}

// step finds x, the multipliers and the residual of z.
func (s *Solver) step() {
	s.cones.project(s.z, s.x)
	v := s.residual
	for i, x := range s.x {
		v[i] = 2*x - s.z[i]
	}
	for _, c := range s.costs {
		v[c.at] -= c.value / s.sigma
	}
	for k, c := range s.clips {
		nearest := c.Nearest(v[c.at])
		if s.m.Softness > 0 { // a soft row pulls only part of the way
			nearest = v[c.at] + (nearest-v[c.at])/(1+s.sigma*s.m.Softness/(c.value*c.value))
		}
		s.clipY[k], v[c.at] = nearest-v[c.at], nearest
	}
	s.projector.project(s.program, v, s.rowY, s.norm)
	dense.Axpy(-1, s.x, v)
	s.norm = math.Sqrt(dense.Dot(v, v))
}

// Reconsider implements [approach.Method].
func (s *Solver) Reconsider(float64, int) bool { return false }

// Patience is the steps for which the gap may fail to halve.
const Patience = 1000

// Obstacle says why the method cannot take a model, or returns "".
func Obstacle(m *model.Model) string {
	if len(m.Blocks) == 0 {
		return "it has no semidefinite block"
	}
	return ""
}

func stepTime(m *model.Model) float64 {
	const elementTime, productTime, coefTime = 8, 1.0 / 120, 6
	time := coefTime*float64(len(m.Coefs)+len(m.Objective)) + 1000
	for _, b := range m.Blocks {
		n := float64(b.Order)
		time += eigen.Time(b.Order) + elementTime*n*n/2 + productTime*n*n*n
	}
	return time
}

// Time predicts the nanoseconds of a solve. The sparser the constraints, the more steps.
func Time(m *model.Model) float64 {
	const baseSteps, sparseSteps = 180, 10
	order := float64(m.Vertices()[len(m.Blocks)])
	return (baseSteps + sparseSteps*order/math.Sqrt(float64(len(m.Rows))+order)) * stepTime(m)
}

// Memory returns the bytes of a solver, an offer included.
func Memory(m *model.Model) int64 {
	// Five vectors and Anderson's history, all triangles, and three factors.
	const elementBytes, scalarBytes, coefBytes = (5*8+(2*depth+3)*4)/2 + 3*8, 5*8 + (2*depth+3)*4, 64
	bytes, orders := float64(coefBytes*(len(m.Coefs)+len(m.Objective))+scalarBytes*(len(m.Scalars)+len(m.Rows))), map[int]bool{}
	for _, b := range m.Blocks {
		n := float64(b.Order)
		if bytes += elementBytes * n * n; !orders[b.Order] {
			bytes, orders[b.Order] = bytes+float64(eigen.Memory(b.Order))+2*8*n*n, true
		}
	}
	return memory.Bytes(bytes)
}
