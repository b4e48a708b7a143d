// Package frontal is the block Cholesky factorisation along a tree.
//
// The matrix is a sum of small dense elements, each at a node. A row is
// eliminated at the lowest node above all the elements that touch it, and is
// alive on the way there. The rows alive at a node are its front.
//
// Vectors are held front by front, with one slot for each row of each front.
// On the way up a row's value is the sum of its slots, so nodes add to a
// vector without locks and in a fixed order. On the way down every slot holds
// its row's value.
package frontal

import (
	"errors"
	"math"

	"github.com/bramble-sdp/bramble/internal/memory"
)

// ErrTooLarge reports fronts with more slots than an int32 can number.
var ErrTooLarge = errors.New("the factorisation has more than 2³¹ front rows")

// Touch says that an element at a node involves a row.
type Touch struct {
	Row, Node int32
}

// Tree is the symbolic analysis. It is read-only once built.
type Tree struct {
	Parent []int32
	Start  []int32 // node k has the slots Start[k] to Start[k+1]
	Pivots []int32 // it eliminates the first Pivots[k] of them
	Rows   []int32 // the row of each slot; a front lists rows in elimination order

	inParent   []int32 // of each slot that is passed on, its place in the parent's front
	childStart []int32
	children   []int32
}

// Analyze finds the fronts of a forest in postorder, whose roots have the
// parent -1. The touches of one row must lie in one tree. A row that nothing
// touches goes to the last node. The second result holds each touch's place in
// its node's front.
func Analyze(parent []int32, rows int, touches []Touch) (*Tree, []int32, error) {
	t := &Tree{Parent: parent, Start: make([]int32, len(parent)+1), Pivots: make([]int32, len(parent))}
	t.childStart, t.children = Group(len(parent), len(parent), func(k int) int32 { return parent[k] })
	rowStart, byRow := Group(rows, len(touches), func(i int) int32 { return touches[i].Row })
	owner := owners(parent, rowStart, byRow, touches)
	_, order := Group(len(parent), rows, func(r int) int32 { return owner[r] })

	// Climbing from the touches of each row in elimination order leaves every
	// front sorted. The first round counts and the second fills.
	size := make([]int32, len(parent))
	seen := make([]int32, len(parent))
	slots := 0
	for _, r := range order {
		top := owner[r]
		t.Pivots[top]++
		seen[top] = r + 1
		size[top]++
		slots++
		for _, i := range byRow[rowStart[r]:rowStart[r+1]] {
			for k := touches[i].Node; seen[k] != r+1; k = parent[k] {
				seen[k] = r + 1
				size[k]++
				slots++
			}
		}
		if slots > math.MaxInt32 {
			return nil, nil, ErrTooLarge
		}
	}
	for k, n := range size {
		t.Start[k+1] = t.Start[k] + n
	}
	t.Rows, t.inParent = memory.Make[int32](slots), memory.Make[int32](slots)
	place := memory.Make[int32](len(touches))
	clear(size)
	clear(seen)
	enter := func(k, r int32) {
		seen[k] = r + 1
		t.Rows[t.Start[k]+size[k]] = r
		size[k]++
	}
	for _, r := range order {
		enter(owner[r], r)
		for _, i := range byRow[rowStart[r]:rowStart[r+1]] {
			node := touches[i].Node
			for k := node; seen[k] != r+1; k = parent[k] {
				enter(k, r)
				above := size[parent[k]]
				if seen[parent[k]] == r+1 {
					above--
				}
				t.inParent[t.Start[k]+size[k]-1] = above
			}
			place[i] = size[node] - 1
		}
	}
	return t, place, nil
}

// Lowest returns where the subtrees of a forest in postorder start: that of k is the
// nodes lowest[k] to k.
func Lowest(parent []int32) (lowest []int32) {
	lowest = make([]int32, len(parent))
	for k := range lowest {
		lowest[k] = int32(k)
	}
	for k, up := range parent {
		if up >= 0 {
			lowest[up] = min(lowest[up], lowest[k])
		}
	}
	return lowest
}

// owners returns, for each row, the lowest common ancestor of its touches.
func owners(parent, rowStart, byRow []int32, touches []Touch) []int32 {
	lowest := Lowest(parent)
	owner := make([]int32, len(rowStart)-1)
	for r := range owner {
		first, last := int32(len(parent)-1), int32(0)
		for _, i := range byRow[rowStart[r]:rowStart[r+1]] {
			first, last = min(first, touches[i].Node), max(last, touches[i].Node)
		}
		last = max(first, last)
		for lowest[last] > first {
			last = parent[last]
		}
		owner[r] = last
	}
	return owner
}

// Group is a stable counting sort of the items 0 to count-1 by key. Those with
// the key g are items[start[g]:start[g+1]]. Items with a negative key are left out.
func Group(groups, count int, key func(item int) int32) (start, items []int32) {
	start = memory.Make[int32](groups + 2)
	for i := range count {
		if g := key(i); g >= 0 {
			start[g+2]++
		}
	}
	for g := range groups {
		start[g+2] += start[g+1]
	}
	items = memory.Make[int32](int(start[groups+1]))
	for i := range count {
		if g := key(i); g >= 0 {
			items[start[g+1]] = int32(i)
			start[g+1]++
		}
	}
	return start[:groups+1], items
}

// Size returns the number of rows in the front of node k.
func (t *Tree) Size(k int) int { return int(t.Start[k+1] - t.Start[k]) }

func (t *Tree) childrenOf(k int) []int32 { return t.children[t.childStart[k]:t.childStart[k+1]] }

// passed returns the range of the slots that node k hands to its parent.
func (t *Tree) passed(k int32) (from, to int32) { return t.Start[k] + t.Pivots[k], t.Start[k+1] }

// gather adds what the children of k pass on to its own slots, and returns those.
func (t *Tree) gather(k int, v []float64) []float64 {
	front := v[t.Start[k]:t.Start[k+1]]
	for _, child := range t.childrenOf(k) {
		from, to := t.passed(child)
		below := v[from:to]
		for i, place := range t.inParent[from:to] {
			front[place] += below[i]
		}
	}
	return front
}

// inherit copies into the slots that k passes on what its parent holds, and
// returns all the slots of k.
func (t *Tree) inherit(k int, v []float64) []float64 {
	if from, to := t.passed(int32(k)); from < to {
		above, below := v[t.Start[t.Parent[k]]:], v[from:to]
		for i, place := range t.inParent[from:to] {
			below[i] = above[place]
		}
	}
	return v[t.Start[k]:t.Start[k+1]]
}
