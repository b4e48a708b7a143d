package bramble

import (
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/certificate"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/relax"
	"github.com/bramble-sdp/bramble/rounding"
)

// Schema is the version of the JSON. Keys may be added without raising it.
const Schema = 1

// Result is what a run found. It marshals to the JSON that the command prints,
// and unmarshals from that of any release. The fields tagged "-", which grow
// with the input, are no part of that.
type Result struct {
	Header

	// Status speaks of the relaxation or the program. Whether a cut or a set is
	// itself optimal is said by its [Optimality].
	Status core.Status `json:"status"`
	// Method is the one that ran.
	Method     core.Method `json:"method"`
	Width      Width       `json:"width"`
	Iterations int         `json:"iterations"`

	// Value is the objective of the relaxation or the program at the point found.
	Value Number `json:"value"`
	// Bound is what no answer can beat: above for cuts, sets and a maximum, and
	// below for a completion and a minimum. It holds whatever the Status.
	Bound Number `json:"bound"`
	// Gap is the distance from Value to Bound, over the larger of the bound's
	// size and a typical weight (for a cut) or 1 (for Theta and Solve).
	Gap       Number  `json:"gap"`
	Tolerance float64 `json:"tolerance"`
	// Certified says that Bound passed the Cholesky check. If it did not, Bound
	// is the trivial one, such as the sum of the positive weights. Solve then has none.
	Certified bool   `json:"certified"`
	Seed      uint64 `json:"seed"`

	// LikelyBound is there if it was asked for, or if no proof fits in memory.
	// BoundKind says whether Gap and Status speak of it, in place of Bound.
	LikelyBound *LikelyBound    `json:"likely_bound,omitzero"`
	BoundKind   relax.BoundKind `json:"bound_kind,omitzero"`

	Cut        *Cut         `json:"cut,omitzero"`             // from MaxCut and MaxKCut
	Set        *Set         `json:"independent_set,omitzero"` // from Theta
	Assignment *Assignment  `json:"assignment,omitzero"`      // from QUBO
	Completion *Completion  `json:"completion,omitzero"`      // from Complete
	Program    *core.Result `json:"-"`                        // from Solve: the point, multipliers or ray
	Residuals  *Residuals   `json:"residuals,omitzero"`       // from Solve, if it has a point
	OnFace     bool         `json:"on_face,omitzero"`         // from Solve: see [core.Result.OnFace]
	Robust     *Robust      `json:"robust,omitzero"`          // from the method core.Robust

	// Vectors solves the relaxation, with a row for each vertex, or for each row
	// and then each column of a matrix. It is nil for Solve and for an empty graph.
	Vectors *mat.Dense `json:"-"`
	// BagSizes counts the bags of the decomposition by size.
	BagSizes []int `json:"-"`

	certificate func() *certificate.Certificate
	samples     samples
}

// Certificate returns the proof of the bound and of the cut or set, to write or
// to verify. It shares memory with the result and the input, which must not have
// been changed. It is nil for [Solve], and for a result that was read from JSON.
func (r *Result) Certificate() *certificate.Certificate {
	if r.certificate == nil {
		return nil
	}
	return r.certificate()
}

// LikelyBound is a bound that is not proved, with its probability of being wrong.
type LikelyBound = relax.LikelyBound

// Header is how the JSON of every command that reads an input begins.
type Header struct {
	Schema int `json:"schema"`
	// Problem is the name of the command, such as "maxcut".
	Problem    string `json:"problem,omitzero"`
	K          int    `json:"k,omitzero"`          // from MaxKCut
	Complement bool   `json:"complement,omitzero"` // from Theta
	Weighted   bool   `json:"weighted,omitzero"`   // from Theta, with vertex weights
	Ising      bool   `json:"ising,omitzero"`      // from QUBO
	Maximize   bool   `json:"maximize,omitzero"`   // from QUBO
	Input      Input  `json:"input"`
	// Warnings say in plain words what a reader of the result should know.
	Warnings []string `json:"warnings"`
	// Seconds holds the time of each phase, and the "total".
	Seconds map[Phase]float64 `json:"seconds"`
}

// Optimality says whether a cut or a set is proved to be the best, and how.
type Optimality struct {
	Optimal   bool           `json:"optimal"`
	OptimalBy rounding.Proof `json:"optimal_by"`
}

func provedBy(p rounding.Proof) Optimality {
	return Optimality{Optimal: p != rounding.NoProof, OptimalBy: p}
}

// Rounded describes plain rounding, before any improvement.
type Rounded struct {
	Trials      int    `json:"trials"`
	RoundedBest Number `json:"rounded_best"`
	RoundedMean Number `json:"rounded_mean"`
	// TrialValues holds the weight of each trial's cut or set, or the value of its assignment.
	TrialValues []float64 `json:"-"`
	// Normal is that of the best trial's hyperplane, if one cut the vectors.
	Normal []float64 `json:"-"`
}

func roundedFrom(t rounding.Trials) Rounded {
	return Rounded{Trials: len(t.Values), RoundedBest: Number(t.Best), RoundedMean: Number(t.Mean), TrialValues: t.Values, Normal: t.Normal}
}

// Robust is [core.RobustStats] under its JSON keys.
type Robust struct {
	Steps        int `json:"steps"`
	Restarts     int `json:"restarts"`
	BlockUpdates int `json:"block_updates"`
	Blocks       int `json:"blocks"`
	Recoveries   int `json:"recoveries"`
}
