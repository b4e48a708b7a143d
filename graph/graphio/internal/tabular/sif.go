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

// interactions are the kinds that Cytoscape's manual and exports use.
const interactions = "pp pd pr rc cr gl pm mp interacts interacts_with interacts-with"

// sifEvidence weighs the second column as kinds of interaction, which are few
// words that are no vertices, against its being an end of an edge.
func sifEvidence(rows []codec.Row) float64 {
	sources, kinds, targets := map[string]bool{}, map[string]bool{}, map[string]bool{}
	links, known := 0, true
	for _, r := range rows {
		cells := r.Filled()
		if sources[cells[0]] = true; len(cells) == 1 {
			continue
		}
		if len(cells) == 2 || !literal.IsWord(cells[1]) || !strings.ContainsFunc(cells[1], unicode.IsLetter) || isDictionary(cells[2]) {
			return -certain
		}
		kinds[cells[1]], links = true, links+1
		known = known && literal.IsAmong(strings.ReplaceAll(cells[1], " ", "_"), interactions)
		for _, target := range cells[2:] {
			targets[target] = true
		}
	}
	shared, textual := 0, false
	for target := range targets {
		if textual = textual || literal.IsWord(target); sources[target] {
			shared++
		}
	}
	for kind := range kinds {
		if sources[kind] || targets[kind] {
			return -certain
		}
	}
	switch few := 2*len(kinds) <= links; {
	case links == 0:
		return -certain
	case known, textual && (shared > 0 || (few && len(targets) > 2*len(kinds))):
		return certain
	case few && shared > 0 && len(kinds) == 1:
		return 0
	}
	return -certain
}

func readSIF(s *delimited.Sheet) (*codec.Draft, error) {
	// Where a file has tabs, they alone separate.
	if s.Opts.Delimiter == codec.DelimiterAuto && s.Delimiter == codec.DelimiterSpace && strings.Contains(s.Text, "\t") {
		if tabbed := s.Resplit(codec.DelimiterTab); !slices.ContainsFunc(tabbed.Top, func(r codec.Row) bool { return len(r.Filled()) == 2 || slices.Contains(r.Filled(), "") }) {
			s = tabbed
		}
	}
	d, r := s.NewDraft(sifName, "SIF"), s.Records
	d.Rows = s.LabelledAxis()
	for r.Next() {
		r.Err = addInteractions(d, r.Row)
	}
	delimited.DescribeSheet(d, s)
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
