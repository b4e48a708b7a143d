package branch

import (
	"context"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"testing"

	"github.com/bramble-sdp/bramble/certificate"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/branch/planes"
	"github.com/bramble-sdp/bramble/internal/cuttree"
	"github.com/bramble-sdp/bramble/internal/cuttree/cuttest"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/rounding"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// run searches from the empty cut.
func run(ctx context.Context, g *graph.Graph, opts Options) *Result {
	return must(Search(ctx, g, make([]int, g.NumVertices()), opts))
}

func verify(ctx context.Context, g *graph.Graph, r *Result, exact bool) (*certificate.Verdict, error) {
	c := certificate.OfCut(certificate.MaxCut, g, proof.PositiveWeight(g), &rounding.Cut{K: 2, Parts: r.Parts, Weight: rounding.CutWeight(g, r.Parts)})
	cuttree.Attach(c, r.Tree)
	return c.VerifyGraph(ctx, g, &certificate.Options{Exact: exact, Threads: 1})
}

func TestEachMethodAgainstBruteForce(t *testing.T) {
	trials := 40
	if os.Getenv("BRAMBLE_SLOW") != "" {
		trials = 500
	}
	kinds := map[cuttree.Kind]int{}
	for _, method := range []planes.Method{planes.Linear, planes.Whole, planes.Thin} {
		random := rand.New(rand.NewPCG(2, uint64(method)))
		for trial := range trials {
			g := cuttest.Graph(random, 18)
			best := cuttest.Optimum(g)
			noise := 1e-13 * best
			r := run(t.Context(), g, Options{NoExact: true, Threads: 1, Discard: trial%8 == 7, method: &method, OnProgress: func(p Progress) {
				if p.Bound < best-noise || p.Value > best*(1+1e-10) {
					t.Errorf("method %d, trial %d: the optimum is %v, outside %+v", method, trial, best, p)
				}
			}})
			value := rounding.CutWeight(g, r.Parts)
			if r.End != Closed || !r.Settles(r.Parts) || math.Abs(value-best) > noise {
				t.Fatalf("method %d, trial %d: got %v and %+v for the optimum %v of %v", method, trial, value, r.Progress, best, g.Edges())
			}
			if r.Tree == nil {
				continue
			}
			if v, err := verify(t.Context(), g, r, trial%2 == 0); err != nil || v.OptimalBy != rounding.ProofBranch {
				t.Fatalf("method %d, trial %d: the check gave %+v, %v", method, trial, v, err)
			}
			for _, n := range r.Tree.Nodes {
				kinds[n.Kind]++
			}
		}
	}
	if kinds[cuttree.Branch] < 10 || kinds[cuttree.Fix] < 3 || kinds[cuttree.Exact] > 0 {
		t.Errorf("the trees hold %v", kinds)
	}
}

// The linear program is weak on a dense graph, so this one needs a real tree.
func branchy() (*graph.Graph, Options) {
	return must(datasets.GNP(22, 0.8, &datasets.Options{Seed: 1})), Options{NoExact: true, Threads: 1, method: new(planes.Linear)}
}

func TestThreadsChangeNothing(t *testing.T) {
	g, opts := branchy()
	one := run(t.Context(), g, opts)
	opts.Threads = 4
	if many := run(t.Context(), g, opts); one.Nodes < 20 || !reflect.DeepEqual(one, many) {
		t.Errorf("one thread gave %+v, and four %+v", one.Progress, many.Progress)
	}
}

func TestEveryStopLeavesATreeThatHolds(t *testing.T) {
	g, opts := branchy()
	best := cuttest.Optimum(g)
	check := func(r *Result, end End) {
		t.Helper()
		if v, err := verify(t.Context(), g, r, false); err != nil || r.End != end || r.Bound <= best || v.TreeBound > r.Bound || v.OptimalBy != rounding.NoProof {
			t.Errorf("ending %d gave %d with %+v, and the check %+v, %v", end, r.End, r.Progress, v, err)
		}
	}
	for _, nodes := range []int{1, 2, 3, 10} {
		limited := opts
		limited.MaxNodes = nodes
		r := run(t.Context(), g, limited)
		if check(r, NodeLimit); r.Nodes != nodes-1+nodes%2 {
			t.Errorf("a limit of %d gave %d nodes", nodes, r.Nodes)
		}
	}
	for batches := range 4 {
		ctx, stop := context.WithCancel(t.Context())
		stopped := opts
		stopped.OnProgress = func(Progress) {
			if batches--; batches < 0 {
				stop()
			}
		}
		check(run(ctx, g, stopped), Cancelled)
		stop()
	}
}

func TestMemoryStopsATreeThatIsKeptButNotOneThatIsDiscarded(t *testing.T) {
	g, opts := branchy()
	g = must(datasets.GNP(g.NumVertices()+2, 0.8, &datasets.Options{Seed: 1}))
	opts.MaxMemory = workShare * planes.Linear.Bytes(must(cuttree.Scale(g, 1)).Problem)
	kept := run(t.Context(), g, opts)
	if _, err := verify(t.Context(), g, kept, false); err != nil || kept.End != MemoryLimit {
		t.Errorf("kept, it ended by %d at %+v, and the check gave %v", kept.End, kept.Progress, err)
	}
	opts.Discard = true
	if r := run(t.Context(), g, opts); r.End != Closed || r.Bound != run(t.Context(), g, Options{Threads: 1}).Bound {
		t.Errorf("discarded, it ended by %d at %+v", r.End, r.Progress)
	}
}
