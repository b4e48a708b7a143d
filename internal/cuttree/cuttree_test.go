package cuttree

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/cuttree/cuttest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// eachProblem calls check on seeded problems of up to 9 vertices.
func eachProblem(t *testing.T, check func(p *Problem, random *rand.Rand) bool) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 1))
	for range 400 {
		g := cuttest.Graph(random, 9)
		if p := must(Scale(g, Unit(g))).Problem; !check(p, random) {
			t.Fatalf("it fails on %d vertices with %v", p.NumVertices(), p.Edges())
		}
	}
}

func optimum(p *Problem) float64 { return p.Constant + cuttest.Optimum(p.Graph) }

func everyCut(p *Problem, holds func(parts []int) bool) bool {
	for mask := range uint(1) << p.NumVertices() {
		if !holds(cuttest.Parts(p.NumVertices(), mask)) {
			return false
		}
	}
	return true
}

func liftsExactly(p *Problem, step *Step) bool {
	return everyCut(step.Problem, func(parts []int) bool {
		lifted := step.Lift(parts)
		return p.Value(lifted) == step.Value(parts) && slices.Equal(step.Restrict(lifted), parts)
	})
}

func TestReductionsKeepTheOptimumAndReplay(t *testing.T) {
	eachProblem(t, func(p *Problem, _ *rand.Rand) bool {
		step, removed := p.Reduce(t.Context())
		again := must(p.Remove(removed))
		return optimum(step.Problem) == optimum(p) && liftsExactly(p, step) && again.Constant == step.Constant && slices.Equal(again.Edges(), step.Edges())
	})
}

func TestARemovalIsRefusedOrKeepsTheOptimum(t *testing.T) {
	refused := 0
	eachProblem(t, func(p *Problem, random *rand.Rand) bool {
		step, err := p.Remove([]int32{random.Int32N(11) - 1, random.Int32N(9)})
		if err != nil {
			refused++
			return true
		}
		return optimum(step.Problem) == optimum(p)
	})
	if refused < 40 || refused > 360 {
		t.Errorf("%d of 400 were refused, so one case is hardly tested", refused)
	}
}

func TestTwoBranchesCoverEveryCut(t *testing.T) {
	eachProblem(t, func(p *Problem, random *rand.Rand) bool {
		if p.NumVertices() < 2 {
			return true
		}
		pair, best := random.Perm(p.NumVertices()), math.Inf(-1)
		for _, apart := range []bool{false, true} {
			step := must(p.Contract([]Tie{{int32(pair[0]), int32(pair[1]), apart}}))
			if best = max(best, optimum(step.Problem)); !liftsExactly(p, step) {
				return false
			}
		}
		return best == optimum(p)
	})
}

func TestBlocksAddUp(t *testing.T) {
	eachProblem(t, func(p *Problem, _ *rand.Rand) bool {
		blocks, total, seen := p.Blocks(), 0.0, map[int32]bool{}
		for i, piece := range must(p.Split(blocks)) {
			total += optimum(piece)
			before := len(seen)
			for _, v := range blocks[i] {
				seen[v] = true
			}
			if len(seen)-before < len(blocks[i])-1 || len(piece.Blocks()) != 1 {
				return false
			}
		}
		if len(blocks) > 0 {
			_, short := p.Split(blocks[1:])
			_, twice := p.Split(append(blocks, blocks[0]))
			return short != nil && twice != nil && total == optimum(p)
		}
		return p.NumEdges() == 0
	})
}

func TestRoundingDownPassesNoCut(t *testing.T) {
	eachProblem(t, func(p *Problem, _ *rand.Rand) bool {
		step, _ := p.Reduce(t.Context())
		p = step.Problem
		return everyCut(p, func(parts []int) bool {
			value := p.Value(parts)
			return value < p.Constant || p.Floor(value) == value && p.Above(value-p.grain) == value
		})
	})
}

func TestCutsOfAnEvenGraphAreEven(t *testing.T) {
	var edges []graph.Edge
	for u := range 5 {
		for v := range u {
			edges = append(edges, graph.Edge{U: u, V: v, Weight: 1})
		}
	}
	if p := must(Scale(must(graph.New(5, edges)), 1)); p.Floor(7.9) != 6 || p.Above(6) != 8 {
		t.Errorf("on K5, 7.9 rounds down to %v, and %v follows 6", p.Floor(7.9), p.Above(6))
	}
}

// Any list of literals is either refused or true of every cut, with its repeats.
func TestAcceptedInequalitiesBoundEveryCut(t *testing.T) {
	accepted := 0
	eachProblem(t, func(p *Problem, random *rand.Rand) bool {
		q := Inequality{Clique: random.IntN(2) == 0, Literals: make([]Literal, 1+random.IntN(7))}
		for i := range q.Literals {
			q.Literals[i] = LiteralOf(random.IntN(p.NumVertices()), random.IntN(2) == 0)
		}
		d := &Dual{Scale: random.Float64()}
		d.Add(q, random.Int32N(9))
		r, err := d.Reweigh(p)
		if err != nil {
			return true
		}
		accepted++
		var ties []Tie
		others := math.Inf(1)
		if r.NumEdges() > 0 {
			e := r.Edges()[random.IntN(r.NumEdges())]
			ties, others, _ = r.Fix([][2]int32{{int32(e.U), int32(e.V)}})
		}
		return everyCut(p, func(parts []int) bool {
			slack := 0.0
			constant := q.Expand(func(u, v int, sign float64) { slack += sign * float64(parts[u]^parts[v]) })
			breaks := slices.ContainsFunc(ties, func(t Tie) bool { return (parts[t.U] != parts[t.V]) != t.Apart })
			return constant+slack >= 0 && p.Value(parts) <= r.Linear() && (!breaks || p.Value(parts) <= others)
		})
	})
	if accepted < 100 {
		t.Errorf("only %d inequalities were accepted", accepted)
	}
}

func TestUnits(t *testing.T) {
	for _, c := range []struct {
		weights [2]float64
		unit    float64
	}{
		{[2]float64{3, -7}, 1}, {[2]float64{0.5, 1.25}, 0.25}, {[2]float64{0.1, 12.34}, 0.01}, {[2]float64{1, -1e300}, 1},
		{[2]float64{math.Pi * 1e-20, math.Pi * 2e-20}, math.Pi * 1e-20}, {[2]float64{1e308, 1e308}, 1e308}, {[2]float64{5e-324, 1e-323}, 5e-324},
	} {
		g := must(graph.New(3, []graph.Edge{{U: 0, V: 1, Weight: c.weights[0]}, {U: 1, V: 2, Weight: c.weights[1]}}))
		s := must(Scale(g, Unit(g)))
		if best := max(c.weights[0], 0) + max(c.weights[1], 0); s.Unit != c.unit || s.Original(s.Ceiling()) < best {
			t.Errorf("%v: the unit is %v, and the bound %v", c.weights, s.Unit, s.Original(s.Ceiling()))
		}
	}
}
