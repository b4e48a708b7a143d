package certificate

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/internal/publicdata"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/relax"
	"github.com/bramble-sdp/bramble/rounding"
)

var exactly = &Options{Exact: true, SkipExact: true}

// trials is a small sample, unless the slow suites are asked for.
func trials(quick int) int {
	if os.Getenv("BRAMBLE_SLOW") != "" {
		return 10 * quick
	}
	return quick
}

// awkwardWeights draws from one of several kinds, of both signs and of any scale.
func awkwardWeights(random *rand.Rand) func() float64 {
	scale := math.Pow(10, float64(random.IntN(61)-30))
	return []func() float64{
		func() float64 { return 1 },
		func() float64 { return float64(random.IntN(7) - 3) },
		func() float64 { return scale * random.NormFloat64() },
		func() float64 { return random.NormFloat64() * math.Pow(10, 24*random.Float64()-12) },
		func() float64 { return []float64{1, 1, 1, 2, -1, 1e9, -1e9, -1e15}[random.IntN(8)] },
	}[random.IntN(5)]
}

func awkwardGraph(random *rand.Rand) *graph.Graph {
	return graphOf(random, 1+random.IntN(8), 0.2+0.8*random.Float64(), awkwardWeights(random))
}

// settingsOf lets the methods take turns, and stops some solves early.
func settingsOf(trial int) *relax.Settings {
	methods := []core.Method{core.IPM, core.LowRank, core.ADMM, core.Auto, core.Robust}
	set := &relax.Settings{Method: methods[trial%len(methods)], Threads: 1, MaxIterations: 200}
	if trial%7 == 0 || set.Method == core.Robust {
		set.MaxIterations = 1 + trial%9
	}
	return set
}

func cutCertificate(ctx context.Context, g *graph.Graph, k int, set *relax.Settings) *Certificate {
	sol := must(relax.MaxKCut(g, k).Solve(ctx, set))
	return withProof(OfCut(MaxKCut, g, sol.Bound, &rounding.Cut{K: k, Parts: make([]int, g.NumVertices())}), sol.Proof)
}

// agree wants the stated bound and those of both checks on the safe side of the
// rational one, and that of the exact check next to it.
func agree(c *Certificate, want *big.Rat, verify func(*Options) (*Verdict, error)) error {
	if want == nil {
		return errors.New("the slack is not PSD in rationals")
	}
	safe := 1
	if c.Problem == Complete {
		safe = -1
	}
	plain, plainErr := verify(&Options{SkipExact: true})
	exact, exactErr := verify(exactly)
	if err := errors.Join(plainErr, exactErr); err != nil {
		return err
	}
	for _, bound := range []float64{c.Bound, plain.Bound, exact.Bound} {
		if rat(bound).Cmp(want) == -safe {
			return fmt.Errorf("%v is on the wrong side of %s", bound, want.FloatString(30))
		}
	}
	if rat(math.Nextafter(exact.Bound, math.Inf(-safe))).Cmp(want) != -safe {
		return fmt.Errorf("%v is not the neighbour of %s", exact.Bound, want.FloatString(30))
	}
	return nil
}

func TestNewCertificatesOfGraphsNeedNoMargin(t *testing.T) {
	random, kinds := rand.New(rand.NewPCG(5, 5)), map[Kind]int{}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	for trial := range trials(70) {
		g, ctx, set := awkwardGraph(random), t.Context(), settingsOf(trial)
		if trial%31 == 0 {
			ctx = stopped
		}
		all := []*Certificate{
			cutCertificate(ctx, g, 2, set), cutCertificate(ctx, g, 3, set), cutCertificate(ctx, g, 4+random.IntN(4), set),
		}
		for i, relaxation := range []*relax.ThetaRelaxation{relax.Theta(g), relax.ThetaComplement(g)} {
			sol := must(relaxation.Solve(ctx, set))
			all = append(all, withProof(OfSet(g, sol.Bound, &rounding.Set{Clique: i == 1}), sol.Proof))
		}
		for i, c := range all {
			kinds[c.Kind()]++
			other := shuffled(g, random)
			verify := func(o *Options) (*Verdict, error) { return rewritten(c).VerifyGraph(t.Context(), other, o) }
			if err := agree(c, documentOf(c).graphBound(g), verify); err != nil {
				t.Errorf("trial %d, certificate %d, of %v: %v", trial, i, g.Edges(), err)
			}
		}
	}
	if min(kinds[Trivial], kinds[Multipliers], kinds[Factor]) < 10 {
		t.Errorf("a kind is hardly tested: %v", kinds)
	}
}

func TestNewCertificatesOfCompletionsNeedNoMargin(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for trial := range trials(60) {
		m, value := &observed.Matrix{Rows: 1 + random.IntN(4), Cols: 1 + random.IntN(4)}, awkwardWeights(random)
		for _, cell := range random.Perm(m.Rows * m.Cols)[:1+random.IntN(m.Rows*m.Cols)] {
			m.Entries = append(m.Entries, observed.Entry{Row: cell / m.Cols, Col: cell % m.Cols, Value: value()})
		}
		sol := must(relax.Completion(m).Solve(t.Context(), settingsOf(trial)))
		sol.Proof.Graph = must(relax.Completion(m).Graph())
		c := withProof(OfCompletion(m, sol.Bound), sol.Proof)
		verify := func(o *Options) (*Verdict, error) { return rewritten(c).VerifyMatrix(t.Context(), m, o) }
		if err := agree(c, documentOf(c).matrixBound(m), verify); err != nil {
			t.Errorf("trial %d, of %v: %v", trial, m.Entries, err)
		}
	}
}

func cycle(n int) *graph.Graph {
	edges := make([]graph.Edge, n)
	for v := range edges {
		edges[v] = graph.Edge{U: v, V: (v + 1) % n, Weight: 1}
	}
	return must(graph.New(n, edges))
}

func TestThreeCutOfATriangleNeedsNoMargin(t *testing.T) {
	g := cycle(3)
	c := cutCertificate(t.Context(), g, 3, nil)
	if err := agree(c, documentOf(c).graphBound(g), func(o *Options) (*Verdict, error) { return c.VerifyGraph(t.Context(), g, o) }); err != nil {
		t.Error(err)
	}
}

// The first release wrote this one for the same triangle.
func TestStoredSlackThatIsIndefiniteByARoundingError(t *testing.T) {
	file := bytes.NewReader(must(os.ReadFile("../testdata/released/certificates/indefinite.json")))
	g, c := cycle(3), must(Read(file, nil))
	if documentOf(c).graphBound(g) != nil {
		t.Fatal("the slack is PSD")
	}
	must(c.VerifyGraph(t.Context(), g, nil))
	_, err := c.VerifyGraph(t.Context(), g, exactly)
	wantError(t, "exactly", err, "not positive semidefinite in exact arithmetic; the stated bound is true all the same")
}

// Bisection finds the two neighbouring doubles between which a multiplier makes
// the slack PSD.
func TestExactCheckDecidesToTheLastBit(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for trial := range trials(12) {
		g := awkwardGraph(random)
		c := rewritten(cutCertificate(t.Context(), g, 2+trial%3, nil))
		c.Bound = math.MaxFloat64
		y, d := &c.proof.vertex[0], documentOf(c)
		bad, good := *y-math.Abs(*y)-1e40, *y
		for middle := (bad + good) / 2; middle != bad && middle != good && good-bad > 1e-60; middle = (bad + good) / 2 {
			if d.Proof.Vertex[0] = middle; d.graphBound(g) == nil {
				bad = middle
			} else {
				good = middle
			}
		}
		*y = good
		if _, err := c.VerifyGraph(t.Context(), g, exactly); err != nil {
			t.Errorf("trial %d: a PSD slack gave %v", trial, err)
		}
		*y = bad
		if _, err := c.VerifyGraph(t.Context(), g, exactly); !errors.Is(err, proof.ErrNotSemidefinite) {
			t.Errorf("trial %d: an indefinite slack gave %v", trial, err)
		}
	}
}

// On a bipartite graph, half the weighted degrees give a singular slack. Adding ε
// to each makes its least eigenvalue ε.
func TestExactCheckNearASingularSlack(t *testing.T) {
	const side = 40
	var edges []graph.Edge
	for v := range side * side {
		for _, u := range []int{v/side*side + (v+1)%side, (v + side) % (side * side)} {
			edges = append(edges, graph.Edge{U: v, V: u, Weight: 0.5})
		}
	}
	torus := must(graph.New(side*side, edges))
	for _, c := range []struct {
		g       *graph.Graph
		epsilon float64
		want    error
	}{
		{cycle(6), 0, nil}, {cycle(6), -1e-15, proof.ErrNotSemidefinite}, {cycle(6), 1e-15, nil},
		{torus, 1e-12, nil}, {torus, 3e-14, nil}, {torus, -1e-15, proof.ErrUndecided},
	} {
		n := c.g.NumVertices()
		certificate := cutCertificate(t.Context(), c.g, 2, &relax.Settings{Method: core.LowRank, MaxIterations: 1})
		certificate.Bound, certificate.proof.vertex = 2*float64(n), slices.Repeat([]float64{1 + c.epsilon}, n)
		if _, err := certificate.VerifyGraph(t.Context(), c.g, exactly); !errors.Is(err, c.want) {
			t.Errorf("%d vertices at %g: got %v, want %v", n, c.epsilon, err, c.want)
		}
	}
}

// With every weight −1 and every multiplier ε, the slack is a quarter of the
// Laplacian plus εI, and its least eigenvalue is ε.
func TestExactCheckOfAPowerGridSeesTheSignOfAnEigenvalue(t *testing.T) {
	grid := must(graphio.ReadFile(publicdata.Path(t, "powergrids/case13659pegase.txt")))
	edges := slices.Clone(grid.Edges())
	for e := range edges {
		edges[e].Weight = -1
	}
	g := must(graph.New(grid.NumVertices(), edges))
	c := cutCertificate(t.Context(), g, 2, &relax.Settings{Method: core.IPM, MaxIterations: 1})
	for epsilon, want := range map[float64]error{1e-12: nil, -1e-15: proof.ErrUndecided} {
		c.Bound, c.proof.vertex = 1, slices.Repeat([]float64{epsilon}, g.NumVertices())
		if _, err := c.VerifyGraph(t.Context(), g, exactly); !errors.Is(err, want) {
			t.Errorf("at %g: got %v, want %v", epsilon, err, want)
		}
	}
}

func TestExactBoundHasNoTolerance(t *testing.T) {
	for _, name := range storedNames {
		c, towards := stored(name), 0.0
		verify := func() (*Verdict, error) { return c.VerifyGraph(t.Context(), petersen(), exactly) }
		if c.Problem == Complete {
			towards, verify = math.Inf(1), func() (*Verdict, error) { return c.VerifyMatrix(t.Context(), corner(), exactly) }
		}
		c.Bound = must(verify()).Bound
		must(verify())
		c.Bound = math.Nextafter(c.Bound, towards)
		_, err := verify()
		wantError(t, name, err, "but its proof gives only")
	}
}

func TestExactCheckKeepsToItsLimits(t *testing.T) {
	g := must(datasets.PartialKTree(2000, 4, 0.8, nil))
	c := cutCertificate(t.Context(), g, 2, nil)
	const room = 1 << 20
	must(c.VerifyGraph(t.Context(), g, &Options{MaxMemory: room}))
	if _, err := c.VerifyGraph(t.Context(), g, &Options{Exact: true, MaxMemory: room}); !errors.Is(err, ErrTooLarge) {
		t.Errorf("with little memory: got %v", err)
	}
	must(c.VerifyGraph(t.Context(), g, &Options{Exact: true, MaxMemory: 16 * room}))
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := c.VerifyGraph(stopped, g, exactly); !errors.Is(err, context.Canceled) {
		t.Errorf("when stopped: got %v", err)
	}
}
