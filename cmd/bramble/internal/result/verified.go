package result

import (
	"github.com/bramble-sdp/bramble/core"
)

// Verified is the result of verify.
type Verified struct {
	Common
	// Stopped is set if the run was cut short.
	Stopped *core.Status `json:"status,omitzero"`
	// Valid says that the bound and the cut or set were checked, and hold.
	Valid  bool   `json:"valid"`
	Reason string `json:"reason,omitzero"`
	// Bound is as the certificate states it, and is there only if it holds.
	Bound      Number `json:"bound"`
	Recomputed Number `json:"recomputed_bound"`
	Proof      string `json:"proof,omitzero"`
	Cut        *Cut   `json:"cut,omitzero"`
	Set        *Set   `json:"independent_set,omitzero"`
	// Unrepeated says that a claim of optimality was left unchecked.
	Unrepeated bool `json:"optimality_unchecked,omitzero"`
}

var evidence = map[string]string{
	"trivial":     "the bound is the trivial one, from the input alone",
	"multipliers": "the slack matrix, rebuilt from the input, is positive definite",
	"factor":      "the factor gives a feasible point, checked against the input",
}

func (v *Verified) summarise(s *sheet) {
	if !v.Valid {
		s.head("Check", &v.Input)
		s.add("Certificate", "unchecked", "stopped before the check was done")
		return
	}
	s.head(v.subject(), &v.Input)
	s.add("Certificate", "valid", "%s", evidence[v.Proof])
	v.addBound(s, v.Bound, leastDigits, "verified")
	switch {
	case v.Cut != nil:
		v.Cut.add(s, "verified")
	case v.Set != nil:
		v.Set.add(s, "verified", &v.Common, v.Bound)
	}
	if v.Unrepeated {
		s.add("Optimality", "unchecked", "the exact programme was not repeated")
	}
}
