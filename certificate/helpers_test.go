package certificate

import (
	"bytes"
	"context"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/relax"
	"github.com/bramble-sdp/bramble/rounding"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// storedNames are the certificates in testdata: one of a matrix, and the rest
// of the Petersen graph.
var storedNames = []string{"maxcut", "maxkcut", "theta", "theta-complement", "complete"}

func storedFile(name string) []byte {
	return must(os.ReadFile(filepath.Join("../testdata/v1", name)))
}

func stored(name string) *Certificate {
	return must(Read(bytes.NewReader(storedFile(name+".json")), nil))
}

func petersen() *graph.Graph { return must(graphio.ReadFile("../testdata/v1/petersen.txt")) }

func corner() *observed.Matrix {
	m, _, err := graphio.ReadMatrix(context.Background(), bytes.NewReader(storedFile("corner.csv")), nil)
	return must(m, err)
}

// checkStored checks a certificate against the stored input of its kind.
func checkStored(ctx context.Context, c *Certificate) (*Verdict, error) {
	options := &Options{MaxMemory: 64 << 20, Threads: 1}
	if c.Problem == Complete {
		return c.VerifyMatrix(ctx, corner(), options)
	}
	return c.VerifyGraph(ctx, petersen(), options)
}

func rewritten(c *Certificate) *Certificate {
	var file bytes.Buffer
	must(0, c.Write(&file))
	return must(Read(&file, nil))
}

func wantError(t *testing.T, what string, err error, reason string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), reason) {
		t.Errorf("%s: got %v, want an error with %q", what, err, reason)
	}
}

func randomGraph(random *rand.Rand) *graph.Graph {
	n, density := 1+random.IntN(12), random.Float64()
	weight := []func() float64{
		func() float64 { return 1 }, random.NormFloat64, func() float64 { return random.ExpFloat64() * 1e-9 },
	}[random.IntN(3)]
	return graphOf(random, n, density, weight)
}

func graphOf(random *rand.Rand, n int, density float64, weight func() float64) *graph.Graph {
	var edges []graph.Edge
	for u := range n {
		for v := range u {
			if random.Float64() < density {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: weight()})
			}
		}
	}
	return must(graph.New(n, edges))
}

// shuffled returns the same labelled graph, with another numbering and order.
func shuffled(g *graph.Graph, random *rand.Rand) *graph.Graph {
	number, names := random.Perm(g.NumVertices()), make([]string, g.NumVertices())
	for v, to := range number {
		names[to] = g.Label(v)
	}
	edges := slices.Clone(g.Edges())
	for i, j := range random.Perm(len(edges)) {
		e := g.Edges()[j]
		edges[i] = graph.Edge{U: number[e.V], V: number[e.U], Weight: e.Weight}
	}
	return must(graph.NewLabelled(names, edges))
}

func withProof(c *Certificate, p *relax.Proof) *Certificate {
	switch {
	case p == nil:
	case p.Factor != nil:
		c.SetFactor(p.Factor)
	default:
		c.SetMultipliers(p.Vertex, p.Edge, p.Graph.Edges(), p.Order)
	}
	return c
}

// solveAll returns a certificate of each graph problem, and its feasible value.
func solveAll(ctx context.Context, g *graph.Graph) (all []*Certificate, values []float64) {
	for problem, k := range []int{2, 3} {
		sol := must(relax.MaxKCut(g, k).Solve(ctx, nil))
		cut := must(rounding.ImproveCut(context.Background(), g, rounding.FriezeJerrum(g, sol.Vectors, k, nil), &rounding.ImproveOptions{Bound: sol.Bound}))
		all, values = append(all, withProof(OfCut([]Problem{MaxCut, MaxKCut}[problem], g, sol.Bound, cut), sol.Proof)), append(values, sol.Value)
	}
	for i, relaxation := range []*relax.ThetaRelaxation{relax.Theta(g), relax.ThetaComplement(g)} {
		sol := must(relaxation.Solve(ctx, nil))
		set := must(rounding.ImproveSet(context.Background(), g, &rounding.Set{Clique: i == 1}, &rounding.ImproveOptions{Bound: sol.Bound}))
		all, values = append(all, withProof(OfSet(g, sol.Bound, set), sol.Proof)), append(values, sol.Value)
	}
	return all, values
}
