package precise

import (
	"context"

	"github.com/bramble-sdp/bramble/internal/frontal"
)

// pivotFloor is the share of its diagonal below which a pivot is noise.
const pivotFloor = 1e-30

// factor is the Cholesky factor of the normal matrix. Each node keeps its whole front.
type factor struct {
	*frontal.Tree
	fronts   [][]number
	diagonal []float64 // by row, before any elimination
	place    []int32   // by row, in the front that was last opened
	local    []number
}

func newFactor(tree *frontal.Tree, rows int) *factor {
	f := &factor{Tree: tree, fronts: make([][]number, len(tree.Parent)), diagonal: make([]float64, rows), place: make([]int32, rows)}
	widest := 0
	for k := range f.fronts {
		f.fronts[k], widest = make([]number, tree.Size(k)*tree.Size(k)), max(widest, tree.Size(k))
	}
	f.local = make([]number, widest)
	return f
}

func (f *factor) rows(node int) []int32 { return f.Rows[f.Start[node]:f.Start[node+1]] }

func (f *factor) reset() {
	clear(f.diagonal)
	for _, front := range f.fronts {
		clear(front)
	}
}

// add adds to the element of a front between two of its places.
func (f *factor) add(node, i, j int32, v number) {
	at := &f.fronts[node][int(max(i, j))*f.Size(int(node))+int(min(i, j))]
	if *at = at.add(v); i == j {
		f.diagonal[f.rows(int(node))[i]] += v.hi
	}
}

// compute factors what was added. It stops short if ctx ends.
func (f *factor) compute(ctx context.Context) {
	for k, up := range f.Parent {
		if ctx.Err() != nil {
			return
		}
		rows, pivots, front := f.rows(k), int(f.Pivots[k]), f.fronts[k]
		n := len(rows)
		eliminate(n, pivots, front, func(i int) float64 { return pivotFloor * f.diagonal[rows[i]] })
		if n == pivots {
			continue
		}
		above := f.rows(int(up))
		for i, row := range above {
			f.place[row] = int32(i)
		}
		for i := pivots; i < n; i++ {
			to := f.fronts[up][int(f.place[rows[i]])*len(above):]
			for j := pivots; j <= i; j++ {
				at := &to[f.place[rows[j]]]
				*at = at.add(front[i*n+j])
			}
		}
	}
}

// solve replaces v, which is indexed by row, by the solution for it.
func (f *factor) solve(v []number) {
	for k, front := range f.fronts {
		rows, pivots := f.rows(k), int(f.Pivots[k])
		for i, row := range rows {
			line := front[i*len(rows):]
			if v[row] = v[row].sub(dot(f.local[:min(i, pivots)], line)); i < pivots {
				v[row] = v[row].mul(line[i])
				f.local[i] = v[row]
			}
		}
	}
	for k := len(f.fronts) - 1; k >= 0; k-- {
		rows, pivots := f.rows(k), int(f.Pivots[k])
		clear(f.local[:pivots])
		for i := len(rows) - 1; i >= 0; i-- {
			line, row := f.fronts[k][i*len(rows):], rows[i]
			if i < pivots {
				v[row] = v[row].sub(f.local[i]).mul(line[i])
			}
			axpy(v[row], line[:min(i, pivots)], f.local)
		}
	}
}
