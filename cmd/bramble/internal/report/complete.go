package report

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/plots"
)

// Completion is a partly observed matrix and its filling, Left·Rightᵀ. Nil
// factors stand for a matrix of zeros.
type Completion struct {
	Observed    *observed.Matrix
	Left, Right *mat.Dense
}

// Complete reports a completion of least nuclear norm.
func Complete(run Run, c Completion) *Page {
	m := c.Observed
	if empty(c.Left) || empty(c.Right) {
		c.Left, c.Right = nil, nil
	}
	size := whole(m.Rows) + "×" + whole(m.Cols)
	found := fmt.Sprintf("Bramble filled in the %s matrix from %s, seeking the least nuclear norm, which is the sum of the singular values. It reached %s.",
		size, typeset.Count(len(m.Entries), "observed entry", "observed entries"), number(run.Value))
	proof := "There is no certified bound, so a completion of smaller norm may exist."
	if run.proved() {
		proof = fmt.Sprintf("It proved that no matrix with these entries has a nuclear norm below %s. The relative gap between the two is %s.",
			bound(run.Bound, typeset.Down), typeset.Number(run.Gap, 2))
	}
	p := &Page{
		Title: "Matrix completion",
		Highlights: []Highlight{
			{"Found", number(run.Value), "nuclear norm of the completion"},
			run.boundHighlight(typeset.Down, "any completion"),
			run.gapHighlight(),
		},
		Answer: []string{found, proof + " The least norm recovers the true matrix only if that has low rank and enough of it is observed."},
	}
	if m.Rows > 0 && m.Cols > 0 {
		given, filled := plots.HeatMaps(m, c.Left, c.Right)
		p.Figures = append(p.Figures, given, filled)
	}
	if c.Left != nil {
		p.Figures = append(p.Figures, plots.SingularValues(c.Left, c.Right))
	}
	return run.finish(p, typeset.Down, Fact{"Size", size}, Fact{"Observed entries", whole(len(m.Entries))})
}

func (r *Run) gapHighlight() Highlight {
	if !finite(r.Gap) {
		return Highlight{"Apart", "unknown", "there is no bound to compare with"}
	}
	return Highlight{"Apart", typeset.Number(r.Gap, 2), "relative gap"}
}
