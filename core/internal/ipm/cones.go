package ipm

import (
	"cmp"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/frontal"
	"github.com/bramble-sdp/bramble/internal/memory"
)

// cone is a PSD block.
type cone struct {
	*stencil
	offset   int // in the arrays of blocks
	node     int32
	feasible bool // its dual residual is at rounding level
}

// stencil is a block's part of A and C. Their entries on its diagonal are halved,
// so that every entry is worth 2·Value·X[I,J], and adds Value to (I,J) and to (J,I).
// Blocks that are alike share one. Most are, in a large program on a narrow graph.
type stencil struct {
	order   int32
	simple  int32         // entries[:simple] are the rows with one entry here, by slot
	entries []dense.Entry // after the simple rows, the others, longest first
	cost    []dense.Entry
	plain   *plain // nil unless it is

	liftable bool // no entry is on the diagonal
}

// compileCones returns the places that are left for the scalars.
func (s *solver) compileCones(p *block.Program, place []int32) []int32 {
	placeStart := make([]int, len(p.Blocks)+1)
	for k := range p.Blocks {
		placeStart[k+1] = placeStart[k] + len(p.Blocks[k].Terms)
		s.maxOrder = max(s.maxOrder, int(p.Blocks[k].Order))
		s.degree += float64(p.Blocks[k].Order)
	}
	offsets := p.Offsets()
	var source []int32
	s.coneStart, source = frontal.Group(len(p.Parent), len(p.Blocks), func(k int) int32 { return p.Blocks[k].Node })
	s.cones, s.elements = memory.Make[cone](len(p.Blocks)), offsets[len(p.Blocks)]
	shelves := make([]shelf, s.opt.Team.Size())
	s.opt.Team.RunSpans(len(s.cones), func(worker, _, from, to int) {
		for k := from; k < to; k++ {
			b := &p.Blocks[source[k]]
			s.cones[k] = cone{stencil: shelves[worker].stencilOf(b, place[placeStart[source[k]]:]), offset: offsets[source[k]], node: b.Node}
		}
	})
	return place[placeStart[len(p.Blocks)]:]
}

// shelfBits is the length of the hash by which a shelf keeps its stencils.
const shelfBits = 10

// shelf holds the stencils that one worker made lately.
type shelf struct {
	recent [1 << shelfBits]*stencil
	draft  []dense.Entry
}

// stencilOf compiles a block whose terms have the given places in its front.
func (h *shelf) stencilOf(b *block.Block, place []int32) *stencil {
	const scatter = 0x9e3779b97f4a7c15
	draft, hash := h.draft[:0], uint64(b.Order)
	add := func(t block.Term, slot int32) {
		if t.I == t.J {
			t.Value /= 2
		}
		draft = append(draft, dense.Entry{Slot: slot, I: t.I, J: t.J, Value: t.Value})
		hash = (hash>>7 ^ hash ^ math.Float64bits(t.Value) ^ uint64(slot)<<32 ^ uint64(t.I)<<16 ^ uint64(t.J)) * scatter
	}
	for i, t := range b.Terms {
		add(t, place[i])
	}
	for _, t := range b.Cost {
		add(t, 0)
	}
	h.draft = draft
	terms, kept := len(b.Terms), &h.recent[hash>>(64-shelfBits)]
	simple := sortRows(draft[:terms])
	if c := *kept; c == nil || c.order != b.Order || !slices.Equal(c.entries, draft[:terms]) || !slices.Equal(c.cost, draft[terms:]) {
		own := slices.Clone(draft)
		*kept = &stencil{order: b.Order, simple: int32(simple), entries: own[:terms], cost: own[terms:]}
		(*kept).liftable = !slices.ContainsFunc(own[:terms], func(e dense.Entry) bool { return e.I == e.J })
		(*kept).plain = (*kept).plainForm()
	}
	return *kept
}

// sortRows puts entries in the order of a stencil, and returns how many are simple.
func sortRows(entries []dense.Entry) int {
	ascending := func() bool {
		for i := 1; i < len(entries); i++ {
			if entries[i-1].Slot >= entries[i].Slot {
				return false
			}
		}
		return true
	}
	if ascending() {
		return len(entries)
	}
	slices.SortFunc(entries, func(a, b dense.Entry) int {
		if a.Slot != b.Slot {
			return cmp.Compare(a.Slot, b.Slot)
		}
		return cmp.Or(cmp.Compare(a.I, b.I), cmp.Compare(a.J, b.J))
	})
	if ascending() {
		return len(entries)
	}
	var compound [][]dense.Entry
	simple := entries[:0]
	for _, row := range splitRows(slices.Clone(entries)) {
		if len(row) == 1 {
			simple = append(simple, row[0])
		} else {
			compound = append(compound, row)
		}
	}
	slices.SortStableFunc(compound, func(a, b []dense.Entry) int { return len(b) - len(a) })
	copy(entries[len(simple):], slices.Concat(compound...))
	return len(simple)
}

func splitRows(entries []dense.Entry) (rows [][]dense.Entry) {
	for len(entries) > 0 {
		n := rowLength(entries)
		rows, entries = append(rows, entries[:n]), entries[n:]
	}
	return rows
}

// rowLength counts the leading entries that share a slot.
func rowLength(entries []dense.Entry) int {
	n := 1
	for n < len(entries) && entries[n].Slot == entries[0].Slot {
		n++
	}
	return n
}
