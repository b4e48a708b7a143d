package precise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core/internal/block"
)

// Along the path, each eigenvalue of X/τ and of S/τ goes as some power of the
// residual, its rate. Near a solution the rates are 0 and 1, and ½ where neither X
// nor S has the upper hand.
//
// Where faces hide behind one another, the residual holds down one eigenvalue, that one
// holds the next to its root, and so on: the rates are 1, ½, ¼, … A program can be
// infeasible by the last of them, with points of modest size that miss it by less than
// any precision shows. But however long the chain, it either ends in an eigenvalue that
// grows, or has one whose rate lies between stillRate and vanishingRate.
const (
	stillRate, vanishingRate, fullRate = 0.02, 0.4, 0.65

	// After a rate of ½, the next link may have only begun to tighten, so no more than
	// onsetRate is still. One that moves by chainRate is taken to be there, once
	// the gap is under chainGap. Before that, it may only be a scalar that is changing sides.
	onsetRate, chainRate, chainGap = 0.01, 0.08, 1e-9
)

const (
	// Rates are measured while the residual falls by the factor stretch. An iterate
	// is kept whenever it has fallen by spacing.
	stretch, spacing = 1e4, 10
	keptIterates     = 7

	// steadyError is the residual from which a side at rest is believed. Where the other
	// side has no optimum, the gap is only down to its root.
	steadyError, steadyGap = 1e-11, 3e-6
)

// landmark is an iterate over τ.
type landmark struct {
	measures
	x, s     []number
	residual float64 // μ/τ, to which those of both sides are proportional
}

// mark makes the iterate the last landmark, and drops those that no rate needs any more.
func (s *solver) mark(now measures) {
	var next landmark
	if n := len(s.landmarks); n > 1 && spacing*s.landmarks[n-1].residual > s.landmarks[n-2].residual {
		next, s.landmarks = s.landmarks[n-1], s.landmarks[:n-1]
	}
	next = landmark{now, s.overTau(s.x, next.x), s.overTau(s.s, next.s), s.mu / s.tau.hi}
	s.landmarks = append(s.landmarks, next)
	for len(s.landmarks) > keptIterates || len(s.landmarks) > 1 && s.landmarks[1].residual >= stretch*next.residual {
		s.landmarks = slices.Delete(s.landmarks, 0, 1)
	}
}

// overTau returns v/τ, in store if that has room.
func (s *solver) overTau(v, store []number) []number {
	store = append(store[:0], v...)
	scale := exactly(1).div(s.tau)
	for i := range store {
		store[i] = store[i].mul(scale)
	}
	return store
}

// courses reports what the landmarks show of each side.
func (s *solver) courses() (c block.Courses) {
	before, now := s.landmarks[0], s.landmarks[len(s.landmarks)-1]
	fall := before.residual / now.residual
	if !(fall >= stretch && now.error <= steadyGap) {
		return c
	}
	if now.PrimalResidual <= steadyError {
		c.Primal = course(s.spectrum(before.x), s.spectrum(now.x), fall, now.error)
	}
	if now.DualResidual <= steadyError {
		c.Dual = course(s.spectrum(before.s), s.spectrum(now.s), fall, now.error)
	}
	return c
}

// course compares the eigenvalues of a side with those at a residual that was larger by
// the factor fall.
func course(before, now []float64, fall, gap float64) block.Course {
	motion, halved := 0.0, false // motion is the fastest rate of those that do not vanish
	for i := range now {
		if rate := math.Log(before[i]/now[i]) / math.Log(fall); rate >= vanishingRate {
			halved = halved || rate < fullRate
		} else {
			motion = max(motion, math.Abs(rate))
		}
	}
	switch {
	case !halved && motion <= stillRate:
		return block.AtRest
	case halved && motion <= onsetRate:
		return block.Slowing
	case halved && motion > chainRate && gap <= chainGap:
		return block.Chained
	}
	return block.Unclear
}

// spectrum returns the scalars of one side, and the sorted eigenvalues of each block, or
// NaNs if it is not definite. They come from a root, whose range float64 can hold.
func (s *solver) spectrum(v []number) (values []float64) {
	s.eachPair(func(at int) { values = append(values, v[at].hi) })
	for _, c := range s.cones {
		root, rounded := s.work[c.n*c.n:][:c.n*c.n], s.rounded[:c.n*c.n]
		definite := inverseRoot(c.n, c.of(v), root, s.work)
		for i := range root {
			rounded[i] = root[i].hi
		}
		var svd mat.SVD
		if !definite || !svd.Factorize(mat.NewDense(c.n, c.n, rounded), mat.SVDNone) {
			values = append(values, slices.Repeat([]float64{math.NaN()}, c.n)...)
			continue
		}
		for _, singular := range svd.Values(nil) {
			values = append(values, 1/(singular*singular))
		}
	}
	return values
}
