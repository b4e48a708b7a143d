package frontal

import (
	"context"
	"sync/atomic"

	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/par"
)

// Assemble adds the elements of a node to its front, which starts as zero.
// Worker and inner are as in par.Visit.
type Assemble func(worker int, inner *par.Team, node int, front *dense.Front)

// Factor is the upper triangular U of M = UᵀU, as one panel for each node.
type Factor struct {
	*Layout
	panels   []float64
	handover []float64
	workers  []scratch
}

type scratch struct {
	stacks [handover][]float64
	front  openFront
	leaf   openFront // a deferred child of the front
	_      [64]byte  // keeps workers off each other's cache lines
}

// openFront is a front that is being factored.
type openFront struct {
	dense.Front
	diagonal []float64 // of M
	unpacked []float64 // room for a panel that will be packed
}

// NewFactor allocates a factor, which Compute fills.
func NewFactor(l *Layout) *Factor {
	f := &Factor{
		Layout:   l,
		panels:   memory.Make[float64](l.panelStart[len(l.Parent)]),
		handover: memory.Make[float64](l.regionSize[handover]),
		workers:  make([]scratch, l.team.Size()),
	}
	for w := range f.workers {
		for r := range handover {
			f.workers[w].stacks[r] = memory.Make[float64](l.regionSize[r])
		}
		for _, front := range []*openFront{&f.workers[w].front, &f.workers[w].leaf} {
			front.diagonal = make([]float64, l.widest, l.widest+8)
			if l.packs {
				front.unpacked = make([]float64, packedSize*packedSize)
			}
		}
	}
	return f
}

// Panel returns the rows of U that node k eliminates.
func (f *Factor) Panel(k int) dense.Front {
	return dense.Front{Pivots: int(f.Pivots[k]), Size: f.Size(k), Panel: f.stored(k)}
}

func (f *Factor) stored(k int) []float64 { return f.panels[f.panelStart[k]:f.panelStart[k+1]] }

func (f *Factor) update(w *scratch, k int) []float64 {
	store := f.handover
	if r := f.region[k]; r != handover {
		store = w.stacks[r]
	}
	return store[f.updateStart[k]:][:f.updateSize(k)]
}

// Compute factors the sum of the elements. A pivot that is not above
// pivotFloor times its row's diagonal in M is replaced by a huge one, which
// takes the row out of later solves. Compute returns how many were. The result
// does not depend on the size of the team.
func (f *Factor) Compute(ctx context.Context, assemble Assemble, pivotFloor float64) (int, error) {
	return f.ComputeAndSolve(ctx, assemble, pivotFloor, nil)
}

// ComputeAndSolve is Compute, and then Solve unless v is nil. It does the first
// half of the solve while each panel is still in the cache.
func (f *Factor) ComputeAndSolve(ctx context.Context, assemble Assemble, pivotFloor float64, v []float64) (int, error) {
	var replaced atomic.Int64
	var eliminate func(worker int, inner *par.Team, k int, open *openFront)
	eliminate = func(worker int, inner *par.Team, k int, open *openFront) {
		if ctx.Err() != nil {
			return
		}
		w, front, update := &f.workers[worker], &open.Front, f.update(&f.workers[worker], k)
		*front = f.Panel(k)
		packs := f.packs && worthPacking(front.Pivots, front.Size)
		if packs {
			front.Panel = open.unpacked[:front.Pivots*front.Size]
		}
		passed := front.Size - front.Pivots
		front.Update = update[:passed*passed]
		clear(front.Panel)
		clear(front.Update)
		assemble(worker, inner, k, front)
		diagonal := open.diagonal[:front.Size]
		readDiagonal(front, diagonal)
		for _, child := range f.childrenOf(k) {
			if f.deferred[child] {
				eliminate(worker, inner, int(child), &w.leaf)
			}
			from, to := f.passed(child)
			places, below := f.inParent[from:to], f.update(w, int(child))
			front.ExtendAdd(inner, below, places)
			for i, d := range below[len(below)-len(places):] {
				diagonal[places[i]] += d
			}
		}
		copy(update[passed*passed:], diagonal[front.Pivots:])
		floor := diagonal[:front.Pivots]
		for i, d := range floor {
			floor[i] = pivotFloor * d
		}
		// An error here is the context's, which Compute reports below.
		if count, _ := front.EliminateContext(ctx, inner, floor); count > 0 {
			replaced.Add(int64(count))
		}
		if v != nil {
			front.Forward(f.gather(k, v))
		}
		if packs {
			pack(front, f.stored(k))
		}
	}
	f.schedule.Up(func(worker int, inner *par.Team, k int) {
		if !f.deferred[k] {
			eliminate(worker, inner, k, &f.workers[worker].front)
		}
	})
	if v != nil && ctx.Err() == nil {
		f.descend(v)
	}
	return int(replaced.Load()), ctx.Err()
}

func readDiagonal(front *dense.Front, diagonal []float64) {
	e, p := front.Pivots, front.Size-front.Pivots
	for i := range e {
		diagonal[i] = front.Panel[i*(front.Size+1)]
	}
	for i := range p {
		diagonal[e+i] = front.Update[i*(p+1)]
	}
}

// Solve replaces a right-hand side, given as a sum over slots, by the solution
// of Mx = v in every slot.
func (f *Factor) Solve(v []float64) {
	f.schedule.Up(func(_ int, _ *par.Team, k int) { f.forward(k, f.gather(k, v)) })
	f.descend(v)
}

func (f *Factor) descend(v []float64) {
	f.schedule.Down(func(_ int, _ *par.Team, k int) { f.backward(k, f.inherit(k, v)) })
}

// Collect moves the sum of each row's slots into its pivot slot, and leaves
// the others zero.
func (l *Layout) Collect(v []float64) {
	l.schedule.Up(func(_ int, _ *par.Team, k int) {
		front := v[l.Start[k]:]
		for _, child := range l.childrenOf(k) {
			from, to := l.passed(child)
			below := v[from:to]
			for i, place := range l.inParent[from:to] {
				front[place] += below[i]
				below[i] = 0
			}
		}
	})
}
