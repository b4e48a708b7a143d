package kernel

import (
	"math"

	"github.com/bramble-sdp/bramble/internal/dense"
)

func dotsGo(u []float64, rank int, pairs []Pair, out []float64) {
	for e, p := range pairs {
		out[e] = dense.Dot(u[int(p.I)*rank:][:rank], u[int(p.J)*rank:][:rank])
	}
}

func sumsGo(u []float64, rank int, start []int32, arcs []Arc, weights, out []float64) {
	clear(out)
	for i := range len(start) - 1 {
		for _, a := range arcs[start[i]:start[i+1]] {
			dense.Axpy(weights[a.Entry], u[int(a.Row)*rank:][:rank], out[i*rank:][:rank])
		}
	}
}

func (t *Terms) penaliseGo(x, slope []float64, from, to int) (total float64) {
	for e := from; e < to; e++ {
		z := x[e] - t.Shift[e]
		d := min(max(z, t.Lower[e]), t.Upper[e]) - z
		slope[e] = t.Cost[e] - t.Penalty[e]*d
		total += t.Cost[e]*x[e] + t.Penalty[e]*d*d/2
	}
	return total
}

func (r *Rows) moveGo(step float64, direction []float32, moved, squares []float64) {
	for i, inverse := range r.InverseSquare {
		row := moved[i*r.Rank:][:r.Rank]
		for k := range row {
			at := i*r.Rank + k
			row[k] = r.U[at] + step*(float64(r.Scale[at])*float64(direction[at]))
		}
		if squares[i] = dense.Dot(row, row); inverse > 0 {
			shrink := 1 / math.Sqrt(squares[i]*inverse)
			for k := range row {
				row[k] *= shrink
			}
			squares[i] = 1 / inverse
		}
	}
}

func (r *Rows) finishGo(sums, slope, multiple []float64, old, gradient, change []float32) {
	for i, inverse := range r.InverseSquare {
		row := r.U[i*r.Rank:][:r.Rank]
		if multiple[i] = 2 * slope[i]; inverse > 0 {
			multiple[i] = -inverse * dense.Dot(row, sums[i*r.Rank:])
		}
		for k, u := range row {
			at := i*r.Rank + k
			gradient[at] = r.Scale[at] * float32(sums[at]+multiple[i]*u)
			change[at] = gradient[at] - old[at]
		}
	}
}

func projectGo(data []float32, stride int, g []float32, out *[Basis + 1]float32) {
	for k := range out {
		v := g
		if k < Basis {
			v = data[k*stride:][:len(g)]
		}
		var a, b, c, d float32
		for i := 0; i < len(g); i += 4 {
			x, y := g[i:i+4], v[i:i+4]
			a, b, c, d = a+x[0]*y[0], b+x[1]*y[1], c+x[2]*y[2], d+x[3]*y[3]
		}
		out[k] = (a + b) + (c + d)
	}
}

func combineGo(data []float32, stride int, g []float32, weights *[Basis + 1]float32, out []float32) {
	for i, x := range g {
		sum := weights[Basis] * x
		for k, w := range weights[:Basis] {
			sum += w * data[k*stride+i]
		}
		out[i] = sum
	}
}
