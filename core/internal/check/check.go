// Package check judges an answer by the model's own data. It trusts nothing
// that presolve, a conversion or a method has computed.
package check

import (
	"context"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/par"
	"github.com/bramble-sdp/bramble/internal/proof"
)

// Checker checks points and rays of one model.
type Checker struct {
	m     *model.Model
	index *model.Index

	sideSize, costSize float64 // the largest finite end, and the largest cost
	coupled            []bool  // by vertex: it has an entry off the diagonal

	columnSize []float64 // the largest coefficient of each scalar and diagonal entry

	team    *par.Team
	pattern *proof.Pattern // made when first needed
	implied []model.Range  // likewise
}

// New prepares to check a model whose blocks have decompositions.
func New(m *model.Model, team *par.Team) *Checker {
	c := &Checker{m: m, index: m.Index(), team: team}
	for _, ranges := range [...][]model.Range{m.Rows, m.Scalars} {
		for _, bounds := range ranges {
			c.sideSize = max(c.sideSize, bounds.Size())
		}
	}
	for _, coef := range m.Objective {
		c.costSize = max(c.costSize, math.Abs(coef.Value))
	}
	c.coupled = make([]bool, c.index.OffDiagonals-c.index.Diagonals)
	for _, pair := range c.index.Pairs {
		c.coupled[pair[0]], c.coupled[pair[1]] = true, true
	}
	c.columnSize = make([]float64, c.index.OffDiagonals)
	c.widenColumns(m.Objective, c.index.Objective)
	c.widenColumns(m.Coefs, c.index.Coefs)
	return c
}

func (c *Checker) widenColumns(coefs []model.Coef, variables []int32) {
	for k, v := range variables {
		if int(v) < len(c.columnSize) {
			c.columnSize[v] = max(c.columnSize[v], math.Abs(coefs[k].Value))
		}
	}
}

// Linear reports whether no entry off a diagonal is used, which leaves a linear program.
func (c *Checker) Linear() bool { return len(c.index.Pairs) == 0 }

// domain returns the range of a scalar or of a diagonal entry.
func (c *Checker) domain(v int) model.Range {
	if v < c.index.Diagonals {
		return c.m.Scalars[v]
	}
	return model.Nonnegative()
}

// separate reports whether a scalar or diagonal entry is limited by its domain alone.
func (c *Checker) separate(v int) bool {
	return v < c.index.Diagonals || !c.coupled[v-c.index.Diagonals]
}

// values returns each variable at a point.
func (c *Checker) values(p *model.Point) []float64 {
	x, known := make([]float64, c.index.Count), make([]bool, c.index.Count)
	fill := func(coefs []model.Coef, variables []int32) {
		for k, v := range variables {
			if !known[v] {
				x[v], known[v] = p.At(coefs[k]), true
			}
		}
	}
	fill(c.m.Objective, c.index.Objective)
	fill(c.m.Coefs, c.index.Coefs)
	return x
}

// evaluate returns a linear function at x, and its largest term.
func evaluate(coefs []model.Coef, variables []int32, x []float64) (value, largest float64) {
	var sum proof.Sum
	for k, v := range variables {
		term := coefs[k].Weight() * x[v]
		sum.Add(term)
		largest = max(largest, math.Abs(term))
	}
	return sum.Value(), largest
}

// slack is the dual slack, by variable. Off the diagonal it holds the entry of
// the matrix, which counts twice.
type slack struct {
	sums    []proof.Sum
	largest []float64 // term of each sum
}

// slackOf returns weight·Objective − Σ y·Row.
func (c *Checker) slackOf(weight float64, y []float64) slack {
	s := slack{make([]proof.Sum, c.index.Count), make([]float64, c.index.Count)}
	add := func(scale float64, coefs []model.Coef, variables []int32) {
		for k, v := range variables {
			s.sums[v].AddProduct(scale, coefs[k].Value)
			s.largest[v] = max(s.largest[v], math.Abs(scale*coefs[k].Value))
		}
	}
	add(weight, c.m.Objective, c.index.Objective)
	for r := range c.m.Rows {
		add(-y[r], c.m.Row(r), c.index.Row(c.m, r))
	}
	return s
}

// overflowed reports whether some sum is not a number, and so has no sign.
func (s slack) overflowed() bool {
	return slices.ContainsFunc(s.sums, func(sum proof.Sum) bool { return !model.Finite(sum.Upper() - sum.Lower()) })
}

// matrix returns the blocks of a slack as one matrix. The rows that are
// separate are checked like scalars, and get a 1 here.
func (c *Checker) matrix(s slack) (diagonal, off []float64) {
	all := make([]float64, c.index.Count-c.index.Diagonals)
	for k := range all {
		if all[k] = s.sums[c.index.Diagonals+k].Value(); k < len(c.coupled) && !c.coupled[k] {
			all[k] = 1
		}
	}
	return all[:len(c.coupled)], all[len(c.coupled):]
}

// margin is [proof.Pattern.Margin] for the matrix of all the blocks.
func (c *Checker) margin(ctx context.Context, diagonal, off []float64) ([]float64, error) {
	if len(off) == 0 {
		return make([]float64, len(diagonal)), nil
	}
	if c.pattern == nil {
		d, err := joinedDecomposition(c.m)
		if err != nil {
			return nil, err
		}
		if c.pattern, err = proof.NewPattern(c.index.Pairs, d, c.team, 0); err != nil {
			return nil, err
		}
	}
	return c.pattern.Margin(ctx, diagonal, off)
}

func joinedDecomposition(m *model.Model) (*treedec.Decomposition, error) {
	if len(m.Blocks) == 1 {
		return m.Blocks[0].Decomposition, nil
	}
	first := m.Vertices()
	var bags [][]int32
	var parent []int32
	for b, block := range m.Blocks {
		d, base := block.Decomposition, len(bags)
		for k := range d.Len() {
			bag := make([]int32, len(d.Bag(k)))
			for i, v := range d.Bag(k) {
				bag[i] = first[b] + v
			}
			bags, parent = append(bags, bag), append(parent, int32(base+d.Parent(k)))
		}
		parent[len(parent)-1] = -1
	}
	return treedec.New(int(first[len(m.Blocks)]), bags, parent)
}

// fitSigns zeroes each multiplier that presses on an end that its row lacks,
// or is not finite.
func (c *Checker) fitSigns(y []float64) {
	for r, bounds := range c.m.Rows {
		if !model.Finite(y[r]) || !model.Finite(bounds.Pressed(y[r])) {
			y[r] = 0
		}
	}
}
