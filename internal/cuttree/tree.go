package cuttree

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/memory"
)

// Tree proves a bound on the cuts of a graph.
type Tree struct {
	// Bound is what it claims, in the weights of the graph.
	Bound float64
	// Unit is that of [Scale].
	Unit float64
	// Nodes are in preorder: each is followed by the subtrees of its children.
	Nodes []Node
}

// Carrier gives a type that embeds it a tree, which only [Of] and [Attach] reach.
// So an exported type can hold one, and export nothing of it.
type Carrier struct{ tree *Tree }

func (c *Carrier) carrier() *Carrier { return c }

type carrying interface{ carrier() *Carrier }

// Of returns the tree of c, or nil.
func Of(c carrying) *Tree { return c.carrier().tree }

// Attach gives c a tree.
func Attach(c carrying, t *Tree) { c.carrier().tree = t }

// Kind is what a node does with its problem, once vertices have been removed.
type Kind string

// The kinds of node.
const (
	// Bounded is a leaf with a Dual.
	Bounded Kind = "bound"
	// Exact is a leaf that the exact programme solves, along the Order of its Dual.
	Exact Kind = "exact"
	// Branch has a child in which its one pair is together, and then one in which
	// it is apart.
	Branch Kind = "branch"
	// Fix has one child, in which its Pairs are tied by [Reweighed.Fix].
	Fix Kind = "fix"
	// Split has a child for each of its Pieces.
	Split Kind = "split"
)

// Node is one problem of a tree. Remove numbers the vertices as the node gets
// them, and all else as they are after that.
type Node struct {
	Kind   Kind
	Remove []int32
	Dual
	Pairs  [][2]int32
	Pieces [][]int32
}

// Checks are the parts of a check that take real work. Each returns a bound on
// the cuts of a graph.
type Checks struct {
	Semidefinite func(g *graph.Graph, vertex []float64, order []int32) (float64, error)
	Exact        func(g *graph.Graph, order []int32) (float64, error)

	// MaxMemory, if positive, limits the bytes of the steps. More is a [*memory.Error].
	MaxMemory int64
}

// ErrMissingNode is the fault of a tree whose leaves do not cover every cut.
var ErrMissingNode = errors.New("its tree ends early: a leaf is missing, so some cuts are not covered")

// Size counts the root, and two for each branching.
func (t *Tree) Size() int {
	size := 1
	for i := range t.Nodes {
		if t.Nodes[i].Kind == Branch {
			size += 2
		}
	}
	return size
}

// Check returns the bound that the nodes prove for p.
func (t *Tree) Check(ctx context.Context, p *Problem, checks Checks) (float64, error) {
	w := &walk{Checks: checks, nodes: t.Nodes}
	bound, err := w.subtree(ctx, p)
	switch {
	case errors.Is(err, ErrMissingNode):
		return 0, err
	case err != nil:
		return 0, fmt.Errorf("at node %d of its tree: %w", w.next-1, err)
	case w.next < len(t.Nodes):
		return 0, fmt.Errorf("its tree is complete after %d nodes, but has %d", w.next, len(t.Nodes))
	}
	return bound, nil
}

type walk struct {
	Checks
	nodes []Node
	next  int

	// The nodes above the one under way, and the bytes of their problems.
	depth int
	held  int64
}

// deepest is far beyond any search, and far within the stack.
const deepest = 1 << 16

func (w *walk) subtree(ctx context.Context, p *Problem) (float64, error) {
	if w.next == len(w.nodes) {
		return 0, ErrMissingNode
	}
	node := &w.nodes[w.next]
	w.next++
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	const heldPerEdge, bytesPerTerm = 100, 80
	size := int64(p.NumEdges() + p.NumVertices())
	if err := memory.Check(w.held+BytesPerEdge*size+bytesPerTerm*node.terms(), w.MaxMemory); err != nil {
		return 0, err
	}
	if w.depth == deepest {
		return 0, fmt.Errorf("it lies over %d deep", deepest)
	}
	w.depth, w.held = w.depth+1, w.held+heldPerEdge*size
	defer func() { w.depth, w.held = w.depth-1, w.held-heldPerEdge*size }()
	reduced, err := p.Remove(node.Remove)
	if err != nil {
		return 0, err
	}
	switch p = reduced.Problem; node.Kind {
	case Bounded:
		return w.bounded(p, node)
	case Exact:
		weight, err := w.Exact(p.Graph, node.Order)
		return p.Constant + weight, err
	case Branch:
		return w.branch(ctx, p, node)
	case Fix:
		return w.fix(ctx, p, node)
	case Split:
		return w.split(ctx, p, node)
	}
	return 0, errors.New("its kind is none of bound, exact, branch, fix and split")
}

func (w *walk) bounded(p *Problem, node *Node) (float64, error) {
	r, err := node.Reweigh(p)
	if err != nil {
		return 0, err
	}
	if len(node.Vertex) == 0 {
		return p.Floor(r.Linear()), nil
	}
	cuts, err := w.Semidefinite(r.Graph, node.Vertex, node.Order)
	return p.Floor(min(r.Bound(cuts), r.Linear())), err
}

func (w *walk) tied(ctx context.Context, p *Problem, ties ...Tie) (float64, error) {
	step, err := p.Contract(ties)
	if err != nil {
		return 0, err
	}
	return w.subtree(ctx, step.Problem)
}

func (w *walk) branch(ctx context.Context, p *Problem, node *Node) (float64, error) {
	if len(node.Pairs) != 1 {
		return 0, errors.New("a branch needs one pair")
	}
	bound := math.Inf(-1)
	for _, apart := range [...]bool{false, true} {
		child, err := w.tied(ctx, p, Tie{U: node.Pairs[0][0], V: node.Pairs[0][1], Apart: apart})
		if err != nil {
			return 0, err
		}
		bound = max(bound, child)
	}
	return bound, nil
}

func (w *walk) fix(ctx context.Context, p *Problem, node *Node) (float64, error) {
	r, err := node.Reweigh(p)
	if err != nil {
		return 0, err
	}
	ties, others, err := r.Fix(node.Pairs)
	if err != nil {
		return 0, err
	}
	child, err := w.tied(ctx, p, ties...)
	return max(child, p.Floor(others)), err
}

func (w *walk) split(ctx context.Context, p *Problem, node *Node) (float64, error) {
	pieces, err := p.Split(node.Pieces)
	if err != nil {
		return 0, err
	}
	total := p.Constant
	for _, piece := range pieces {
		bound, err := w.subtree(ctx, piece)
		if err != nil {
			return 0, err
		}
		total += bound
	}
	return total, nil
}
