package admm

import (
	"math"

	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/kernel"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/par"
)

// depth is how many differences Anderson's method remembers.
const depth = kernel.Basis

const (
	// ridge regularises the least squares, well above single precision.
	ridge = 1e-6

	// An extrapolation is taken back if it makes the residual this much worse than its best.
	setback = 2
)

// runElements is how much of each vector one task takes.
const runElements = 4096

// anderson extrapolates the iteration z ← z + f(z). Its differences only steer, so
// they are single precision, each in units of the residual at its time.
type anderson struct {
	team             *par.Team
	residuals, moves kernel.Vectors // the differences of f, and of z + f
	residual, plain  []float64      // f and z + f, at the last step
	single           []float32      // f, or the extrapolation
	parts            [][2][depth + 1]float64

	count int // of steps since it last forgot
	gram  [depth][depth]float64
	best  float64
}

func newAnderson(size int, team *par.Team) *anderson {
	return &anderson{
		team: team, residuals: kernel.NewVectors(size), moves: kernel.NewVectors(size),
		residual: memory.Make[float64](size), plain: memory.Make[float64](size),
		single: memory.Make[float32](size), parts: make([][2][depth + 1]float64, (size+runElements-1)/runElements),
	}
}

func (a *anderson) forget() { a.count = 0 }

func (a *anderson) eachRun(body func(task, from, to int)) {
	a.team.Run(len(a.parts), func(_, task int) { body(task, task*runElements, min((task+1)*runElements, len(a.plain))) })
}

// advance moves z on, given its residual f and the norm of that.
func (a *anderson) advance(z, f []float64, norm float64) {
	if a.count > 1 && !(norm <= setback*a.best) {
		copy(z, a.plain)
		a.forget()
		return
	}
	if a.count++; a.count == 1 || !(norm > 0) {
		dense.Axpy(1, f, z)
		copy(a.plain, z)
		copy(a.residual, f)
		a.best, a.count = norm, 1
		return
	}
	a.best = min(a.best, norm)
	slot, unit := (a.count-2)%depth, 1/norm
	clear(a.parts)
	a.eachRun(func(task, from, to int) {
		f := f[from:to]
		z, residual, plain, single := z[from:][:len(f)], a.residual[from:][:len(f)], a.plain[from:][:len(f)], a.single[from:][:len(f)]
		change, move := a.residuals.Data[slot*a.residuals.Stride+from:][:len(f)], a.moves.Data[slot*a.moves.Stride+from:][:len(f)]
		for i, r := range f {
			next := z[i] + r
			change[i], move[i], single[i] = float32(unit*(r-residual[i])), float32(unit*(next-plain[i])), float32(unit*r)
			residual[i], plain[i] = r, next
		}
		a.residuals.Project(from, change, &a.parts[task][0])
		a.residuals.Project(from, single, &a.parts[task][1])
	})
	weights := a.solve(slot, min(a.count-1, depth))
	a.eachRun(func(_, from, to int) {
		single := a.single[from:to]
		a.moves.Combine(from, single, &weights, single)
		z, plain := z[from:][:len(single)], a.plain[from:][:len(single)]
		for i, back := range single {
			z[i] = plain[i] - norm*float64(back)
		}
	})
}

// solve returns the combination of the live differences that is nearest to the residual.
func (a *anderson) solve(slot, live int) (weights [depth + 1]float32) {
	var products, right [depth]float64
	for _, part := range a.parts {
		for k := range live {
			products[k], right[k] = products[k]+part[0][k], right[k]+part[1][k]
		}
	}
	for k := range live {
		a.gram[k][slot], a.gram[slot][k] = products[k], products[k]
	}
	normal := dense.Front{Pivots: live, Size: live, Panel: make([]float64, live*live)}
	for k := range live {
		copy(normal.Panel[k*live:], a.gram[k][:live])
		// The second term limits a step along differences that are only noise.
		normal.Panel[k*(live+1)] += ridge*a.gram[k][k] + ridge*ridge
	}
	if normal.Eliminate(nil, make([]float64, live)) > 0 {
		return weights
	}
	normal.Forward(right[:live])
	normal.Backward(right[:live])
	for k, w := range right[:live] {
		if weights[k] = float32(w); math.IsNaN(w) {
			return [depth + 1]float32{}
		}
	}
	return weights
}
