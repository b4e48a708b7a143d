package ipm

import (
	"context"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/frontal"
)

// conjugateSteps returns how many steps of conjugate gradients one solve may
// take: about as long as two factorisations, whose assembly takes the given
// nanoseconds at each node. Small programs can afford the most in any case.
func (s *solver) conjugateSteps(assembly []float64) int {
	const fewest, most, affordable = 6, 60, 20e6
	factor, step := affordable, 20*float64(len(s.columns))
	for k, pivots := range s.layout.Pivots {
		e, size := float64(pivots), float64(s.layout.Size(k))
		factor += assembly[k] + frontal.FrontTime(e, size-e)
		step += e*size + 10*size
	}
	for _, c := range s.cones {
		step += block.Time(float64(c.order))/5 + 4*float64(len(c.entries))
	}
	return int(min(max(2*factor/(step+1), fewest), most))
}

// krylov holds the vectors of conjugate gradients, by slot.
type krylov struct {
	steps                                 int
	residual, image                       []float64 // sums
	solution, best, preconditioned, along []float64 // values
}

// conjugate replaces the remainder by the solution of the normal equations for
// it. The factor is of a raised matrix, so it serves only as the preconditioner
// of conjugate gradients on the operator itself.
func (s *solver) conjugate(ctx context.Context, aim target, remainder []float64, enough float64) {
	k := &s.krylov
	if k.residual == nil {
		for _, v := range []*[]float64{&k.residual, &k.image, &k.solution, &k.best, &k.preconditioned, &k.along} {
			*v = numbers(len(s.b))
		}
	}
	copy(k.residual, remainder)
	least := s.largest(k.residual)
	clear(k.best)
	clear(k.solution)
	before := 0.0
	for i := 0; i < k.steps && least > enough && ctx.Err() == nil; i++ {
		copy(k.preconditioned, k.residual)
		s.factor.Solve(k.preconditioned)
		energy := dense.Dot(k.residual, k.preconditioned)
		if i > 0 {
			dense.Axpy(energy/before, k.along, k.preconditioned)
		}
		k.along, k.preconditioned, before = k.preconditioned, k.along, energy
		s.applyNormal(ctx, aim, k.along, k.image)
		length := energy / dense.Dot(k.along, k.image)
		if !(length > 0 && length < hugeLength) {
			break
		}
		dense.Axpy(length, k.along, k.solution)
		dense.Axpy(-length, k.image, k.residual)
		if size := s.largest(k.residual); size < least {
			least = size
			copy(k.best, k.solution)
		}
	}
	copy(remainder, k.best)
}

// hugeLength marks a step along a direction in which the operator is zero.
const hugeLength = 1e20

// applyNormal sets out to A(X (Aᵀv) Z), collected in the pivot slots.
func (s *solver) applyNormal(ctx context.Context, aim target, v, out []float64) {
	s.eachChunk(ctx, func(w *worker, _ int, c *chunk) {
		clear(c.slots.of(out))
		for k := c.cones.from; k < c.cones.to; k++ {
			cone := &s.cones[k]
			scaled, product := s.sandwich(w, cone, s.negatedAdjoint(w, cone, v))
			dense.Symmetrize(int(cone.order), 1, product, 0, scaled)
			cone.apply(-1, scaled, s.front(out, cone.node))
		}
		for j := c.columns.from; j < c.columns.to; j++ {
			s.addColumn(j, s.columns[j].weight(s.scalars[j], aim.mu)*s.columnDot(j, v), out)
		}
	})
	s.layout.Collect(out)
}

// negatedAdjoint returns a block of −Aᵀv, in the worker's space.
func (s *solver) negatedAdjoint(w *worker, c *cone, v []float64) []float64 {
	n := int(c.order)
	w.reserve(n)
	m := w.right[:n*n]
	c.negatedAdjoint(s.front(v, c.node), m)
	return m
}
