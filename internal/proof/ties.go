package proof

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/parity"
)

const (
	// leastTie is how many typical weights an edge must weigh to be tried as a tie,
	// and tieStep the ratio between the thresholds that are tried.
	leastTie = 1000
	tieStep  = 8

	// mostStretch is the most that the pull on a tie may be of its own entry.
	mostStretch = 1.0 / 64

	// TieShare of the tolerance is set aside for what contraction gives away.
	TieShare = 0.3
)

// Ties is a forest of edges so heavy that their ends may be taken to share a
// vector or, across a positive edge of a cut in two, to have opposite ones. Each
// tree is a group, and a vertex of the contracted graph.
//
// The relaxation can still gain about F²/W by stretching a tie of weight W on
// which other edges pull with the weight F. [Ties.Lift] pays for that, so its
// multipliers bound the relaxation of the whole graph.
type Ties struct {
	given *graph.Graph
	whole Cut // with its heavy positive edges capped

	// Contracted is the graph to solve, and Uncapped that with its full weights.
	Contracted, Uncapped *graph.Graph

	Group   []int32 // of each vertex
	Flipped []bool  // its vector is minus that of its group

	groups int
	forest *graph.Graph
	order  []int32 // every vertex, after its parent
	parent []int32 // or -1
	merged []int32 // the contracted edge that each edge is part of, or -1
}

// FindTies returns the most ties whose contraction should keep within a tolerance,
// or else those that come nearest, if that is near enough to be of use. It returns
// nil if there are none, and no edge to cap either.
func FindTies(ctx context.Context, p Cut, tolerance float64) *Ties {
	if !Uneven(p.Graph) {
		return nil
	}
	given, typical := p.Graph, typicalWeight(p.Graph)
	p = p.capped(leastTie*typical, typical)
	heavy := slices.DeleteFunc(slices.Clone(p.Graph.Edges()), func(e graph.Edge) bool {
		return math.Abs(e.Weight) < leastTie*typical || e.Weight > 0 && p.K > 2
	})
	slices.SortStableFunc(heavy, func(a, b graph.Edge) int { return cmp.Compare(math.Abs(b.Weight), math.Abs(a.Weight)) })
	size := max(PositiveWeight(p.Graph)/2, typical) // a guess at the bound
	var best *Ties
	for least := math.Sqrt(tolerance) * size; len(heavy) > 0 && ctx.Err() == nil; {
		t := tie(p, heavy)
		if loss, stretch := t.loss(nil); stretch <= mostStretch && loss < least {
			if best, least = t, loss; loss <= TieShare*tolerance*size {
				break
			}
		}
		threshold := tieStep * math.Abs(heavy[len(heavy)-1].Weight)
		heavy = heavy[:slices.IndexFunc(heavy, func(e graph.Edge) bool { return math.Abs(e.Weight) < threshold })]
	}
	if best == nil && p.Graph != given {
		best = tie(p, nil)
	}
	if best != nil {
		best.given = given
		best.contract()
	}
	return best
}

// tie takes a spanning forest of edges, from the first on.
func tie(p Cut, heavy []graph.Edge) *Ties {
	n := p.Graph.NumVertices()
	t, sides := &Ties{whole: p, Group: make([]int32, n), Flipped: make([]bool, n)}, parity.New(n)
	var links []graph.Edge
	for _, e := range heavy {
		if sides.Join(int32(e.U), int32(e.V), e.Weight > 0) >= 0 {
			links = append(links, e)
		}
	}
	t.forest, _ = graph.New(n, links) // they are edges of a graph
	var roots []int32
	for v := range int32(n) {
		if root, _ := sides.Find(v); root == v {
			t.Group[v], roots = int32(len(roots)), append(roots, v)
		}
	}
	for v := range int32(n) {
		var root int32
		root, t.Flipped[v] = sides.Find(v)
		t.Group[v] = t.Group[root]
	}
	t.groups = len(roots)

	// The ties stretch least if each tree hangs from the centre of the pull on it.
	t.hang(roots)
	below, centres := t.pullBelow(nil), slices.Clone(roots)
	for _, v := range t.order {
		if group := t.Group[v]; below[v] > below[roots[group]]/2 {
			centres[group] = v
		}
	}
	t.hang(centres)
	return t
}

// hang orients the forest. The order starts with the root of each group in turn.
func (t *Ties) hang(roots []int32) {
	t.order, t.parent = slices.Clone(roots), slices.Repeat([]int32{-1}, len(t.Group))
	for i := 0; i < len(t.order); i++ {
		v := t.order[i]
		around, _ := t.forest.Neighbors(int(v))
		for _, u := range around {
			if u != t.parent[v] {
				t.order, t.parent[u] = append(t.order, u), v
			}
		}
	}
}

// switched returns the weight that an edge has between the vectors of the groups.
func (t *Ties) switched(e graph.Edge) float64 {
	if t.Flipped[e.U] != t.Flipped[e.V] {
		return -e.Weight
	}
	return e.Weight
}

func (t *Ties) contract() {
	var edges []graph.Edge
	number := make(map[[2]int32]int32, t.whole.Graph.NumEdges())
	t.merged = slices.Repeat([]int32{-1}, t.whole.Graph.NumEdges())
	for i, e := range t.whole.Graph.Edges() {
		ends := [2]int32{min(t.Group[e.U], t.Group[e.V]), max(t.Group[e.U], t.Group[e.V])}
		if ends[0] == ends[1] {
			continue
		}
		at, seen := number[ends]
		if !seen {
			at, number[ends] = int32(len(edges)), int32(len(edges))
			edges = append(edges, graph.Edge{U: int(ends[0]), V: int(ends[1])})
		}
		t.merged[i] = at
	}
	t.Contracted = t.weigh(slices.Clone(edges), t.whole.Graph)
	if t.Uncapped = t.Contracted; t.given != t.whole.Graph {
		t.Uncapped = t.weigh(edges, t.given)
	}
}

// weigh gives each contracted edge the weight of its parts in g.
func (t *Ties) weigh(edges []graph.Edge, g *graph.Graph) *graph.Graph {
	weights := make([]sum, len(edges))
	for i, at := range t.merged {
		if at >= 0 {
			weights[at].add(t.switched(g.Edges()[i]))
		}
	}
	for i := range edges {
		edges[i].Weight = weights[i].upper() // which can only raise the optimum
	}
	contracted, _ := graph.New(t.groups, edges) // the pairs are distinct
	return contracted
}

// Switched returns what the objective of the given graph exceeds that of Uncapped
// by, rounded up: the weight that the flips cut.
func (t *Ties) Switched() float64 {
	var total sum
	for _, e := range t.given.Edges() {
		if t.Flipped[e.U] != t.Flipped[e.V] {
			total.add(e.Weight)
		}
	}
	return total.upper()
}

// Settled is Switched for Contracted, with all weight above the caps counted as cut.
func (t *Ties) Settled() float64 {
	total := sum{high: t.Switched()}
	for i, e := range t.whole.Graph.Edges() {
		total.add(addUp(t.given.Edges()[i].Weight, -e.Weight))
	}
	return total.upper()
}

// ContractOrder lets each group take the place of its last vertex in an order of
// elimination, which makes the order no wider.
func (t *Ties) ContractOrder(order []int32) []int32 {
	groups, seen := make([]int32, 0, t.groups), make([]bool, t.groups)
	for _, v := range slices.Backward(order) {
		if group := t.Group[v]; !seen[group] {
			groups, seen[group] = append(groups, group), true
		}
	}
	slices.Reverse(groups)
	return groups
}
