package planes

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/bramble-sdp/bramble/internal/cuttree"
	"github.com/bramble-sdp/bramble/internal/kernel"
)

// cycleFinder looks for violated cycle inequalities along edges.
//
// A step costs the share of its edge that is cut or, if it is marked, the rest. A
// cycle with an odd number of marks is violated if it costs under 1 (Barahona and
// Mahjoub). At most one of its steps costs over ½. So from each of its vertices it
// is two shortest paths on which every step is the cheap kind, and one more edge.
type cycleFinder struct {
	*adjacency
	// reach is how many vertices a search may settle. It grows while little is found.
	reach  int
	source int32 // the next to search from

	random   *rand.Rand
	visits   []visit
	search   int32
	queue    queue
	covered  []bool // by a cycle of this round
	literals []cuttree.Literal
}

type visit struct {
	search, parent, steps int32
	odd, settled          bool
	cost                  float32
}

const (
	firstReach = 16
	// The reach grows by half when the searches find under fewCycles each.
	fewCycles = 0.05
	// A search ends once it has added mostCycles.
	mostCycles     = 3
	leastViolation = 1e-3
	// A cycle of the forest must be violated by this much to be followed up.
	suspectViolation = 0.05
	// stepCost makes a search prefer short cycles.
	stepCost = 0.01
)

func newCycleFinder(a *adjacency, reach int, random *rand.Rand) *cycleFinder {
	n := len(a.start) - 1
	return &cycleFinder{adjacency: a, reach: max(reach, firstReach), random: random, source: random.Int32N(int32(n)), visits: make([]visit, n), covered: make([]bool, n)}
}

// separate adds violated cycles to the pool, until it has looked at so many arcs.
// It searches first from the suspects, as far as it takes. Then it goes round the
// vertices that have an undecided edge, within its reach.
func (f *cycleFinder) separate(ctx context.Context, shares []float64, pool *pool, budget int) {
	clear(f.covered)
	searches, found := 0, 0
	search := func(source int32, reach int) bool {
		if !f.covered[source] {
			arcs, added := f.from(source, reach, shares, pool)
			searches, budget, found = searches+1, budget-arcs, found+added
		}
		return budget > 0 && (searches%64 > 0 || ctx.Err() == nil)
	}
	suspects := f.suspects(shares)
	f.random.Shuffle(len(suspects), func(i, j int) { suspects[i], suspects[j] = suspects[j], suspects[i] })
	for _, source := range suspects {
		if !search(source, len(f.visits)) {
			return
		}
	}
	searches, found = 0, 0
	undecided := func(arc kernel.Arc) bool { return doubt(shares[arc.Entry]) > leastViolation }
	for range f.visits {
		if f.source = (f.source + 1) % int32(len(f.visits)); slices.ContainsFunc(f.around(f.source), undecided) && !search(f.source, f.reach) {
			break
		}
	}
	if float64(found) < fewCycles*float64(searches) {
		f.reach = min(f.reach*3/2, max(len(f.visits), firstReach))
	}
}

// doubt is the cost of the cheap kind of step.
func doubt(share float64) float32 { return float32(0.5 - math.Abs(share-0.5)) }

// suspects returns vertices on violated cycles: those that one edge closes in a
// spanning forest of the least doubt. Where nearly every edge is decided, that
// finds the few long cycles far sooner than searches from everywhere.
func (f *cycleFinder) suspects(shares []float64) (sources []int32) {
	f.search++
	for root := range f.visits {
		if f.visits[root].search == f.search {
			continue
		}
		f.visits[root] = visit{search: f.search, parent: -1}
		for f.queue = append(f.queue[:0], queued{0, int32(root)}); len(f.queue) > 0; {
			u := f.queue.pop()
			here := &f.visits[u]
			if here.settled {
				continue
			}
			here.settled = true // and its cost is that of the edge to its parent
			for _, arc := range f.around(u) {
				there, share := &f.visits[arc.Row], shares[arc.Entry]
				odd := here.odd != (share > 0.5)
				if there.search != f.search || !there.settled && doubt(share) < there.cost {
					*there = visit{search: f.search, parent: u, steps: here.steps + 1, odd: odd, cost: doubt(share)}
					f.queue.push(queued{there.cost, arc.Row})
				} else if there.settled && odd != there.odd && f.joinedWithin(u, arc.Row, 1-doubt(share)-suspectViolation) {
					sources = append(sources, u)
				}
			}
		}
	}
	return sources
}

// joinedWithin reports whether the forest's path between two vertices costs under a limit.
func (f *cycleFinder) joinedWithin(u, v int32, limit float32) bool {
	const mostSteps = 1 << 10 // after which it gets the benefit of the doubt
	for steps := 0; u != v && limit > 0 && steps < mostSteps; steps++ {
		if f.visits[u].steps < f.visits[v].steps {
			u, v = v, u
		}
		u, limit = f.visits[u].parent, limit-f.visits[u].cost
	}
	return limit > 0
}

// from runs Dijkstra's search, and adds the cycles that it closes. Past the usual
// reach, it goes on only until it meets a violated one, new or not.
func (f *cycleFinder) from(source int32, reach int, shares []float64, pool *pool) (arcs, added int) {
	f.search++
	f.visits[source] = visit{search: f.search, parent: -1}
	f.queue = append(f.queue[:0], queued{0, source})
	for settled := 0; len(f.queue) > 0 && settled < reach && added < mostCycles; {
		u := f.queue.pop()
		here := &f.visits[u]
		if here.settled {
			continue
		}
		here.settled = true
		settled++
		for _, arc := range f.around(u) {
			arcs++
			there, share := &f.visits[arc.Row], float32(shares[arc.Entry])
			if there.search != f.search || !there.settled {
				next := visit{search: f.search, parent: u, steps: here.steps + 1, odd: here.odd != (share > 0.5), cost: here.cost + doubt(shares[arc.Entry])}
				if next.cost < 0.5 && (there.search != f.search || next.priority() < there.priority()) {
					*there = next
					f.queue.push(queued{next.priority(), arc.Row})
				}
				continue
			}
			// The closing step must make the marks odd.
			marked := here.odd == there.odd
			if marked {
				share = 1 - share
			}
			if here.cost+there.cost+share >= 1-leastViolation || arc.Row == here.parent || added == mostCycles {
				continue
			}
			if reach = min(reach, max(f.reach, 2*settled)); pool.add(f.cycle(u, arc.Row, marked), 0) {
				added++
				for _, l := range f.literals {
					f.covered[l.Vertex()] = true
				}
			}
		}
	}
	return arcs, added
}

func (v *visit) priority() float32 { return v.cost + stepCost*float32(v.steps) }

// cycle goes up from v to where the two paths meet, down to u, and back to v.
func (f *cycleFinder) cycle(u, v int32, marked bool) cuttree.Inequality {
	meet := v
	for other := u; meet != other; {
		if f.visits[meet].steps > f.visits[other].steps {
			meet = f.visits[meet].parent
		} else {
			other = f.visits[other].parent
		}
	}
	f.literals = f.literals[:0]
	for ; v != meet; v = f.visits[v].parent {
		f.literals = append(f.literals, cuttree.LiteralOf(int(v), f.visits[v].odd != f.visits[f.visits[v].parent].odd))
	}
	up := len(f.literals)
	for f.literals = append(f.literals, cuttree.LiteralOf(int(u), marked)); u != meet; u = f.visits[u].parent {
		parent := f.visits[u].parent
		f.literals = append(f.literals, cuttree.LiteralOf(int(parent), f.visits[u].odd != f.visits[parent].odd))
	}
	slices.Reverse(f.literals[up:])
	return cuttree.Inequality{Literals: f.literals}
}

// queue is a binary heap, without the calls through an interface of container/heap.
type queue []queued

type queued struct {
	priority float32
	vertex   int32
}

func (q *queue) push(x queued) {
	heap := append(*q, x)
	i := len(heap) - 1
	for ; i > 0 && x.priority < heap[(i-1)/2].priority; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i], *q = x, heap
}

func (q *queue) pop() int32 {
	heap := *q
	top, x, i := heap[0].vertex, heap[len(heap)-1], 0
	for child := 1; child < len(heap)-1; child = 2*i + 1 {
		if heap[child+1].priority < heap[child].priority {
			child++
		}
		if x.priority <= heap[child].priority {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i], *q = x, heap[:len(heap)-1]
	return top
}
