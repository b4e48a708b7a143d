// Package sideline gives an idle processor something to do. Between finding a
// decomposition and iterating along it a solve is mostly serial, so work that needs
// only the decomposition runs then. It travels in the context, as a referee does.
package sideline

import (
	"context"
	"sync"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
)

// Work is a task that waits for a decomposition of one graph.
type Work struct {
	ctx    context.Context
	cancel context.CancelFunc
	graph  *graph.Graph
	eager  bool
	suits  func(*treedec.Decomposition) bool
	do     func(context.Context, *treedec.Decomposition)

	mutex sync.Mutex
	run   func() // does the task once, or waits for it; nil until an offer suits
}

// New returns work that takes the first decomposition of g that suits it. With one
// thread it is put off until Finish. The caller must Close it.
func New(ctx context.Context, g *graph.Graph, threads int, suits func(*treedec.Decomposition) bool, do func(context.Context, *treedec.Decomposition)) *Work {
	w := &Work{graph: g, eager: threads != 1, suits: suits, do: do}
	w.ctx, w.cancel = context.WithCancel(ctx)
	return w
}

type key struct{}

// With returns a context that carries w.
func With(ctx context.Context, w *Work) context.Context { return context.WithValue(ctx, key{}, w) }

// Offer shows a decomposition to the work that ctx carries, if any.
func Offer(ctx context.Context, g *graph.Graph, d *treedec.Decomposition) {
	w, _ := ctx.Value(key{}).(*Work)
	if w == nil || w.graph != g {
		return
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.run != nil || w.ctx.Err() != nil || !w.suits(d) {
		return
	}
	if w.run = sync.OnceFunc(func() { w.do(w.ctx, d) }); w.eager {
		go w.run()
	}
}

// Wait returns once the work that ctx carries is not running. A method calls it
// before it takes every processor, and its memory.
func Wait(ctx context.Context) {
	if w, _ := ctx.Value(key{}).(*Work); w != nil && w.eager {
		w.Finish()
	}
}

// Finish returns once the task is done, or at once if no offer suited it.
func (w *Work) Finish() {
	w.mutex.Lock()
	run := w.run
	w.mutex.Unlock()
	if run != nil {
		run()
	}
}

// Close stops the task.
func (w *Work) Close() {
	if w.cancel(); w.eager {
		w.Finish()
	}
}
