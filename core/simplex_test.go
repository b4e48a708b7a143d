package core_test

import (
	"math"
	"math/big"
	"slices"

	"github.com/bramble-sdp/bramble/core"
)

// truth is what holds of a program in exact arithmetic.
type truth struct {
	status core.Status
	value  float64 // if Optimal
}

// tableau is a dense simplex tableau in rational numbers. Column 0 is the right
// side, row 0 the reduced costs, and row r has basis[r] basic.
type tableau struct {
	rows  [][]big.Rat
	basis []int
}

func (t *tableau) pivot(r, column int) {
	var scale, product big.Rat
	scale.Inv(&t.rows[r][column])
	for j := range t.rows[r] {
		t.rows[r][j].Mul(&t.rows[r][j], &scale)
	}
	for i, row := range t.rows {
		if i == r || row[column].Sign() == 0 {
			continue
		}
		scale.Set(&row[column])
		for j := range row {
			if t.rows[r][j].Sign() != 0 {
				row[j].Sub(&row[j], product.Mul(&scale, &t.rows[r][j]))
			}
		}
	}
	t.basis[r] = column
}

// minimise follows Bland's rule among the columns before limit, and reports whether there is a minimum.
func (t *tableau) minimise(limit int) bool {
	for r := 1; r < len(t.rows); r++ {
		t.pivot(r, t.basis[r])
	}
	for {
		column := 1
		for column < limit && t.rows[0][column].Sign() >= 0 {
			column++
		}
		if column == limit {
			return true
		}
		leaving := 0
		var least, ratio big.Rat
		for r := 1; r < len(t.rows); r++ {
			if t.rows[r][column].Sign() <= 0 {
				continue
			}
			if order := ratio.Quo(&t.rows[r][0], &t.rows[r][column]).Cmp(&least); leaving == 0 || order < 0 || order == 0 && t.basis[r] < t.basis[leaving] {
				leaving = r
				least.Set(&ratio)
			}
		}
		if leaving == 0 {
			return false
		}
		t.pivot(leaving, column)
	}
}

// exactSimplex solves a linear program that minimises. Each scalar is the difference
// of two columns, each finite end is a row with a slack, and one artificial column
// makes the first basis feasible.
func exactSimplex(p *core.Problem) truth {
	limits := slices.Clone(p.Constraints)
	for j, r := range p.Scalars {
		limits = append(limits, row(core.Form{Terms: []core.Term{{Scalar: j, Value: 1}}}, r))
	}
	artificial := 1 + 2*len(p.Scalars) + 2*len(limits)
	dense := func(f core.Form, sign float64) []big.Rat {
		line := make([]big.Rat, artificial+1)
		for _, term := range f.Terms {
			plus := &line[1+2*term.Scalar]
			line[2+2*term.Scalar].Neg(plus.Add(plus, new(big.Rat).SetFloat64(sign*term.Value)))
		}
		return line
	}
	t, worst := tableau{rows: [][]big.Rat{dense(core.Form{}, 1)}, basis: []int{0}}, 0
	for _, c := range limits {
		for _, end := range [][2]float64{{1, c.Upper}, {-1, c.Lower}} {
			if math.IsInf(end[1], 0) {
				continue
			}
			line, slack := dense(c.Form, end[0]), 2*len(p.Scalars)+len(t.rows)
			line[0].SetFloat64(end[0] * end[1])
			line[slack].SetInt64(1)
			line[artificial].SetInt64(-1)
			if t.rows, t.basis = append(t.rows, line), append(t.basis, slack); line[0].Cmp(&t.rows[worst][0]) < 0 {
				worst = len(t.rows) - 1
			}
		}
	}
	if worst > 0 {
		t.rows[0][artificial].SetInt64(1)
		t.pivot(worst, artificial)
		if t.minimise(artificial + 1); t.rows[0][0].Sign() != 0 {
			return truth{status: core.Infeasible}
		}
		if r := slices.Index(t.basis, artificial); r > 0 {
			t.pivot(r, slices.IndexFunc(t.rows[r], func(v big.Rat) bool { return v.Sign() != 0 }))
		}
	}
	if t.rows[0] = dense(p.Objective, 1); !t.minimise(artificial) {
		return truth{status: core.Unbounded}
	}
	value, _ := t.rows[0][0].Float64()
	return truth{core.Optimal, p.Offset - value}
}
