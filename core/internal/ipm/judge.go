package ipm

import (
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/internal/dense"
)

const (
	// divergence is how far an objective must outgrow the data before the
	// iterate is taken for a ray.
	divergence = 1e9

	// The method has stalled when this many iterations bring no better point.
	// It gets longer while it is far off, where the error need not fall.
	patienceNear, patienceFar = 5, 40
	progressFactor            = 0.95
	shortestStep              = 1e-10

	// spentGap is the share of the error under which X•S has nothing left to give.
	spentGap = 1e-8
)

// history remembers the best iterate. It is copied only once a later one
// turns out worse, so a run that converges never pays for it.
type history struct {
	latest, best float64 // errors
	bestReport   block.Progress
	latestIsBest bool
	saved        *point
	milestone    float64 // the error at the last real progress
	progressAt   int

	wantedGap    float64
	strictness   float64 // the share of the tolerance that the caller seems to need
	polishing    bool    // the caller wants residuals at rounding level
	polished     float64 // and these are the last that were real progress
	unpolishable bool    // but rounding has already spoilt a direction, and matrices do not recover from that
	interior     block.Sides
	searched     bool // the first normal matrix has been searched for parallel rows
	parallel     bool // see block.Solution
}

// judge records an iterate and says whether the method ends there.
func (s *solver) judge(iteration int, now measures, taken step) (block.Outcome, bool) {
	report := block.Progress{
		Iteration: iteration, Primal: now.primal + s.offset, Dual: now.dual + s.offset,
		PrimalResidual: max(now.primalResidual/(1+s.bMax), now.boundResidual/(1+s.uMax)),
		DualResidual:   now.dualResidual / (1 + s.cMax),
	}
	size := max(s.opt.GapFloor, math.Abs(report.Primal), math.Abs(report.Dual))
	s.latest = max(math.Abs(now.primal-now.dual)/size, now.gap/size, report.PrimalResidual, report.DualResidual)
	s.wantedGap = s.strictness * s.opt.Tolerance * size
	s.mu = now.gap / s.degree
	broken := now.outside || math.IsNaN(s.latest) || math.IsInf(s.latest, 0)
	if broken {
		s.keepPrevious(taken)
		return block.Stalled, true
	}
	if s.opt.Accept != nil && !s.opt.Patient {
		s.seekInterior(now)
	}
	s.parallel = s.parallel && report.PrimalResidual > metToRounding
	if s.opt.Progress != nil {
		s.opt.Progress(report)
	}
	if iteration == 0 || s.latest < s.best {
		s.best, s.bestReport, s.latestIsBest = s.latest, report, true
	} else {
		s.keepPrevious(taken)
	}
	if iteration == 0 || s.latest < progressFactor*s.milestone {
		s.milestone, s.progressAt = s.latest, iteration
	}
	if residual := max(report.PrimalResidual, report.DualResidual); !s.polishing || residual < s.polished/2 {
		if s.polished = residual; s.polishing {
			s.progressAt = iteration
		}
	}
	patience := patienceFar
	if s.best < refineBelow || now.gap/size < spentGap*s.best {
		patience = patienceNear
	}
	switch {
	case s.latest <= s.opt.Tolerance && s.accepted(iteration):
		return block.Converged, true
	case !s.opt.Patient && now.dual > divergence*(1+s.cMax+now.dualResidual)*(1+s.bSum):
		return block.PrimalInfeasible, true
	case !s.opt.Patient && -now.primal > divergence*(1+s.bMax+now.primalResidual)*(1+s.cMax)*s.degree:
		return block.DualInfeasible, true
	case s.unpolishable, iteration-s.progressAt >= patience, iteration > 0 && max(taken.primal, taken.dual) < shortestStep:
		return block.Stalled, true
	}
	return 0, false
}

// accepted offers the caller the latest iterate.
func (s *solver) accepted(iteration int) bool {
	if s.opt.Accept == nil {
		return true
	}
	verdict := s.opt.Accept(s.solution(block.Converged, iteration))
	if verdict == block.GapTooWide {
		s.strictness /= 2
	}
	s.unpolishable = verdict == block.Unsettled && s.raise > 0 && len(s.cones) > 0
	s.polishing = s.polishing || verdict == block.Unsettled
	return verdict == block.Taken
}

// keepPrevious saves the iterate before the last step, if that was the best.
func (s *solver) keepPrevious(taken step) {
	if !s.latestIsBest {
		return
	}
	s.latestIsBest = false
	if s.saved == nil {
		s.saved = &point{}
	}
	back := func(store *[]float64, v, d []float64, length float64) {
		if *store == nil {
			*store = numbers(len(v))
		}
		copy(*store, v)
		dense.Axpy(-length, d, *store)
	}
	back(&s.saved.x, s.x, s.dx, taken.primal)
	back(&s.saved.s, s.s, s.ds, taken.dual)
	back(&s.saved.y, s.y, s.dy, taken.dual)
	s.saved.scalars = slices.Clone(s.scalars)
	for j, d := range s.delta {
		s.saved.scalars[j] = s.scalars[j].moved(d, -taken.primal, -taken.dual)
	}
}
