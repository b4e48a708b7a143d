package bramble

import (
	"time"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/relax"
	"github.com/bramble-sdp/bramble/rounding"
)

// Options steer a run. Nil means the zero value, in which every field has its
// default. A function passes over the fields that are for other problems.
type Options struct {
	// Tolerance is the [Result.Gap] at which a solve is optimal. Zero means
	// [core.DefaultTolerance].
	Tolerance float64
	// Method is the algorithm. The zero value chooses by predicted cost.
	Method core.Method
	// Bound, for all but [Solve], is the kind of bound that the tolerance is met
	// against. With [Likely] no factorisation is sought, and the result has a
	// [Result.LikelyBound] in place of a certified one.
	Bound relax.BoundKind
	// MaxIterations limits the iterations. Zero leaves that to the method.
	MaxIterations int
	// Threads limits the threads, which never change the answer. Zero means one
	// for each processor.
	Threads int
	// MaxMemory is the number of bytes over which a solve is refused with a
	// [*core.MemoryError]. Zero means no limit.
	MaxMemory int64
	// Seed starts the random choices. Zero is a seed like any other.
	Seed uint64

	// Decomposition, for all but [Solve], is checked and then used in place of
	// one that would be found. For a matrix it decomposes the bipartite graph of
	// the observations, on the rows and then the columns. For a form it decomposes
	// the graph of the variables that share a term.
	Decomposition *treedec.Decomposition

	// Trials is the number of roundings to a cut or a set, of which the best is
	// improved. Zero means [rounding.DefaultTrials].
	Trials int
	// Improve is the step after rounding. The zero value finds the optimum by the
	// exact programme where that is cheap, and else uses local search.
	Improve rounding.Mode
	// Search is how long to look for a better cut or set after that step, unless
	// one is proved optimal.
	Search time.Duration
	// ExactMemory limits the bytes of the exact programme. Zero means MaxMemory
	// or, if that is zero too, [rounding.DefaultMaxMemory].
	ExactMemory int64

	// Prove makes [MaxCut] and [QUBO] tighten the bound with cutting planes, and branch, until
	// the cut is proved optimal. If ctx or a limit stops that, the result has the
	// best cut and bound so far, and [Cut.StoppedBy] says why. With an Improve of
	// [rounding.None] or [rounding.Local] no node goes to the exact programme.
	Prove bool
	// MaxNodes limits [Cut.Nodes]. With 1, Prove tightens and does not branch.
	// Zero means no limit.
	MaxNodes int
	// DiscardTree lets Prove forget each part of its tree once that is closed, which
	// saves most of its memory. The certificate then has only the relaxation's bound.
	DiscardTree bool

	// Complement makes [Theta] work on the complement of the graph, and so find
	// a clique.
	Complement bool
	// VertexWeights gives [Theta] a weight of at least 0 for each vertex. It then
	// bounds the weight of a set, and finds a heavy one. Nil means no weights.
	VertexWeights []float64

	// Maximize makes [QUBO] seek the greatest value, not the least.
	Maximize bool

	// Lambda, if positive, makes [Complete] take the observations as noisy, and is the
	// weight of the nuclear norm against half their squared errors. AutoLambda chooses
	// it instead, on a share of them that is held out by the Seed.
	Lambda     float64
	AutoLambda bool
	// Center makes [Complete] fit a mean and row and column offsets first, complete
	// what they leave, and add them back.
	Center bool

	// Predict lists the entries that [Complete] gives as [Completion.Predictions].
	// Their values are not read.
	Predict []observed.Entry
	// NewRows and NewColumns name rows and columns that follow the matrix's own, for
	// Predict alone. They have no observation.
	NewRows, NewColumns []string

	// OnPhase, OnIterate and OnWarning follow a run, unless they are nil. They
	// are called on the caller's goroutine: as a phase starts, with each iterate
	// of the solve, and as a warning is added to the result.
	OnPhase   func(Phase)
	OnIterate func(Iterate)
	OnWarning func(string)
	// OnBranch is like them, and follows Prove.
	OnBranch func(Branching)
}

// Likely is the [Options.Bound] for inputs that are too large for any factorisation.
const Likely = relax.Likely

// Phase is a stretch of a run that is timed. Later releases may add phases.
type Phase string

// The phases, in order.
const (
	PhasePath    Phase = "path"  // of AutoLambda, which interrupts PhaseSolve
	PhaseSolve   Phase = "solve" // which takes in the proof of the bound
	PhaseRound   Phase = "round"
	PhaseImprove Phase = "improve"
	PhaseProve   Phase = "prove"
)

// Iterate is one step of a solve.
type Iterate struct {
	core.Iterate
	// Gap is the distance between the two objectives, relative as [Result.Gap] is.
	Gap float64
}
