// Package chordal holds a tree decomposition in elimination order, the
// symmetric matrices that live on its bags, and their PSD completion.
package chordal

import (
	"slices"

	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/frontal"
)

// Tree is a decomposition whose vertices are renumbered, as positions, by the
// topmost bag that holds them. A bag lists the positions that it owns, and
// then its separator, which it shares with its parent. Both ascend.
type Tree struct {
	Parent   []int32 // in postorder
	Vertex   []int32 // at each position
	Position []int32 // of each vertex
	Home     []int32 // the node that owns each position
	First    []int32 // node k owns the positions First[k] to First[k+1]

	separatorStart []int
	separators     []int32
}

// New puts a decomposition in elimination order.
func New(d *treedec.Decomposition) *Tree { return fromBags(d.NumVertices(), parents(d), d.Bag) }

func parents(d *treedec.Decomposition) []int32 {
	parent := make([]int32, d.Len())
	for k := range parent {
		parent[k] = int32(d.Parent(k))
	}
	return parent
}

// fromBags is New for bags of n vertices on a tree in postorder.
func fromBags(n int, parent []int32, bag func(k int) []int32) *Tree {
	top := make([]int32, n)
	members := 0
	for k := range parent {
		members += len(bag(k))
		for _, v := range bag(k) {
			top[v] = int32(k)
		}
	}
	t := number(parent, top, members-len(top))
	for k := range parent {
		for _, v := range bag(k) {
			if int(top[v]) != k {
				t.separators = append(t.separators, t.Position[v])
			}
		}
		t.closeSeparator(k)
	}
	return t
}

// Single returns the tree with all n vertices in one bag.
func Single(n int) *Tree { return number([]int32{-1}, make([]int32, n), 0) }

// number starts a tree in which top[v] owns vertex v.
func number(parent, top []int32, separators int) *Tree {
	t := &Tree{
		Parent: parent, Position: make([]int32, len(top)), Home: make([]int32, len(top)),
		separatorStart: make([]int, len(parent)+1), separators: make([]int32, 0, separators),
	}
	t.First, t.Vertex = frontal.Group(len(parent), len(top), func(v int) int32 { return top[v] })
	for p, v := range t.Vertex {
		t.Position[v], t.Home[p] = int32(p), top[v]
	}
	return t
}

func (t *Tree) closeSeparator(k int) {
	t.separatorStart[k+1] = len(t.separators)
	slices.Sort(t.separators[t.separatorStart[k]:])
}

// Contract returns the tree in which each node k has joined group[k]. Groups
// are connected, and parent is their tree, as frontal.Amalgamate returns them.
func (t *Tree) Contract(group, parent []int32) *Tree {
	top := make([]int32, len(t.Vertex))
	for p, v := range t.Vertex {
		top[v] = group[t.Home[p]]
	}
	merged := number(parent, top, len(t.separators)*len(parent)/max(len(t.Parent), 1))
	for k, up := range t.Parent {
		if up >= 0 && group[up] == group[k] {
			continue
		}
		for _, p := range t.Separator(k) {
			merged.separators = append(merged.separators, merged.Position[t.Vertex[p]])
		}
		merged.closeSeparator(int(group[k]))
	}
	return merged
}

// Len returns the number of bags.
func (t *Tree) Len() int { return len(t.Parent) }

// Own returns the number of positions that node k owns.
func (t *Tree) Own(k int) int { return int(t.First[k+1] - t.First[k]) }

// Separator returns the positions that node k shares with its parent.
func (t *Tree) Separator(k int) []int32 {
	return t.separators[t.separatorStart[k]:t.separatorStart[k+1]]
}

// Order returns the size of bag k.
func (t *Tree) Order(k int) int { return t.Own(k) + t.separatorStart[k+1] - t.separatorStart[k] }

// MaxOrder returns the size of the largest bag.
func (t *Tree) MaxOrder() int {
	order := 0
	for k := range t.Parent {
		order = max(order, t.Order(k))
	}
	return order
}

// Member returns the position at index i of bag k.
func (t *Tree) Member(k, i int) int32 {
	if own := t.Own(k); i >= own {
		return t.separators[t.separatorStart[k]+i-own]
	}
	return t.First[k] + int32(i)
}

// Index returns where bag k lists a position, or -1 if it does not.
func (t *Tree) Index(k int, position int32) int {
	if t.First[k] <= position && position < t.First[k+1] {
		return int(position - t.First[k])
	}
	if i, found := slices.BinarySearch(t.Separator(k), position); found {
		return t.Own(k) + i
	}
	return -1
}

// Locate returns the topmost bag with the vertices u and v, and their indices
// i ≤ j in it. If no bag has both, j is -1.
func (t *Tree) Locate(u, v int32) (node, i, j int) {
	p, q := t.Position[u], t.Position[v]
	p, q = min(p, q), max(p, q)
	node = int(t.Home[p])
	return node, int(p - t.First[node]), t.Index(node, q)
}

// Place is where the topmost bag with two vertices keeps their entry: at Offset in a
// panel with a row for each position that Node owns. If no bag has both, Offset is -1.
type Place struct {
	Node   int32
	Offset int
}

// Places locates count pairs of vertices. On a large tree that is faster than
// [Tree.Locate]: it goes in stages, so that the cache misses of one stage overlap.
func (t *Tree) Places(count int, pair func(i int) (u, v int32)) []Place {
	ends, places := make([]struct{ low, high int32 }, count), make([]Place, count)
	for i := range ends {
		u, v := pair(i)
		ends[i].low, ends[i].high = min(t.Position[u], t.Position[v]), max(t.Position[u], t.Position[v])
	}
	for i, e := range ends {
		places[i].Node = t.Home[e.low]
	}
	for i, e := range ends {
		k := int(places[i].Node)
		places[i].Offset = int(e.low-t.First[k]) * t.Order(k)
	}
	for i, e := range ends {
		if j := t.Index(int(places[i].Node), e.high); j >= 0 {
			places[i].Offset += j
		} else {
			places[i].Offset = -1
		}
	}
	return places
}
