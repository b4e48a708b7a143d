package tabular

import (
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

const lglName codec.Name = "lgl"

// LGL is the format of the Large Graph Layout, which igraph writes: a vertex
// after "#", and then a row for each neighbour, perhaps with a weight.
var LGL = codec.Format{
	Name: lglName, Extensions: []string{"lgl"}, Holds: codec.Graphs,
	Marked: func(s *codec.Source) bool { return lglEvidence(s) > -tie }, Read: readLGL,
}

// lglWords splits a line. A comma or a pipe is part of a label, unless it stands
// after the mark of a vertex or before a weight.
func lglWords(lines *codec.WordLines) []string {
	words := lines.Split()
	if len(words) > 1 && words[0] != "#" && (len(words) > 2 || !literal.IsNumber(words[1])) {
		return codec.ShortFields(strings.TrimRight(lines.Text(), ",;"))
	}
	return words
}

// lglHead returns the vertex of a line such as "# Ann".
func lglHead(words []string) (label string, ok bool) {
	if len(words) == 2 && words[0] == "#" {
		return words[1], true
	}
	return "", false
}

// lglEvidence weighs the first lines as LGL against an edge list with comments
// of one word.
func lglEvidence(s *codec.Source) float64 {
	const enough = 200
	heads, neighbours := map[string]bool{}, []string{}
	widths, fractions, texts := [3]int{}, false, true
	head, numberedHeads := "", true
	for lines := s.WordLines(); lines.Scan() && lines.Line() <= enough; {
		words := lglWords(lines)
		switch label, isHead := lglHead(words); {
		case len(words) == 0:
		case isHead:
			heads[label], head, numberedHeads = true, label, numberedHeads && isInteger(label)
		case len(heads) == 0 || len(words) > 2 || literal.IsComment(words[0]) || (words[0] == head && s.Opts.Hint != lglName) || (len(words) == 2 && !literal.IsNumber(words[1])):
			return -certain
		default:
			neighbours, texts = append(neighbours, words[0]), texts && literal.IsWord(words[0])
			widths[len(words)]++
			fractions = fractions || (len(words) == 2 && isFraction(words[1]))
		}
	}
	linked := slices.ContainsFunc(neighbours, func(label string) bool { return heads[label] })
	switch {
	case len(heads) > 0 && s.Opts.Hint == lglName:
		return certain
	case len(neighbours) == 0 || (widths[1] > 0 && widths[2] > 0):
		return -certain
	case len(heads) < 2:
		return bitsIf(fractions && texts, certain) - likely
	case widths[2] == 0, texts && (linked || fractions), fractions && (linked || numberedHeads):
		return certain
	case numberedHeads:
		return bitsIf(linked && len(heads) > 2, likely)
	}
	return -certain
}

func readLGL(s *codec.Source) (*codec.Draft, error) {
	d, lines := s.NewDraft(lglName, "LGL"), s.WordLines()
	if s.Opts.Format == codec.Auto {
		if _, _, err := weigh(s, 1,
			reading[bool]{true, lglEvidence(s), "LGL", "--format lgl"},
			reading[bool]{false, 0, "an edge list with comments", "--format edgelist"}); err != nil {
			return nil, err
		}
	}
	d.Rows = s.LabelledAxis()
	u, weighted := codec.Absent, 0
	for lines.Scan() {
		var err error
		words := lglWords(lines)
		switch label, isHead := lglHead(words); {
		case len(words) == 0:
		case isHead:
			if u = d.Rows.Intern(label); u%codec.PollEvery == 0 {
				err = d.Poll(lines.Line())
			}
		case u == codec.Absent || len(words) > 2 || words[0] == "#":
			err = lines.Errorf(`%s is no line of LGL, which has "# vertex", or a neighbour and perhaps a weight`, text.Quote(lines.Text()))
		default:
			weighted += len(words) - 1
			err = addNeighbour(d, u, words, lines.Line())
		}
		if err != nil {
			return nil, err
		}
	}
	d.DescribeSomeWeighted(weighted)
	return d, lines.Err()
}

func addNeighbour(d *codec.Draft, u int, words []string, line int) (err error) {
	weight := 1.0
	if len(words) > 1 {
		if weight, err = d.Weight(words[1], line); err != nil {
			return err
		}
	}
	return d.Add(u, d.Rows.Intern(words[0]), weight, line)
}
