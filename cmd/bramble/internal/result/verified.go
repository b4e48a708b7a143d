package result

import (
	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/certificate"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/rounding"
)

// Arithmetic is that in which a bound is checked.
type Arithmetic string

// The two checks.
const (
	FloatingPoint Arithmetic = "floating_point"
	Exact         Arithmetic = "exact"
)

// Verified is the result of verify.
type Verified struct {
	bramble.Header
	// Stopped is set if the run was cut short.
	Stopped *core.Status `json:"status,omitzero"`
	// Valid says that the bound and the cut or set were checked, and hold.
	Valid  bool   `json:"valid"`
	Reason string `json:"reason,omitzero"`
	// Arithmetic says which check was asked for.
	Arithmetic Arithmetic `json:"arithmetic"`
	// Bound is as the certificate states it, and is there only if it holds.
	Bound      bramble.Number      `json:"bound"`
	Recomputed bramble.Number      `json:"recomputed_bound"`
	Proof      certificate.Kind    `json:"proof,omitzero"`
	Cut        *VerifiedCut        `json:"cut,omitzero"`
	Set        *VerifiedSet        `json:"independent_set,omitzero"`
	Assignment *VerifiedAssignment `json:"assignment,omitzero"`
	// Completion is there if the bound is not on the plain nuclear norm.
	Completion VerifiedCompletion `json:"completion,omitzero"`
	// Unrepeated says that a claim of optimality was left unchecked.
	Unrepeated bool `json:"optimality_unchecked,omitzero"`
}

// VerifiedCut is a cut that was weighed again.
type VerifiedCut struct {
	Value bramble.Number `json:"value"`
	Ratio bramble.Number `json:"ratio"`
	// Bound and Nodes are those of the certificate's tree, if one was checked.
	Bound *bramble.Number `json:"bound,omitzero"`
	Nodes int             `json:"nodes,omitzero"`
	bramble.Optimality
}

// VerifiedSet is a set that was checked again.
type VerifiedSet struct {
	Size   int             `json:"size"`
	Weight *bramble.Number `json:"weight,omitzero"`
	bramble.Optimality
}

// VerifiedCompletion says what the bound of a completion is about.
type VerifiedCompletion struct {
	Lambda float64         `json:"lambda,omitzero"`
	Mean   *bramble.Number `json:"mean,omitzero"`
}

// Accept records a certificate that holds, with what its check found.
func (v *Verified) Accept(c *certificate.Certificate, verdict *certificate.Verdict) {
	v.Valid, v.Bound, v.Recomputed, v.Proof = true, bramble.Number(c.Bound), bramble.Number(verdict.Bound), c.Kind()
	if v.Completion.Lambda = c.Lambda; c.Offsets != nil {
		v.Completion.Mean = new(bramble.Number(c.Offsets.Mean))
	}
	v.Unrepeated = verdict.Unrepeated != nil
	proof := bramble.Optimality{Optimal: verdict.OptimalBy != rounding.NoProof, OptimalBy: verdict.OptimalBy}
	switch {
	case c.Cut != nil:
		v.Cut = &VerifiedCut{Value: bramble.Number(verdict.Value), Ratio: 1, Optimality: proof}
		if verdict.Value != c.Bound {
			v.Cut.Ratio = bramble.Number(verdict.Value / c.Bound)
		}
		if v.Cut.Nodes = verdict.Nodes; verdict.Nodes > 0 {
			v.Cut.Bound = new(bramble.Number(verdict.TreeBound))
		}
	case c.Assignment != nil:
		v.Assignment = &VerifiedAssignment{Value: bramble.Number(verdict.Value), Nodes: verdict.Nodes, Optimality: proof}
		if verdict.Nodes > 0 {
			v.Assignment.Bound = new(bramble.Number(verdict.TreeBound))
		}
	case c.Set != nil:
		v.Set = &VerifiedSet{Size: c.Set.Size, Optimality: proof}
		if c.VertexWeights != nil {
			v.Set.Weight = new(bramble.Number(verdict.Value))
		}
	}
}

var evidence = map[certificate.Kind]string{
	certificate.Trivial:     "the bound is the trivial one, from the input alone",
	certificate.Multipliers: "the slack matrix, rebuilt from the input, is positive semidefinite",
	certificate.Factor:      "the factor gives a feasible point, checked against the input",
}

func (v *Verified) summarise(s *sheet) {
	if !v.Valid {
		s.head("Check", &v.Input)
		s.add("Certificate", "unchecked", "stopped before the check was done")
		return
	}
	s.head(subject(&v.Header), &v.Input)
	s.add("Certificate", "valid", "%s", evidence[v.Proof])
	if v.Arithmetic == Exact {
		s.add("Arithmetic", "exact", "the bound was checked with no rounding and no margin")
	} else {
		s.add("Arithmetic", "floating", "the bound was checked with a margin for every rounding error")
	}
	if v.Completion.Lambda != 0 {
		addLambda(s, v.Completion.Lambda, leastDigits)
	}
	if v.Problem == Complete {
		addCompletionBound(s, v.Bound, leastDigits, "verified", v.Completion.Lambda != 0, v.Completion.Mean != nil)
	} else {
		addBound(s, &v.Header, v.Bound, leastDigits, "verified")
	}
	switch {
	case v.Cut != nil && v.Cut.Bound != nil:
		addTreeBound(s, *v.Cut.Bound, v.Cut.Nodes, "verified")
		addCut(s, v.Cut.Value, shareOf(v.Cut.Value, *v.Cut.Bound, v.Cut.Ratio, v.Cut.Nodes), v.Cut.Optimality, "verified")
	case v.Cut != nil:
		addCut(s, v.Cut.Value, v.Cut.Ratio, v.Cut.Optimality, "verified")
	case v.Assignment != nil:
		v.addForm(s)
	case v.Set != nil:
		addSet(s, &v.Header, v.Set.Size, v.Set.Weight, v.Bound, v.Set.Optimality, "verified")
	}
	if v.Unrepeated {
		s.add("Optimality", "unchecked", "the exact programme was not repeated")
	}
}
