// Package certificate reads, writes and verifies the proofs of Bramble's bounds,
// in the format that docs/certificates.md gives.
//
// Verifying rebuilds the slack matrix from the input. It imports no solver, and
// believes no number that it can work out itself.
//
// The results of package bramble give their own certificates. [OfCut], [OfSet]
// and [OfCompletion] are for a bound that was found in some other way.
package certificate

import (
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/rounding"
)

// schema is the latest version of the format. A certificate that needs nothing
// from it is written as of the first, which every release reads.
const firstSchema, schema = 1, 2

// Problem is the name of the command that makes a certificate.
type Problem string

// The problems.
const (
	MaxCut   Problem = "maxcut"
	MaxKCut  Problem = "maxkcut"
	Theta    Problem = "theta"
	Complete Problem = "complete"
	QUBO     Problem = "qubo"
)

// Certificate is a claim about an input, with its proof. Nothing in one can be
// trusted until it has been verified.
type Certificate struct {
	Problem         Problem
	K               int  // the number of parts, for MaxKCut
	Complement      bool // for Theta
	Ising, Maximize bool // for QUBO

	// Lambda and Offsets are for Complete, and change what Bound is about. Offsets that
	// are not nil, in the order of Rows and Columns, are taken off the observations. A
	// positive Lambda makes the objective ½·Σ(X_ij − B_ij)² + Lambda·‖X‖_*.
	Lambda  float64
	Offsets *observed.Offsets

	// Bound lies above every cut or set, or below the nuclear norm of every
	// completion. For QUBO it lies beyond the value of every assignment.
	Bound float64

	// Reading holds the command's flags that the input was read with, by name.
	// "bramble verify" reads it with the same.
	Reading map[string]string

	// Vertices, or for Complete the Rows followed by the Columns, name the rows
	// of the slack matrix. The proof and the parts refer to them by position.
	Vertices, Rows, Columns []string
	// Variables do so for QUBO, whose slack has one more row, for the reference.
	Variables []string

	// VertexWeights, for Theta, is nil or has a weight for each of the Vertices.
	VertexWeights []float64

	Cut        *Cut        // for MaxCut and MaxKCut
	Set        *Set        // for Theta
	Assignment *Assignment // for QUBO

	fingerprint string // tells this input from another; no proof rests on it
	proof       evidence
	carrier     //nolint:unused // package cuttree reaches it through its method
}

// Cut is a partition, with a part for each of the certificate's Vertices.
type Cut struct {
	Value     float64
	OptimalBy rounding.Proof
	Parts     []int
}

// Set is an independent set or, for the complement, a clique.
type Set struct {
	Size      int
	OptimalBy rounding.Proof
	Members   []string
	// Weight is that of the members, if there are vertex weights.
	Weight float64
}

// Kind is a way to prove a bound. Later releases may add kinds.
type Kind string

// The kinds of proof.
const (
	// Trivial needs only a look at the input.
	Trivial Kind = "trivial"
	// Multipliers give a slack matrix that is positive definite.
	Multipliers Kind = "multipliers"
	// Factor is a feasible point of the minimum that defines ϑ.
	Factor Kind = "factor"
)

// Kind returns the way in which the certificate proves its bound.
func (c *Certificate) Kind() Kind { return c.proof.kind }

// evidence is the proof of a bound.
type evidence struct {
	kind Kind

	// For Multipliers. There is one more in vertex for the last row of Theta's
	// slack, which order leaves out. An edge that is not listed has the multiplier 0.
	vertex []float64
	edge   []graph.Edge
	order  []int32

	// For Factor, a row for each vertex.
	factor dense.Matrix
}
