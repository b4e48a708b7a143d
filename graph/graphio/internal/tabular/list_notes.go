package tabular

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

// noteDoubtfulLabels points out labels that exports make by accident.
func (l *list) noteDoubtfulLabels() {
	for _, a := range []*codec.Axis{&l.Rows, &l.Cols} {
		if a.Names() == 0 {
			continue
		}
		for _, gap := range []string{"NA", "NaN", "nan", "NULL", "null", "None", "#N/A"} {
			if a.Has(gap) {
				l.Notef("%s was read as a label, not as a missing one", text.Quote(gap))
			}
		}
		if one, other := lookalikes(a.Labels); one != "" {
			l.Notef("%s and %s are different labels, since labels are kept as written", text.Quote(one), text.Quote(other))
		}
	}
}

// lookalikes returns two labels that differ only in letter case, in how their
// characters are composed, by invisible ones, or by a final ".", ".0" or
// remark. Such slips come with typing, so only as many labels as people type
// are compared.
func lookalikes(labels []string) (one, other string) {
	const most = 20_000
	labels = labels[:min(len(labels), most)]
	seen := make(map[string]string, len(labels))
	for _, label := range labels {
		folded, _, _ := strings.Cut(label[:min(len(label), codec.MaxShortLine)], " # ")
		folded = strings.Map(visibleLower, norm.NFKC.String(folded))
		folded = strings.TrimSuffix(strings.TrimSuffix(strings.TrimSpace(folded), ".0"), ".")
		if first, found := seen[folded]; found {
			return first, label
		}
		seen[folded] = label
	}
	return "", ""
}

func visibleLower(r rune) rune {
	if r > unicode.MaxASCII && unicode.Is(unicode.Cf, r) {
		return -1
	}
	return unicode.ToLower(r)
}

// noteDoubtfulData points out a first row or column that was read as data,
// though it looks like something else.
func (l *list) noteDoubtfulData() {
	if l.Names.Cells != nil || l.Opts.Header != codec.Detect || l.Opts.Columns != nil || len(l.Entries) < 3 {
		return
	}
	top, first := l.Data[0], l.Entries[0]
	const doubt = "line %d, %s, was read as data; if it %s, give %s"
	switch size := literal.Counts(top.Filled()); {
	case len(size) == 3 && size[2] == len(l.Entries)-1 && l.fitsWithin(size[0], size[1]):
		l.Notef(doubt, top.Line, top.Quoted(), "gives the size of a matrix", "--format matrixmarket")
	case l.Rows.Names() == 1 && literal.IsWord(l.Rows.Labels[first.U]) && !l.recurs(&l.Rows, first.U):
		l.Notef(doubt, top.Line, top.Quoted(), "is a title", "--skip "+strconv.Itoa(top.Line))
	case l.Rows.Names() > 0 && l.columns.weight == codec.Absent && !l.recurs(&l.Rows, first.U) && !l.recurs(l.Second(), first.V):
		l.Notef(doubt, top.Line, top.Quoted(), "names the columns", "--header yes")
	}
}

// recurs reports whether an entry after the first uses an index of an axis.
func (l *list) recurs(on *codec.Axis, index int) bool {
	return slices.ContainsFunc(l.Entries[1:], func(e graph.Edge) bool {
		return (on == &l.Rows && e.U == index) || (on == l.Second() && e.V == index)
	})
}

// fitsWithin reports whether every entry lies in a matrix of that size.
func (l *list) fitsWithin(rows, cols int) bool {
	within := func(label string, size int) bool {
		k, err := strconv.Atoi(label)
		return err == nil && 1 <= k && k <= size
	}
	for _, e := range l.Entries {
		if !within(l.Rows.Label(e.U), rows) || !within(l.Second().Label(e.V), cols) {
			return false
		}
	}
	return true
}
