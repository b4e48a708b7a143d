package branch

import (
	"cmp"
	"container/heap"
	"runtime"
)

// Of MaxMemory, the tree may take one part in treeShare, and the visits under way
// one in workShare. The rest is for the graph, and for garbage.
const treeShare, workShare = 3, 3

func (s *search) workMemory() int64 { return s.MaxMemory / workShare }

func (s *search) fits(work int64) bool { return s.MaxMemory <= 0 || work <= s.workMemory() }

// exactMemory leaves room for several threads.
func (s *search) exactMemory() int64 {
	if s.MaxMemory <= 0 {
		return s.ExactMemory
	}
	return max(min(cmp.Or(s.ExactMemory, s.MaxMemory), s.workMemory()/4), 1)
}

// work returns the most that a visit to n takes. Its piece is at least as large.
func (s *search) work(n *node) int64 {
	if n.state != nil {
		return n.state.Method.Bytes(n.piece.Problem)
	}
	return s.firstMethod(n.piece.Problem).Bytes(n.piece.Problem)
}

// workers returns how many visits of a batch may run at once.
func (s *search) workers(batch []*node) int {
	workers := min(cmp.Or(max(s.Threads, 0), runtime.GOMAXPROCS(0)), len(batch))
	for _, n := range batch {
		if s.MaxMemory > 0 {
			workers = min(workers, int(s.workMemory()/max(s.work(n), 1)))
		}
	}
	return max(workers, 1)
}

func (s *search) outOfMemory() bool {
	return s.MaxMemory > 0 && (s.bytes > s.MaxMemory/treeShare || !s.fits(s.work(s.open[0].node)))
}

// steer dives once the tree has taken half of its memory, until it is back at a quarter.
func (s *search) steer() {
	allowed := s.MaxMemory / treeShare
	diving := allowed > 0 && (s.bytes > allowed/2 || s.diving && s.bytes > allowed/4)
	if diving == s.diving {
		return
	}
	s.diving = diving
	for i := range s.open {
		s.open[i].priority = s.priority(s.open[i].node)
	}
	heap.Init(&s.open)
}

func (s *search) priority(n *node) float64 {
	if s.diving {
		return float64(n.serial)
	}
	return n.estimate - n.piece.value
}

// bytes returns the memory that n holds, and the records of its children.
func (n *node) bytes() int64 {
	const record = 400
	return n.dual.Bytes() + n.state.Bytes() + int64(record*len(n.children)+12*cap(n.pairs)+4*cap(n.remove)+4*cap(n.order))
}

// update makes a change to a node, and keeps count of the memory.
func (s *search) update(n *node, change func()) {
	s.bytes -= n.bytes()
	change()
	s.bytes += n.bytes()
}

// forget makes a closed node a leaf that holds nothing but its bound.
func (s *search) forget(n *node) {
	for _, child := range n.children {
		s.forget(child)
	}
	s.update(n, func() { n.own, n.children, n.pairs, n.remove, n.state = n.bound, nil, nil, nil, nil })
}
