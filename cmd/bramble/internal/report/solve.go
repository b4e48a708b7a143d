package report

import (
	"fmt"

	"github.com/bramble-sdp/bramble/internal/typeset"
)

// Program describes an SDPA or MPS file.
type Program struct {
	// Maximise gives the sense of Run.Value. Run.Bound then lies above it.
	Maximise bool
	// Facts give the size of the program, such as its number of constraints.
	Facts []Fact
}

// Solve reports the solution of a program from a file.
func Solve(run Run, program Program) *Page {
	towards, sense, beyond := typeset.Down, "minimised", "below"
	if program.Maximise {
		towards, sense, beyond = typeset.Up, "maximised", "above"
	}
	p := &Page{Title: "Conic program"}
	switch {
	case run.Status == "infeasible":
		p.Highlights = []Highlight{{"Found", "infeasible", "no point meets the constraints"}}
		p.Answer = []string{"Bramble found that no point meets all of the constraints, so there is no solution to show."}
	case run.Status == "unbounded":
		p.Highlights = []Highlight{{"Found", "unbounded", "the objective has no limit"}}
		p.Answer = []string{"Bramble found a direction in which the objective improves without limit, so there is no solution to show."}
	case !finite(run.Value):
		p.Answer = []string{"Bramble stopped before it had a point to show."}
	default:
		p.Highlights = []Highlight{{"Found", number(run.Value), "objective, " + sense}, run.boundHighlight(towards, "the optimum"), run.gapHighlight()}
		p.Answer = []string{
			fmt.Sprintf("Bramble %s the objective, and reached %s.", sense, number(run.Value)),
			programProof(&run, towards, beyond),
		}
	}
	return run.finish(p, towards, program.Facts...)
}

func programProof(run *Run, towards typeset.Side, beyond string) string {
	proof := "No bound could be certified, so the optimum is known numerically and is not proved."
	if run.proved() {
		proof = fmt.Sprintf("It proved that no feasible point has an objective %s %s.", beyond, bound(run.Bound, towards))
	} else if finite(run.Bound) {
		proof = fmt.Sprintf("The dual solution suggests that no feasible point has an objective %s %s, but that is not certified.", beyond, bound(run.Bound, towards))
	} else if run.Status != "optimal" {
		proof = "No bound could be certified, and the optimum may be far from that value."
	}
	if finite(run.Gap) {
		proof += fmt.Sprintf(" The relative gap between the primal and the dual objective is %s.", typeset.Number(run.Gap, 2))
	}
	return proof
}
