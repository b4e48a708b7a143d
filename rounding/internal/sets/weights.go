package sets

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
)

// Weights has one for each vertex. They are integers, so that no move gains by
// rounding error. Nil gives every vertex the weight 1.
type Weights []int64

// Quantise scales weights by 2^shift and rounds them, as finely as the cut of
// a set in g allows. The weight of any set is then off by at most lost.
func Quantise(g *graph.Graph, weights []float64, clique bool) (w Weights, shift int, lost float64) {
	const headroom = 60
	if len(weights) == 0 {
		return nil, 0, 0
	}
	// No complement is formed on more vertices than this.
	widest := min(float64(len(weights)), math.Sqrt(8*float64(g.NumEdges()))+1)
	_, largest := math.Frexp(slices.Max(weights))
	total := 0.0
	for v, weight := range weights {
		degree := float64(g.Degree(v))
		if clique {
			degree = widest
		}
		total += math.Ldexp(weight, -largest) * (2 + 1.5*degree)
	}
	_, exponent := math.Frexp(total)
	w, shift = make(Weights, len(weights)), headroom-exponent-largest
	for v, weight := range weights {
		rounded := math.RoundToEven(math.Ldexp(weight, shift))
		w[v], lost = int64(rounded), lost+math.Abs(weight-math.Ldexp(rounded, -shift))
	}
	return w, shift, lost
}

func (w Weights) of(v int32) int64 {
	if w == nil {
		return 1
	}
	return w[v]
}

func (w Weights) sum(vertices []int32) (total int64) {
	for _, v := range vertices {
		total += w.of(v)
	}
	return total
}

// on returns the weights of a subgraph.
func (w Weights) on(kept []int32) Weights {
	if w == nil {
		return nil
	}
	inside := make(Weights, len(kept))
	for i, v := range kept {
		inside[i] = w[v]
	}
	return inside
}

// heaviestFirst sorts vertices, and keeps the order of those that weigh the same.
func (w Weights) heaviestFirst(vertices []int32) []int32 {
	if w != nil {
		slices.SortStableFunc(vertices, func(u, v int32) int { return cmp.Compare(w[v], w[u]) })
	}
	return vertices
}

// fewest returns a number of members that every set heavier than this one exceeds.
func (w Weights) fewest(members []int32) int {
	if len(w) == 0 {
		return len(members)
	}
	return int(w.sum(members) / max(slices.Max(w), 1))
}

// ledger is an independent set or a clique that knows what each outsider would cost.
type ledger struct {
	g      *graph.Graph
	w      Weights
	clique bool

	member []bool
	list   []int32 // the members, for a clique
	total  int64
	linked []int64 // the weight of the members that are adjacent to each vertex
	links  []int32 // and their number
}

func newLedger(g *graph.Graph, w Weights, clique bool) *ledger {
	n := g.NumVertices()
	return &ledger{g: g, w: w, clique: clique, member: make([]bool, n), linked: make([]int64, n), links: make([]int32, n)}
}

func (l *ledger) toggle(v int32) {
	weight, step := l.w[v], int32(1)
	if l.member[v] = !l.member[v]; !l.member[v] {
		weight, step = -weight, -1
	}
	if l.clique && l.member[v] {
		l.list = append(l.list, v)
	} else if l.clique {
		l.list = slices.DeleteFunc(l.list, func(u int32) bool { return u == v })
	}
	l.total += weight
	for _, u := range neighbours(l.g, v) {
		l.linked[u] += weight
		l.links[u] += step
	}
}

// blockers returns the number and the weight of the members that keep v out.
func (l *ledger) blockers(v int32) (int, int64) {
	if l.clique {
		return len(l.list) - int(l.links[v]), l.total - l.linked[v]
	}
	return int(l.links[v]), l.linked[v]
}

func (l *ledger) clash(u, v int32) bool { return adjacent(l.g, u, v) != l.clique }

// force lets an outsider in, and evicts its blockers.
func (l *ledger) force(v int32) {
	suspects := neighbours(l.g, v)
	if l.clique {
		suspects = slices.Clone(l.list)
	}
	for _, u := range suspects {
		if l.member[u] && (!l.clique || l.clash(u, v)) {
			l.toggle(u)
		}
	}
	l.toggle(v)
}

// trade swaps a member for outsiders that it alone keeps out, if they weigh more. Tight
// lists those of all members, for a clique.
func (l *ledger) trade(v int32, tight []int32) bool {
	const mostTaken = 64 // as each is compared with all the others
	if !l.clique {
		tight = neighbours(l.g, v)
	}
	var rivals, taken []int32
	for _, u := range tight {
		if count, _ := l.blockers(u); count == 1 && !l.member[u] && (!l.clique || l.clash(u, v)) {
			rivals = append(rivals, u)
		}
	}
	for _, u := range l.w.heaviestFirst(rivals) {
		if len(taken) < mostTaken && !slices.ContainsFunc(taken, func(t int32) bool { return l.clash(t, u) }) {
			taken = append(taken, u)
		}
	}
	if l.w.sum(taken) <= l.w[v] {
		return false
	}
	for _, u := range taken {
		l.force(u)
	}
	return true
}

// Swap improves an independent set or a clique until no outsider outweighs the members
// that keep it out, and no member is traded for outsiders, or until ctx ends.
func Swap(ctx context.Context, g *graph.Graph, w Weights, clique bool, members []int32) []int32 {
	switch {
	case w != nil:
	case clique:
		return SwapClique(ctx, g, members)
	default:
		return SwapIndependent(ctx, g, members)
	}
	l := newLedger(g, w, clique)
	for _, v := range members {
		l.toggle(v)
	}
	for gained := true; gained && ctx.Err() == nil; {
		var tight []int32
		gained = false
		for v := range int32(len(w)) {
			switch count, weight := l.blockers(v); {
			case l.member[v]:
			case count == 0 || weight < w[v]:
				l.force(v)
				gained = true
			case count == 1 && clique:
				tight = append(tight, v)
			}
		}
		for _, v := range where(l.member) {
			gained = ctx.Err() == nil && l.trade(v, tight) || gained
		}
	}
	return where(l.member)
}

// The inverse temperatures of the gas with weights, in their mean. Its barriers are
// higher than without, and its sets differ by far less than one member.
const hotHeavyGas, coldHeavyGas = 0.3, 12.0

// heavyGas is [gas] with weights.
type heavyGas struct {
	*ledger
	mean float64
}

func newHeavyGas(g *graph.Graph, w Weights) heavyGas {
	mean := 1.0
	for _, weight := range w {
		mean += float64(weight) / float64(len(w))
	}
	return heavyGas{newLedger(g, w, false), mean}
}

func (s heavyGas) Load(parts []int32) {
	for _, v := range where(s.member) {
		s.toggle(v)
	}
	for _, v := range fromParts(s.g, s.w, parts) {
		s.toggle(v)
	}
}

func (s heavyGas) Store(parts []int32) { copy(parts, toParts(s.g, where(s.member))) }

func (s heavyGas) Sweep(progress float64, noise []float32) {
	coldness := float32(hotHeavyGas * math.Pow(coldHeavyGas/hotHeavyGas, progress) / s.mean)
	for v, weight := range s.w {
		if float32(s.linked[v]-weight)*coldness+math.Ln2 < noise[v] && !s.member[v] {
			s.force(int32(v))
		}
	}
}
