package rounding

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/par"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/rounding/internal/sets"
)

// Set is an independent set or a clique. Edge weights play no part in either.
// To improve a set from elsewhere, fill in Clique, Members and any VertexWeights.
type Set struct {
	// Clique is true if all members are adjacent, and false if none are.
	Clique bool
	// Members holds the vertices of the set, ascending.
	Members []int
	// VertexWeights has a weight of at least 0 for each vertex of the graph, or is nil
	// for all 1. Weight is that of the members.
	VertexWeights []float64
	Weight        float64
	// Proof says why no set is heavier. It is NoProof where that is not known.
	Proof Proof
	// Rounded is what plain greedy rounding gave.
	Rounded Trials
}

// Optimal reports whether it is proved that no set of this kind is heavier.
func (s *Set) Optimal() bool { return s.Proof != NoProof }

// Check returns an error that names the fault, unless the members are distinct
// vertices of g that form a set of this kind. They may be in any order.
func (s *Set) Check(g *graph.Graph) error {
	if err := proof.Weights(s.VertexWeights).Check(g.NumVertices(), g.Label); err != nil {
		return err
	}
	member := make([]bool, g.NumVertices())
	for _, v := range s.Members {
		switch {
		case v < 0 || v >= len(member):
			return fmt.Errorf("the set holds vertex %d, but the vertices are 0 to %d", v, len(member)-1)
		case member[v]:
			return fmt.Errorf("the set holds vertex %q twice", g.Label(v))
		}
		member[v] = true
	}
	for _, v := range s.Members {
		if s.Clique {
			for _, u := range s.Members {
				if _, adjacent := g.Weight(u, v); !adjacent && u != v {
					return fmt.Errorf("the set is not a clique: no edge joins %q and %q", g.Label(v), g.Label(u))
				}
			}
			continue
		}
		around, _ := g.Neighbors(v)
		if i := slices.IndexFunc(around, func(u int32) bool { return member[u] }); i >= 0 {
			return fmt.Errorf("the set is not independent: an edge joins %q and %q", g.Label(v), g.Label(int(around[i])))
		}
	}
	return nil
}

// IndependentSet rounds the vectors of ϑ(g) to an independent set. The squared
// length of a vertex's vector is its fractional membership, from 0 to 1. Each
// trial takes vertices greedily, in order of their memberships after a random
// disturbance, which is alike for vectors that are alike. The largest of these
// sets then swaps one member for two outsiders for as long as it can.
func IndependentSet(g *graph.Graph, vectors *mat.Dense, opts *Options) *Set {
	return IndependentSetContext(context.Background(), g, vectors, opts)
}

// IndependentSetContext is [IndependentSet], but stops when ctx ends, with the
// trials made so far. It always makes at least one.
func IndependentSetContext(ctx context.Context, g *graph.Graph, vectors *mat.Dense, opts *Options) *Set {
	return roundToSet(ctx, g, view(g, vectors), &Set{}, opts.withDefaults())
}

// Clique is [IndependentSet] for the complement of g, which it does not form.
func Clique(g *graph.Graph, vectors *mat.Dense, opts *Options) *Set {
	return CliqueContext(context.Background(), g, vectors, opts)
}

// CliqueContext is [Clique], but stops when ctx ends, with the trials made so
// far. It always makes at least one.
func CliqueContext(ctx context.Context, g *graph.Graph, vectors *mat.Dense, opts *Options) *Set {
	return roundToSet(ctx, g, view(g, vectors), &Set{Clique: true}, opts.withDefaults())
}

// HeavySet is [IndependentSetContext] or [CliqueContext] with a weight of at least 0
// for each vertex. It keeps the heaviest trial, and makes the swaps that gain weight.
func HeavySet(ctx context.Context, g *graph.Graph, weights []float64, vectors *mat.Dense, clique bool, opts *Options) *Set {
	return roundToSet(ctx, g, view(g, vectors), &Set{Clique: clique, VertexWeights: weights}, opts.withDefaults())
}

// weigh returns the weight of some vertices. The sum is compensated.
func (s *Set) weigh(members []int32) float64 {
	if s.VertexWeights == nil {
		return float64(len(members))
	}
	var total proof.Sum
	for _, v := range members {
		total.Add(s.VertexWeights[v])
	}
	return total.Value()
}

// greedyFor returns what one trial makes of its order of the vertices.
func greedyFor(clique bool) func(g *graph.Graph, order []int32) []int32 {
	if clique {
		return sets.GreedyClique
	}
	return sets.GreedyIndependent
}

// roundToSet fills in an empty set.
func roundToSet(ctx context.Context, g *graph.Graph, vectors dense.Matrix, set *Set, opts Options) *Set {
	greedy := greedyFor(set.Clique)
	// A greedy step costs about as much as this many multiplications.
	const stepWork = 32
	team := teamFor(opts, stepWork*float64(g.NumVertices()+g.NumEdges()))
	defer team.Close()
	members, sizes := largestGreedySet(ctx, team, opts, newPriorities(vectors), func(order []int32) ([]int32, float64) {
		found := greedy(g, order)
		return found, set.weigh(found)
	})
	set.Rounded = summarise(sizes)
	weights, _, _ := sets.Quantise(g, set.VertexWeights, set.Clique)
	set.offer(g, members, 0)
	set.offer(g, sets.Swap(ctx, g, weights, set.Clique, members), 0)
	return set
}

// largestGreedySet makes trials until there are enough or ctx ends, but at least
// one. It returns the first of the heaviest sets, and the weight of each.
func largestGreedySet(ctx context.Context, team *par.Team, opts Options, p *priorities, greedy func(order []int32) ([]int32, float64)) (members []int32, sizes []float64) {
	var mutex sync.Mutex
	best, record := 0, -1.0
	claim := func() (trial int, ok bool) {
		mutex.Lock()
		defer mutex.Unlock()
		if trial = len(sizes); trial == opts.Trials || trial > 0 && ctx.Err() != nil {
			return 0, false
		}
		sizes = append(sizes, 0)
		return trial, true
	}
	team.Run(team.Size(), func(_, _ int) {
		order := newDisturbedOrder(p)
		for trial, ok := claim(); ok; trial, ok = claim() {
			found, weight := greedy(order.draw(opts.random(trial)))
			mutex.Lock()
			if sizes[trial] = weight; weight > record || weight == record && trial < best {
				best, record, members = trial, weight, found
			}
			mutex.Unlock()
		}
	})
	return members, sizes
}
