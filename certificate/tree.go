package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/cuttree"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/par"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/rounding"
)

// carrier lets package bramble give a certificate its tree, with nothing exported.
type carrier = cuttree.Carrier //nolint:unused // Certificate embeds it

func (c *Certificate) tree() *cuttree.Tree { return cuttree.Of(c) }

// checkTree checks the bound of the tree, and sees whether that settles the cut.
// If the exact programme is turned off and a leaf needs it, the rest is checked,
// but proves nothing.
func (k *checker) checkTree(ctx context.Context, g *graph.Graph, verdict *Verdict) error {
	tree := k.tree()
	if err := memory.Check(cuttree.BytesPerEdge*int64(g.NumEdges()+g.NumVertices()), k.MaxMemory); err != nil {
		return refusal(err)
	}
	scaled, err := cuttree.Scale(k.byPosition(g), tree.Unit)
	if err != nil {
		return fmt.Errorf("its tree is malformed: %w", err)
	}
	units, err := tree.Check(ctx, scaled.Problem, cuttree.Checks{
		Semidefinite: func(g *graph.Graph, vertex []float64, order []int32) (float64, error) {
			return k.leafBound(ctx, g, vertex, order)
		},
		Exact:     func(g *graph.Graph, order []int32) (float64, error) { return k.leafOptimum(ctx, g, order) },
		MaxMemory: k.MaxMemory,
	})
	if err != nil {
		return refusal(err)
	}
	if k.SkipExact && slices.ContainsFunc(tree.Nodes, func(n cuttree.Node) bool { return n.Kind == cuttree.Exact }) {
		verdict.Unrepeated = errSkipped
		return nil
	}
	bound := scaled.Original(units)
	if !(tree.Bound >= bound) {
		return fmt.Errorf("it states that no cut is over %v, but its tree gives only %v", tree.Bound, bound)
	}
	verdict.TreeBound, verdict.Nodes = max(bound, verdict.Value), tree.Size()
	if scaled.Settles(k.Cut.Parts, units) {
		verdict.OptimalBy = rounding.ProofBranch
	}
	return nil
}

// byPosition returns g with its vertices numbered as the certificate lists them.
func (k *checker) byPosition(g *graph.Graph) *graph.Graph {
	position, edges := make([]int, len(k.row)), make([]graph.Edge, g.NumEdges())
	for p, v := range k.row {
		position[v] = p
	}
	for i, e := range g.Edges() {
		edges[i] = graph.Edge{U: position[e.U], V: position[e.V], Weight: e.Weight}
	}
	renumbered, _ := graph.New(len(position), edges) // which is as simple as g
	return renumbered
}

var errLeafOrder = errors.New("its order does not list every vertex once")

func (k *checker) leafBound(ctx context.Context, g *graph.Graph, vertex []float64, order []int32) (float64, error) {
	if !isPermutation(order, g.NumVertices()) {
		return 0, errLeafOrder
	}
	team := par.NewTeam(k.Threads)
	defer team.Close()
	program, multipliers := proof.Cut{Graph: g, K: 2}, proof.Multipliers{Vertex: vertex, Edge: make([]float64, g.NumEdges())}
	if k.Exact {
		return proof.VerifyExact(ctx, program, multipliers, order, team, k.MaxMemory)
	}
	return proof.Verify(ctx, program, multipliers, order, team, k.MaxMemory)
}

// leafOptimum runs the exact programme, which adds whole numbers: the weights of a
// leaf are too coarse for it to round any.
func (k *checker) leafOptimum(ctx context.Context, g *graph.Graph, order []int32) (float64, error) {
	if !isPermutation(order, g.NumVertices()) {
		return 0, errLeafOrder
	}
	if k.SkipExact {
		return proof.PositiveWeight(g), nil
	}
	opts := &rounding.ImproveOptions{Mode: rounding.Exact, Decomposition: narrowDecomposition(ctx, g, order), MaxMemory: k.MaxMemory, Threads: k.Threads}
	cut, err := rounding.ImproveCut(ctx, g, &rounding.Cut{K: 2, Parts: make([]int, g.NumVertices())}, opts)
	if errors.As(err, new(*rounding.TooWideError)) {
		return 0, fmt.Errorf("%w: %w", ErrTooLarge, err)
	}
	if err != nil {
		return 0, err
	}
	return cut.Weight, nil
}
