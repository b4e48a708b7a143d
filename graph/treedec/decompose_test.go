package treedec_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
)

// must unwraps the result of a generator, whose arguments are constants.
func must(g *graph.Graph, err error) *graph.Graph {
	if err != nil {
		panic(err)
	}
	return g
}

func relabelled(tb testing.TB, g *graph.Graph) *graph.Graph {
	name := rand.New(rand.NewPCG(7, 7)).Perm(g.NumVertices())
	edges := slices.Clone(g.Edges())
	for i, e := range edges {
		edges[i].U, edges[i].V = name[e.U], name[e.V]
	}
	renamed, err := graph.New(len(name), edges)
	if err != nil {
		tb.Fatal(err)
	}
	return renamed
}

func star(tb testing.TB, leaves int) *graph.Graph {
	pairs := make([][2]int, leaves)
	for i := range pairs {
		pairs[i] = [2]int{0, i + 1}
	}
	return build(tb, leaves+1, pairs)
}

func TestWidthsOfKnownFamilies(t *testing.T) {
	narrowest := &treedec.Options{Goal: treedec.MinWidth, Effort: 0.03}
	for _, c := range []struct {
		name    string
		g       *graph.Graph
		options *treedec.Options
		most    int
	}{
		{"no vertices", build(t, 0, nil), nil, -1},
		{"zero value", &graph.Graph{}, narrowest, -1},
		{"no edges", build(t, 5, nil), nil, 0},
		{"star", star(t, 100000), nil, 1},
		{"star, quickly", star(t, 100000), &treedec.Options{Effort: 1e-9}, 1},
		{"series-parallel", must(datasets.SeriesParallel(3000, nil)), nil, 2},
		{"grid", must(datasets.Grid(20, 30, nil)), narrowest, 20},
		{"torus", must(datasets.Torus(8, 100, nil)), narrowest, 16},
		{"partial 5-tree", must(datasets.PartialKTree(20000, 5, 0.6, nil)), nil, 7},
		{"partial 34-tree", must(datasets.PartialKTree(20000, 34, 1.5/34, nil)), nil, 36},
	} {
		g := c.g
		if g.NumVertices() > 0 {
			g = relabelled(t, g)
		}
		d := decompose(t, g, c.options)
		checkDefinition(t, d, g)
		if d.Width() > c.most {
			t.Errorf("%s: width %d, want at most %d", c.name, d.Width(), c.most)
		}
	}
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	g := relabelled(t, must(datasets.Grid(30, 33, nil)))
	one, many := decompose(t, g, &treedec.Options{Threads: 1}), decompose(t, g, &treedec.Options{Threads: 4})
	if !slices.EqualFunc(bagsOf(one), bagsOf(many), slices.Equal) {
		t.Error("the bags differ")
	}
}

// fuse is a context that ends once it has been asked so many times.
type fuse struct {
	context.Context
	left atomic.Int64
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestAnEndedContextGivesTheBestSoFar(t *testing.T) {
	g := must(datasets.Grid(30, 30, nil))
	var failed, succeeded int
	for polls := int64(0); polls < 200; polls += 1 + polls/4 {
		ctx := &fuse{Context: t.Context()}
		ctx.left.Store(polls)
		// With this effort only the context can end the search.
		d, err := treedec.Decompose(ctx, g, &treedec.Options{Goal: treedec.MinWidth, Effort: 1e300})
		switch {
		case err == nil:
			succeeded++
			checkDefinition(t, d, g)
		case errors.Is(err, context.Canceled) && succeeded == 0:
			failed++
		default:
			t.Fatalf("after %d polls: %v", polls, err)
		}
	}
	if failed == 0 || succeeded == 0 {
		t.Errorf("%d runs failed and %d succeeded, want some of each", failed, succeeded)
	}
}

func TestMemoryLimitGivesTheWidth(t *testing.T) {
	g := build(t, 100, nil).Complement()
	_, err := treedec.Decompose(t.Context(), g, &treedec.Options{MaxMemory: 300})
	var large *treedec.TooLargeError
	if !errors.As(err, &large) || large.Width != 99 || !strings.Contains(err.Error(), "width 99") {
		t.Fatalf("got %v", err)
	}
	decompose(t, g, &treedec.Options{MaxMemory: large.Need})
}

func TestSearchGivesUpBeyondAWidth(t *testing.T) {
	wide, narrow := must(datasets.Regular(3000, 3, nil)), must(datasets.Torus(6, 500, nil))
	if d, err := treedec.Decompose(t.Context(), wide, &treedec.Options{MaxWidth: 100}); d != nil || !errors.Is(err, treedec.ErrTooWide) {
		t.Errorf("a random cubic graph gives %v", err)
	}
	if !sameBags(bagsOf(decompose(t, narrow, &treedec.Options{MaxWidth: 100})), bagsOf(decompose(t, narrow, nil))) {
		t.Error("a limit that is not reached changed the decomposition")
	}
}

func checkError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want one with %q", err, want)
	}
}

func TestBadArguments(t *testing.T) {
	g := star(t, 2)
	for want, options := range map[string]treedec.Options{"not a goal": {Goal: 3}, "is -1": {Effort: -1}, "is NaN": {Effort: math.NaN()}} {
		_, err := treedec.Decompose(t.Context(), g, &options)
		checkError(t, err, want)
	}
	for want, sequence := range map[string][]int32{"has 2 vertices": {0, 1}, "holds 3": {0, 1, 3}, "vertex 2 twice": {0, 1, 1}} {
		_, err := treedec.FromOrder(g, sequence)
		checkError(t, err, want)
	}
	for _, c := range []struct {
		bags   [][]int32
		parent []int32
		want   string
	}{
		{[][]int32{{0, 1, 2}}, nil, "1 bags but 0 parents"},
		{[][]int32{{0, 1, 2}}, []int32{1}, "has the parent 1"},
		{[][]int32{{0, 1, 2}}, []int32{0}, "cycle"},
		{[][]int32{{0}, {1}, {2}}, []int32{-1, 2, 1}, "cycle"},
		{[][]int32{{0, 1, 3}}, []int32{-1}, "holds 3"},
		{[][]int32{{0, 1, 2, 1}}, []int32{-1}, "vertex 1 twice"},
		{[][]int32{{0, 2}}, []int32{-1}, "vertex 1 is in no bag"},
		{nil, nil, "vertex 0 is in no bag"},
		{[][]int32{{0, 1}, {1, 2}}, []int32{-1, -1}, "vertex 1 is in bags 0 and 1"},
	} {
		_, err := treedec.New(3, c.bags, c.parent)
		checkError(t, err, c.want)
	}
	checkError(t, decompose(t, g, nil).Validate(star(t, 3)), "has 3 vertices")
}
