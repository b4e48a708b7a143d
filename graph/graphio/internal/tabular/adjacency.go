package tabular

import (
	"slices"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/delimited"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
)

// adjacency reports whether the first rows are those of an adjacency matrix.
// Detect means that they are a weighted edge list just as well.
func adjacency(s *delimited.Sheet) codec.Choice {
	rows := s.Top
	for len(rows) > 1 && len(rows[0].Filled()) == 1 && literal.IsWord(rows[0].Cells[0]) {
		rows = rows[1:]
	}
	// The same names along the top and the side, with or without a corner.
	if names, below := rows[0].Filled(), rows[1:]; len(below) > 1 && len(names) > 1 {
		names = names[min(max(len(names)+1-len(below[0].Cells), 0), 1):]
		cells := make([]codec.Row, len(below))
		for i, r := range below {
			cells[i].Cells = r.Cells[1:]
		}
		if isSquare(cells, len(names)) && slices.Equal(delimited.ColumnOf(below, 0), names[:len(below)]) &&
			(literal.All(names, literal.IsWord) || (rows[0].Cells[0] == "" && (len(names) > 3 || isSymmetric(cells)))) {
			return codec.Yes
		}
	}
	// Otherwise only symmetry tells, perhaps under a row of names.
	if first, _, _ := delimited.HeaderOf(rows[0].Cells[:min(len(rows[0].Cells), codec.MaxListColumns)]).Ends(); literal.All(rows[0].Cells, literal.IsWord) && (first == nil || len(rows[0].Cells) > 3) {
		rows = rows[1:]
	}
	if len(rows) < 3 || !isSquare(rows, len(rows[0].Cells)) || !isSymmetric(rows) {
		return codec.No
	}
	if len(rows[0].Cells) > 3 {
		return codec.Yes
	}
	if rows[0].Cell(0) == "0" && rows[1].Cell(1) == "0" && rows[2].Cell(2) == "0" {
		return codec.Detect
	}
	return codec.No
}

// isSquare reports whether rows are the sample of n rows of n numbers.
func isSquare(rows []codec.Row, n int) bool {
	sampled := len(rows) >= delimited.SampleRows-codec.MaxTitles || len(rows)*(n+1) >= delimited.SampleCells/2
	return (len(rows) == n || (len(rows) < n && sampled)) && literal.All(rows, func(r codec.Row) bool {
		return len(r.Cells) >= n && len(r.Filled()) <= n && !slices.ContainsFunc(r.Cells, literal.IsWord)
	})
}

func isSymmetric(rows []codec.Row) bool {
	for i := range rows {
		for j := range i {
			if rows[i].Cell(j) != rows[j].Cell(i) {
				return false
			}
		}
	}
	return true
}

// readAdjacency reads a table as a graph. Unless its rows and columns are the
// same things, they are the two sides of a bipartite graph.
func readAdjacency(s *delimited.Sheet) (*codec.Draft, error) {
	d, err := readTable(s)
	if err != nil {
		return nil, err
	}
	d.DescribeWeighted(true)
	named := d.Rows.Labels != nil && d.Cols.Labels != nil
	if d.Rows.Size != d.Cols.Size && s.Opts.Format == codec.Auto {
		return nil, d.Errorf(0, "the adjacency table has %d rows and %d columns; if it is not cut short but bipartite, give --format table", d.Rows.Size, d.Cols.Size)
	}
	if s.Opts.Bipartite || d.Rows.Size != d.Cols.Size || (named && !literal.All(d.Cols.Labels, d.Rows.Has)) {
		return d, nil
	}
	if named {
		for i, e := range d.Entries {
			d.Entries[i].V, _ = d.Rows.Find(d.Cols.Labels[e.V])
		}
	} else if d.Cols.Labels != nil {
		d.Rows = d.Cols
	}
	d.Cols, d.TwoSided = codec.Axis{}, false
	return d, nil
}
