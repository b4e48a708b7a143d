package branch

import (
	"container/heap"
	"math"

	"github.com/bramble-sdp/bramble/internal/branch/planes"
	"github.com/bramble-sdp/bramble/internal/cuttree"
)

// node is a problem of the search. It holds only the steps from its parent, and
// its problem is worked out again for each visit.
type node struct {
	piece    *piece
	parent   *node
	children []*node
	serial   int

	ties   []cuttree.Tie // that lead here from the parent
	remove []int32

	// Own is the bound that dual proves, or that the exact programme found along
	// order. Bound is the better of that and of what the children prove, and a dual
	// goes once they are as good.
	own, bound float64
	dual       *cuttree.Dual
	order      []int32
	// estimate is own before rounding down, or the parent's if that is less.
	estimate float64

	// Next is what an open node does next: Bounded for another visit, or Branch or
	// Fix on its pairs. Others bounds the cuts that a Fix leaves out.
	next   cuttree.Kind
	pairs  []cuttree.Tie
	others float64
	state  *planes.State

	visits int
	// Until the method is chosen, linearGap is what the linear one last left.
	chosen    bool
	linearGap float64
}

func (s *search) newNode(p *piece, parent *node) *node {
	s.serial++
	return &node{piece: p, parent: parent, serial: s.serial, next: cuttree.Bounded, own: math.Inf(1), bound: math.Inf(1), others: math.Inf(-1)}
}

// closed reports whether n or a node above it is shown to hold no better cut.
func (n *node) closed() bool {
	for ; n != nil; n = n.parent {
		if n.piece.closes(n.bound) {
			return true
		}
	}
	return false
}

func (s *search) reopen(n *node) { heap.Push(&s.open, entry{n, s.priority(n)}) }

// expand gives a node its children, which start from its state.
func (s *search) expand(n *node) (children []*node) {
	ways := [][]cuttree.Tie{n.pairs}
	if n.next == cuttree.Branch {
		ways = append(ways, []cuttree.Tie{{U: n.pairs[0].U, V: n.pairs[0].V, Apart: true}})
		s.nodes += 2
	}
	for _, ties := range ways {
		child := s.newNode(n.piece, n)
		s.update(child, func() { child.ties, child.state, child.estimate, child.chosen = ties, n.state, n.estimate, n.chosen })
		children = append(children, child)
	}
	s.update(n, func() { n.state, n.children = nil, children })
	return n.children
}

// below returns the bound that the children prove.
func (n *node) below() float64 {
	if len(n.children) == 0 {
		return math.Inf(1)
	}
	bound := n.others
	for _, child := range n.children {
		bound = max(bound, child.bound)
	}
	return bound
}

// raise takes a better bound up the tree.
func (s *search) raise(n *node) {
	for ; n != nil; n = n.parent {
		below := n.below()
		if n.bound = min(n.own, below); below < n.own && n.next == cuttree.Branch {
			s.update(n, func() { n.dual = nil })
		}
		if s.Discard && n.piece.closes(n.bound) {
			s.forget(n)
		}
	}
}

// appendTo appends the subtree in preorder, as far as it betters the bound.
func (n *node) appendTo(nodes []cuttree.Node) []cuttree.Node {
	out := cuttree.Node{Kind: cuttree.Bounded, Remove: n.remove}
	if n.dual != nil {
		out.Dual = *n.dual
	}
	switch {
	case n.order != nil:
		return append(nodes, cuttree.Node{Kind: cuttree.Exact, Remove: n.remove, Dual: cuttree.Dual{Order: n.order}})
	case n.own <= n.below():
		return append(nodes, out)
	}
	out.Kind = n.next
	for _, t := range n.pairs {
		out.Pairs = append(out.Pairs, [2]int32{t.U, t.V})
	}
	nodes = append(nodes, out)
	for _, child := range n.children {
		nodes = child.appendTo(nodes)
	}
	return nodes
}

// queue holds the open nodes, the highest priority first.
type queue []entry

type entry struct {
	*node
	priority float64
}

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)   { *q = append(*q, x.(entry)) }

func (q queue) Less(i, j int) bool {
	return q[i].priority > q[j].priority || q[i].priority == q[j].priority && q[i].serial < q[j].serial
}

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	(*q)[len(*q)-1], *q = entry{}, (*q)[:len(*q)-1]
	return last.node
}
