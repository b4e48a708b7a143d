package frontal

import (
	"slices"

	"github.com/bramble-sdp/bramble/internal/par"
)

// region says where a node keeps its update matrix until its parent has read
// it. Within a task, a node and its children use opposite stacks, so nothing
// has to be moved when the children are popped.
type region uint8

const (
	evenStack region = iota
	oddStack
	handover // the parent belongs to another task
)

// reusableSize is the least size of a handover buffer worth giving out again.
const reusableSize = 1 << 10

// deferredSize is how many numbers the updates of a node's leaves may hold
// together. Beyond it the node factors those leaves itself, one at a time.
const deferredSize = 1 << 22

// Layout is where a factorisation keeps its numbers, and who computes them.
type Layout struct {
	*Tree
	team     *par.Team
	schedule *par.Schedule

	packs       bool // small panels are packed
	panelStart  []int
	region      []region
	updateStart []int
	deferred    []bool // the node is a leaf that its parent factors
	regionSize  [handover + 1]int
	widest      int
}

// NewLayout plans a factorisation on a team. Assembly, if not nil, holds the
// nanoseconds that each node spends on its own elements.
func NewLayout(t *Tree, team *par.Team, assembly []float64) *Layout {
	nodes := len(t.Parent)
	l := &Layout{
		Tree: t, team: team,
		panelStart: make([]int, nodes+1), region: make([]region, nodes), updateStart: make([]int, nodes), deferred: make([]bool, nodes),
	}
	cost := make([]float64, nodes)
	copy(cost, assembly)
	for k := range nodes {
		e, size := int(t.Pivots[k]), t.Size(k)
		l.panelStart[k+1] = l.panelStart[k] + e*size
		l.widest = max(l.widest, size)
		cost[k] += FrontTime(float64(e), float64(size-e))
	}
	l.schedule = par.NewSchedule(team, t.Parent, cost)
	for k := nodes - 1; k >= 0; k-- {
		switch up := int(t.Parent[k]); {
		case up < 0 || !l.schedule.SameTask(k, up):
			l.region[k] = handover
		case l.region[up] == evenStack:
			l.region[k] = oddStack
		}
	}
	l.deferLeaves()
	l.placeUpdates()
	return l
}

// Pack makes the factor smaller, and fit only for Solve: Panel must not be called.
func (l *Layout) Pack() {
	l.packs = true
	for k, e := range l.Pivots {
		l.panelStart[k+1] = l.panelStart[k] + PackedLength(int(e), l.Size(k))
	}
}

// deferLeaves gives the leaves of each crowded node one place to take turns in.
// Otherwise the rows of a sparse table, all under one front, would hold more than it.
func (l *Layout) deferLeaves() {
	isLeaf := func(k int32) bool { return len(l.childrenOf(int(k))) == 0 }
	for k := range l.Parent {
		total, largest := 0, 0
		for _, child := range l.childrenOf(k) {
			if size := l.updateSize(int(child)); isLeaf(child) {
				total, largest = total+size, max(largest, size)
			}
		}
		if total-largest <= deferredSize {
			continue
		}
		for _, child := range l.childrenOf(k) {
			if isLeaf(child) {
				l.deferred[child], l.region[child], l.updateStart[child] = true, handover, l.regionSize[handover]
			}
		}
		l.regionSize[handover] += largest
	}
}

// updateSize counts what a node hands to its parent: a square, and then the
// diagonal that its rows have in M.
func (l *Layout) updateSize(k int) int {
	p := l.Size(k) - int(l.Pivots[k])
	return p*p + p
}

// placeUpdates rehearses the factorisation to give each update its address.
func (l *Layout) placeUpdates() {
	type span struct{ start, size int }
	var free, freed []span
	held := map[int32]span{}
	for tasks := range l.schedule.Levels {
		for _, nodes := range tasks {
			var top [handover]int
			for _, k := range nodes {
				if l.deferred[k] {
					continue
				}
				r, size := l.region[k], l.updateSize(int(k))
				if r != handover {
					l.updateStart[k] = top[r]
					top[r] += size
					l.regionSize[r] = max(l.regionSize[r], top[r])
				} else {
					s := span{l.regionSize[handover], size}
					if i := slices.IndexFunc(free, func(f span) bool { return size >= reusableSize && f.size >= size }); i >= 0 {
						s = free[i]
						free = slices.Delete(free, i, i+1)
					} else {
						l.regionSize[handover] += size
					}
					if l.updateStart[k] = s.start; size >= reusableSize {
						held[k] = s
					}
				}
				for _, child := range l.childrenOf(int(k)) {
					if below := l.region[child]; below != handover {
						top[below] -= l.updateSize(int(child))
					} else if s, ok := held[child]; ok {
						freed = append(freed, s)
					}
				}
			}
		}
		free, freed = append(free, freed...), freed[:0]
		slices.SortFunc(free, func(a, b span) int { return a.size - b.size })
	}
}

// Bytes returns the memory that NewFactor will take.
func (l *Layout) Bytes() int64 {
	perWorker := l.regionSize[evenStack] + l.regionSize[oddStack] + 2*l.widest
	return 8 * int64(l.panelStart[len(l.Parent)]+l.regionSize[handover]+perWorker*l.team.Size())
}
