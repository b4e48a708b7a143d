package bramble

import (
	"context"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/certificate"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/relax"
)

// Complete fills in the missing entries of m so that its nuclear norm is least,
// and proves a lower bound on that norm. The result has a [Result.Completion].
//
// For noisy observations B, [Options.Lambda] or [Options.AutoLambda] makes it
//
//	minimise ½ Σ (X_ij − B_ij)² + λ‖X‖_*
//
// and the value and the bound are then those of this objective.
func Complete(ctx context.Context, m *observed.Matrix, opts *Options) (*Result, error) {
	size := &MatrixSize{Rows: m.Rows, Columns: m.Cols, Observations: len(m.Entries)}
	r := start(string(certificate.Complete), Input{MatrixSize: size}, opts)
	observations, err := relax.Completion(m).Graph()
	if err != nil {
		return nil, err
	}
	if err := r.checkPredict(m); err != nil {
		return nil, err
	}
	relaxation, path, err := r.completion(ctx, m)
	if err != nil {
		return nil, err
	}

	scale := proof.LargestObservation(m)
	if r.opts.Lambda != 0 || path != nil || r.opts.Center {
		scale = min(scale, 0x1p-1022) // the objective may be far below it
	}
	filled, err := relaxation.Solve(ctx, r.settings(scale))
	if err != nil {
		return nil, err
	}
	r.record(&filled.Solution)
	r.result.Completion = describeCompletion(filled, observations, path)
	r.predict(m)

	r.prove(filled.Proof, observations, func() *certificate.Certificate {
		c := certificate.OfCompletion(m, filled.Bound)
		c.Lambda, c.Offsets = filled.Lambda, filled.Offsets
		return c
	})
	return r.finish(), nil
}

// Completion is a filled matrix.
type Completion struct {
	// Left·Rightᵀ is the matrix, less any Offsets. Their columns come in order of
	// falling weight, and those past Rank are negligible.
	Left, Right *mat.Dense `json:"-"`
	// Offsets is nil without [Options.Center]. The rank, the singular values and the
	// result's value and bound leave them out.
	Offsets *observed.Offsets `json:"-"`
	// Mean is that of the Offsets, if there are any.
	Mean *Number `json:"mean,omitzero"`

	// Rank counts the singular values that stand clear of the tolerance.
	Rank int `json:"rank"`
	// Residual is the largest error of the factors on an observed entry.
	Residual Number `json:"residual"`
	// SingularValues has the first Rank of them, largest first.
	SingularValues []Number `json:"singular_values"`

	// Lambda is the one that was given or chosen, or zero if the observations are
	// fitted exactly. Then the rest of this group is nil.
	Lambda float64 `json:"lambda,omitzero"`
	// HoldoutRMSE is the error on the held-out observations at Lambda, and Path has
	// every lambda that was tried, the largest first. Both are missing unless
	// [Options.AutoLambda] chose it.
	HoldoutRMSE *Number     `json:"holdout_rmse,omitzero"`
	Path        []PathPoint `json:"path,omitzero"`

	// Predictions answers [Options.Predict], in its order.
	Predictions []Prediction `json:"predictions,omitzero"`

	filled       *relax.Completed
	observations *graph.Graph // on the rows and then the columns
}

// At returns an entry of the filled matrix, with its offsets. Without a Lambda, one
// that was observed is returned as it was given, which the result's value allows
// for. At panics on a Completion that was read from JSON, as that has no factors.
func (c *Completion) At(row, col int) float64 {
	fitted := c.filled.At(row, col)
	rows, _ := c.Left.Dims()
	if given, ok := c.observations.Weight(row, rows+col); ok && c.Lambda == 0 {
		return given
	}
	return fitted
}

// Factors returns two matrices for which left·rightᵀ is the filled matrix. They are
// Left and Right, with two more columns if there are Offsets: the mean plus the
// row's offset against a 1, and a 1 against the column's offset.
func (c *Completion) Factors() (left, right *mat.Dense) {
	o := c.Offsets
	if o == nil {
		return c.Left, c.Right
	}
	rowTerms, colTerms := mat.NewDense(len(o.Rows), 2, nil), mat.NewDense(len(o.Cols), 2, nil)
	for i, offset := range o.Rows {
		rowTerms.SetRow(i, []float64{o.Mean + offset, 1})
	}
	for j, offset := range o.Cols {
		colTerms.SetRow(j, []float64{1, offset})
	}
	left, right = new(mat.Dense), new(mat.Dense)
	left.Augment(c.Left, rowTerms)
	right.Augment(c.Right, colTerms)
	return left, right
}

func describeCompletion(filled *relax.Completed, observations *graph.Graph, path *relax.Path) *Completion {
	described := &Completion{
		Left: filled.Left, Right: filled.Right, Offsets: filled.Offsets, Rank: filled.Rank, Residual: Number(filled.Residual),
		SingularValues: make([]Number, filled.Rank), Lambda: filled.Lambda, filled: filled, observations: observations,
	}
	for i := range described.SingularValues {
		described.SingularValues[i] = Number(filled.SingularValues[i])
	}
	if filled.Offsets != nil {
		described.Mean = new(Number(filled.Offsets.Mean))
	}
	if path != nil {
		described.Path, described.HoldoutRMSE = path.Points, new(Number(path.Points[path.Best].HoldoutRMSE))
	} else if filled.Lambda != 0 {
		described.HoldoutRMSE = new(none())
	}
	return described
}
