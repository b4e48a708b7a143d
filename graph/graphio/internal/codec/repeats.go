package codec

import (
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/text"
)

// dropped in an entry's U marks it for removal.
const dropped = -1

// merge drops the loops of a graph and leaves one entry for each pair, where
// the pair first appears.
func (d *Draft) merge() error {
	if err := d.Poll(0); err != nil {
		return err
	}
	loops := d.dropLoops()
	repeats, err := d.mergeRepeats()
	if err != nil {
		return err
	}
	if loops+repeats > 0 {
		d.Entries = slices.DeleteFunc(d.Entries, func(e graph.Edge) bool { return e.U == dropped })
	}
	if loops > 0 {
		d.Notef("dropped %s", Counted(loops, "loop; its vertex stays", "loops; their vertices stay"))
	}
	if repeats > 0 {
		rule := [...]string{d.Term("of the same weight", "of the same value"), "by their sum", "by their maximum", "by keeping the first"}[d.Opts.Duplicates]
		d.Notef("merged %s %s", Counted(repeats, d.Term("repeated edge", "repeated entry"), d.Term("repeated edges", "repeated entries")), rule)
	}
	return nil
}

func (d *Draft) dropLoops() (loops int) {
	if d.Purpose != ForGraph {
		return 0
	}
	for i, e := range d.Entries {
		if e.U == e.V {
			d.Entries[i].U = dropped
			loops++
		}
	}
	return loops
}

// member is an entry in the group of one end.
type member struct{ other, entry int32 }

// grouped sorts the entries by one end, in linear time and keeping their
// order. The group of u ends at end[u].
func (d *Draft) grouped() (members []member, end []int32) {
	byHigher := higherIsSteadier(d.Entries)
	ends := func(e graph.Edge) (int, int) {
		switch {
		case d.TwoSided || e.U == dropped:
			return e.U, e.V
		case byHigher:
			return max(e.U, e.V), min(e.U, e.V)
		}
		return min(e.U, e.V), max(e.U, e.V)
	}
	next := memory.Make[int32](d.Rows.Size + 1)
	for _, e := range d.Entries {
		if u, _ := ends(e); u != dropped {
			next[u+1]++
		}
	}
	for u := range d.Rows.Size {
		next[u+1] += next[u]
	}
	members = memory.Make[member](int(next[d.Rows.Size]))
	for i, e := range d.Entries {
		if u, v := ends(e); u != dropped {
			members[next[u]] = member{int32(v), int32(i)}
			next[u]++
		}
	}
	return members, next[:d.Rows.Size]
}

// higherIsSteadier reports whether, midway through the entries, their higher end
// moves less than their lower. Grouping by the steadier end stays in the cache.
func higherIsSteadier(entries []graph.Edge) bool {
	const sample = 256
	lead, half := 0, len(entries)/2
	for i := half + 1; i < min(half+sample, len(entries)); i++ {
		a, b := entries[i-1], entries[i]
		lower, higher := min(b.U, b.V)-min(a.U, a.V), max(b.U, b.V)-max(a.U, a.V)
		lead += max(lower, -lower) - max(higher, -higher)
	}
	return lead > 0
}

func (d *Draft) mergeRepeats() (repeats int, err error) {
	members, ends := d.grouped()
	// after[v] is one past the latest place of v in members, so v is in the
	// current group exactly if it exceeds the group's start.
	after := memory.Make[int32](d.Second().Size)
	clashFirst, clash := int32(0), int32(math.MaxInt32)
	start := int32(0)
	for _, end := range ends {
		for at := start; at < end; at++ {
			m := members[at]
			if after[m.other] <= start {
				after[m.other] = at + 1
				continue
			}
			repeats++
			first := members[after[m.other]-1].entry
			if d.Opts.Duplicates.combine(&d.Entries[first].Weight, d.Entries[m.entry].Weight) {
				d.Entries[m.entry].U = dropped
			} else if m.entry < clash {
				clashFirst, clash = first, m.entry
			}
		}
		start = end
	}
	if clash != math.MaxInt32 {
		return 0, d.clash(clashFirst, clash)
	}
	return repeats, nil
}

// combine folds a repeat into the weight that is kept, if the rule can.
func (rule Duplicates) combine(kept *float64, repeat float64) bool {
	switch rule {
	case DuplicatesEqual:
		return *kept == repeat
	case DuplicatesSum:
		*kept += repeat
	case DuplicatesMax:
		*kept = max(*kept, repeat)
	}
	return !math.IsInf(*kept, 0)
}

func (d *Draft) clash(first, repeat int32) error {
	e, line := d.Entries[repeat], int(d.EntryLines[repeat])
	u, v := text.Quote(d.Rows.Label(e.U)), text.Quote(d.Second().Label(e.V))
	pair := d.Term("the edge between "+u+" and "+v, "the entry in row "+u+" and column "+v)
	if d.Opts.Duplicates == DuplicatesSum {
		return d.Errorf(line, "the sum for %s is not a finite number; scale the numbers down", pair)
	}
	return d.Errorf(line, "%s has the %s %v here and %v on line %d; choose with --duplicates sum|max|first%s",
		pair, d.Term("weight", "value"), e.Weight, d.Entries[first].Weight, d.EntryLines[first], d.ClashHint)
}

// Unpaired returns an entry whose reverse is missing or has another weight,
// or -1.
func (d *Draft) Unpaired() int {
	members, ends := d.grouped()
	// balance[v] counts the entries to v in the current group, less those from v.
	balance, latest := make([]int32, d.Rows.Size), make([]int32, d.Rows.Size)
	total := make([]float64, d.Rows.Size)
	start := int32(0)
	for _, end := range ends {
		for _, m := range members[start:end] {
			e, sign := d.Entries[m.entry], int32(1)
			if e.U > e.V {
				sign = -1
			}
			balance[m.other] += sign
			total[m.other] += float64(sign) * e.Weight
			latest[m.other] = m.entry
		}
		for _, m := range members[start:end] {
			if balance[m.other] != 0 || total[m.other] != 0 {
				return int(latest[m.other])
			}
		}
		start = end
	}
	return -1
}
