package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// guard follows every output, and must be left alone.
const guard = 12345

type number interface{ float32 | float64 }

func drawn[T number](random *rand.Rand, n int) []T {
	x := make([]T, n)
	for i := range x {
		x[i] = T(random.NormFloat64())
	}
	return x
}

func output[T number](n int) (got, want []T) {
	got = append(slices.Repeat([]T{-guard}, n), guard)
	return got, slices.Clone(got)
}

func agree[T number](t *testing.T, name string, rank int, got, want []T, tolerance float64) {
	t.Helper()
	for i := range want {
		if !(math.Abs(float64(got[i]-want[i])) <= tolerance*(1+math.Abs(float64(want[i])))) || want[i] == -guard {
			t.Fatalf("%s at rank %d: element %d is %v, and its twin's %v", name, rank, i, got[i], want[i])
		}
	}
}

func TestPassesOverEntriesMatchTheirTwins(t *testing.T) {
	const rows, entries = 7, 3 * PairStep
	random := rand.New(rand.NewPCG(1, 2))
	for rank := Step; rank <= 3*widestPanel; rank += Step {
		u, weights := drawn[float64](random, rows*rank), drawn[float64](random, entries)
		pairs, arcs := make([]Pair, entries), make([]Arc, entries)
		for e := range pairs {
			pairs[e], arcs[e] = Pair{random.Int32N(rows), random.Int32N(rows)}, Arc{random.Int32N(rows), random.Int32N(entries)}
		}
		got, want := output[float64](entries)
		Dots(u, rank, pairs, got)
		dotsGo(u, rank, pairs, want)
		agree(t, "Dots", rank, got, want, 1e-13)

		start := []int32{1, 4, 4, 5, entries}
		got, want = output[float64](4 * rank)
		Sums(u, rank, start, arcs, weights, got)
		sumsGo(u, rank, start, arcs, weights, want[:4*rank])
		agree(t, "Sums", rank, got, want, 1e-13)

		terms := Terms{Cost: weights, Shift: drawn[float64](random, entries), Penalty: drawn[float64](random, entries)}
		terms.Lower, terms.Upper = slices.Repeat([]float64{math.Inf(-1), -0.5, 1}, PairStep), slices.Repeat([]float64{0.2, math.Inf(1), 1}, PairStep)
		got, want = drawn[float64](random, entries), nil
		want = slices.Clone(got)
		got = append(got, terms.Penalise(u, got, PairStep, entries))
		want = append(want, terms.penaliseGo(u, want, PairStep, entries))
		agree(t, "Penalise", rank, got, want, 1e-13)
	}
}

func TestPassesOverRowsMatchTheirTwins(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for rank := Step; rank <= 5*Step; rank += Step {
		r := Rows{InverseSquare: []float64{0, 1, 0.25, 0}, Rank: rank}
		rows, n := len(r.InverseSquare), len(r.InverseSquare)*rank
		r.U, r.Scale = drawn[float64](random, n), drawn[float32](random, n)
		g, sums, slope := drawn[float32](random, n), drawn[float64](random, n), drawn[float64](random, rows)

		moved, wantMoved := output[float64](n)
		each, wantEach := output[float64](rows)
		r.Move(0.3, g, moved, each)
		r.moveGo(0.3, g, wantMoved, wantEach)
		agree(t, "Move", rank, append(moved, each...), append(wantMoved, wantEach...), 1e-13)

		gradient, wantGradient := output[float32](n)
		change, wantChange := output[float32](n)
		r.Finish(sums, slope, each, g, gradient, change)
		r.finishGo(sums, slope, wantEach, g, wantGradient, wantChange)
		agree(t, "Finish", rank, each, wantEach, 1e-13)
		agree(t, "Finish", rank, append(gradient, change...), append(wantGradient, wantChange...), 1e-5)

		v := Vectors{Data: drawn[float32](random, Basis*(n+24)), Stride: n + 24}
		var products [Basis + 1]float64
		var twin [Basis + 1]float32
		v.Project(16, g, &products)
		projectGo(v.Data[16:], v.Stride, g, &twin)
		for k, p := range twin {
			agree(t, "Project", rank, products[k:k+1], []float64{float64(p)}, 1e-4)
		}
		v.Combine(16, g, &twin, gradient)
		combineGo(v.Data[16:], v.Stride, g, &twin, wantGradient)
		agree(t, "Combine", rank, gradient, wantGradient, 1e-4)
	}
}
