package bramble_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/core/sdpa"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph/graphio"
	"github.com/bramble-sdp/bramble/observed"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// From a file to a verified certificate.
func Example() {
	ctx := context.Background()
	g := must(graphio.ReadFile("testdata/v1/petersen.txt"))
	res := must(bramble.MaxCut(ctx, g, nil))
	verdict := must(res.Certificate().VerifyGraph(ctx, g, nil))
	fmt.Printf("a cut of %v, and none above %.2f\n", verdict.Value, verdict.Bound)
	// Output: a cut of 12, and none above 12.50
}

func ExampleMaxCut_prove() {
	g := must(datasets.GNP(50, 0.5, nil)) // far too wide for the exact programme
	res := must(bramble.MaxCut(context.Background(), g, &bramble.Options{Prove: true}))
	fmt.Printf("cut %v, bound %v, optimal by %v; the relaxation gives %.1f\n", res.Cut.Value, res.Cut.Bound, res.Cut.OptimalBy, res.Bound)
	// Output: cut 386, bound 386, optimal by branch; the relaxation gives 396.4
}

func ExampleMaxKCut() {
	g := must(graphio.ReadFile("testdata/v1/petersen.txt"))
	res := must(bramble.MaxKCut(context.Background(), g, 3, &bramble.Options{Seed: 1}))
	fmt.Println(res.Cut.Value, "of", res.Input.Edges, "edges are cut; optimal:", res.Cut.Optimal)
	// Output: 15 of 15 edges are cut; optimal: true
}

func ExampleTheta() {
	g := must(graphio.ReadFile("testdata/v1/petersen.txt"))
	set := must(bramble.Theta(context.Background(), g, nil))
	clique := must(bramble.Theta(context.Background(), g, &bramble.Options{Complement: true}))
	fmt.Printf("an independent set of %d, under ϑ = %.3f\n", set.Set.Size, set.Bound)
	fmt.Printf("a clique of %d, under ϑ = %.3f\n", clique.Set.Size, clique.Bound)
	// Output:
	// an independent set of 4, under ϑ = 4.000
	// a clique of 2, under ϑ = 2.500
}

func ExampleComplete() {
	m := &observed.Matrix{Rows: 2, Cols: 2, Entries: []observed.Entry{
		{Row: 0, Col: 0, Value: 1}, {Row: 0, Col: 1, Value: 2}, {Row: 1, Col: 0, Value: 2},
	}}
	res := must(bramble.Complete(context.Background(), m, nil))
	fmt.Printf("nuclear norm %.3f, with %.2f in the corner\n", res.Value, res.Completion.At(1, 1))
	// Output: nuclear norm 4.000, with 1.00 in the corner
}

func ExampleSolve() {
	ctx := context.Background()
	program := `"The largest eigenvalue of [2 1; 1 2]
1
1
2
1
0 1 1 1 2
0 1 1 2 1
0 1 2 2 2
1 1 1 1 1
1 1 2 2 1
`
	file := must(sdpa.Read(ctx, strings.NewReader(program), nil))
	res := must(bramble.Solve(ctx, file.Problem, nil))
	fmt.Printf("%v at %.4f\n", res.Status, res.Value)
	// Output: optimal at 3.0000
}
