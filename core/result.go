package core

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// Result is the outcome of Solve.
type Result struct {
	Status     Status
	Method     Method // the one that ran, never Auto
	Iterations int
	Width      int // of the widest decomposition; of the true pattern, if a block is written entry by entry

	// BagSizes counts the bags of all the blocks by size. It is nil if there is
	// no block, or if the solve ended before each had a decomposition.
	BagSizes []int

	// Value is the objective at the returned point, and DualValue the dual
	// objective at the multipliers. Both are NaN where there is no point.
	Value, DualValue float64

	// Bound is a proved limit on the objective of every feasible point: below
	// a minimum, above a maximum. It is NaN unless Certified.
	Bound     float64
	Certified bool

	// Gap is the distance from Value to Bound, or to DualValue where there is
	// no bound, over the larger of 1 and the size of the latter. It is NaN where
	// there is no point.
	Gap float64

	// PrimalResidual and DualResidual are the largest violations of a constraint
	// and of a dual constraint. Each is relative to 1 plus its largest term, but
	// never to more than 1 plus the problem's largest end or cost. Where all
	// of a constraint's coefficients are under 1e-3, the 1 shrinks with them.
	PrimalResidual, DualResidual float64

	// Factors holds, for each block, the U of X = UUᵀ. As a rule it has no more
	// columns than the largest bag has rows. Factors is nil if the context ended too
	// early to compute it, and if the problem is Infeasible or Unbounded.
	Factors []*mat.Dense

	// Scalars holds the value of each scalar.
	Scalars []float64

	// Multipliers holds the y of each constraint: the rate at which the
	// optimum changes with the end of the range that binds. The dual slack is
	// Objective − Σ y·Form for a minimum, and its negative for a maximum. It is
	// nil if the context ended before the first iterate and, unless Settings.Raw
	// is set, wherever there is no point.
	Multipliers []float64

	// Ray is the evidence for the status Infeasible or Unbounded. It is nil
	// for any other, under Settings.Raw, and where a single range is empty.
	Ray *Ray

	// OnFace means that Multipliers, or those of Ray, hold only on a face of the
	// cones that was proved to contain every feasible point. DualValue and
	// DualResidual are then those of the face. The dual of the problem as stated may
	// have a different optimum, or no ray.
	OnFace bool

	// Notes say what presolve removed and what else a user should know.
	Notes []string

	// Robust counts the work of that method, and is nil for any other.
	Robust *RobustStats
}

// Ray is a direction that was checked against the problem's own data.
type Ray struct {
	// Multipliers shows a problem to be Infeasible: the least of Σ y·Form on the
	// constraints' ranges is 1 more than its greatest in the variables' domain.
	Multipliers []float64

	// Factors and Scalars show a problem to be Unbounded: a step along them
	// improves the objective by 1, and leads out of no range.
	Factors []*mat.Dense
	Scalars []float64

	// Violation is the most by which the ray misses one of its conditions, as a
	// share of that condition's largest term. It is at most 1e-8, and beyond
	// rounding only for a variable whose bounds keep it from mattering.
	Violation float64
}

// RobustStats counts the work of the Robust method.
type RobustStats struct {
	Steps        int // short steps along the path
	Restarts     int // rebuilds of the data structures
	BlockUpdates int // refreshed approximations of one block
	Blocks       int // of the block program
	Recoveries   int // restarts that found the iterate off centre
}

// forgetPoint leaves a result with no point to describe.
func (r *Result) forgetPoint() {
	for _, v := range []*float64{&r.Value, &r.DualValue, &r.Bound, &r.Gap, &r.PrimalResidual, &r.DualResidual} {
		*v = math.NaN()
	}
}
