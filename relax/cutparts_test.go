package relax_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/relax"
)

// glued hangs odd cycles, cliques and bridges from each other, with a few more
// components and lone vertices. It returns the optimum of the MaxCut relaxation too.
func glued(random *rand.Rand, edges int) (*graph.Graph, float64) {
	var list []graph.Edge
	n, optimum := 1, 0.0
	for len(list) < edges {
		if random.IntN(20) == 0 {
			n += 2
		}
		size, weight := 2+random.IntN(6), 0.5+random.Float64()
		block := []int{random.IntN(n)}
		for range size - 1 {
			block, n = append(block, n), n+1
		}
		cycle := size%2 == 1 && random.IntN(2) == 0
		if random.IntN(8) == 0 {
			weight = -weight
		}
		for i, u := range block {
			for j, v := range block[:i] {
				if !cycle || j == i-1 || i-j == size-1 {
					list = append(list, graph.Edge{U: u, V: v, Weight: weight})
				}
			}
		}
		if count := float64(size); cycle {
			optimum += max(weight, 0) * count * (1 + math.Cos(math.Pi/count)) / 2
		} else {
			optimum += max(weight, 0) * count * count / 4
		}
	}
	name := random.Perm(n)
	for i, e := range list {
		list[i].U, list[i].V = name[e.U], name[e.V]
	}
	return must(graph.New(n, list)), optimum
}

func TestBlocksAreSolvedApart(t *testing.T) {
	g, optimum := glued(rand.New(rand.NewPCG(1, 2)), 7000)
	var steps []core.Iterate
	sol := must(relax.MaxCut(g).Solve(t.Context(), &relax.Settings{Progress: func(it core.Iterate) { steps = append(steps, it) }}))
	checkMaximum(t, sol, optimum, 1e-12)
	if len(steps) != 3 || steps[2].Iteration != sol.Iterations || math.Abs(steps[2].Dual-sol.Bound) > 1e-6*optimum {
		t.Errorf("three parts of 2,000 edges should each report once, and end at the bound %v: %v", sol.Bound, steps)
	}
	reached := 0.0
	for _, e := range g.Edges() {
		reached += e.Weight * (1 - mat.Dot(sol.Vectors.RowView(e.U), sol.Vectors.RowView(e.V))) / 2
	}
	if math.Abs(reached-optimum) > 1e-6*optimum {
		t.Errorf("the joined vectors reach %v of %v", reached, optimum)
	}
	alone := must(relax.MaxCut(g).Solve(t.Context(), &relax.Settings{Threads: 1}))
	if !mat.Equal(alone.Vectors, sol.Vectors) || !slices.Equal(alone.Proof.Vertex, sol.Proof.Vertex) {
		t.Error("the threads changed the answer")
	}
}

func TestBlocksOfAKCutAgreeWithTheWhole(t *testing.T) {
	g, _ := glued(rand.New(rand.NewPCG(3, 4)), 5000)
	whole := must(relax.MaxKCut(g, 3).Solve(t.Context(), &relax.Settings{Method: core.IPM, Tolerance: 1e-8}))
	checkMaximum(t, must(relax.MaxKCut(g, 3).Solve(t.Context(), nil)), whole.Bound, 1e-8)
}

func TestAnInterruptKeepsTheBoundsOfFinishedBlocks(t *testing.T) {
	g, optimum := glued(rand.New(rand.NewPCG(5, 6)), 30000)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	first := 0.0
	sol := must(relax.MaxCut(g).Solve(ctx, &relax.Settings{Threads: 1, Progress: func(it core.Iterate) {
		first = it.Dual
		cancel()
	}}))
	// Only a very slow machine lets the last moment of a stopped solve run out.
	if sol.Bound < optimum || sol.Value > optimum || sol.Certified && sol.Bound > first*(1+1e-6) {
		t.Errorf("value %v and bound %v, for the optimum %v and %v after one part", sol.Value, sol.Bound, optimum, first)
	}
}
