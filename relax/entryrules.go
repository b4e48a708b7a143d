package relax

import "github.com/bramble-sdp/bramble/core"

// entryRules builds constraints that each keep one entry of block 0 in a range.
type entryRules struct {
	constraints []core.Constraint
	entries     []core.Entry
}

func newEntryRules(count int) *entryRules {
	return &entryRules{constraints: make([]core.Constraint, 0, count), entries: make([]core.Entry, 0, count)}
}

func (r *entryRules) add(i, j int, within core.Range) {
	e := core.Entry{Row: i, Col: j, Value: 0.5}
	if i == j {
		e.Value = 1
	}
	r.entries = append(r.entries, e)
	last := len(r.entries)
	r.constraints = append(r.constraints, core.Constraint{Form: core.Form{Entries: r.entries[last-1 : last : last]}, Range: within})
}
