// Package slater states the programs that lead to strictly feasible points, with room
// to spare, for methods whose iterates never leave the boundary of the cones.
//
// For the primal, the model is narrowed by a margin on every side. A point that nearly
// meets the narrow model is moved onto the equalities, and the margin must cover that
// move. For the dual, the costs are lowered by a margin.
package slater

import (
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/model"
)

// marginShare is the margin, as a share of the mean size of a variable.
const marginShare = 1e-3

// Search is the search for a point inside one model.
type Search struct {
	// Narrow has no objective. Its blocks are those of the model less the margin
	// times the identity, and each range that is not a point has lost its rim.
	Narrow *model.Model

	m      *model.Model
	index  *model.Index
	pivots []pivot
	margin float64
}

// New takes the sizes of the variables from a point. It returns nil if the
// equalities are not plainly independent, or some range is thinner than the margin.
func New(m *model.Model, near *model.Point) *Search {
	s := &Search{m: m, index: m.Index()}
	var independent bool
	if s.pivots, independent = choosePivots(m, s.index); !independent {
		return nil
	}
	for j, v := range near.Scalars {
		s.margin += math.Abs(v - m.Scalars[j].Nearest(0))
	}
	for _, u := range near.Factors {
		for _, v := range u.Data {
			s.margin += v * v
		}
	}
	s.margin *= marginShare / float64(s.index.OffDiagonals)

	s.Narrow = &model.Model{Blocks: m.Blocks, Coefs: m.Coefs, RowStart: m.RowStart}
	for _, bounds := range m.Scalars {
		s.Narrow.Scalars = append(s.Narrow.Scalars, narrowed(bounds, s.margin))
	}
	for r, bounds := range m.Rows {
		trace := 0.0
		for _, c := range m.Row(r) {
			if c.Block != model.Scalar && c.I == c.J {
				trace += c.Value
			}
		}
		s.Narrow.Rows = append(s.Narrow.Rows, narrowed(bounds.Minus(s.margin*trace), s.margin*m.RowSize(r)))
	}
	empty := func(r model.Range) bool { return !(r.Lower <= r.Upper) }
	if !(s.margin > 0) || slices.ContainsFunc(s.Narrow.Scalars, empty) || slices.ContainsFunc(s.Narrow.Rows, empty) {
		return nil
	}
	return s
}

func narrowed(r model.Range, by float64) model.Range {
	if r.IsPoint() {
		return r
	}
	return model.Range{Lower: r.Lower + by, Upper: r.Upper - by}
}

// Ends reports whether a point of Narrow leads to one that meets the model's
// equalities, and keeps half of the margin from every other boundary.
func (s *Search) Ends(p *model.Point) bool {
	p = &model.Point{Factors: p.Factors, Scalars: slices.Clone(p.Scalars)}
	for j, bounds := range s.Narrow.Scalars {
		p.Scalars[j] = bounds.Nearest(p.Scalars[j])
	}
	move := make([]float64, s.index.Count)
	excess := func(r int) float64 {
		value := 0.0
		for k, v := range s.index.Row(s.m, r) {
			c := s.m.Row(r)[k]
			value += c.Weight() * (p.At(c) + move[v])
		}
		return value - s.Narrow.Rows[r].Nearest(value)
	}
	for _, at := range s.pivots {
		move[at.variable] = -excess(at.row) / at.weight
	}
	for r := range s.m.Rows {
		if !(math.Abs(excess(r)) <= s.margin/2*s.m.RowSize(r)) {
			return false
		}
	}
	// No eigenvalue of the move is beyond the largest sum of a row (Gershgorin).
	sums := make([]float64, s.index.OffDiagonals)
	for v := range sums {
		sums[v] = math.Abs(move[v])
	}
	for e, pair := range s.index.Pairs {
		for _, vertex := range pair {
			sums[s.index.Diagonals+int(vertex)] += math.Abs(move[s.index.OffDiagonals+e])
		}
	}
	return slices.Max(sums) <= s.margin/2
}
