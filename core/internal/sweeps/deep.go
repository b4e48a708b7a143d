package sweeps

import (
	"context"
	"math"

	"github.com/bramble-sdp/bramble/core/internal/approach"
)

const (
	// A graph is deep if its depth is over this many times the log₂ of its order.
	deepSteps = 3

	// One with a mean degree under thinDegree, like a road network, starts at thinRank.
	thinDegree = 3
	thinRank   = 16

	// The optimum of a mesh has a rank near meshRank times the fourth root of its order.
	// Others start there, between firstRank and mostMeshRank, as fewer columns cost sweeps.
	meshRank     = 1.8
	mostMeshRank = 48

	// A batch soon grows to deepBatch sweeps, as measuring costs as much as twenty.
	deepBatch = 150

	// deepDamping takes the place of damping. Young's theory holds for two colours, and
	// triangles want a lower β: at most 1 − d/√sweeps, where d is oddDamping times the
	// share of the vertices with another colour, up to mostOddDamping.
	deepDamping    = 5
	oddDamping     = 4
	mostOddDamping = 0.4

	// Coming to rest takes restMemories times the 1/(1−β) sweeps that a motion lasts, but
	// at most one in restShare of all sweeps, or after a stop stopWork nanoseconds.
	// Meanwhile β is 1 − restDamping/(the sweeps that are left).
	restMemories = 2
	restShare    = 8
	stopWork     = 50e6
	restDamping  = 5

	// While every column is in use, the slack is more negative outside their span than
	// within. The excess is taken to be crowding·√leastUse times what was measured.
	crowding = 3

	// These take the places of crowdedGap and maxFailures.
	deepCrowdedGap = 1e-7
	deepFailures   = 4
)

// Deep reports a graph like a mesh or a road network, whose distances are far
// longer than those of a random one.
func (p *Program) Deep() bool {
	return float64(p.search.Depth) > deepSteps*math.Log2(float64(p.graph.vertices()))
}

func (p *Program) startRank() int {
	switch {
	case !p.Deep():
		return firstRank
	case 2*p.graph.edges() < thinDegree*p.graph.vertices():
		return thinRank
	}
	steps := math.Ceil(meshRank * math.Sqrt(math.Sqrt(float64(p.graph.vertices()))) / rankStep)
	return min(max(int(steps)*rankStep, firstRank), mostMeshRank)
}

// deepSolver is the sweeps on a deep graph. They number thousands there, and β comes so
// near 1 that the vectors ring. Far parts have little to do with each other, so between
// them they use every column, and yet a few are enough for the tolerance.
type deepSolver struct{ *Solver }

// Advance comes to rest as it nears the limit, or after ctx has ended.
func (s deepSolver) Advance(ctx context.Context, limit int) approach.Estimate {
	from := s.sweeps
	if from > 0 && from == s.widenedAt {
		return s.Settle(ctx, limit) // or the noise in the new columns would ring for long
	}
	s.sweepTo(ctx, min(from+max(minBatch, from/batchShare, min(from/2, deepBatch)), limit), limit)
	s.restIfStopped(ctx, limit)
	sweeps := float64(s.sweeps)
	highest := 1 - max(deepDamping/(sweeps+2*deepDamping), min(oddDamping*s.oddShare, mostOddDamping)/math.Sqrt(sweeps+1))
	return s.allowForCrowding(s.conclude(from, highest))
}

// Settle implements [approach.Settler].
func (s deepSolver) Settle(ctx context.Context, limit int) approach.Estimate {
	end := min(s.sweeps+s.restSweeps(), limit)
	s.sweepTo(ctx, end, end)
	s.restIfStopped(ctx, end)
	s.residual = 0 // its fall says nothing of the best β
	return s.allowForCrowding(s.estimate(s.measure()))
}

func (s deepSolver) restSweeps() int {
	return max(min(int(restMemories/(1-s.beta)), s.sweeps/restShare), 1)
}

func (s deepSolver) restIfStopped(ctx context.Context, limit int) {
	if ctx.Err() != nil {
		end := min(s.sweeps+min(s.restSweeps(), int(stopWork/s.sweepTime(s.rank, s.single != nil))), limit)
		s.sweepTo(context.WithoutCancel(ctx), end, end)
	}
}

func (s deepSolver) allowForCrowding(e approach.Estimate) approach.Estimate {
	e.Excess *= max(1, crowding*math.Sqrt(s.leastUse))
	return e
}

// Reconsider adds columns late, since every sweep pays for them.
func (s deepSolver) Reconsider(gap float64, failures int) bool {
	wanted := s.leastUse >= crowdedUse && gap <= deepCrowdedGap || failures >= deepFailures && s.leastUse >= faintUse
	if !wanted || s.rank >= s.enoughRank() {
		return false
	}
	s.addColumns()
	return true
}
