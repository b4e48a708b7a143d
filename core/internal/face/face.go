// Package face is facial reduction in its cheap form. If a row can hold only at
// the least value that the cones allow, A•X = 0 with A ⪰ 0, then AX = 0, which
// takes rows out of X. That may bare another such row, and so on.
//
// Nothing is rounded, so the reduced model has exactly the feasible points of the
// original. Its dual is a different one, which is the purpose: the original's may
// fall short of the optimum, or have no ray to show that there is no point.
package face

import (
	"context"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/proof"
)

// The reduction may handle so many coefficients, and as many more for each of the model's.
const work, workPerCoef = 1 << 24, 64

// Face is a model on a face of another's cones. It has the same rows and
// variables, but the rows of X that were taken out appear nowhere.
type Face struct {
	// Model has no decomposition for a block whose pattern grew.
	Model *model.Model

	// Dimensions counts the rows that were taken out of the blocks.
	Dimensions int

	rounds []round
}

// round is one pass over the rows.
type round struct {
	exposing  []model.Cell // the rows that it used, each with the sign that makes it PSD
	relations []relation
}

// relation is Σ weight·U[vertex] = 0 among the rows of a factor. It takes the
// first vertex out, and counts the others in units of the first weight.
type relation struct {
	block    int32
	vertices []int32
	weights  []float64
}

// Find returns the smallest face that it can show to hold every feasible point,
// or nil if that is the whole cone.
func Find(ctx context.Context, m *model.Model) *Face {
	f := &Face{Model: m}
	for budget := work + workPerCoef*len(m.Coefs); budget > 0 && ctx.Err() == nil; budget -= len(f.Model.Coefs) + len(m.Rows) + len(m.Scalars) {
		next, r := restrict(f.Model, &budget)
		if next == nil {
			break
		}
		f.Model, f.rounds, f.Dimensions = next, append(f.rounds, r), f.Dimensions+len(r.relations)
	}
	if f.Dimensions == 0 {
		return nil
	}
	return f
}

// restrict makes one round. It returns nil if that finds nothing, or would round.
func restrict(m *model.Model, budget *int) (*model.Model, round) {
	var r round
	scalars, b := slices.Clone(m.Scalars), basis{}
	for i := range m.Rows {
		for _, sign := range [...]float64{1, -1} {
			if !exposes(m, i, sign, budget) {
				continue
			}
			used := false
			for _, c := range m.Row(i) {
				if c.Block == model.Scalar && !scalars[c.I].IsPoint() {
					end := scalars[c.I].Pressed(sign * c.Value)
					scalars[c.I], used = model.Range{Lower: end, Upper: end}, true
				}
			}
			model.EachPiece(m.Row(i), func(_ int32, piece []model.Coef) {
				for _, rel := range relationsOf(piece) {
					if b.admit(rel) {
						r.relations, used = append(r.relations, rel), true
					}
				}
			})
			if used {
				r.exposing = append(r.exposing, model.Cell{Row: int32(i), Value: sign})
			}
		}
	}
	if r.exposing == nil {
		return nil, r
	}
	return b.rewrite(m, scalars, budget), r
}

// exposes reports whether sign·row is PSD in every block, and has an upper end
// that leaves the blocks nothing once its scalars are at their least.
func exposes(m *model.Model, i int, sign float64, budget *int) bool {
	var room proof.Sum
	room.Add(sign * m.Rows[i].Pressed(-sign))
	for _, c := range m.Row(i) {
		if c.Block == model.Scalar {
			room.AddProduct(-sign*c.Value, m.Scalars[c.I].Pressed(sign*c.Value))
		}
	}
	tight := room.Lower() == 0 && room.Upper() == 0
	model.EachPiece(m.Row(i), func(_ int32, piece []model.Coef) { tight = tight && semidefinite(piece, sign, budget) })
	return tight
}

// Restore turns the factors of a point or a direction of the face into those of
// the original, in place.
func (f *Face) Restore(factors []model.Factor) {
	for _, r := range slices.Backward(f.rounds) {
		for _, rel := range r.relations {
			u := factors[rel.block]
			first := u.Row(rel.vertices[0])
			clear(first)
			for k, v := range rel.vertices[1:] {
				dense.Axpy(-rel.weights[k+1], u.Row(v), first)
				for at := range u.Row(v) {
					u.Row(v)[at] *= rel.weights[0]
				}
			}
		}
	}
}

// Lift returns multipliers for the original m. They add to the slack of y the PSD
// matrices that exposed the face, which changes no dual value: t times those of
// the last round, t² times those of the one before, and so on.
func (f *Face) Lift(m *model.Model, y []float64, t float64) []float64 {
	y, weight := slices.Clone(y), 1.0
	for _, r := range slices.Backward(f.rounds) {
		weight *= t
		for _, row := range r.exposing {
			y[row.Row] -= row.Value * weight / m.RowSize(int(row.Row))
		}
	}
	return y
}
