package bramble

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/certificate"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/relax"
)

// Complete fills in the missing entries of m so that its nuclear norm is least,
// and proves a lower bound on that norm. The result has a [Result.Completion].
func Complete(ctx context.Context, m *observed.Matrix, opts *Options) (*Result, error) {
	size := &MatrixSize{Rows: m.Rows, Columns: m.Cols, Observations: len(m.Entries)}
	r := start(string(certificate.Complete), Input{MatrixSize: size}, opts)
	relaxation := relax.Completion(m)
	observations, err := relaxation.Graph()
	if err != nil {
		return nil, err
	}
	for i, e := range r.opts.Predict {
		if e.Row < 0 || e.Row >= m.Rows || e.Col < 0 || e.Col >= m.Cols {
			return nil, fmt.Errorf("entry %d to predict is at (%d, %d), outside the %d×%d matrix", i, e.Row, e.Col, m.Rows, m.Cols)
		}
	}

	filled, err := relaxation.Solve(ctx, r.settings(largestWeight(observations)))
	if err != nil {
		return nil, err
	}
	r.record(&filled.Solution)
	r.result.Completion = describeCompletion(filled, observations)
	r.predict(m, filled)

	r.prove(filled.Proof, observations, func() *certificate.Certificate { return certificate.OfCompletion(m, filled.Bound) })
	return r.finish(), nil
}

// Completion is a filled matrix.
type Completion struct {
	// Left·Rightᵀ is the matrix. Their columns come in order of falling weight,
	// and those past Rank are negligible.
	Left, Right *mat.Dense `json:"-"`
	// Rank counts the singular values that stand clear of the tolerance.
	Rank int `json:"rank"`
	// Residual is the largest error of the factors on an observed entry.
	Residual Number `json:"residual"`
	// SingularValues has the first Rank of them, largest first.
	SingularValues []Number `json:"singular_values"`
	// Predictions answers [Options.Predict], in its order.
	Predictions []Prediction `json:"predictions,omitzero"`

	filled       *relax.Completed
	observations *graph.Graph // on the rows and then the columns
}

// Prediction is an entry of a filled matrix, under the labels of its row and column.
type Prediction struct {
	Row    string `json:"row"`
	Column string `json:"column"`
	Value  Number `json:"value"`
}

// At returns an entry of the filled matrix. One that was observed is returned as
// it was given, which the result's value allows for. At panics on a Completion
// that was read from JSON, as that has no factors.
func (c *Completion) At(row, col int) float64 {
	fitted := c.filled.At(row, col)
	rows, _ := c.Left.Dims()
	if given, ok := c.observations.Weight(row, rows+col); ok {
		return given
	}
	return fitted
}

func describeCompletion(filled *relax.Completed, observations *graph.Graph) *Completion {
	described := &Completion{
		Left: filled.Left, Right: filled.Right, Rank: filled.Rank, Residual: Number(filled.Residual),
		SingularValues: make([]Number, filled.Rank), filled: filled, observations: observations,
	}
	for i := range described.SingularValues {
		described.SingularValues[i] = Number(filled.SingularValues[i])
	}
	return described
}

func (r *run) predict(m *observed.Matrix, filled *relax.Completed) {
	c, unlinked := r.result.Completion, 0
	for _, e := range r.opts.Predict {
		c.Predictions = append(c.Predictions, Prediction{Row: m.RowLabel(e.Row), Column: m.ColLabel(e.Col), Value: Number(c.At(e.Row, e.Col))})
		if !filled.Linked(e.Row, e.Col) {
			unlinked++
		}
	}
	if unlinked > 0 {
		r.warn(fmt.Sprintf("%d of the %d predicted entries are not determined: no chain of observations links their row to their column", unlinked, len(c.Predictions)))
	}
}
