package codec

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/text"
)

// Axis is the vertices of a graph, or the rows or columns of a matrix.
type Axis struct {
	Size   int
	Labels []string // nil if they are 1 to Size

	// A label that is a small number as strconv would write it is found in
	// byNumber, which is far quicker than byName. Both hold an index plus 1.
	byNumber []int32
	byName   nameIndex
	small    int
}

// LabelledAxis returns an empty axis that grows by [Axis.Intern]. Its table of
// numbers stays within about the size of the text.
func (s *Source) LabelledAxis() Axis {
	return Axis{small: 1<<20 + len(s.Text)/4}
}

// NumberedFromZero returns the axis with the labels 0 to size-1.
func NumberedFromZero(size int) Axis {
	// The labels share one text, which never moves since it has its full size.
	var all strings.Builder
	all.Grow(size * len(strconv.Itoa(size)))
	labels, digits := memory.Make[string](size), make([]byte, 0, 20)
	for i := range labels {
		start := all.Len()
		all.Write(strconv.AppendInt(digits, int64(i), 10))
		labels[i] = all.String()[start:]
	}
	return Axis{Size: size, Labels: labels}
}

// Label returns the label of an index.
func (a *Axis) Label(i int) string {
	if a.Labels == nil {
		return strconv.Itoa(i + 1)
	}
	return a.Labels[i]
}

// Find returns the index of a label that was interned.
func (a *Axis) Find(label string) (index int, ok bool) {
	if k, ok := literal.PlainNumber(label); ok && k < len(a.byNumber) {
		return int(a.byNumber[k]) - 1, a.byNumber[k] > 0
	}
	found := a.byName.find(label, hashOf(label), a.Labels)
	return int(found) - 1, found > 0
}

// Names counts the labels that are anything but small, plain numbers.
func (a *Axis) Names() int { return a.byName.count }

// Has reports whether a label was interned.
func (a *Axis) Has(label string) bool {
	_, ok := a.Find(label)
	return ok
}

// Intern returns the index of a label, which is the next one if it is new.
func (a *Axis) Intern(label string) int {
	if k, ok := literal.PlainNumber(label); ok {
		return a.internNumber(k, label)
	}
	return a.internName(label)
}

// internNumber is [Axis.Intern] for a label that is known to spell the number k.
func (a *Axis) internNumber(k int, label string) int {
	if found := a.lookUp(k); found > 0 {
		return int(found) - 1
	}
	return a.internNewNumber(k, label)
}

// lookUp returns what byNumber holds for k, which is 0 beyond its end.
func (a *Axis) lookUp(k int) int32 {
	if k < len(a.byNumber) {
		return a.byNumber[k]
	}
	return 0
}

func (a *Axis) internNewNumber(k int, label string) int {
	if k >= len(a.byNumber) {
		if k >= a.small {
			return a.internName(label)
		}
		grown := memory.Make[int32](min(max(2*k, 1024), a.small))
		copy(grown, a.byNumber)
		a.byNumber = grown
	}
	a.byNumber[k] = a.push(label)
	return int(a.byNumber[k]) - 1
}

func (a *Axis) internName(label string) int {
	hash := hashOf(label)
	found := a.byName.find(label, hash, a.Labels)
	if found == 0 {
		found = a.push(label)
		a.byName.add(hash, found)
	}
	return int(found) - 1
}

func (a *Axis) push(label string) (size int32) {
	if a.Size == cap(a.Labels) {
		// Doubling copies less than append, which slows to a quarter.
		a.Labels = append(memory.Make[string](max(2*a.Size, 256))[:0], a.Labels...)
	}
	a.Labels = append(a.Labels, label)
	a.Size++
	return int32(a.Size)
}

// Kept returns the labels copied out of the text, so that it can be freed.
func (a *Axis) Kept() []string {
	if a.Labels == nil {
		return nil
	}
	all, labels := strings.Join(a.Labels, ""), memory.Make[string](a.Size)
	for i, label := range a.Labels {
		labels[i], all = all[:len(label)], all[len(label):]
	}
	return labels
}

// WholeNumbers returns the labels as numbers with their range, or nil if one
// is something else.
func (a *Axis) WholeNumbers() (numbers []int, lowest, highest int) {
	numbers, lowest = make([]int, a.Size), math.MaxInt
	for i, label := range a.Labels {
		value, ok := text.Number(label)
		if !ok || value < 0 || value > math.MaxInt32 || value != math.Trunc(value) {
			return nil, 0, 0
		}
		numbers[i] = int(value)
		lowest, highest = min(lowest, numbers[i]), max(highest, numbers[i])
	}
	return numbers, lowest, highest
}

// KnownAxis indexes the labels that a matrix already has.
func KnownAxis(size int, labels []string) *Axis {
	a := &Axis{Size: size, Labels: labels}
	for i, label := range labels {
		a.byName.add(hashOf(label), int32(i+1))
	}
	return a
}

// Place returns the index of a label, or [Absent]. It sees through the
// apostrophe that our CSV files put before a formula.
func (a *Axis) Place(label string) int {
	if a.Labels == nil {
		if k, ok := text.Number(label); ok && 1 <= k && k <= float64(a.Size) && k == math.Trunc(k) {
			return int(k) - 1
		}
		return Absent
	}
	if bare := strings.TrimPrefix(label, "'"); !a.Has(label) && text.CSVSafe(bare) == label {
		label = bare
	}
	index, _ := a.Find(label)
	return index
}

// Places is [Axis.Place] for each label.
func (a *Axis) Places(labels []string) []int {
	indexes := make([]int, len(labels))
	for i, label := range labels {
		indexes[i] = a.Place(label)
	}
	return indexes
}

// UseNames calls the vertices by the names that the file gives beside their
// ids, if each has its own. Names is empty where there is none.
func (d *Draft) UseNames(names []string) {
	named := d.LabelledAxis()
	for i, name := range names {
		if name != "" && named.Intern(name) == i {
			continue
		}
		if slices.ContainsFunc(names, func(name string) bool { return name != "" }) {
			d.Notef("vertices are called by their ids, since the label of node %s is missing or not its own", text.Quote(d.Rows.Label(i)))
		}
		return
	}
	if named.Size == d.Rows.Size {
		d.Rows = named
	}
}
