package tabular

import (
	"cmp"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/delimited"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

const adjacencyListName codec.Name = "adjlist"

// AdjacencyList has a row for each vertex, with its neighbours after it. In the
// second kind that networkx writes, the row counts the neighbours, which follow
// on rows of their own with their attributes.
var AdjacencyList = codec.Format{
	Name: adjacencyListName, Extensions: []string{"adjlist"}, Holds: codec.Graphs,
	Takes: codec.ByWeight,
	Read:  fromSheet(func(s *delimited.Sheet) (*codec.Draft, error) { return readAdjacencyList(s, false) }),
}

// hasNetworkXStamp finds the date in the second comment, which networkx writes
// above adjacency lists alone.
func hasNetworkXStamp(s *codec.Source) bool {
	first, rest, _ := strings.Cut(s.Head(), "\n")
	return strings.HasPrefix(first, "#") && strings.HasPrefix(strings.TrimLeft(rest, "\n"), "# GMT ")
}

// isMultiline recognises rows that count neighbours, up to one that is followed
// by attributes. If there is none, the counts must be zero under a stamp.
func isMultiline(s *delimited.Sheet) bool {
	for r := s.Records; r.Next(); {
		cells := r.Filled()
		if len(cells) == 0 {
			continue
		}
		if _, counts := text.Count(r.Cell(1)); len(cells) != 2 || !counts {
			return false
		}
		if cells[1] != "0" {
			return r.Next() && len(r.Filled()) == 2 && isDictionary(r.Cells[1])
		}
	}
	return hasNetworkXStamp(s.Source)
}

// hasColonHeads recognises rows such as "1: 2 3".
func hasColonHeads(s *delimited.Sheet) bool {
	return literal.All(s.Top, func(r codec.Row) bool {
		head, _, _ := strings.Cut(r.Cells[0], " ")
		return (len(head) > 1 && strings.HasSuffix(head, ":") && !strings.HasSuffix(head, "::")) || r.Cell(1) == ":"
	})
}

type adjacencyList struct {
	*codec.Draft
	rows   delimited.Records
	colons bool
	// headLines holds the line of each vertex's own row, or 0.
	headLines []int32
	// whole asks for one row for each vertex, as networkx writes them. That
	// shows up a file that is cut short, and labels with spaces.
	whole bool
}

func readAdjacencyList(s *delimited.Sheet, whole bool) (*codec.Draft, error) {
	f := &adjacencyList{Draft: s.NewDraft(adjacencyListName, "adjacency list"), colons: hasColonHeads(s), whole: whole || hasNetworkXStamp(s.Source)}
	s = f.split(s)
	f.Rows, f.rows = s.LabelledAxis(), s.Records
	delimited.DescribeSheet(f.Draft, s)
	weights, read := f.AttributeWeights(), f.addRow
	if isMultiline(s) {
		f.Details[0] = "multiline adjacency list"
		read = func() error { return f.addRows(weights) }
	} else if s.Opts.Weight != "" {
		return nil, f.Errorf(0, "--weight does not apply to an adjacency list of this kind, which has no weights")
	}
	for f.rows.Next() {
		if len(f.rows.Filled()) > 0 {
			f.rows.Err = cmp.Or(read(), f.rows.Err)
		}
	}
	if err := cmp.Or(f.rows.Failure(), f.checkWhole()); err != nil {
		return nil, err
	}
	return f.Draft, weights.Finish()
}

// split mends the choice of a delimiter, which goes by most rows, while here
// most may have a single cell.
func (f *adjacencyList) split(s *delimited.Sheet) *delimited.Sheet {
	if f.colons {
		return s.Resplit(codec.DelimiterSpace)
	}
	if s.Opts.Delimiter != codec.DelimiterAuto || s.Delimiter != codec.DelimiterSpace {
		return s
	}
	spaced := slices.ContainsFunc(s.Top, func(r codec.Row) bool {
		return len(r.Cells) > 1 && !strings.ContainsAny(r.Cells[0][max(len(r.Cells[0])-1, 0):], ",;|")
	})
	for _, delimiter := range []codec.Delimiter{codec.DelimiterTab, codec.DelimiterSemicolon, codec.DelimiterComma, codec.DelimiterPipe} {
		if (delimiter == codec.DelimiterTab || !spaced) && strings.Contains(s.Text, delimiter.Mark()) {
			other := s.Resplit(delimiter)
			splits := slices.ContainsFunc(other.Top, func(r codec.Row) bool { return len(r.Cells) > 1 })
			if splits && !slices.ContainsFunc(other.Top, func(r codec.Row) bool { return slices.ContainsFunc(r.Cells, delimited.IsSpacedNumbers) }) {
				return other
			}
		}
	}
	return s
}

// head returns the vertex that the current row is about.
func (f *adjacencyList) head(label string) (int, error) {
	line := f.rows.Line
	if label == "" {
		return 0, f.Errorf(line, "the row starts with no vertex")
	}
	u := f.Rows.Intern(label)
	f.headLines = append(f.headLines, make([]int32, f.Rows.Size-len(f.headLines))...)
	if f.headLines[u] > 0 && f.whole {
		return 0, f.Errorf(line, "%s has its row on line %d already; put quotes around labels with spaces", text.Quote(label), f.headLines[u])
	}
	if f.headLines[u] = int32(line); line%codec.PollEvery == 0 {
		return u, f.Poll(line)
	}
	return u, nil
}

func (f *adjacencyList) addRow() error {
	cells := f.rows.Filled()
	if f.colons {
		row := strings.Join(cells, " ")
		if strings.Count(row, ":") > 1 {
			return f.Errorf(f.rows.Line, "%s has the neighbours of several vertices; put each on a line of its own", f.rows.Quoted())
		}
		cells = strings.FieldsFunc(row, func(r rune) bool { return strings.ContainsRune(" :,;[]{}", r) })
		cells = append(cells, "")
	}
	u, err := f.head(cells[0])
	for _, label := range cells[1:] {
		if err == nil && label != "" {
			err = f.Add(u, f.Rows.Intern(label), 1, f.rows.Line)
		}
	}
	return err
}

// addRows reads the row of a vertex, and those of its neighbours.
func (f *adjacencyList) addRows(weights *codec.AttributeWeights) error {
	r, line := &f.rows, f.rows.Line
	degree, ok := text.Count(r.Cell(1))
	if !ok || len(r.Filled()) != 2 {
		return f.Errorf(line, "%s should be a vertex and the number of its neighbours", r.Quoted())
	}
	u, err := f.head(r.Cells[0])
	for found := 0; err == nil && found < degree; {
		if !r.Next() {
			return cmp.Or(r.Failure(), f.Errorf(line, "%d neighbours are declared here, but the file is cut short after %d", degree, found))
		}
		if len(r.Filled()) == 0 {
			continue
		}
		if len(r.Filled()) != 2 || r.Cells[0] == "" || !isDictionary(r.Cells[1]) {
			return f.Errorf(r.Line, "%s should be a neighbour and its attributes, since line %d declares %d", r.Quoted(), line, degree)
		}
		var weight float64
		if weight, err = dictionaryWeight(f.Draft, weights, r.Cells[1], r.Line); err == nil {
			err = f.Add(u, f.Rows.Intern(r.Cells[0]), weight, r.Line)
		}
		found++
	}
	return err
}

func (f *adjacencyList) checkWhole() error {
	for i, e := range f.Entries {
		if f.whole && (e.V >= len(f.headLines) || f.headLines[e.V] == 0) {
			return f.Errorf(int(f.EntryLines[i]), "the neighbour %s has no row of its own; the file is cut short, or needs quotes around labels with spaces", text.Quote(f.Rows.Label(e.V)))
		}
	}
	return nil
}
