package tabular

import (
	"slices"
	"strings"
	"unicode"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/delimited"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
)

const sifName codec.Name = "sif"

// SIF is Cytoscape's format: a vertex, a kind of interaction and its partners,
// or a vertex alone.
var SIF = codec.Format{Name: sifName, Extensions: []string{"sif"}, Holds: codec.Graphs, Read: fromSheet(readSIF)}

const (
	// interactions are the kinds that Cytoscape's manual and exports use.
	interactions = "pp pd pr rc cr gl pm mp interacts interacts_with interacts-with"
	// interactionNames head a column of kinds, in a table that is laid out as SIF.
	interactionNames = "interaction relation relationship predicate type kind"
)

// sifEvidence weighs the second column as kinds of interaction, which are few
// words that are no vertices, against its being an end of an edge. The third
// must then be labels like the first, and not weights or remarks.
func sifEvidence(rows []codec.Row) float64 {
	var links []codec.Row
	sources, vertices := map[string]bool{}, map[string]bool{}
	for _, r := range rows {
		cells := r.Filled()
		if sources[cells[0]], vertices[cells[0]] = true, true; len(cells) == 1 {
			continue
		}
		if len(cells) == 2 || !literal.IsWord(cells[1]) || !strings.ContainsFunc(cells[1], unicode.IsLetter) || isDictionary(cells[2]) {
			return -certain
		}
		links = append(links, r)
		for _, partner := range cells[2:] {
			vertices[partner] = true
		}
	}
	kinds, partners := delimited.ColumnOf(links, 1), delimited.ColumnOf(links, 2)
	if len(links) == 0 || slices.ContainsFunc(kinds, func(kind string) bool { return vertices[kind] }) {
		return -certain
	}
	known := literal.All(kinds, func(kind string) bool { return literal.IsAmong(strings.ReplaceAll(kind, " ", "_"), interactions) })
	shared := slices.ContainsFunc(partners, func(partner string) bool { return sources[partner] })
	weights := !slices.ContainsFunc(partners[min(1, len(partners)-1):], literal.IsWord)
	numbered := literal.All(slices.Concat(delimited.ColumnOf(links, 0), partners), isInteger)
	wideTable := len(links) == len(rows) && len(links[0].Filled()) > 3 && delimited.IsRectangular(links)
	switch {
	case known && (!weights || numbered), shared && !weights && !wideTable:
		return certain
	case shared && !wideTable && len(links) > 1 && distinct(kinds) == 1:
		return 0
	}
	return -certain
}

// skipSIFHeader passes over a row of names, which SIF itself does not have.
func skipSIFHeader(d *codec.Draft, s *delimited.Sheet, r *delimited.Records) {
	first, below := s.Top[0], s.Top[1:]
	recurs := func(other codec.Row) bool {
		return slices.ContainsFunc(other.Filled(), func(cell string) bool { return slices.Contains(first.Cells, cell) })
	}
	apart := s.Opts.Header == codec.Detect && len(below) > 0 && len(first.Filled()) == 3 && !slices.ContainsFunc(below, recurs)
	switch {
	case s.Opts.Header == codec.Yes, apart && literal.IsAmong(strings.ToLower(first.Cells[1]), interactionNames):
		d.Describef("column names on line %d", first.Line)
		for r.Next() && r.Line < first.Line {
		}
	case apart && recur(delimited.ColumnOf(below, 1)) && !literal.IsAmong(first.Cells[1], interactions):
		d.Notef("line %d, %s, was read as an interaction; if it names the columns, give --format sif --header yes", first.Line, first.Quoted())
	}
}

func readSIF(s *delimited.Sheet) (*codec.Draft, error) {
	// Where a file has tabs, they alone separate.
	if s.Opts.Delimiter == codec.DelimiterAuto && s.Delimiter == codec.DelimiterSpace && strings.Contains(s.Text, "\t") {
		faulty := func(r codec.Row) bool { return len(r.Filled()) == 2 || slices.Contains(r.Filled(), "") }
		if tabbed := s.Resplit(codec.DelimiterTab); len(tabbed.Top) > 0 && !slices.ContainsFunc(tabbed.Top, faulty) {
			s = tabbed
		}
	}
	d, r := s.NewDraft(sifName, "SIF"), s.Records
	d.Rows = s.LabelledAxis()
	delimited.DescribeSheet(d, s)
	for skipSIFHeader(d, s, &r); r.Next(); {
		r.Err = addInteractions(d, r.Row)
	}
	d.DescribeWeighted(false)
	return d, r.Failure()
}

func addInteractions(d *codec.Draft, r codec.Row) error {
	cells := r.Filled()
	if len(cells) == 0 {
		return nil
	}
	if len(cells) == 2 || slices.Contains(cells, "") {
		return d.Errorf(r.Line, "%s is no row of SIF, which has a vertex, an interaction and its partners", r.Quoted())
	}
	u := d.Rows.Intern(cells[0])
	for _, partner := range cells[min(2, len(cells)):] {
		if err := d.Add(u, d.Rows.Intern(partner), 1, r.Line); err != nil {
			return err
		}
	}
	if r.Line%codec.PollEvery == 0 {
		return d.Poll(r.Line)
	}
	return nil
}
