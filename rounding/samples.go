package rounding

import (
	"context"
	"iter"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/graph"
)

// CutSamples yields the parts of each trial that [FriezeJerrum] makes with the
// same arguments, in order. The slice is reused.
func CutSamples(g *graph.Graph, vectors *mat.Dense, k int, opts *Options) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		c := newCutTrials(g, view(g, vectors), min(k, maxDirections), opts.withDefaults())
		defer c.team.Close()
		for first := 0; first < c.opts.Trials; first += c.batchSize() {
			count := min(c.batchSize(), c.opts.Trials-first)
			c.draw(context.Background(), first, count)
			for t := range count {
				if c.unpack(t); !yield(c.parts) {
					return
				}
			}
		}
	}
}

// SetSamples is [CutSamples] for [IndependentSet] or [Clique]. A member has the
// entry 1, and any other vertex 0.
func SetSamples(g *graph.Graph, vectors *mat.Dense, clique bool, opts *Options) iter.Seq[[]int] {
	greedy := greedyFor(clique)
	return func(yield func([]int) bool) {
		o, order, member := opts.withDefaults(), newDisturbedOrder(newPriorities(view(g, vectors))), make([]int, g.NumVertices())
		for trial := range o.Trials {
			clear(member)
			for _, v := range greedy(g, order.draw(o.random(trial))) {
				member[v] = 1
			}
			if !yield(member) {
				return
			}
		}
	}
}
