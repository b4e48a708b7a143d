package block

import "github.com/bramble-sdp/bramble/internal/par"

// Outcome says why a method stopped.
type Outcome int

// The outcomes. Primal and dual are the two sides of the block program.
const (
	Converged        Outcome = iota
	Stalled                  // no further progress; the best point is returned
	IterationLimit           // the best point is returned
	Cancelled                // the context ended; the best point is returned
	PrimalInfeasible         // Y and S are close to a ray of the dual
	DualInfeasible           // X is close to a ray of the primal
)

// Progress describes one iterate.
type Progress struct {
	Iteration                    int
	Primal, Dual                 float64 // the objectives, Offset included
	PrimalResidual, DualResidual float64 // relative
}

// Verdict is what a caller makes of an iterate.
type Verdict int

// The verdicts.
const (
	Taken Verdict = iota
	GapTooWide
	ResidualTooLarge
	Unsettled // within the tolerance, but the residuals must fall as far as they will
)

// Options is what every method needs to know.
type Options struct {
	// Tolerance bounds the relative residuals, and the gap between the
	// objectives over the larger of their size and GapFloor.
	Tolerance float64
	GapFloor  float64

	MaxIterations int // 0 leaves it to the method
	Seed          uint64
	Team          *par.Team
	Progress      func(Progress) // may be nil

	// Accept, if not nil, is shown the iterates that meet the tolerance, and the
	// method goes on until it takes one or no progress is left. It must not keep
	// the slices. A method may ignore it.
	Accept func(*Solution) Verdict

	// Patient makes the method slower to give up: it takes shorter steps from a
	// farther start, eases the cones, and never takes a large iterate for a ray.
	Patient bool
}

// Sides says for which sides of a program something holds.
type Sides struct{ Primal, Dual bool }

// Course says where the iterates of one side were heading, far below rounding.
type Course int

// The courses, from the least promising.
const (
	Unseen  Course = iota // the method did not come near enough to tell
	Chained               // down faces that hide behind one another, which may end in no point
	Unclear               // near a solution, but still moving
	Slowing               // to a feasible point, unless this is how such a chain begins
	AtRest                // to a feasible point
)

// Courses holds the course of each side.
type Courses struct{ Primal, Dual Course }

// Solution is a primal-dual point of a Program.
type Solution struct {
	Outcome    Outcome
	Iterations int
	At         Progress // describes the returned point
	Interior   Sides    // a strictly feasible point was met; sought only for a caller with an Accept
	Parallel   bool     // likewise: its rows nearly depend on each other, and no iterate met them to rounding
	Precise    bool     // X is right to its last bit, so factoring it must add as little as it can
	Courses    Courses  // judged only by the precise stage

	X, S             []float64 // the blocks, laid out by Program.Offsets
	ScalarX, ScalarS []float64 // ScalarS is s − z
	Y                []float64
}
