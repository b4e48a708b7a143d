// Package referee is how a relaxation follows the core's solve of its program.
//
// The core chooses the method and iterates. But only the relaxation knows how
// to turn a point into a feasible one, and multipliers into a proof on the
// user's own data. So the core shows it candidates, and stops when it is
// satisfied. A Referee travels in the context, as the hooks of net/http/httptrace
// do, which keeps it out of the exported API.
package referee

import (
	"context"

	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/par"
)

// Referee judges the candidates for a program with one block. The core calls it
// from one goroutine at a time, perhaps after a stopped solve has returned.
type Referee interface {
	// Terms returns what a core.Problem cannot say of the program.
	Terms() Terms

	// Decompose returns a decomposition of the block, along which later
	// candidates are proved. It returns nil if it gave up, or if ctx ended.
	Decompose(ctx context.Context, search Search) (*treedec.Decomposition, error)

	// Prepare comes before the candidates of a method that needs no
	// decomposition, and that holds so many bytes meanwhile.
	Prepare(ctx context.Context, team *par.Team, held int64) (Outlook, error)

	// Price returns the program's objective at the feasible point, or the upper
	// bound on a minimum, that a factor leads to.
	Price(factor dense.Matrix) float64

	// Aim is the share of the usual tolerance at which an interior-point method
	// should stop.
	Aim() float64

	// Judge may keep or overwrite what the candidate holds.
	Judge(ctx context.Context, team *par.Team, c *Candidate) (Verdict, error)
}

// Terms amends a program. The zero value leaves it as it is stated.
type Terms struct {
	// Softness, if positive, lets each constraint be missed by any d, at a cost of
	// d²/(2·Softness). They must all be equalities, each on an entry of its own off
	// the diagonal.
	Softness float64

	// Start, unless it is empty, is a factor near the optimum, for a method that can
	// start from one.
	Start dense.Matrix

	// Mends says that the proofs make use of what a candidate has to spare.
	Mends bool
}

// Search says how hard to look for a decomposition.
type Search struct {
	Quick    bool
	MaxWidth int // the search may give up beyond it; 0 means never
}

// HopelessWidth is where an interior-point method is not worth a forecast.
const HopelessWidth = 400

// FirstLook is the search that core.Auto begins with, if only the diagonal is fixed.
func FirstLook() Search { return Search{Quick: true, MaxWidth: HopelessWidth} }

// Outlook describes the proofs to come.
type Outlook struct {
	Time  float64 // predicted nanoseconds for each, on one core
	Bytes int64

	// Futile says that no proof can meet the tolerance, since none fits in memory.
	Futile bool
}

// Candidate is a primal-dual point of the program.
type Candidate struct {
	Factor      dense.Matrix // of X = UUᵀ; empty if there was no time for it
	Multipliers []float64    // as in core.Result; nil likewise

	// Later, if not nil, makes the Factor, on threads of its own. It may run beside the proof.
	Later func() dense.Matrix

	// Lift, if not nil, is what the method expects the diagonal of the slack to
	// need to be definite. Excess is what that would add to the bound.
	Lift   []float64
	Excess float64

	// Spare is what more may be added to the bound, by raising the diagonal just where
	// it falls short. The attempts at that may take ProofTime, in predicted nanoseconds.
	Spare, ProofTime float64

	// Insist asks for a bound at any loss. Otherwise one attempt is enough.
	Insist bool
	Gap    float64 // relative, as estimated by a method that insists with a lift
}

// Verdict speaks of the best value and bound among all candidates so far.
type Verdict struct {
	Met bool    // they meet the tolerance
	Gap float64 // +Inf without a bound
}

type key struct{}

// With returns a context that carries r.
func With(ctx context.Context, r Referee) context.Context { return context.WithValue(ctx, key{}, r) }

// From returns the referee that ctx carries, or nil.
func From(ctx context.Context) Referee {
	r, _ := ctx.Value(key{}).(Referee)
	return r
}
