package result

import (
	"math"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/rounding"
)

// VerifiedAssignment is an assignment whose value was worked out again.
type VerifiedAssignment struct {
	Value bramble.Number `json:"value"`
	// Bound and Nodes are those of the certificate's tree, if one was checked.
	Bound *bramble.Number `json:"bound,omitzero"`
	Nodes int             `json:"nodes,omitzero"`
	bramble.Optimality
}

// sense has the words for a minimum or a maximum.
type sense struct {
	optimum, bound, beyond string
	outwards               typeset.Side
}

func senseOf(h *bramble.Header) sense {
	if h.Maximize {
		return sense{"maximum", "Upper bound", "greater", typeset.Up}
	}
	return sense{"minimum", "Lower bound", "smaller", typeset.Down}
}

func formSubject(h *bramble.Header) string {
	if h.Ising {
		return "Ising " + senseOf(h).optimum
	}
	return "QUBO " + senseOf(h).optimum
}

func addFormBound(s *sheet, h *bramble.Header, bound bramble.Number, digits int, standing string) {
	words := senseOf(h)
	s.add(words.bound, format(bound, digits, words.outwards), "%s: no assignment has a %s value", standing, words.beyond)
}

func addFormTree(s *sheet, h *bramble.Header, bound bramble.Number, nodes int, standing string) {
	words := senseOf(h)
	s.add(bestBound, format(bound, weightDigits, words.outwards), "%s in %s: no assignment has a %s value", standing, count(nodes, "node", "nodes"), words.beyond)
}

// addAssignment starts from the remark for one that is not proved optimal.
func addAssignment(s *sheet, h *bramble.Header, value, bound bramble.Number, proof bramble.Optimality, remark string) {
	switch room := bramble.Number(math.Abs(float64(value - bound))); {
	case proof.OptimalBy == rounding.ProofBound:
		remark = "optimal: the bound leaves no room for a better value"
	case proof.Optimal:
		remark = proofs[proof.OptimalBy]
	default:
		remark += ": at most " + format(room, 4, typeset.Up) + " from the " + senseOf(h).optimum
	}
	s.add("Assignment", formatWeight(value), "%s", remark)
}

func (r *Solved) addForm(s *sheet, digits int, value, reached string) {
	const meanDigits = 6
	a := r.Assignment
	addAssignment(s, &r.Header, a.Value, a.Bound, a.Optimality, "the best found")
	if a.OptimalBy == rounding.ProofBranch || a.StoppedBy != "" {
		addFormTree(s, &r.Header, a.Bound, a.Nodes, "proved")
	}
	addStop(s, a.StoppedBy)
	r.addBounds(s, digits)
	s.add("Relaxation", value, "%s", reached)
	s.add("Rounding", formatWeight(a.RoundedBest), "best of %s; mean %s, expected %s", count(a.Trials, "trial", "trials"),
		format(a.RoundedMean, meanDigits, typeset.Nearest), format(a.Expected, meanDigits, typeset.Nearest))
}

func (v *Verified) addForm(s *sheet) {
	a, bound := v.Assignment, v.Bound
	if a.Bound != nil {
		bound = *a.Bound
		addFormTree(s, &v.Header, bound, a.Nodes, "verified")
	}
	addAssignment(s, &v.Header, a.Value, bound, a.Optimality, "verified")
}
