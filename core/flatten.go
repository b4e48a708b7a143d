package core

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/model"
)

// sense is the factor that turns the objective into one to minimise.
func (p *Problem) sense() float64 {
	if p.Maximize {
		return -1
	}
	return 1
}

// flatten checks a problem and writes it as a model.
func (p *Problem) flatten() (*model.Model, error) {
	if !model.Finite(p.Offset) {
		return nil, fmt.Errorf("the objective's offset is %v", p.Offset)
	}
	m := &model.Model{
		Offset: p.sense() * p.Offset, Scalars: make([]model.Range, len(p.Scalars)),
		Rows: make([]model.Range, len(p.Constraints)), RowStart: make([]int, len(p.Constraints)+1),
	}
	for b, block := range p.Blocks {
		if block.Order < 1 || block.Order > math.MaxInt32/2 {
			return nil, fmt.Errorf("block %d has the order %d", b, block.Order)
		}
		if d := block.Decomposition; d != nil && d.NumVertices() != block.Order {
			return nil, fmt.Errorf("block %d has the order %d, but its decomposition covers %d rows", b, block.Order, d.NumVertices())
		}
		m.Blocks = append(m.Blocks, model.Block(block))
	}
	for j, bounds := range p.Scalars {
		if err := bounds.check(); err != nil {
			return nil, fmt.Errorf("scalar %d: %w", j, err)
		}
		m.Scalars[j] = model.Range(bounds)
	}
	var err error
	if m.Objective, err = p.appendForm(make([]model.Coef, 0, p.Objective.size()), p.Objective, p.sense()); err != nil {
		return nil, fmt.Errorf("objective: %w", err)
	}
	size := 0
	for r := range p.Constraints {
		size += p.Constraints[r].size()
	}
	m.Coefs = make([]model.Coef, 0, size)
	for r, c := range p.Constraints {
		m.Coefs, err = p.appendForm(m.Coefs, c.Form, 1)
		if err = cmp.Or(err, c.check()); err != nil {
			return nil, fmt.Errorf("constraint %d: %w", r, err)
		}
		m.Rows[r], m.RowStart[r+1] = model.Range(c.Range), len(m.Coefs)
	}
	return m, nil
}

func (f *Form) size() int { return len(f.Entries) + len(f.Terms) }

func (r Range) check() error {
	if math.IsNaN(r.Lower) || math.IsNaN(r.Upper) || math.IsInf(r.Lower, 1) || math.IsInf(r.Upper, -1) {
		return fmt.Errorf("the range from %v to %v holds no number", r.Lower, r.Upper)
	}
	return nil
}

// appendForm appends the coefficients of f, sorted, with repeats added up and
// zeros left out.
func (p *Problem) appendForm(coefs []model.Coef, f Form, scale float64) ([]model.Coef, error) {
	from := len(coefs)
	for _, t := range f.Terms {
		if t.Scalar < 0 || t.Scalar >= len(p.Scalars) {
			return nil, fmt.Errorf("there is no scalar %d", t.Scalar)
		}
		coefs = append(coefs, model.Coef{Block: model.Scalar, I: int32(t.Scalar), J: int32(t.Scalar), Value: scale * t.Value})
	}
	for _, e := range f.Entries {
		i, j := min(e.Row, e.Col), max(e.Row, e.Col)
		if e.Block < 0 || e.Block >= len(p.Blocks) || i < 0 || j >= p.Blocks[e.Block].Order {
			return nil, fmt.Errorf("there is no entry (%d, %d) of block %d", e.Row, e.Col, e.Block)
		}
		coefs = append(coefs, model.Coef{Block: int32(e.Block), I: int32(i), J: int32(j), Value: scale * e.Value})
	}
	added := coefs[from:]
	slices.SortFunc(added, model.Compare)
	coefs = coefs[:from]
	for len(added) > 0 {
		c := added[0]
		for added = added[1:]; len(added) > 0 && model.Compare(c, added[0]) == 0; added = added[1:] {
			c.Value += added[0].Value
		}
		if !model.Finite(c.Value) {
			return nil, errors.New("a coefficient is not a finite number")
		}
		if c.Value != 0 {
			coefs = append(coefs, c)
		}
	}
	return coefs, nil
}

// Validate returns the error that Solve would for a malformed problem.
func (p *Problem) Validate() error {
	_, err := p.flatten()
	return err
}

// emptyRange describes the first range whose ends are crossed, if there is one.
func emptyRange(m *model.Model) string {
	for k, ranges := range [...][]model.Range{m.Scalars, m.Rows} {
		for i, r := range ranges {
			if r.Lower > r.Upper {
				return fmt.Sprintf("%s %d, counted from 0, must be at least %v and at most %v", [...]string{"scalar", "constraint"}[k], i, r.Lower, r.Upper)
			}
		}
	}
	return ""
}

// idleEntries returns the objective's entries off the diagonal that are given as zero.
func (p *Problem) idleEntries() (idle []model.Coef) {
	for _, e := range p.Objective.Entries {
		if e.Value == 0 && e.Row != e.Col {
			idle = append(idle, model.Coef{Block: int32(e.Block), I: int32(min(e.Row, e.Col)), J: int32(max(e.Row, e.Col))})
		}
	}
	slices.SortFunc(idle, model.Compare)
	return slices.Compact(idle)
}
