package certificate

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/relax"
	"github.com/bramble-sdp/bramble/rounding"
)

func TestImportsNoSolver(t *testing.T) {
	list := string(must(exec.CommandContext(t.Context(), "go", "list", "-deps", ".").Output()))
	if !strings.Contains(list, "bramble/internal/proof") || strings.Contains(list, "bramble/core") || strings.Contains(list, "bramble/relax") {
		t.Errorf("the package depends on:\n%s", list)
	}
}

func TestTrueCertificatesHoldInAnyOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	stopped, stop := context.WithCancel(t.Context())
	stop()
	for trial := range 150 {
		g, ctx := randomGraph(random), t.Context()
		if trial%5 == 0 {
			ctx = stopped
		}
		all, _ := solveAll(ctx, g)
		for _, c := range all {
			v, err := rewritten(c).VerifyGraph(t.Context(), shuffled(g, random), nil)
			if err != nil || v.Unrepeated != nil || v.OptimalBy == rounding.NoProof {
				t.Fatalf("trial %d, %s by %s: %+v, %v", trial, c.Problem, c.proof.kind, v, err)
			}
		}
	}
}

func TestCompletionHoldsInAnyOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for trial := range 40 {
		m := &observed.Matrix{Rows: 1 + random.IntN(6), Cols: 1 + random.IntN(6)}
		for _, cell := range random.Perm(m.Rows * m.Cols)[:random.IntN(m.Rows*m.Cols+1)] {
			m.Entries = append(m.Entries, observed.Entry{Row: cell / m.Cols, Col: cell % m.Cols, Value: float64(random.IntN(7) - 3)})
		}
		sol := must(relax.Completion(m).Solve(t.Context(), nil))
		sol.Proof.Graph = must(relax.Completion(m).Graph())
		c := rewritten(withProof(OfCompletion(m, sol.Bound), sol.Proof))

		mirrored := &observed.Matrix{Rows: m.Rows, Cols: m.Cols, RowLabels: slices.Clone(c.Rows), ColLabels: slices.Clone(c.Columns)}
		slices.Reverse(mirrored.RowLabels)
		slices.Reverse(mirrored.ColLabels)
		for _, e := range slices.Backward(m.Entries) {
			mirrored.Entries = append(mirrored.Entries, observed.Entry{Row: m.Rows - 1 - e.Row, Col: m.Cols - 1 - e.Col, Value: e.Value})
		}
		if _, err := c.VerifyMatrix(t.Context(), mirrored, nil); err != nil {
			t.Fatalf("trial %d: %v", trial, err)
		}
	}
}

// However the proof is disturbed, it never yields a bound below a feasible value.
func TestNoDisturbedProofGivesAFalseBound(t *testing.T) {
	random, accepted := rand.New(rand.NewPCG(3, 3)), 0
	for range 40 {
		g := randomGraph(random)
		all, values := solveAll(t.Context(), g)
		for i, original := range all {
			for range 10 {
				c, size := rewritten(original), math.Pow(10, -8*random.Float64())
				disturb := func(x *float64) { *x *= 1 + size*random.NormFloat64() }
				for _, numbers := range [][]float64{c.proof.vertex, c.proof.factor.Data} {
					for j := range numbers {
						disturb(&numbers[j])
					}
				}
				for j := range c.proof.edge {
					disturb(&c.proof.edge[j].Weight)
				}
				c.Bound = math.MaxFloat64
				if v, err := c.VerifyGraph(t.Context(), g, &Options{SkipExact: true}); err == nil {
					if accepted++; v.Bound < values[i]-1e-12*math.Abs(values[i]) {
						t.Fatalf("%s: the bound %v is below the value %v", c.Problem, v.Bound, values[i])
					}
				}
			}
		}
	}
	if accepted < 100 {
		t.Errorf("only %d proofs were accepted, which tests little", accepted)
	}
}

func TestBoundHasNoTolerance(t *testing.T) {
	for _, name := range storedNames {
		c := stored(name)
		c.Bound = must(checkStored(t.Context(), c)).Bound
		must(checkStored(t.Context(), c))
		if c.Problem == Complete {
			c.Bound = math.Nextafter(c.Bound, math.Inf(1))
		} else {
			c.Bound = math.Nextafter(c.Bound, 0)
		}
		_, err := checkStored(t.Context(), c)
		wantError(t, name, err, "but its proof gives only")
	}
}

func TestFalseCertificates(t *testing.T) {
	for _, c := range []struct {
		name, reason string
		change       func(*Certificate)
	}{
		{"maxcut", "not positive definite", func(c *Certificate) { c.proof.vertex[3] -= 1e-3 }},
		{"maxcut", "gives only", func(c *Certificate) { c.proof.vertex[3]++ }},
		{"maxcut", "not finite", func(c *Certificate) { c.proof.vertex[3] = math.NaN() }},
		{"maxcut", "gives only", func(c *Certificate) { c.Bound = math.NaN() }},
		{"maxcut", "gives only 15", func(c *Certificate) { c.proof.kind = Trivial }},
		{"maxcut", "9 vertex multipliers", func(c *Certificate) { c.proof.vertex = c.proof.vertex[1:] }},
		{"maxcut", "every position once", func(c *Certificate) { c.proof.order[0] = c.proof.order[1] }},
		{"maxcut", "every position once", func(c *Certificate) { c.proof.order[0] = -1 }},
		{"maxcut", "does not constrain", func(c *Certificate) { c.proof.edge = []graph.Edge{{U: 0, V: 2, Weight: 1}} }},
		{"maxcut", "does not constrain", func(c *Certificate) { c.proof.edge = []graph.Edge{{U: 0, V: 10, Weight: 1}} }},
		{"maxcut", "its partition cuts", func(c *Certificate) { c.Cut.Parts[0] ^= 1 }},
		{"maxcut", "its partition cuts", func(c *Certificate) { c.Cut.Value += 1e-12 }},
		{"maxcut", "the parts are 0 to 1", func(c *Certificate) { c.Cut.Parts[0] = 2 }},
		{"maxcut", `needs a "cut"`, func(c *Certificate) { c.Cut = nil }},
		{"maxcut", "9 entries", func(c *Certificate) { c.Cut.Parts = c.Cut.Parts[1:] }},
		{"maxcut", "does not hold", func(c *Certificate) { c.Cut = &Cut{Parts: make([]int, 10), OptimalBy: rounding.ProofBound} }},
		{"maxcut", "better answer", func(c *Certificate) { c.Cut = &Cut{Parts: make([]int, 10), OptimalBy: rounding.ProofExact} }},
		{"maxcut", `"z" among its vertices`, func(c *Certificate) { c.Vertices[0] = "z" }},
		{"maxcut", "twice", func(c *Certificate) { c.Vertices[0] = c.Vertices[1] }},
		{"maxcut", "another input", func(c *Certificate) { c.Vertices = c.Vertices[1:] }},
		{"maxcut", "another graph", func(c *Certificate) { c.fingerprint = "0" }},
		{"maxcut", "", func(c *Certificate) { c.Problem, c.K = MaxKCut, 3 }},
		{"maxkcut", "malformed", func(c *Certificate) { c.proof.edge = append(c.proof.edge, c.proof.edge[0]) }},
		{"theta", "does not constrain", func(c *Certificate) { c.Complement = true }},
		{"theta", "does not constrain", func(c *Certificate) { c.proof.edge[0].U, c.proof.edge[0].V = 0, 2 }},
		{"theta", "not positive definite", func(c *Certificate) { c.proof.edge = nil }},
		{"theta", "not independent", func(c *Certificate) { c.Set = &Set{Size: 2, Members: []string{"a", "b"}} }},
		{"theta", "lists 4 members", func(c *Certificate) { c.Set.Size++ }},
		{"theta", "twice", func(c *Certificate) { c.Set.Members[0] = c.Set.Members[1] }},
		{"theta", "better answer", func(c *Certificate) { c.Set = &Set{Size: 1, Members: []string{"a"}, OptimalBy: rounding.ProofExact} }},
		{"theta-complement", "gives only", func(c *Certificate) { c.Complement = false }},
		{"theta-complement", "gives only", func(c *Certificate) { clear(c.proof.factor.Data) }},
		{"theta-complement", "9 rows", func(c *Certificate) { c.proof.factor.Rows-- }},
		{"complete", "not positive definite", func(c *Certificate) { c.proof.edge[1].Weight *= 1.01 }},
		{"complete", "does not constrain", func(c *Certificate) { c.proof.edge[0] = graph.Edge{U: 1, V: 3, Weight: 1} }},
		{"complete", "another matrix", func(c *Certificate) { c.fingerprint = "0" }},
	} {
		certificate := stored(c.name)
		c.change(certificate)
		_, err := checkStored(t.Context(), certificate)
		wantError(t, c.name, err, c.reason)
	}
}

func TestTheWrongKindOfInputIsRefused(t *testing.T) {
	_, err := stored("complete").VerifyGraph(t.Context(), petersen(), nil)
	wantError(t, "a graph", err, "it is for a matrix")
	_, err = stored("maxcut").VerifyMatrix(t.Context(), corner(), nil)
	wantError(t, "a matrix", err, "it is for a graph")
	_, err = new(Certificate).VerifyGraph(t.Context(), petersen(), nil)
	wantError(t, "the zero value", err, "unknown problem")
}

// A fingerprint is easily forged, so the proof itself must fail.
func TestProofFailsOnAnotherGraph(t *testing.T) {
	g, c := petersen(), stored("maxcut")
	edges := slices.Clone(g.Edges())
	edges[0].Weight = 2
	other := must(graph.NewLabelled(labels(10, g.Label), edges))
	c.fingerprint = graphFingerprint(other, true)
	_, err := c.VerifyGraph(t.Context(), other, nil)
	wantError(t, "a heavier edge", err, "not positive definite")
}

func TestCostlyProofsAreRefusedBeforeTheyAreFormed(t *testing.T) {
	const n = 100_000
	star, order := make([]graph.Edge, n-1), make([]int32, n)
	for i := range star {
		star[i], order[i+1] = graph.Edge{V: i + 1, Weight: 1}, int32(i+1)
	}
	g, options := must(graph.New(n, star)), &Options{MaxMemory: 50 << 20}

	c := OfCut(MaxCut, g, n, &rounding.Cut{Parts: make([]int, n)})
	c.SetMultipliers(make([]float64, n), nil, nil, order) // with the hub first, the factor is dense
	if _, err := c.VerifyGraph(t.Context(), g, options); !errors.Is(err, ErrTooLarge) {
		t.Errorf("a bad order: got %v", err)
	}

	c = OfSet(g, 1, &rounding.Set{})
	c.proof = evidence{kind: Factor, factor: dense.Matrix{Rows: n, Cols: 1, Stride: 1, Data: make([]float64, n)}}
	_, err := c.VerifyGraph(t.Context(), g, nil)
	wantError(t, "a factor", err, "no proof for a sparse graph")
}

func TestTrivialBoundIsTheExactSumRoundedUp(t *testing.T) {
	for want, weights := range map[float64][]float64{
		3: {1, -7, 2}, math.Nextafter(2, 3): {1e-300, 2}, 1 + 0x1p-52: {0x1p-53, 1, 0x1p-53}, 0: {-1},
	} {
		var path []graph.Edge
		for i, w := range weights {
			path = append(path, graph.Edge{U: i, V: i + 1, Weight: w})
		}
		if got := proof.ExactPositiveWeight(must(graph.New(len(path)+1, path))); got != want {
			t.Errorf("%v: got %v, want %v", weights, got, want)
		}
	}
}
