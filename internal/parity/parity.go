// Package parity is a union-find whose sets each have two sides.
package parity

// Sets is a partition of the numbers from 0.
type Sets struct {
	parent  []int32 // at a root, minus the size of its set
	flipped []bool  // from its parent
}

// New returns n sets of one member each.
func New(n int) *Sets {
	s := &Sets{parent: make([]int32, n), flipped: make([]bool, n)}
	for i := range s.parent {
		s.parent[i] = -1
	}
	return s
}

// Find returns the root of the set of i, and whether i is on the other side from it.
func (s *Sets) Find(i int32) (root int32, opposite bool) {
	for ; s.parent[i] >= 0; i = s.parent[i] {
		opposite = opposite != s.flipped[i]
	}
	return i, opposite
}

// Join merges the sets of i and j so that the two are on the same side or on
// opposite ones, and returns the root. It returns -1 if they share a set already.
func (s *Sets) Join(i, j int32, opposite bool) int32 {
	root, iSide := s.Find(i)
	other, jSide := s.Find(j)
	if root == other {
		return -1
	}
	if s.parent[root] > s.parent[other] {
		root, other = other, root
	}
	s.parent[root] += s.parent[other]
	s.parent[other], s.flipped[other] = root, iSide != jSide != opposite
	return root
}
