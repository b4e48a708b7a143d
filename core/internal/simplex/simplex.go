// Package simplex decides a small linear program in rational arithmetic, by the
// bounded simplex method with Bland's rule.
package simplex

import (
	"context"
	"math/big"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/core/internal/model"
)

// The method gives up on a tableau with more than maxCells numbers, and once its
// pivots have written maxWork machine words. That is some tens of milliseconds.
const maxCells, maxWork = 2500, 200_000

// Fits reports whether a model of this many rows and scalars is worth trying.
func Fits(rows, scalars int) bool { return (rows+1)*(scalars+1) <= maxCells }

// variable is a scalar of the model or, after those, the value of a row.
type variable struct {
	lower, upper *big.Rat // nil if infinite
	value, cost  big.Rat
}

// end returns the bound in a direction.
func (v *variable) end(direction int) *big.Rat {
	if direction > 0 {
		return v.upper
	}
	return v.lower
}

// beyond returns the direction in which v is outside its range, or 0.
func (v *variable) beyond() int {
	for _, direction := range [...]int{1, -1} {
		if end := v.end(direction); end != nil && v.value.Cmp(end) == direction {
			return direction
		}
	}
	return 0
}

// tableau gives each basic variable as a linear function of the others.
type tableau struct {
	variables       []variable
	basic, nonbasic []int
	rows            [][]big.Rat
	work            int
}

func newTableau(m *model.Model) *tableau {
	t := &tableau{variables: make([]variable, len(m.Scalars)+len(m.Rows))}
	limit := func(v *variable, bounds model.Range) {
		v.lower, v.upper = new(big.Rat).SetFloat64(bounds.Lower), new(big.Rat).SetFloat64(bounds.Upper)
	}
	for j, bounds := range m.Scalars {
		limit(&t.variables[j], bounds)
		t.variables[j].value.SetFloat64(bounds.Nearest(0))
		t.nonbasic = append(t.nonbasic, j)
	}
	for _, c := range m.Objective {
		t.variables[c.I].cost.SetFloat64(c.Value)
	}
	for i, bounds := range m.Rows {
		v, row := &t.variables[len(m.Scalars)+i], make([]big.Rat, len(m.Scalars))
		limit(v, bounds)
		for _, c := range m.Row(i) {
			addProduct(&v.value, row[c.I].SetFloat64(c.Value), &t.variables[c.I].value)
		}
		t.basic, t.rows = append(t.basic, len(m.Scalars)+i), append(t.rows, row)
	}
	return t
}

func addProduct(to, a, b *big.Rat) {
	if a.Sign() != 0 && b.Sign() != 0 {
		to.Add(to, new(big.Rat).Mul(a, b))
	}
}

// Solve takes a model without blocks. It returns an optimum with Converged, a Farkas
// ray in Y with PrimalInfeasible, and with DualInfeasible a direction of descent of a
// feasible program. Each is exact until it is rounded. With Stalled there is no point.
func Solve(ctx context.Context, m *model.Model) (*model.Point, block.Outcome) {
	for t := newTableau(m); t.work < maxWork && ctx.Err() == nil; {
		prices, feasible := t.prices()
		column, direction := t.entering(prices)
		point := &model.Point{Scalars: make([]float64, len(m.Scalars)), Y: make([]float64, len(m.Rows))}
		if direction == 0 {
			for j := range point.Scalars {
				point.Scalars[j], _ = t.variables[j].value.Float64()
			}
			for i := range point.Y {
				point.Y[i], _ = prices[len(m.Scalars)+i].Float64()
			}
			if feasible {
				return point, block.Converged
			}
			return point, block.PrimalInfeasible
		}
		if !t.step(column, direction) {
			t.eachMoved(column, func(v, _ int, rate *big.Rat) {
				if v < len(m.Scalars) {
					point.Scalars[v], _ = rate.Float64()
					point.Scalars[v] *= float64(direction)
				}
			})
			return point, block.DualInfeasible
		}
	}
	return nil, block.Stalled
}

// prices returns the reduced cost of each nonbasic variable, and for each basic one
// minus its cost, so those of the rows are their multipliers. While some variable is
// out of its range, the objective is the sum of the violations.
func (t *tableau) prices() (prices []big.Rat, feasible bool) {
	prices, feasible = make([]big.Rat, len(t.variables)), true
	for _, v := range t.basic {
		prices[v].SetInt64(int64(-t.variables[v].beyond()))
		feasible = feasible && prices[v].Sign() == 0
	}
	for k := 0; feasible && k < len(t.nonbasic); k++ {
		prices[t.nonbasic[k]].Set(&t.variables[t.nonbasic[k]].cost)
	}
	for i, v := range t.basic {
		cost := &t.variables[v].cost
		if !feasible {
			cost = new(big.Rat).Neg(&prices[v])
		}
		for k, other := range t.nonbasic {
			addProduct(&prices[other], cost, &t.rows[i][k])
		}
	}
	return prices, feasible
}

// entering returns the first variable that can move against its price, and which way.
func (t *tableau) entering(prices []big.Rat) (column, direction int) {
	for k, v := range t.nonbasic {
		way := -prices[v].Sign()
		end := t.variables[v].end(way)
		if way != 0 && (end == nil || end.Cmp(&t.variables[v].value) != 0) && (direction == 0 || v < t.nonbasic[column]) {
			column, direction = k, way
		}
	}
	return column, direction
}

// eachMoved visits the variables that change with a nonbasic one. Its own row is -1.
func (t *tableau) eachMoved(column int, visit func(v, row int, rate *big.Rat)) {
	visit(t.nonbasic[column], -1, big.NewRat(1, 1))
	for i, v := range t.basic {
		if rate := &t.rows[i][column]; rate.Sign() != 0 {
			visit(v, i, rate)
		}
	}
}

// step moves a nonbasic variable until some variable meets an end, if any does.
func (t *tableau) step(column, direction int) bool {
	var change *big.Rat
	var blocker, leaving int
	t.eachMoved(column, func(v, row int, rate *big.Rat) {
		moved, way := &t.variables[v], direction*rate.Sign()
		end := moved.end(way)
		if beyond := moved.beyond(); beyond == way {
			return
		} else if beyond != 0 {
			end = moved.end(beyond)
		}
		if end == nil {
			return
		}
		room := new(big.Rat).Sub(end, &moved.value)
		if room.Quo(room, rate); change == nil || room.Cmp(change) == -direction || room.Cmp(change) == 0 && v < blocker {
			change, blocker, leaving = room, v, row
		}
	})
	if change == nil {
		return false
	}
	t.eachMoved(column, func(v, _ int, rate *big.Rat) { addProduct(&t.variables[v].value, rate, change) })
	if t.work += len(t.variables); leaving >= 0 {
		t.pivot(leaving, column)
	}
	return true
}

func (t *tableau) pivot(leaving, column int) {
	pivots := t.rows[leaving]
	scale := new(big.Rat).Inv(&pivots[column])
	pivots[column].SetInt64(-1)
	for k := range pivots {
		pivots[k].Neg(pivots[k].Mul(&pivots[k], scale))
	}
	for i, row := range t.rows {
		if i == leaving || row[column].Sign() == 0 {
			continue
		}
		scale.Set(&row[column])
		row[column].SetInt64(0)
		for k := range row {
			addProduct(&row[k], scale, &pivots[k])
			t.work += len(row[k].Num().Bits())
		}
	}
	t.basic[leaving], t.nonbasic[column] = t.nonbasic[column], t.basic[leaving]
}
