package order

import (
	"math"
	"math/bits"
	"slices"
	"testing"
)

// matrix is the plain adjacency that the tests compare with.
type matrix [][]bool

// randomMatrix returns a connected graph, whose first vertices may be hubs.
func randomMatrix(r *random, n, extra, hubs int) matrix {
	m := make(matrix, n)
	for v := range m {
		m[v] = make([]bool, n)
	}
	for v := 1; v < n; v++ {
		m.join(int32(v), r.below(v))
	}
	for i := range extra {
		if u := r.below(n); hubs > 0 && i%4 > 0 {
			m.join(u, r.below(hubs))
		} else {
			m.join(u, r.below(n))
		}
	}
	return m
}

func (m matrix) join(u, v int32) { m[u][v], m[v][u] = u != v, u != v }

func (m matrix) around(v int32) (around []int32) {
	for u, joined := range m[v] {
		if joined {
			around = append(around, int32(u))
		}
	}
	return around
}

func (m matrix) graph() *Graph {
	g := &Graph{Start: []int32{0}}
	for v := range m {
		g.appendList(m.around(int32(v))...)
	}
	return g
}

func (m matrix) fill(v int32) (missing int) {
	around := m.around(v)
	for i, u := range around {
		for _, w := range around[:i] {
			if !m[u][w] {
				missing++
			}
		}
	}
	return missing
}

// eliminate returns the degree that v had.
func (m matrix) eliminate(v int32) int32 {
	around := m.around(v)
	for _, u := range around {
		m[u][v], m[v][u] = false, false
		for _, w := range around {
			m.join(u, w)
		}
	}
	return int32(len(around))
}

func unlimited(t *testing.T) *Meter { return NewMeter(t.Context(), Unlimited) }

func checkPermutation(t *testing.T, order, last []int32, n int) {
	t.Helper()
	if !slices.Equal(slices.Sorted(slices.Values(order)), Identity(n)) || !slices.Equal(order[n-len(last):], last) {
		t.Fatalf("%v is not an order of %d vertices that ends in %v", order, n, last)
	}
}

func TestMinFillAlwaysTakesTheLeastFill(t *testing.T) {
	r := random(1)
	for round := range 16 {
		n := 5 + 9*round
		m := randomMatrix(&r, n, 3*n, round%3)
		last := Identity(round % 4)
		order := minFill(m.graph(), plainFill, last, r.fork(), unlimited(t))
		checkPermutation(t, order, last, n)
		for free := order[:n-len(last)]; len(free) > 0; free = free[1:] {
			fill := m.fill(free[0])
			if i := slices.IndexFunc(free, func(v int32) bool { return m.fill(v) < fill }); i >= 0 {
				t.Fatalf("took fill %d before fill %d", fill, m.fill(free[i]))
			}
			m.eliminate(free[0])
		}
	}
}

func TestApproximateDegreesAreNearlyAsGoodAsExactOnes(t *testing.T) {
	r := random(2)
	for round := range 40 {
		n := 100 + 10*round
		g := randomMatrix(&r, n, n*(1+round%4), round%7).graph()
		last := Identity(round % 5)
		checkPermutation(t, degreeRun{last: last}.order(g, unlimited(t)), last, n)
		cost := func(order []int32) float64 {
			checkPermutation(t, order, nil, n)
			return Fill.score(Analyse(g, order, unlimited(t)).Higher).cost
		}
		if got, exact := cost(degreeRun{}.order(g, unlimited(t))), cost(denseMinDegree(g, math.MaxInt32, unlimited(t))); got > 1.3*exact {
			t.Errorf("round %d: cost %v, against %v with exact degrees", round, got, exact)
		}
	}
}

// Work is counted, so growth can be tested without a clock.
func TestWorkIsNearlyLinearOnHubs(t *testing.T) {
	methods := map[string]func(*Graph, *Meter){
		"minimum degree": func(g *Graph, m *Meter) { degreeRun{}.order(g, m) },
		"minimum fill":   func(g *Graph, m *Meter) { minFill(g, meanFill, nil, 1, m) },
		"reductions":     func(g *Graph, m *Meter) { reduce(g, cheapDegree, m) },
		"lower bound":    func(g *Graph, m *Meter) { MinorMinWidth(g, m) },
	}
	// A cycle, every vertex of which is joined to three hubs.
	wheel := func(n int32) *Graph {
		g := &Graph{Start: []int32{0}}
		for v := range n {
			g.appendList((v+1)%n, (v+n-1)%n, n, n+1, n+2)
		}
		for range 3 {
			g.appendList(Identity(int(n))...)
		}
		return g
	}
	for name, method := range methods {
		small, large := unlimited(t), unlimited(t)
		method(wheel(2000), small)
		method(wheel(20000), large)
		if large.used > 12*small.used {
			t.Errorf("%s: work grew from %d to %d on ten times the graph", name, small.used, large.used)
		}
	}
}

func TestRotationsKeepTheDegreesTrue(t *testing.T) {
	r := random(3)
	for round := range 30 {
		n := 3 + 4*round
		m := randomMatrix(&r, n, n, 0)
		g := m.graph()
		parts := partition(g, Analyse(g, Identity(n), unlimited(t)), Work, 128, &r)
		whole := &parts.list[0]
		tree := torso[[2]uint64](parts, whole, make([]int32, n), unlimited(t))
		for range 50 * n {
			low := r.below(n - 1)
			tree.rotate(low, tree.price(low))
		}
		want := make([]int32, n)
		for _, v := range tree.order(nil) {
			want[v] = m.eliminate(parts.tree.Order[whole.nodes[v]])
		}
		for _, p := range tree.places {
			if p.degree != want[p.vertex] {
				t.Fatalf("vertex %d has degree %d, want %d", p.vertex, p.degree, want[p.vertex])
			}
		}
	}
}

func TestRefiningRegionsNeverRaisesTheCost(t *testing.T) {
	r := random(4)
	for round := range 20 {
		n := 40 + 50*round
		g := randomMatrix(&r, n, n/4, round%3).graph()
		before := Analyse(g, sweep(g, 1, g.Len(), unlimited(t)), unlimited(t))
		order := refine(g, before, objective{goal: Work}, 64*(1+round%16), &r, nil, NewMeter(t.Context(), int64(2000*n)))
		checkPermutation(t, order, nil, n)
		was, is := Work.score(before.Higher).cost, Work.score(Analyse(g, order, unlimited(t)).Higher).cost
		if is > was || round == 0 && is == was {
			t.Errorf("round %d: the cost went from %v to %v", round, was, is)
		}
	}
}

// connected reports whether a path joins 0 to target without the blocked vertices.
func connected(g *Graph, target int32, blocked uint) bool {
	distance := Filled(g.Len(), none)
	for ; blocked != 0; blocked &= blocked - 1 {
		distance[bits.TrailingZeros(blocked)] = 0
	}
	return slices.Contains(g.levels(0, distance, nil), target)
}

func TestCutterFindsTheLeastSeparator(t *testing.T) {
	r := random(5)
	const n, target = 12, 11
	for round := range 100 {
		m := randomMatrix(&r, n, round/3, 0)
		if m[0][target] {
			continue
		}
		g, least := m.graph(), n
		for set := uint(0); set < 1<<target; set += 2 {
			if size := bits.OnesCount(set); size < least && !connected(g, target, set) {
				least = size
			}
		}
		c := newCutter(g, slices.Repeat([]float32{1.0 / n}, n))
		for _, limit := range []int{least - 1, least, n} {
			best, set := separator{ratio: math.MaxFloat32}, uint(0)
			c.improve(&best, 0, target, limit, unlimited(t))
			for _, v := range best.vertices {
				set |= 1 << v
			}
			if len(best.vertices) > limit || connected(g, target, set) != (limit < least) {
				t.Fatalf("found %v within the limit %d, where the least separator has %d", best.vertices, limit, least)
			}
		}
	}
}

func TestExpandedKernelHasTheTrueDegrees(t *testing.T) {
	r := random(6)
	for round := range 40 {
		n := 5 + 4*round
		m := randomMatrix(&r, n, n*(round%4), round%5)
		k := reduce(m.graph(), round%8, unlimited(t))
		tree := k.expand(Search{}.quickest(k.graph, unlimited(t)))
		checkPermutation(t, tree.Order, nil, n)
		for i, v := range tree.Order {
			if want := m.eliminate(v); tree.Higher[i] != want {
				t.Fatalf("vertex %d has degree %d, want %d", v, tree.Higher[i], want)
			}
		}
	}
}
