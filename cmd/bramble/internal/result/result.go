// Package result is what a command found, as JSON for scripts and as a summary
// for people. docs/commands.md describes every key.
package result

import (
	"encoding/json"
	"io"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/rounding"
)

// Schema is the version of the JSON. Keys may be added without raising it.
const Schema = 1

// Common is the part that every command has.
type Common struct {
	Schema     int      `json:"schema"`
	Problem    string   `json:"problem,omitzero"`
	K          int      `json:"k,omitzero"`
	Complement bool     `json:"complement,omitzero"`
	Input      Input    `json:"input"`
	Warnings   []string `json:"warnings"`
	// Seconds holds the time of each phase, and the "total".
	Seconds map[string]float64 `json:"seconds"`
}

// Input says how the input was read. One of its sizes is set, unless the run
// was stopped while reading.
type Input struct {
	Name        string `json:"name"`
	Format      string `json:"format,omitzero"`
	Description string `json:"description,omitzero"`
	*GraphSize
	*MatrixSize
	*ProgramSize
}

// GraphSize is the size of a graph.
type GraphSize struct {
	Vertices int `json:"vertices"`
	Edges    int `json:"edges"`
}

// MatrixSize is the size of a partly observed matrix.
type MatrixSize struct {
	Rows         int `json:"rows"`
	Columns      int `json:"columns"`
	Observations int `json:"observations"`
}

// ProgramSize is the size of an SDPA or MPS file.
type ProgramSize struct {
	Constraints  int  `json:"constraints"`
	Blocks       int  `json:"blocks"`
	LargestBlock int  `json:"largest_block"`
	Scalars      int  `json:"scalars"`
	Maximize     bool `json:"maximize"`
}

// Solved is the result of a command that solves.
type Solved struct {
	Common
	Status     core.Status `json:"status"`
	Method     core.Method `json:"method"`
	Width      Width       `json:"width"`
	Iterations int         `json:"iterations"`
	Value      Number      `json:"value"`
	Bound      Number      `json:"bound"`
	Gap        Number      `json:"gap"`
	Tolerance  float64     `json:"tolerance"`
	Certified  bool        `json:"certified"`
	Seed       uint64      `json:"seed"`

	Cut        *Cut        `json:"cut,omitzero"`
	Set        *Set        `json:"independent_set,omitzero"`
	Completion *Completion `json:"completion,omitzero"`
	Residuals  *Residuals  `json:"residuals,omitzero"`
	Robust     *Robust     `json:"robust,omitzero"`
}

// Optimality says whether an integer answer is proved to be the best, and how.
type Optimality struct {
	Optimal bool           `json:"optimal"`
	By      rounding.Proof `json:"optimal_by"`
}

// ProvedBy returns the optimality that a proof gives.
func ProvedBy(p rounding.Proof) Optimality { return Optimality{Optimal: p != rounding.NoProof, By: p} }

// Rounded describes plain rounding, before any improvement.
type Rounded struct {
	Trials int    `json:"trials"`
	Best   Number `json:"rounded_best"`
	Mean   Number `json:"rounded_mean"`
}

// RoundedFrom sums up trials.
func RoundedFrom(t rounding.Trials) *Rounded {
	return &Rounded{Trials: len(t.Values), Best: Number(t.Best), Mean: Number(t.Mean)}
}

// Cut describes a partition.
type Cut struct {
	Value Number `json:"value"`
	Ratio Number `json:"ratio"`
	Optimality
	*Rounded
	Expected *Number `json:"expected,omitzero"`
	// Guarantee is zero where none holds.
	Guarantee float64    `json:"guarantee,omitzero"`
	BestKnown *BestKnown `json:"best_known,omitzero"`
}

// Ratio returns the share of a bound that a cut reaches. A cut of 0 reaches all
// of a bound of 0.
func Ratio(weight, bound float64) Number {
	if weight == bound {
		return 1
	}
	return Number(weight / bound)
}

// BestKnown is the published record for a recognised graph.
type BestKnown struct {
	Graph  string  `json:"graph"`
	Value  float64 `json:"value"`
	Credit string  `json:"credit"`
}

// Set describes an independent set. That of the complement is a clique.
type Set struct {
	Size int `json:"size"`
	Optimality
	*Rounded
}

// Completion describes a filled matrix.
type Completion struct {
	Rank           int      `json:"rank"`
	Residual       Number   `json:"residual"`
	SingularValues []Number `json:"singular_values"`
	// Predictions holds those that no file was named for.
	Predictions []Prediction `json:"predictions,omitzero"`
}

// Prediction is an entry of a filled matrix.
type Prediction struct {
	Row    string `json:"row"`
	Column string `json:"column"`
	Value  Number `json:"value"`
}

// Residuals are the relative violations of a program and of its dual.
type Residuals struct {
	Primal    Number `json:"primal"`
	Dual      Number `json:"dual"`
	DualValue Number `json:"dual_value"`
}

// Robust counts the work of that method.
type Robust struct {
	Steps        int `json:"steps"`
	Restarts     int `json:"restarts"`
	BlockUpdates int `json:"block_updates"`
	Blocks       int `json:"blocks"`
	Recoveries   int `json:"recoveries"`
}

// RobustFrom converts the counts, which may be nil.
func RobustFrom(s *core.RobustStats) *Robust {
	if s == nil {
		return nil
	}
	return &Robust{Steps: s.Steps, Restarts: s.Restarts, BlockUpdates: s.BlockUpdates, Blocks: s.Blocks, Recoveries: s.Recoveries}
}

// Result is the outcome of any command.
type Result interface {
	summarise(*sheet)
}

// WriteJSON writes a result as one object.
func WriteJSON(w io.Writer, r Result) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(r)
}
