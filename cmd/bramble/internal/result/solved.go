package result

import (
	"fmt"
	"math"
	"strconv"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/certificate"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/rounding"
)

// The names of the problems, which are those of their commands.
const (
	MaxCut   = string(certificate.MaxCut)
	MaxKCut  = string(certificate.MaxKCut)
	Theta    = string(certificate.Theta)
	Complete = string(certificate.Complete)
	QUBO     = string(certificate.QUBO)
	Solve    = "solve"
)

const (
	// leastDigits shows a gap of the default tolerance.
	leastDigits = 8
	// weightDigits shows a cut in full, short of the noise of summing it.
	weightDigits = 12
)

// Solved is the result of a command that solves.
type Solved bramble.Result

func subject(c *bramble.Header) string {
	switch {
	case c.Problem == MaxCut:
		return "Maximum cut"
	case c.Problem == MaxKCut:
		return fmt.Sprintf("Maximum %d-cut", c.K)
	case c.Weighted:
		return "Weighted " + subject(&bramble.Header{Problem: Theta, Complement: c.Complement})
	case c.Problem == Theta && c.Complement:
		return "Lovász theta of the complement"
	case c.Problem == Theta:
		return "Lovász theta"
	case c.Problem == QUBO:
		return formSubject(c)
	case c.Problem == Complete:
		return "Completion"
	}
	return "Solution"
}

func setName(c *bramble.Header) string {
	if c.Complement {
		return "clique"
	}
	return "independent set"
}

func mostMembers(c *bramble.Header, bound bramble.Number) int {
	return int(min(bound, bramble.Number(c.Input.Vertices)))
}

// addBound says what a bound rules out, for all but a completion.
func addBound(s *sheet, c *bramble.Header, bound bramble.Number, digits int, standing string) {
	switch c.Problem {
	case QUBO:
		addFormBound(s, c, bound, digits, standing)
	case Theta:
		if c.Weighted {
			s.add("Upper bound", format(bound, digits, typeset.Up), "%s: theta is no larger, so no %s weighs more", standing, setName(c))
			return
		}
		most := count(mostMembers(c, bound), "vertex", "vertices")
		s.add("Upper bound", format(bound, digits, typeset.Up), "%s: theta is no larger, so no %s has over %s", standing, setName(c), most)
	default:
		s.add("Upper bound", format(bound, digits, typeset.Up), "%s: no cut weighs more", standing)
	}
}

func (r *Solved) summarise(s *sheet) {
	s.head(subject(&r.Header), &r.Input)
	digits := min(max(int(math.Ceil(-math.Log10(r.Tolerance)))+2, leastDigits), 15)
	value, target := format(r.Value, digits, typeset.Nearest), "bound"
	if r.BoundKind == bramble.Likely {
		target = "likely bound"
	}
	reached := "reached, with a relative gap of " + format(r.Gap, 2, typeset.Up) + " to the " + target
	switch {
	case r.Cut != nil:
		addCut(s, r.Cut.Value, shareOf(r.Cut.Value, r.Cut.Bound, r.Cut.Ratio, r.Cut.Nodes), r.Cut.Optimality, "the best found")
		addBestKnown(s, r.Cut)
		addBranching(s, r.Cut)
		r.addBounds(s, digits)
		s.add("Relaxation", value, "%s", reached)
		addRounding(s, r.Cut)
	case r.Assignment != nil:
		r.addForm(s, digits, value, reached)
	case r.Set != nil:
		s.add("Theta", value, "%s", reached)
		r.addBounds(s, digits)
		addSet(s, &r.Header, r.Set.Size, r.Set.Weight, r.Bound, r.Set.Optimality, "the best found")
	case r.Completion != nil:
		r.addCompletion(s, value, reached, digits)
	case r.Input.ProgramSize != nil:
		r.addProgram(s, digits)
	}
	r.addMethod(s)
	s.add("Status", r.Status.String(), "%s", r.verdict())
	if r.Problem == MaxCut && r.Cut != nil && !r.Cut.Optimal && r.Cut.Nodes == 0 {
		s.add("Optimality", "open", "--prove tightens the bound until the best cut is known")
	}
	if a := r.Assignment; a != nil && !a.Optimal && a.Nodes == 0 {
		s.add("Optimality", "open", "--prove tightens the bound until the best assignment is known")
	}
}

func (r *Solved) addBounds(s *sheet, digits int) {
	standing, towards := "proved", typeset.Up
	if !r.Certified {
		standing = "valid, but not certified"
	} else if s.has(bestBound) {
		standing = "proved by the relaxation alone"
	}
	if c := r.Completion; c != nil {
		addCompletionBound(s, r.Bound, digits, standing, c.Lambda != 0, c.Mean != nil)
	} else {
		addBound(s, &r.Header, r.Bound, digits, standing)
	}
	if r.Problem == Complete || r.Problem == QUBO && !r.Maximize {
		towards = typeset.Down
	}
	if likely := r.LikelyBound; likely != nil {
		s.add("Likely bound", format(bramble.Number(likely.Value), digits, towards), "not proved: wrong with a probability of at most %g", likely.FailureProbability)
	}
}

var proofs = map[rounding.Proof]string{
	rounding.ProofTrivial: "optimal: there is nothing left to gain",
	rounding.ProofBound:   "optimal: the bound leaves no room for a larger whole number",
	rounding.ProofExact:   "optimal: proved by the exact programme",
	rounding.ProofBranch:  "optimal: proved by cutting planes and branching",
}

// addCut starts from the remark for a cut that is not proved optimal.
func addCut(s *sheet, value, ratio bramble.Number, proof bramble.Optimality, remark string) {
	if proof.Optimal {
		remark = proofs[proof.OptimalBy]
	} else if ratio > 0 {
		remark += ": at least " + format(100*ratio, 4, typeset.Down) + "% of the maximum"
	}
	s.add("Cut", formatWeight(value), "%s", remark)
}

func addBestKnown(s *sheet, c *bramble.Cut) {
	if known := c.BestKnown; known != nil {
		s.add("Best known", formatWeight(bramble.Number(known.Value)), "published for Gset's %s; this cut is %s%% of it",
			known.Graph, format(100*c.Value/bramble.Number(known.Value), 4, typeset.Down))
	}
}

func addRounding(s *sheet, c *bramble.Cut) {
	const meanDigits = 6
	remark := "best of " + count(c.Trials, "trial", "trials") + "; mean " + format(c.RoundedMean, meanDigits, typeset.Nearest)
	if c.Expected != nil {
		remark += ", expected " + format(*c.Expected, meanDigits, typeset.Nearest)
	}
	s.add("Rounding", formatWeight(c.RoundedBest), "%s", remark)
	if c.Guarantee > 0 {
		s.add("Guarantee", format(bramble.Number(c.Guarantee), 3, typeset.Down), "the share of the relaxation that a trial reaches on average")
	}
}

func addSet(s *sheet, c *bramble.Header, size int, weight *bramble.Number, bound bramble.Number, proof bramble.Optimality, standing string) {
	name, remark := "Independent set", proofs[proof.OptimalBy]
	if c.Complement {
		name = "Clique"
	}
	if weight != nil {
		if !proof.Optimal {
			remark = standing + ": the heaviest has at most " + format(max(bound-*weight, 0), 4, typeset.Up) + " more"
		}
		s.add(name, formatWeight(*weight), "the weight of %s; %s", count(size, "vertex", "vertices"), remark)
		return
	}
	if !proof.Optimal {
		remark = fmt.Sprintf("%s: the largest has at most %d more", standing, mostMembers(c, bound)-size)
	}
	s.add(name, strconv.Itoa(size), "%s", remark)
}

func (r *Solved) addProgram(s *sheet, digits int) {
	if !r.Value.Finite() {
		return
	}
	sense, name, beyond, towards := "minimised", "Lower bound", "below", typeset.Down
	if r.Input.Maximize {
		sense, name, beyond, towards = "maximised", "Upper bound", "above", typeset.Up
	}
	s.add("Objective", format(r.Value, digits, typeset.Nearest), "%s, with a relative gap of %s", sense, format(r.Gap, 2, typeset.Up))
	if r.Certified {
		s.add(name, format(r.Bound, digits, towards), "proved: no feasible point is %s it", beyond)
	} else {
		s.add("Dual objective", format(r.Residuals.DualValue, digits, typeset.Nearest), "an estimate, not a proved bound")
	}
	s.add("Residuals", format(r.Residuals.Primal, 2, typeset.Up), "relative, of the constraints; %s of the dual", format(r.Residuals.Dual, 2, typeset.Up))
}

func (r *Solved) addMethod(s *sheet) {
	if r.Method == core.Auto {
		return
	}
	remark := count(r.Iterations, "iteration", "iterations")
	if r.Robust != nil {
		remark = count(r.Robust.Steps, "step", "steps") + " and " + count(r.Robust.Restarts, "restart", "restarts")
	}
	if r.Width > 0 {
		remark += fmt.Sprintf(", at width %d", r.Width)
	}
	s.add("Method", r.Method.String(), "%s", remark)
}

func (r *Solved) verdict() string {
	tolerance := format(bramble.Number(r.Tolerance), 3, typeset.Nearest)
	switch r.Status {
	case core.Optimal:
		if r.Problem == Solve {
			return "solved to the tolerance of " + tolerance
		}
		if r.BoundKind == bramble.Likely {
			return "the likely bound is within the tolerance of " + tolerance
		}
		return "the relaxation is solved to the tolerance of " + tolerance
	case core.Inaccurate:
		if r.Problem == Solve {
			return "no optimum could be shown to the tolerance of " + tolerance
		}
		return "progress stopped short of the tolerance of " + tolerance + "; the bound still holds"
	case core.Infeasible:
		if r.Input.Format == "sdpa" {
			return "no point meets the constraints of the program in Y"
		}
		return "no point meets the constraints"
	case core.Unbounded:
		if r.Input.Format == "sdpa" {
			return "the objective improves without end in Y, and the program in x is infeasible"
		}
		return "the objective improves without end"
	}
	return stopped(&r.Input)
}

func stopped(in *bramble.Input) string {
	if in.Format == "" {
		return "stopped before the input was read"
	}
	return "stopped short: this is the best so far"
}
