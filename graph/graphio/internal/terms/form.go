package terms

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/tabular"
	"github.com/bramble-sdp/bramble/internal/text"
	"github.com/bramble-sdp/bramble/quadratic"
)

// Form turns a draft into a form, and tells the draft which reading it took.
func (r *Remarks) Form(d *codec.Draft) (*quadratic.Form, error) {
	if err := d.SettleDecimalMark(); err != nil {
		return nil, err
	}
	if err := joinAxes(d); err != nil {
		return nil, err
	}
	if d.Mirror < 0 {
		return nil, d.Errorf(0, "the matrix is skew-symmetric, so its form is zero")
	}
	twice := d.Opts.Symmetric == codec.Yes || (d.Opts.Symmetric == codec.Detect && d.Mirror > 0)
	if err := checkRepeats(d, twice); err != nil {
		return nil, err
	}
	f := &quadratic.Form{Variables: d.Rows.Size, Offset: r.offset, Ising: r.ising, Labels: d.Rows.Kept()}
	for i, e := range d.Entries {
		if twice && e.U != e.V {
			if e.Weight *= 2; math.IsInf(e.Weight, 0) {
				return nil, d.Errorf(int(d.EntryLines[i]), "the coefficient is too large to count twice; divide them all by a constant")
			}
		}
		if e.Weight != 0 {
			f.Terms = append(f.Terms, quadratic.Term{I: e.U, J: e.V, Value: e.Weight})
		}
	}
	r.describe(d, twice)
	return f, nil
}

func (r *Remarks) describe(d *codec.Draft, twice bool) {
	if twice {
		d.Describef("entries off the diagonal count twice")
	} else {
		d.Describef("each entry counts once")
	}
	if r.ising {
		d.Describef("the diagonal as fields")
	}
	if r.ising && !d.Opts.Ising {
		d.Describef("spins as line %d says", r.line)
	}
	if r.offsetLine > 0 {
		d.Describef("offset %v from line %d", r.offset, r.offsetLine)
	}
}

// joinAxes makes the rows and the columns one set of variables.
func joinAxes(d *codec.Draft) error {
	rows, cols := &d.Rows, d.Second()
	switch {
	case d.Format == tabular.Triplets.Name:
		joinLabels(d)
		return nil
	case rows.Size != cols.Size:
		return d.Errorf(0, "the matrix is %d×%d, and that of a form must be square; for a list of terms, give --format triplets", rows.Size, cols.Size)
	case rows.Labels == nil:
		rows.Labels = cols.Labels
	case cols.Labels != nil && !slices.Equal(rows.Labels, cols.Labels):
		place := rows.Places(cols.Labels)
		if j := slices.Index(place, codec.Absent); j < 0 {
			for i := range d.Entries {
				d.Entries[i].V = place[d.Entries[i].V]
			}
		} else if slices.ContainsFunc(place, func(i int) bool { return i != codec.Absent }) {
			return d.Errorf(0, "there is a column %s, but no such row; give the rows and the columns the same names", text.Quote(cols.Labels[j]))
		} else {
			d.Notef("the rows and the columns have different names, so they were matched by place and named by the columns")
			rows.Labels = cols.Labels
		}
	}
	if d.Format == tabular.Table.Name {
		return checkFull(d)
	}
	return nil
}

// joinLabels numbers the variables of a list by first appearance or, if all their
// labels are whole numbers, in the order of those.
func joinLabels(d *codec.Draft) {
	all := d.LabelledAxis()
	for i, e := range d.Entries {
		d.Entries[i].U, d.Entries[i].V = all.Intern(d.Rows.Label(e.U)), all.Intern(d.Cols.Label(e.V))
	}
	d.Rows = all
	numbers, _, _ := all.WholeNumbers()
	if numbers == nil {
		return
	}
	order, place := make([]int, all.Size), make([]int, all.Size)
	for v := range order {
		order[v] = v
	}
	slices.SortFunc(order, func(u, v int) int {
		return cmp.Or(numbers[u]-numbers[v], strings.Compare(all.Labels[u], all.Labels[v]))
	})
	d.Rows = codec.Axis{Size: all.Size, Labels: make([]string, all.Size)}
	for i, v := range order {
		if place[v], d.Rows.Labels[i] = i, all.Labels[v]; i > 0 && numbers[v] == numbers[order[i-1]] && len(d.Remarks) < codec.MaxTitles {
			d.Notef("%s and %s are different variables, since labels are kept as written", text.Quote(d.Rows.Labels[i-1]), text.Quote(all.Labels[v]))
		}
	}
	for i, e := range d.Entries {
		d.Entries[i].U, d.Entries[i].V = place[e.U], place[e.V]
	}
}

// checkFull refuses a table with gaps, unless they are all of one triangle.
func checkFull(d *codec.Draft) error {
	n := d.Rows.Size
	cells, lines, below, above := make([]int, n), make([]int32, n), 0, 0
	for i, e := range d.Entries {
		if cells[e.U], lines[e.U] = cells[e.U]+1, d.EntryLines[i]; e.U > e.V {
			below++
		} else if e.U < e.V {
			above++
		}
	}
	row := slices.IndexFunc(cells, func(count int) bool { return count < n })
	if row < 0 || (min(below, above) == 0 && len(d.Entries) == n*(n+1)/2) {
		return nil
	}
	return d.Errorf(int(lines[row]), "row %d of the matrix has a cell that is empty or not a number; write 0 for no term", row+1)
}

// checkRepeats notes entries that are given again, and refuses both triangles where
// each stands for the other.
func checkRepeats(d *codec.Draft, twice bool) error {
	entries, order := d.Entries, make([]int32, 0, len(d.Entries))
	for i, e := range entries {
		if e.Weight != 0 {
			order = append(order, int32(i))
		}
	}
	pair := func(i int32) int64 {
		e := entries[i]
		return int64(min(e.U, e.V))<<32 | int64(max(e.U, e.V))
	}
	slices.SortFunc(order, func(i, j int32) int {
		return cmp.Or(cmp.Compare(pair(i), pair(j)), entries[i].U-entries[j].U, int(i-j))
	})
	repeats, first := 0, int32(math.MaxInt32)
	for k := 1; k < len(order); k++ {
		switch i, j := min(order[k-1], order[k]), max(order[k-1], order[k]); {
		case pair(i) != pair(j):
		case entries[i].U == entries[j].U:
			repeats, first = repeats+1, min(first, d.EntryLines[j])
		case twice:
			return d.Errorf(int(d.EntryLines[j]), "the entry for %s and %s is in both triangles, here and on line %d, and each would count twice; remove one, or give --symmetric=false",
				text.Quote(d.Rows.Label(entries[j].U)), text.Quote(d.Rows.Label(entries[j].V)), d.EntryLines[i])
		}
	}
	if repeats > 0 {
		d.Notef("added %s to the earlier ones, from line %d on", codec.Counted(repeats, "repeated entry", "repeated entries"), first)
	}
	return nil
}
