package robust

// clock is the timestamp ℓ: the number of steps since the last restart.
//
// ApproxDS looks back over dyadic windows only, so the past that matters at ℓ
// is the timestamps made by clearing low bits of ℓ. Call those live.
type clock struct {
	now int
}

// anyLive reports whether a timestamp in [from, to) is live.
func (c *clock) anyLive(from, to int) bool {
	t := c.now
	for t >= to {
		t &= t - 1
	}
	return t >= from
}

// history is an array of records that can be read as it was at any live
// timestamp. It is the snapshot of Remark 4.22, made by the fat-node method:
// taking one costs nothing, and a record has at most log ℓ + 2 versions.
type history struct {
	clock   *clock
	records []record
}

type record struct {
	version           // the newest
	older   []version // newest first; its spare capacity keeps unused arrays
}

type version struct {
	since int
	data  []float64
}

func newHistory(c *clock, count int, size func(k int) int) *history {
	h := &history{clock: c, records: make([]record, count)}
	for k, data := range carve(count, size) {
		h.records[k].data = data
	}
	return h
}

// latest returns record k as it is now.
func (h *history) latest(k int32) []float64 { return h.records[k].data }

// at returns record k as it was at a live timestamp.
func (h *history) at(k int32, timestamp int) []float64 {
	r := &h.records[k]
	v := &r.version
	for next := 0; v.since > timestamp; next++ {
		v = &r.older[next]
	}
	return v.data
}

// rewrite returns a new version of record k, which the caller fills whole.
// After a restart every record must be rewritten at timestamp 0.
func (h *history) rewrite(k int32) []float64 {
	r, now := &h.records[k], h.clock.now
	switch {
	case now == 0:
		r.older = r.older[:0]
	case r.since < now && h.clock.anyLive(r.since, now):
		r.retire(h.clock)
	}
	r.since = now
	return r.data
}

// edit returns a new version of record k that starts as a copy of the last.
func (h *history) edit(k int32) []float64 {
	last, data := h.latest(k), h.rewrite(k)
	if len(data) > 0 && &data[0] != &last[0] {
		copy(data, last)
	}
	return data
}

// retire files the newest version among the older ones, and gives the record
// the array of a version that no live timestamp sees, or a spare one.
func (r *record) retire(c *clock) {
	dead, until := 0, r.since
	for ; dead < len(r.older) && c.anyLive(r.older[dead].since, until); dead++ {
		until = r.older[dead].since
	}
	if dead == cap(r.older) {
		r.older = append(r.older, version{})
	}
	r.older = r.older[:max(len(r.older), dead+1)]
	data := r.older[dead].data
	if data == nil {
		data = make([]float64, len(r.data))
	}
	copy(r.older[1:dead+1], r.older)
	r.older[0], r.data = r.version, data
}

// marks is a set of small integers that empties in constant time.
type marks struct {
	epoch int
	added []int
}

func newMarks(n int) marks { return marks{epoch: 1, added: make([]int, n)} }

func (m *marks) empty() { m.epoch++ }

// add puts k in the set and reports whether it is new there.
func (m *marks) add(k int32) bool {
	isNew := m.added[k] != m.epoch
	m.added[k] = m.epoch
	return isNew
}
