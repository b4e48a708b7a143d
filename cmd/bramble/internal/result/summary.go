package result

import (
	"fmt"
	"math"
	"strconv"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/rounding"
)

// The names of the problems, which are those of their commands.
const (
	MaxCut   = "maxcut"
	MaxKCut  = "maxkcut"
	Theta    = "theta"
	Complete = "complete"
	Solve    = "solve"
)

const (
	// leastDigits shows a gap of the default tolerance.
	leastDigits = 8
	// weightDigits shows a cut in full, short of the noise of summing it.
	weightDigits = 12
)

func (c *Common) subject() string {
	switch {
	case c.Problem == MaxCut:
		return "Maximum cut"
	case c.Problem == MaxKCut:
		return fmt.Sprintf("Maximum %d-cut", c.K)
	case c.Problem == Theta && c.Complement:
		return "Lovász theta of the complement"
	case c.Problem == Theta:
		return "Lovász theta"
	case c.Problem == Complete:
		return "Completion"
	}
	return "Solution"
}

func (c *Common) setName() string {
	if c.Complement {
		return "clique"
	}
	return "independent set"
}

func (c *Common) mostMembers(bound Number) int { return int(min(bound, Number(c.Input.Vertices))) }

// addBound says what a bound on one of the four problems rules out.
func (c *Common) addBound(s *sheet, bound Number, digits int, standing string) {
	switch c.Problem {
	case Complete:
		s.add("Lower bound", bound.format(digits, down), "%s: no completion has a smaller nuclear norm", standing)
	case Theta:
		most := count(c.mostMembers(bound), "vertex", "vertices")
		s.add("Upper bound", bound.format(digits, up), "%s: theta is no larger, so no %s has over %s", standing, c.setName(), most)
	default:
		s.add("Upper bound", bound.format(digits, up), "%s: no cut weighs more", standing)
	}
}

func (r *Solved) summarise(s *sheet) {
	s.head(r.subject(), &r.Input)
	digits := min(max(int(math.Ceil(-math.Log10(r.Tolerance)))+2, leastDigits), 15)
	standing := "proved"
	if !r.Certified {
		standing = "valid, but not certified"
	}
	value, gap := r.Value.format(digits, nearest), r.Gap.format(2, up)
	switch {
	case r.Cut != nil:
		r.Cut.add(s, "the best found")
		r.addBound(s, r.Bound, digits, standing)
		s.add("Relaxation", value, "reached, with a relative gap of %s to the bound", gap)
		r.Cut.addRounding(s)
	case r.Set != nil:
		s.add("Theta", value, "reached, with a relative gap of %s to the bound", gap)
		r.addBound(s, r.Bound, digits, standing)
		r.Set.add(s, "the best found", &r.Common, r.Bound)
	case r.Completion != nil:
		s.add("Nuclear norm", value, "reached, with a relative gap of %s to the bound", gap)
		r.addBound(s, r.Bound, digits, standing)
		s.add("Rank", strconv.Itoa(r.Completion.Rank), "singular values that stand clear of the tolerance")
		s.add("Residual", r.Completion.Residual.format(2, up), "the largest error on an observed entry")
	case r.Input.ProgramSize != nil:
		r.addProgram(s, digits)
	}
	r.addMethod(s)
	s.add("Status", r.Status.String(), "%s", r.verdict())
}

var proofs = map[rounding.Proof]string{
	rounding.ProofTrivial: "optimal: there is nothing left to gain",
	rounding.ProofBound:   "optimal: the bound leaves no room for a larger whole number",
	rounding.ProofExact:   "optimal: proved by the exact programme",
}

// add starts from the remark for a cut that is not proved optimal.
func (c *Cut) add(s *sheet, remark string) {
	if c.Optimal {
		remark = proofs[c.By]
	} else if c.Ratio > 0 {
		remark += ": at least " + (100*c.Ratio).format(4, down) + "% of the maximum"
	}
	s.add("Cut", c.Value.formatWeight(), "%s", remark)
	if known := c.BestKnown; known != nil {
		s.add("Best known", Number(known.Value).formatWeight(), "published for Gset's %s; this cut is %s%% of it",
			known.Graph, (100*c.Value/Number(known.Value)).format(4, down))
	}
}

func (c *Cut) addRounding(s *sheet) {
	const meanDigits = 6
	remark := "best of " + count(c.Trials, "trial", "trials") + "; mean " + c.Mean.format(meanDigits, nearest)
	if c.Expected != nil {
		remark += ", expected " + c.Expected.format(meanDigits, nearest)
	}
	s.add("Rounding", c.Best.formatWeight(), "%s", remark)
	if c.Guarantee > 0 {
		s.add("Guarantee", Number(c.Guarantee).format(3, down), "the share of the relaxation that a trial reaches on average")
	}
}

func (set *Set) add(s *sheet, standing string, c *Common, bound Number) {
	name, remark := "Independent set", proofs[set.By]
	if c.Complement {
		name = "Clique"
	}
	if !set.Optimal {
		remark = fmt.Sprintf("%s: the largest has at most %d more", standing, c.mostMembers(bound)-set.Size)
	}
	s.add(name, strconv.Itoa(set.Size), "%s", remark)
}

func (r *Solved) addProgram(s *sheet, digits int) {
	if !r.Value.Finite() {
		return
	}
	sense, name, beyond, towards := "minimised", "Lower bound", "below", down
	if r.Input.Maximize {
		sense, name, beyond, towards = "maximised", "Upper bound", "above", up
	}
	s.add("Objective", r.Value.format(digits, nearest), "%s, with a relative gap of %s", sense, r.Gap.format(2, up))
	if r.Certified {
		s.add(name, r.Bound.format(digits, towards), "proved: no feasible point is %s it", beyond)
	} else {
		s.add("Dual objective", r.Residuals.DualValue.format(digits, nearest), "an estimate, not a proved bound")
	}
	s.add("Residuals", r.Residuals.Primal.format(2, up), "relative, of the constraints; %s of the dual", r.Residuals.Dual.format(2, up))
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
	tolerance := Number(r.Tolerance).format(3, nearest)
	switch r.Status {
	case core.Optimal:
		if r.Problem == Solve {
			return "solved to the tolerance of " + tolerance
		}
		return "the relaxation is solved to the tolerance of " + tolerance
	case core.Inaccurate:
		return "progress stopped short of the tolerance of " + tolerance
	case core.Infeasible:
		return "no point meets the constraints"
	case core.Unbounded:
		return "the objective improves without end"
	}
	return stopped(&r.Input)
}

func stopped(in *Input) string {
	if in.Format == "" {
		return "stopped before the input was read"
	}
	return "stopped short: this is the best so far"
}
