package rounding

import (
	"fmt"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/proof"
)

// Proof is the reason why an answer is optimal.
type Proof int

const (
	// NoProof means that a better answer may exist.
	NoProof Proof = iota
	// ProofTrivial means that nothing is left to gain: every positive edge is
	// cut and no negative one, or the set holds every vertex that has a weight.
	ProofTrivial
	// ProofBound means that all answers are integers, and that this one is the
	// upper bound rounded down.
	ProofBound
	// ProofExact means that the exact programme found nothing better.
	ProofExact
	// ProofBranch means that a tree of branchings, with a proved bound at each
	// leaf, leaves no room for a better cut. Package bramble grows such trees.
	ProofBranch
)

var proofNames = []string{"none", "trivial", "bound", "exact", "branch"}

// String returns "none", "trivial", "bound", "exact" or "branch".
func (p Proof) String() string { return nameOf(proofNames, int(p)) }

// MarshalText returns the name that String does.
func (p Proof) MarshalText() ([]byte, error) { return []byte(p.String()), nil }

// UnmarshalText accepts the names that String returns.
func (p *Proof) UnmarshalText(text []byte) error {
	i := slices.Index(proofNames, string(text))
	if i < 0 {
		return fmt.Errorf("unknown proof %q: it must be none, trivial, bound, exact or branch", text)
	}
	*p = Proof(i)
	return nil
}

func nameOf(names []string, i int) string {
	if i < 0 || i >= len(names) {
		return fmt.Sprintf("unknown(%d)", i)
	}
	return names[i]
}

// exactIntegers is the size below which float64 adds integers without error.
const exactIntegers = 1 << 53

// proveCut returns the proof that needs only a look at the edges and the bound.
func proveCut(g *graph.Graph, cut *Cut, bound float64) Proof {
	perfect, integers, total := true, true, 0.0
	for _, e := range g.Edges() {
		crosses := cut.Parts[e.U] != cut.Parts[e.V]
		perfect = perfect && (e.Weight == 0 || crosses == (e.Weight > 0))
		if !perfect && bound == 0 {
			return NoProof
		}
		integers = integers && e.Weight == math.Trunc(e.Weight)
		total += math.Abs(e.Weight)
	}
	switch {
	case perfect:
		return ProofTrivial
	case integers && total < exactIntegers && meets(cut.Weight, bound):
		return ProofBound
	}
	return NoProof
}

// proveSet is proveCut for a set.
func proveSet(g *graph.Graph, s *Set, bound float64) Proof {
	weights, outside := proof.Weights(s.VertexWeights), g.NumVertices()-len(s.Members)
	for v, weight := range weights {
		if weight == 0 {
			if _, member := slices.BinarySearch(s.Members, v); !member {
				outside--
			}
		}
	}
	switch {
	case outside == 0:
		return ProofTrivial
	case meets(s.Weight, bound) && weights.Whole():
		return ProofBound
	}
	return NoProof
}

// meets reports whether no integer lies above value and within bound. A bound
// below a value that was reached is false, and so proves nothing.
func meets(value, bound float64) bool { return bound > 0 && math.Floor(bound) == value }
