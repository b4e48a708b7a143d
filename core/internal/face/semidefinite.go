package face

import (
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/model"
)

// rationalWork is how many coefficients an operation on rationals counts as.
const rationalWork = 16

// semidefinite reports whether sign times a matrix is PSD, by elimination in
// rational numbers. It says no once the budget is spent.
func semidefinite(piece []model.Coef, sign float64, budget *int) bool {
	diagonal := map[int32]float64{}
	for _, c := range piece {
		if c.I == c.J {
			if diagonal[c.I] = sign * c.Value; diagonal[c.I] < 0 {
				return false
			}
		}
	}
	if len(diagonal) == len(piece) {
		return true
	}
	if slices.ContainsFunc(piece, func(c model.Coef) bool { return c.Value*c.Value > diagonal[c.I]*diagonal[c.J] }) {
		return false
	}
	upper := map[int32]map[int32]*big.Rat{}
	at := func(i, j int32) *big.Rat {
		if upper[i] == nil {
			upper[i] = map[int32]*big.Rat{}
		}
		if upper[i][j] == nil {
			upper[i][j] = new(big.Rat)
		}
		return upper[i][j]
	}
	for _, c := range piece {
		at(c.I, c.J).SetFloat64(sign * c.Value)
		at(c.J, c.J)
	}
	var ratio, product big.Rat
	for _, p := range slices.Sorted(maps.Keys(upper)) {
		pivot, row := at(p, p), upper[p]
		maps.DeleteFunc(row, func(j int32, v *big.Rat) bool { return j == p || v.Sign() == 0 })
		*budget -= rationalWork * len(row) * len(row) * max(len(pivot.Num().Bits()), 1) / 2
		if pivot.Sign() < 0 || pivot.Sign() == 0 && len(row) > 0 || *budget < 0 {
			return false
		}
		for i, a := range row {
			ratio.Quo(a, pivot)
			for j, b := range row {
				if i <= j {
					at(i, j).Sub(at(i, j), product.Mul(&ratio, b))
				}
			}
		}
	}
	return true
}

// relationsOf returns some rows of a semidefinite matrix: all that hold only their
// diagonal, and the shortest of the others. The rest wait for the next round.
func relationsOf(piece []model.Coef) (found []relation) {
	neighbours := map[int32]int{}
	for _, c := range piece {
		if c.I != c.J {
			neighbours[c.I]++
			neighbours[c.J]++
		}
	}
	var shortest *model.Coef
	for k, c := range piece {
		switch {
		case c.I != c.J:
		case neighbours[c.I] == 0:
			found = append(found, relation{c.Block, []int32{c.I}, []float64{1}})
		case shortest == nil || neighbours[c.I] < neighbours[shortest.I]:
			shortest = &piece[k]
		}
	}
	if shortest == nil {
		return found
	}
	rel := relation{block: shortest.Block}
	for _, c := range piece {
		if c.I == shortest.I || c.J == shortest.I {
			rel.vertices, rel.weights = append(rel.vertices, c.I+c.J-shortest.I), append(rel.weights, c.Value)
		}
	}
	rel.simplify()
	return append(found, rel)
}

// simplify looks for a weight that divides all the others exactly, and puts it
// first, as 1. Failing that it only brings the first near 1, by a power of two.
func (r *relation) simplify() {
	divisor := math.Ldexp(1, math.Ilogb(r.weights[0]))
	for k, candidate := range r.weights {
		var exact model.Exact
		for i := 0; i < len(r.weights) && !exact.Rounded; i++ {
			exact.Div(r.weights[i], candidate)
		}
		if !exact.Rounded {
			divisor, r.vertices[0], r.vertices[k] = candidate, r.vertices[k], r.vertices[0]
			r.weights[0], r.weights[k] = r.weights[k], r.weights[0]
			break
		}
	}
	for k := range r.weights {
		r.weights[k] /= divisor
	}
}
