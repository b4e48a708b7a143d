package ipm

import (
	"context"
	"math"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/frontal"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/par"
)

// solver holds a compiled program and the iterate.
type solver struct {
	opt    block.Options
	offset float64
	rows   int
	degree float64 // of the barrier

	cones                  []cone
	columns                []column
	coneStart, columnStart []int32 // by node
	columnSource           []int32 // their indices in the program
	elements               int     // of all the blocks
	maxOrder               int
	chunks                 []chunk
	concurrent             int // the chunks from here on each take the whole team

	b                      []float64 // in the pivot slots
	bMax, bSum, cMax, uMax float64

	layout *frontal.Layout
	factor *frontal.Factor

	point
	z, dx, ds      []float64 // blocks
	delta          []scalar
	scalarResidual []float64 // c − aᵀy − s + z
	mu             float64
	rule           stepRule
	raise          float64 // the share by which the diagonal of the normal matrix is raised

	// startedFeasible means that S is C − Aᵀy throughout. It is then not stored, nor is dS.
	startedFeasible bool

	// Vectors by slot. The first holds values, and the others sums.
	dy       []float64
	residual []float64 // b − Ax
	base     []float64 // b + A(X R Z), blocks only; b itself after a feasible start

	krylov krylov

	easing, easingPerMu easing

	history
	measured []measures // by chunk
	probed   []step
	peaks    []float64
	workers  []worker
}

// point is a primal-dual iterate.
type point struct {
	x, s    []float64 // blocks
	scalars []scalar
	y       []float64 // in every slot
}

// worker is one thread's scratch space.
type worker struct {
	team          *par.Team // nil unless the worker is alone
	left, right   []float64
	slack, change []float64 // S and dS, where they are not stored
	work          []float64
	product       []float64
	barrier       []float64 // A(Z), for one chunk
	rowStarts     []int
	support, seen []int32
	_             [64]byte
}

// reserve makes room for a block of order n.
func (w *worker) reserve(n int) {
	if len(w.seen) < n {
		w.left, w.right = numbers(n*n), numbers(n*n)
		w.work = make([]float64, dense.WorkSize(n)+8)
		w.support, w.seen = make([]int32, 0, n+16), make([]int32, n, n+16)
	}
}

// numbers returns an array of which any part can be made wide.
func numbers(n int) []float64 { return memory.Make[float64](n + plainRoom)[:n] }

// room returns n numbers of a scratch array that grows as it is needed.
func room(scratch *[]float64, n int) []float64 {
	if *scratch == nil || len(*scratch) < n {
		*scratch = numbers(n)
	}
	return (*scratch)[:n]
}

// blockArrays lists the arrays of blocks that are stored.
func (s *solver) blockArrays() []*[]float64 {
	if s.startedFeasible {
		return []*[]float64{&s.x, &s.z, &s.dx}
	}
	return []*[]float64{&s.x, &s.z, &s.dx, &s.s, &s.ds}
}

func (s *solver) bytes() int64 {
	const scalarArrays = 8
	slotArrays := 5
	if s.startedFeasible {
		slotArrays--
	}
	scratch := 2*s.maxOrder*s.maxOrder + dense.WorkSize(s.maxOrder)
	count := len(s.blockArrays())*s.elements + slotArrays*len(s.b) + scalarArrays*len(s.columns) + scratch
	return s.layout.Bytes() + 8*int64(count)
}

func (s *solver) allocate() {
	s.factor = frontal.NewFactor(s.layout)
	for _, v := range s.blockArrays() {
		*v = numbers(s.elements)
	}
	s.dy, s.residual, s.base = numbers(len(s.b)), numbers(len(s.b)), s.b
	if !s.startedFeasible {
		s.base = numbers(len(s.b))
	}
	s.scalars, s.delta = memory.Make[scalar](len(s.columns)), memory.Make[scalar](len(s.columns))
	s.measured, s.probed = make([]measures, len(s.chunks)), make([]step, len(s.chunks))
	s.scalarResidual, s.peaks = make([]float64, len(s.columns)), make([]float64, len(s.chunks))
}

func (s *solver) measureData() {
	for _, b := range s.b {
		s.bMax, s.bSum = max(s.bMax, math.Abs(b)), s.bSum+math.Abs(b)
	}
	for k := range s.cones {
		for _, e := range s.cones[k].cost {
			if e.I == e.J {
				e.Value *= 2
			}
			s.cMax = max(s.cMax, math.Abs(e.Value))
		}
	}
	for _, c := range s.columns {
		s.cMax = max(s.cMax, math.Abs(c.cost))
		if c.boxed() {
			s.uMax = max(s.uMax, c.upper)
		}
	}
}

// eachChunk runs one pass, and skips what is left of it once ctx has ended.
func (s *solver) eachChunk(ctx context.Context, pass func(w *worker, index int, c *chunk)) {
	run := func(worker int, team *par.Team, i int) {
		if ctx.Err() == nil {
			s.workers[worker].team = team
			pass(&s.workers[worker], i, &s.chunks[i])
		}
	}
	s.opt.Team.Run(s.concurrent, func(worker, i int) { run(worker, nil, i) })
	for i := s.concurrent; i < len(s.chunks); i++ {
		run(0, s.opt.Team, i)
	}
}

// eachRow visits every row with its pivot slot.
func (s *solver) eachRow(visit func(row, slot int32)) {
	for k, pivots := range s.layout.Pivots {
		for slot := s.layout.Start[k]; slot < s.layout.Start[k]+pivots; slot++ {
			visit(s.layout.Rows[slot], slot)
		}
	}
}

// front returns the part of a vector that belongs to a node.
func (s *solver) front(v []float64, node int32) []float64 {
	return v[s.layout.Start[node]:s.layout.Start[node+1]]
}

func (r span) of(v []float64) []float64 { return v[r.from:r.to] }

// axpy adds a multiple of the chunk's blocks of x to those of y.
func (c *chunk) axpy(scale float64, x, y []float64) {
	for _, r := range c.runs {
		dense.Axpy(scale, x[r.from:r.to], y[r.from:r.to])
	}
}

func (c *stencil) size() int { return int(c.order) * int(c.order) }

func (c *cone) of(v []float64) []float64 { return v[c.offset:][:c.size()] }

// slackOf returns a block of S, which may be in the worker's space.
func (s *solver) slackOf(w *worker, c *cone) []float64 {
	if !s.startedFeasible {
		return c.of(s.s)
	}
	slack := room(&w.slack, c.size())
	c.slack(s.front(s.y, c.node), slack)
	return slack
}

// solution lends the arrays of the direction, which has been taken.
func (s *solver) solution(outcome block.Outcome, iterations int) *block.Solution {
	at := &s.point
	if s.saved != nil && !s.latestIsBest && outcome != block.Converged && outcome != block.PrimalInfeasible && outcome != block.DualInfeasible {
		at = s.saved
	}
	sol := &block.Solution{
		Outcome: outcome, Iterations: iterations, At: s.bestReport, Interior: s.interior, Parallel: s.parallel,
		X: at.x, S: at.s, Y: s.dy[:s.rows], ScalarX: make([]float64, len(s.columns)), ScalarS: make([]float64, len(s.columns)),
	}
	if s.startedFeasible {
		sol.S = s.dx
		s.eachChunk(context.Background(), func(_ *worker, _ int, c *chunk) {
			for k := c.cones.from; k < c.cones.to; k++ {
				cone := &s.cones[k]
				cone.slack(s.front(at.y, cone.node), cone.of(sol.S))
			}
		})
	}
	s.eachRow(func(row, slot int32) { sol.Y[row] = at.y[slot] })
	for j, v := range at.scalars {
		sol.ScalarX[s.columnSource[j]], sol.ScalarS[s.columnSource[j]] = v.x, v.s-v.z
	}
	return sol
}
