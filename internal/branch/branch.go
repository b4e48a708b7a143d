// Package branch proves a maximum cut by branch and cut.
//
// It reduces the graph, splits it at its cut vertices, and grows a tree of package
// cuttree for each piece. The open nodes that are furthest above the best cut of
// their piece go first. They are taken in batches whose size follows from the
// search alone, so the threads never change the result.
package branch

import (
	"container/heap"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/branch/planes"
	"github.com/bramble-sdp/bramble/internal/cuttree"
	"github.com/bramble-sdp/bramble/internal/par"
)

// Options steer a search. A limit of zero is none.
type Options struct {
	// MaxNodes limits [Progress.Nodes].
	MaxNodes int
	// MaxMemory limits the bytes of the tree, and of the work on its nodes.
	MaxMemory int64
	// ExactMemory limits the bytes of the exact programme, and NoExact turns it off.
	ExactMemory int64
	NoExact     bool
	// Discard keeps no proof, and forgets each subtree once it is closed.
	Discard bool

	Threads int
	Seed    uint64
	// OnProgress, unless it is nil, is called on the caller's goroutine.
	OnProgress func(Progress)

	// method, for tests, is taken in place of the choice of one.
	method *planes.Method
}

// Progress is how far a search has come, in the weights of the graph.
type Progress struct {
	// Value is the weight of the best cut, but for the rounding of weights.
	Value float64
	// Bound is proved.
	Bound float64
	// Nodes counts the root, and two for each branching. Open counts the leaves
	// that may still hold a better cut.
	Nodes, Open int
}

// End is why a search ended.
type End int

// The ends.
const (
	Closed End = iota // no node is open
	Cancelled
	NodeLimit
	MemoryLimit
)

// Result is the best cut, and the tree that proves the bound.
type Result struct {
	Progress
	End   End
	Parts []int
	// Tree is nil if it was discarded, or if the search could not start.
	Tree *cuttree.Tree

	scaled *cuttree.Scaled
	units  float64 // the bound
}

// Settles reports whether the bound shows a cut optimal.
func (r *Result) Settles(parts []int) bool {
	return r.scaled != nil && r.scaled.Settles(parts, r.units)
}

// search is one call under way. Only its own goroutine changes it, between batches.
type search struct {
	Options
	scaled  *cuttree.Scaled
	kernel  *cuttree.Step
	removed []int32
	pieces  []*piece

	open          queue
	diving        bool // the deepest nodes go first, to keep the open ones few
	nodes, serial int
	bytes         int64 // of the tree
	// parked counts the nodes that would branch but for MaxNodes.
	parked int
}

// piece is a block of the reduced graph, with its best cut and its tree.
type piece struct {
	*cuttree.Problem
	vertices []int32
	parts    []int
	value    float64
	root     *node
	// leeway is half of what is allowed, so that rounding its product is harmless.
	leeway float64
}

// enough returns the bound that shows a cut of the given value optimal.
func (p *piece) enough(value float64) float64 { return value + p.leeway*max(value, 0) }

func (p *piece) closes(bound float64) bool { return bound <= p.enough(p.value) }

// Search improves on a cut of g until it is proved optimal, or a limit is met.
func Search(ctx context.Context, g *graph.Graph, parts []int, opts Options) (*Result, error) {
	if end, refused := refuse(ctx, g, opts.MaxMemory); refused {
		return &Result{Progress: Progress{Bound: math.Inf(1), Nodes: 1, Open: 1}, End: end, Parts: parts}, nil
	}
	scaled, err := cuttree.Scale(g, cuttree.Unit(g))
	if err != nil {
		return nil, fmt.Errorf("counting the weights in units: %w", err)
	}
	s := &search{Options: opts, scaled: scaled, nodes: 1}
	if err := s.plant(ctx, parts); err != nil {
		return nil, err
	}
	end, stopped := s.ending(ctx)
	for ; !stopped; end, stopped = s.ending(ctx) {
		if err := s.advance(ctx); err != nil {
			return nil, err
		}
	}
	result := &Result{Progress: s.progress(), End: end, Parts: s.cut(), scaled: scaled, units: s.bound()}
	if !opts.Discard {
		result.Tree = s.tree()
	}
	return result, nil
}

// refuse reports whether there is no time or no memory to start.
func refuse(ctx context.Context, g *graph.Graph, maxMemory int64) (End, bool) {
	if ctx.Err() != nil {
		return Cancelled, true
	}
	return MemoryLimit, maxMemory > 0 && cuttree.BytesPerEdge*int64(g.NumEdges()+g.NumVertices()) > maxMemory/2
}

// plant reduces and splits the graph, and opens the root of each piece.
func (s *search) plant(ctx context.Context, parts []int) error {
	s.kernel, s.removed = s.scaled.Reduce(ctx)
	parts = s.kernel.Restrict(parts)
	blocks := s.kernel.Blocks()
	problems, err := s.kernel.Split(blocks)
	for i, p := range problems {
		piece := &piece{Problem: p, vertices: blocks[i], leeway: s.scaled.Leeway / 2, parts: make([]int, len(blocks[i]))}
		for k, v := range piece.vertices {
			piece.parts[k] = parts[v]
		}
		piece.value, piece.root = p.Value(piece.parts), s.newNode(piece, nil)
		piece.root.own = p.Floor(math.Inf(1))
		piece.root.bound, piece.root.estimate = piece.root.own, piece.root.own
		s.pieces = append(s.pieces, piece)
		s.reopen(piece.root)
	}
	return err
}

// ending reports whether the search is over, and why.
func (s *search) ending(ctx context.Context) (End, bool) {
	switch s.dropClosed(); {
	case len(s.open) == 0 && slices.ContainsFunc(s.pieces, func(p *piece) bool { return !p.closes(p.root.bound) }):
		return NodeLimit, true
	case len(s.open) == 0:
		return Closed, true
	case ctx.Err() != nil:
		return Cancelled, true
	}
	return MemoryLimit, s.outOfMemory()
}

// advance visits a batch of nodes side by side, and takes their outcomes in order.
func (s *search) advance(ctx context.Context) error {
	batch := s.nextBatch()
	team := par.NewTeam(s.workers(batch))
	defer team.Close()
	visits := make([]*visit, len(batch))
	team.Run(len(batch), func(_, i int) { visits[i] = s.visit(ctx, batch[i]) })
	for _, v := range visits {
		if v.err != nil {
			return v.err
		}
		s.accept(v)
	}
	if s.OnProgress != nil {
		s.OnProgress(s.progress())
	}
	return nil
}

func (s *search) dropClosed() {
	for len(s.open) > 0 && s.open[0].closed() {
		n := heap.Pop(&s.open).(*node)
		s.update(n, func() { n.state = nil })
		s.raise(n)
	}
}

// A batch takes a share of the open nodes. Once the best cut is found, all of them
// must be visited anyway.
const batchShare, leastBatch, mostBatch = 4, 8, 256

// nextBatch returns the nodes to visit, and branches those that are ready for it.
func (s *search) nextBatch() (batch []*node) {
	size := min(max(len(s.open)/batchShare, leastBatch), mostBatch)
	if s.steer(); s.diving {
		size = leastBatch
	}
	for ; len(s.open) > 0 && len(batch) < size; s.dropClosed() {
		switch n := heap.Pop(&s.open).(*node); {
		case n.next == cuttree.Bounded:
			batch = append(batch, n)
		case n.next == cuttree.Branch && s.MaxNodes > 0 && s.nodes+2 > s.MaxNodes:
			s.parked++
			s.update(n, func() { n.state = nil })
		default:
			batch = append(batch, s.expand(n)...)
		}
	}
	return batch
}

// value returns the weight of the best cut, in units.
func (s *search) value() float64 {
	value := s.kernel.Constant
	for _, p := range s.pieces {
		value += p.value
	}
	return value
}

func (s *search) bound() float64 {
	bound := s.kernel.Constant
	for _, p := range s.pieces {
		bound += p.root.bound
	}
	return bound
}

func (s *search) progress() Progress {
	return Progress{Value: s.value() * s.scaled.Unit, Bound: s.scaled.Original(s.bound()), Nodes: s.nodes, Open: len(s.open) + s.parked}
}

// cut puts the best cuts of the pieces together, turning each to suit the vertex
// that it shares with those before it.
func (s *search) cut() []int {
	parts, placed := make([]int, s.kernel.NumVertices()), make([]bool, s.kernel.NumVertices())
	for _, p := range s.pieces {
		turn := 0
		for k, v := range p.vertices {
			if placed[v] {
				turn = parts[v] ^ p.parts[k]
			}
		}
		for k, v := range p.vertices {
			parts[v], placed[v] = p.parts[k]^turn, true
		}
	}
	return s.kernel.Lift(parts)
}

func (s *search) tree() *cuttree.Tree {
	root := cuttree.Node{Kind: cuttree.Split, Remove: s.removed}
	for _, p := range s.pieces {
		root.Pieces = append(root.Pieces, p.vertices)
	}
	t := &cuttree.Tree{Bound: s.progress().Bound, Unit: s.scaled.Unit, Nodes: []cuttree.Node{root}}
	for _, p := range s.pieces {
		t.Nodes = p.root.appendTo(t.Nodes)
	}
	return t
}
