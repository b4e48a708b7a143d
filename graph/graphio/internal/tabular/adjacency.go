package tabular

import (
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/delimited"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
)

const adjacencyName codec.Name = "adjacency"

// Adjacency is a table whose labels name the same vertices on both sides,
// though one side may lack some.
var Adjacency = codec.Format{Name: adjacencyName, Holds: codec.Graphs, Read: fromSheet(readAdjacency)}

// square is what the first rows of a table show of an adjacency matrix.
type square struct {
	frame
	order                   int // or 0 if they are not of a square of numbers
	symmetric, zeroDiagonal bool
	fractionalEnds          bool // in the first two columns
	matched                 bool // the same labels stand along the top and the side
}

func squareOf(f frame) (q square) {
	if q.frame = f; len(f.Data) < 2 {
		return q
	}
	rows, offset := f.Data, f.offset()
	n := len(rows[0].Cells) - offset
	if f.Names.Cells != nil {
		n = len(f.Names.Filled()) - offset
	} else if n == len(rows)+1 && literal.All(rows, func(r codec.Row) bool { return len(r.Filled()) < n+offset }) {
		n-- // a stray delimiter ends each row
	}
	sampled := len(rows) >= delimited.SampleRows-codec.MaxTitles || len(rows)*(n+1) >= delimited.SampleCells/2
	isText := func(cell string) bool { return literal.IsWord(literal.TruthAsNumber(cell)) }
	fits := func(r codec.Row) bool {
		return len(r.Cells) >= n+offset && len(r.Filled()) <= n+offset && !slices.ContainsFunc(r.Cells[offset:], isText)
	}
	if len(rows) > n || (len(rows) < n && !sampled) || !literal.All(rows, fits) {
		return q
	}
	at := func(i, j int) float64 {
		value, _ := numberIn(literal.TruthAsNumber(rows[i].Cells[offset+j]))
		return value
	}
	// Two labels such as 0,1 are coordinates.
	fractional := func(cell string) bool { return isFraction(cell) && (n > 2 || !strings.Contains(cell, ",")) }
	q.order, q.symmetric, q.zeroDiagonal = n, true, true
	for i := range rows {
		q.zeroDiagonal = q.zeroDiagonal && at(i, i) == 0
		q.fractionalEnds = q.fractionalEnds || slices.ContainsFunc(rows[i].Cells[offset:offset+2], fractional)
		for j := range i {
			q.symmetric = q.symmetric && at(i, j) == at(j, i)
		}
	}
	if side := delimited.ColumnOf(rows, 0); f.labelled && f.Names.Cells != nil && !recur(side) {
		top := f.Names.Filled()[1:]
		q.matched = literal.All(side, func(label string) bool { return slices.Contains(top, label) })
	}
	return q
}

// frameEvidence favours the frame within which a graph's table is symmetric. One
// of order 2 is so by chance too often to call a first number a label.
func (q square) frameEvidence() float64 {
	if q.corner == numberCorner && q.order < 3 && (q.labelled || q.Names.Cells != nil) {
		return 0
	}
	return bitsIf(q.symmetric, 3*likely) + bitsIf(q.zeroDiagonal, 2*likely) + bitsIf(q.matched && q.corner != numberCorner, certain)
}

// evidence weighs an adjacency matrix against a list of edges. Only up to three
// columns of numbers can be a list as well.
func (q square) evidence() float64 {
	names := q.Names.Filled()
	_, _, listed := delimited.HeaderOf(names[:min(len(names), sampleColumns)]).Ends()
	plain := q.symmetric && q.zeroDiagonal
	switch {
	case q.order == 0 || (listed && q.order <= 3):
		return -certain
	case q.matched && literal.All(names[1:], literal.IsWord), q.order > 3 && (q.matched || q.symmetric):
		return certain
	case q.order > 3:
		return bitsIf(q.zeroDiagonal, certain) - 2*likely
	case q.matched && (plain || (q.symmetric && q.corner == emptyCorner && q.order == 3)), q.labelled && plain && q.order == 3:
		return certain
	case q.fractionalEnds && (q.symmetric || q.zeroDiagonal):
		return likely
	case q.order == 3 && q.zeroDiagonal && (q.symmetric || q.isFaultyList()):
		return 0
	}
	return -certain
}

// isFaultyList reports whether the rows, as edges, have a loop or a repeat.
func (q square) isFaultyList() bool {
	pairs := pairsOf(q.Data, q.offset(), q.offset()+1)
	for i, pair := range pairs {
		if pair[0] == pair[1] {
			return true
		}
		pairs[i] = [2]string{min(pair[0], pair[1]), max(pair[0], pair[1])}
	}
	return recur(pairs)
}

// adjacencyEvidence is that of the best frame.
func adjacencyEvidence(s *delimited.Sheet) float64 {
	if len(s.Top) > len(s.Top[len(s.Top)-1].Cells)+codec.MaxTitles+2 {
		return -certain
	}
	f, _, _ := findFrame(s)
	return squareOf(f).evidence()
}

// readAdjacency reads a table as a graph. Unless its rows and columns are the
// same things, they are the two sides of a bipartite graph.
func readAdjacency(s *delimited.Sheet) (*codec.Draft, error) {
	t, err := readFramed(s)
	if err != nil {
		return nil, err
	}
	d := t.Draft
	d.DescribeWeighted(true)
	named, isSquare := d.Rows.Labels != nil && d.Cols.Labels != nil, d.Rows.Size == d.Cols.Size
	switch {
	case s.Opts.Bipartite && (isSquare || s.Opts.Format != codec.Auto):
		return d, nil
	case named && (s.Opts.Format == adjacencyName || (isSquare && literal.All(d.Cols.Labels, d.Rows.Has))):
		joinByLabel(d)
	case isSquare && (!named || t.joinsByPlace()):
		if d.Cols.Labels != nil && (!named || (isDefault(d.Rows.Labels) && !isDefault(d.Cols.Labels))) {
			d.Rows = d.Cols
		}
	case s.Opts.Format == tableName:
		if named && slices.ContainsFunc(d.Cols.Labels, d.Rows.Has) {
			d.Notef("some labels stand on both sides; if they name the same vertices, give --format adjacency")
		}
		return d, nil
	default:
		return nil, d.Errorf(0, "the table has %d rows and %d columns, which are not the same vertices; it may be cut short, or if they are two sides, give --format table", d.Rows.Size, d.Cols.Size)
	}
	d.Cols, d.TwoSided = codec.Axis{}, false
	return d, nil
}

func joinByLabel(d *codec.Draft) {
	vertices := make([]int, d.Cols.Size)
	for j, label := range d.Cols.Labels {
		vertices[j] = d.Rows.Intern(label)
	}
	for i, e := range d.Entries {
		d.Entries[i].V = vertices[e.V]
	}
}

// joinsByPlace reports whether row i and column i are one vertex, though their
// labels differ: one side has only default labels, or R has respelled them.
func (t *table) joinsByPlace() bool {
	rows, cols := t.Rows.Labels, t.Cols.Labels
	letters := func(label string) string { return strings.TrimPrefix(strings.Join(delimited.WordsOf(label), ""), "x") }
	respelled := slices.EqualFunc(rows, cols, func(a, b string) bool { return letters(a) == letters(b) })
	q := squareOf(t.frame)
	return respelled || ((isDefault(rows) || isDefault(cols)) && (q.symmetric || (q.zeroDiagonal && (q.order > 3 || t.Opts.Format == codec.Auto))))
}

// isDefault recognises the labels that tools give unasked: 0, 1, 2 in pandas,
// and 1, 2, 3 or V1, V2, V3 in R.
func isDefault(labels []string) bool {
	numbers := make([]string, len(labels))
	for i, label := range labels {
		numbers[i] = strings.TrimLeft(label, "VXvx")
	}
	return literal.CountsFrom(0, numbers) || literal.CountsFrom(1, numbers)
}
