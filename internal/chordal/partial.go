package chordal

import (
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/par"
)

// Pattern numbers the entries of a symmetric matrix that lie in some bag. Node
// k numbers a panel with a row for each position that it owns and a column for
// each member of its bag. The part of a panel below the diagonal is unused.
type Pattern struct {
	*Tree
	panelStart []int
}

// NewPattern numbers the entries on the bags of t.
func NewPattern(t *Tree) *Pattern {
	p := &Pattern{Tree: t, panelStart: make([]int, t.Len()+1)}
	for k := range t.Parent {
		p.panelStart[k+1] = p.panelStart[k] + t.Own(k)*t.Order(k)
	}
	return p
}

// Size returns the length of an array indexed by entry.
func (p *Pattern) Size() int { return p.panelStart[p.Len()] }

// Entry returns the number of the entry between two vertices that share a bag.
func (p *Pattern) Entry(u, v int32) int {
	k, i, j := p.Locate(u, v)
	return p.panelStart[k] + i*p.Order(k) + j
}

// Entries returns the [Pattern.Entry] of count pairs, by way of [Tree.Places].
func (p *Pattern) Entries(count int, pair func(i int) (u, v int32)) []int {
	entries := make([]int, count)
	for i, at := range p.Places(count, pair) {
		entries[i] = p.panelStart[at.Node] + at.Offset
	}
	return entries
}

// BagEntries appends the numbers of the entries (i, j) of bag k, for i ≤ j, row
// by row.
func (p *Pattern) BagEntries(k int, entries []int) []int {
	own, order := p.Own(k), p.Order(k)
	for i := range own {
		for j := i; j < order; j++ {
			entries = append(entries, p.panelStart[k]+i*order+j)
		}
	}
	separator := p.Separator(k)
	for i, position := range separator {
		home := int(p.Home[position])
		row := p.panelStart[home] + int(position-p.First[home])*p.Order(home)
		first, end, above, next := p.First[home], p.First[home+1], p.Separator(home), 0
		for _, other := range separator[i:] {
			if other < end {
				entries = append(entries, row+int(other-first))
				continue
			}
			for above[next] < other {
				next++
			}
			entries = append(entries, row+int(end-first)+next)
		}
	}
	return entries
}

// Partial is a symmetric matrix that is known on the bags only.
type Partial struct {
	*Pattern
	Values []float64 // by entry
}

// NewPartial returns the zero matrix on a pattern.
func NewPartial(p *Pattern) *Partial {
	return &Partial{Pattern: p, Values: memory.Make[float64](p.Size())}
}

// At returns the entry between two vertices that share a bag.
func (x *Partial) At(u, v int32) float64 { return x.Values[x.Entry(u, v)] }

// Panel returns the rows that node k owns, each as long as its bag.
func (x *Partial) Panel(k int) []float64 { return x.Values[x.panelStart[k]:x.panelStart[k+1]] }

// On returns x on another tree, each of whose bags lies within a bag of x.
func (x *Partial) On(team *par.Team, t *Tree) *Partial {
	if t == x.Tree {
		return x
	}
	y := NewPartial(NewPattern(t))
	team.RunSpans(t.Len(), func(_, _, from, to int) {
		for k := from; k < to; k++ {
			panel, order := y.Panel(k), t.Order(k)
			for i := range t.Own(k) {
				u := t.Vertex[t.Member(k, i)]
				for j := i; j < order; j++ {
					panel[i*order+j] = x.At(u, t.Vertex[t.Member(k, j)])
				}
			}
		}
	})
	return y
}
