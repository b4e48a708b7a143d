package report

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/plots"
)

// Complete reports a completion of least nuclear norm. Nil factors stand for a
// matrix of zeros.
func Complete(run Run, m *observed.Matrix, c *bramble.Completion) *Page {
	if c.Lambda != 0 {
		return noisyCompletion(run, m, c)
	}
	found := fmt.Sprintf("Bramble filled in the %s matrix from %s, seeking the least nuclear norm, which is the sum of the singular values. It reached %s.",
		sizeOf(m), observedEntries(m), number(run.Value))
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
	return run.finishCompletion(p, m, c)
}

func sizeOf(m *observed.Matrix) string { return whole(m.Rows) + "×" + whole(m.Cols) }

func observedEntries(m *observed.Matrix) string {
	return typeset.Count(len(m.Entries), "observed entry", "observed entries")
}

// finishCompletion adds what exact and noisy completions share.
func (r *Run) finishCompletion(p *Page, m *observed.Matrix, c *bramble.Completion) *Page {
	if c.Offsets != nil {
		p.Answer = append(p.Answer, fmt.Sprintf("A mean of %s and an offset for each row and column were taken off first. "+
			"The filled matrix has them again, but the value, the bound and the singular values are those of the rest.", number(c.Offsets.Mean)))
	}
	var left, right *mat.Dense
	if !empty(c.Left) && !empty(c.Right) {
		left, right = c.Factors()
	}
	if m.Rows > 0 && m.Cols > 0 {
		given, filled := plots.HeatMaps(m, left, right)
		p.Figures = append(p.Figures, given, filled)
	}
	if left != nil {
		p.Figures = append(p.Figures, plots.SingularValues(c.Left, c.Right))
	}
	return r.finish(p, typeset.Down, Fact{"Size", sizeOf(m)}, Fact{"Observed entries", whole(len(m.Entries))})
}

func (r *Run) gapHighlight() Highlight {
	if !finite(r.Gap) {
		return unknownGap
	}
	return gap(typeset.Number(r.Gap, 2), "relative gap")
}
