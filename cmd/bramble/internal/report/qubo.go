package report

import (
	"fmt"
	"math"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/plots"
	"github.com/bramble-sdp/bramble/quadratic"
)

// Assignment is a solved QUBO or Ising model.
type Assignment struct {
	Form *quadratic.Form
	// Couplings joins the variables that share a term.
	Couplings *graph.Graph
	Result    *bramble.Result
	// Closing is how the value and the bound drew together, if a proof was sought.
	Closing []plots.Bracket
}

// QUBO reports an assignment, in the terms of its form.
func QUBO(run Run, solved Assignment) *Page {
	f, a := solved.Form, solved.Result.Assignment
	kind, low, high := "QUBO", "0", "1"
	if f.Ising {
		kind, low, high = "Ising model", "−1", "+1"
	}
	optimum, beyond, outwards := "Minimum", "below", typeset.Down
	if solved.Result.Maximize {
		optimum, beyond, outwards = "Maximum", "above", typeset.Up
	}
	var lows, highs []int
	for v, value := range a.Values {
		if value == 1 {
			highs = append(highs, v)
		} else {
			lows = append(lows, v)
		}
	}

	best, proof := run, "The relaxation gave no certified bound."
	if run.proved() {
		proof = fmt.Sprintf("The relaxation proves that no assignment has a value %s %s.", beyond, bound(run.Bound, outwards))
	}
	if a.Nodes > 0 {
		best.Bound, best.Certified = float64(a.Bound), true
		proof += fmt.Sprintf(" A search of %s brings the bound to %s.", typeset.Count(a.Nodes, "node", "nodes"), bound(best.Bound, outwards))
	}
	tile, distance := assignmentDistance(&best, a)
	value := weight(float64(a.Value))
	p := &Page{
		Title:      optimum + " of the " + kind,
		Highlights: []Highlight{{"Found", value, "value of the assignment"}, best.boundHighlight(outwards, "any assignment"), tile},
		Answer: []string{
			fmt.Sprintf("Bramble set %s of the %s to %s and the rest to %s, which gives the value %s.",
				whole(len(highs)), typeset.Count(f.Variables, "variable", "variables"), high, low, value),
			proof + " " + distance,
		},
		Figures: solved.figures(&run, outwards),
		Sections: []Section{{Heading: "The assignment", Facts: []Fact{
			{"Set to " + high, listLabels(solved.Couplings, highs)}, {"Set to " + low, listLabels(solved.Couplings, lows)},
		}}},
	}
	if a.StoppedBy != "" {
		p.Warnings = append(p.Warnings, "The search for a proof of optimality stopped short. This page shows the best assignment and bound so far.")
	}
	return run.finish(p, outwards, Fact{"Variables", whole(f.Variables)}, Fact{"Terms", whole(len(f.Terms))}, Fact{"Offset", weight(f.Offset)})
}

func assignmentDistance(run *Run, a *bramble.Assignment) (Highlight, string) {
	switch {
	case a.Optimal:
		return noGap("no better assignment exists"), "This assignment is proved to be the best there is."
	case !run.proved():
		return unknownGap, "How far this assignment is from the best is not known."
	}
	room := typeset.Number(typeset.Round(math.Abs(float64(a.Bound-a.Value)), 4, typeset.Up), 4)
	return gap(room, "at most, from the best value"), "So the best value is at most " + room + " from this one."
}

func (s *Assignment) figures(run *Run, outwards typeset.Side) (figures []plots.Figure) {
	a := s.Result.Assignment
	if s.Form.Variables > 0 {
		figures = append(figures, plots.Relaxed(s.Result.Vectors, a.Values, s.Form.Ising).WithLabels(s.Couplings.Label))
	}
	if len(s.Closing) > 0 {
		figures = append(figures, plots.Closing(s.Closing))
	}
	marks := plots.Landmarks{Guarantee: math.NaN(), Expected: float64(a.Expected), Best: float64(a.Value), Bound: math.NaN()}
	if run.proved() {
		marks.Bound = typeset.Round(run.Bound, 6, outwards) // the legend shows six digits
	}
	return append(figures, plots.Assignments(a.TrialValues, marks))
}
