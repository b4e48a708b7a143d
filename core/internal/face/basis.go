package face

import (
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/model"
)

// vertex is a row of a block.
type vertex struct{ block, row int32 }

// part is a multiple of a row of the new factor.
type part struct {
	row    int32
	weight float64
}

// basis is a substitution X = V·X′·Vᵀ. It holds the rows of V that are not those of the identity.
type basis map[vertex][]part

// admit takes a relation in, unless it shares a vertex with an earlier one.
func (b basis) admit(r relation) bool {
	if slices.ContainsFunc(r.vertices, func(v int32) bool { _, taken := b[vertex{r.block, v}]; return taken }) {
		return false
	}
	var first []part
	for k, v := range r.vertices[1:] {
		first, b[vertex{r.block, v}] = append(first, part{v, -r.weights[k+1]}), []part{{v, r.weights[0]}}
	}
	b[vertex{r.block, r.vertices[0]}] = first
	return true
}

func (b basis) partsOf(block, row int32) []part {
	if parts, changed := b[vertex{block, row}]; changed {
		return parts
	}
	return []part{{row, 1}}
}

// rewrite returns m in the new variables, or nil if that takes rounding or more
// than the budget.
func (b basis) rewrite(m *model.Model, scalars []model.Range, budget *int) *model.Model {
	out := &model.Model{Blocks: slices.Clone(m.Blocks), Scalars: scalars, Offset: m.Offset}
	for v, parts := range b {
		if len(parts) > 0 {
			out.Blocks[v.block].Decomposition = nil
		}
	}
	var exact model.Exact
	substitute := func(to, row []model.Coef) []model.Coef {
		from := len(to)
		for _, c := range row {
			left, right := b.partsOf(c.Block, c.I), b.partsOf(c.Block, c.J)
			if *budget -= len(left) * len(right); *budget < 0 {
				break
			}
			for _, p := range left {
				for _, q := range right {
					value := exact.Mul(c.Value, exact.Mul(p.weight, q.weight))
					if c.I != c.J && p.row == q.row {
						value = exact.Mul(value, 2)
					}
					if c.I != c.J || p.row <= q.row {
						to = append(to, model.Coef{Block: c.Block, I: min(p.row, q.row), J: max(p.row, q.row), Value: value})
					}
				}
			}
		}
		return to[:from+len(exact.Gather(to[from:]))]
	}
	out.Objective = substitute(nil, m.Objective)
	for i, bounds := range m.Rows {
		out.Coefs = substitute(out.Coefs, m.Row(i))
		out.EndRow(bounds)
	}
	if exact.Rounded || *budget < 0 {
		return nil
	}
	return out
}
