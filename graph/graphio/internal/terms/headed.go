// Package terms reads quadratic forms: the files of Biq Mac and qbsolv, and lists
// and tables as the readers of matrices give them.
package terms

import (
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

const (
	biqMacName codec.Name = "biqmac"
	qbsolvName codec.Name = "qbsolv"
)

// BiqMac is one triangle of a symmetric matrix, under a line with the numbers of
// variables and entries. In the OR-Library a count of such problems comes first.
var BiqMac = codec.Format{Name: biqMacName, Holds: codec.Forms, Read: readBiqMac}

// QBSolv lists terms under a line "p qubo".
var QBSolv = codec.Format{Name: qbsolvName, Extensions: []string{"qubo"}, Holds: codec.Forms, Marked: hasProgramLine, Distinct: true, Read: readQBSolv}

// headed reads rows of two numbered variables and a coefficient.
type headed struct {
	*codec.Draft
	*codec.WordLines
}

func isComment(words []string) bool {
	return len(words) == 0 || words[0] == "c" || words[0] == "C" || literal.IsComment(words[0])
}

func (h *headed) next() bool {
	for h.Scan() {
		if !isComment(h.Split()) {
			return true
		}
	}
	return false
}

// addTerm adds the current row, whose variables count from first.
func (h *headed) addTerm(first int) error {
	words := h.Words
	if len(words) > 3 && literal.IsComment(words[3]) {
		words = words[:3]
	}
	if len(words) != 3 {
		return h.Errorf("%s is not a term: expected two variables and a coefficient", text.Quote(h.Text()))
	}
	var ends [2]int
	for i := range ends {
		number, ok := text.Count(words[i])
		if ends[i] = number - first; !ok || ends[i] < 0 || ends[i] >= h.Rows.Size {
			return h.Errorf("the variable %s is not one of %d to %d, as the header declares", text.Quote(words[i]), first, first+h.Rows.Size-1)
		}
	}
	value, err := h.Weight(words[2], h.Line())
	if err != nil {
		return err
	}
	return h.Add(ends[0], ends[1], value, h.Line())
}

func readBiqMac(s *codec.Source) (*codec.Draft, error) {
	h := &headed{s.NewDraft(biqMacName, "Biq Mac"), s.WordLines()}
	h.next()
	if count := literal.Counts(h.Words); len(count) == 1 {
		if err := h.seekProblem(count[0]); err != nil {
			return nil, err
		}
	}
	size, head := literal.Counts(h.Words), h.Line()
	if len(size) != 2 {
		return nil, h.Errorf("expected the numbers of variables and of entries; for a list with no such line, give --format triplets")
	}
	if err := h.AdmitDeclared(head, size[0], 0, size[1]); err != nil {
		return nil, err
	}
	h.Rows.Size, h.Mirror = size[0], 1
	first := 1
	if countsFromZero(*h.WordLines, size[1]) {
		if err := h.Admit(head, size[0], size[0], 0); err != nil {
			return nil, err
		}
		first, h.Rows = 0, codec.NumberedFromZero(size[0])
		h.Describef("numbered from 0")
	}
	for h.next() && (h.Graphs <= 1 || len(h.Words) != 2 || len(h.Entries) != size[1]) {
		if err := h.addTerm(first); err != nil {
			return nil, err
		}
	}
	return h.Draft, h.finish(head, size[1])
}

// countsFromZero looks for a variable 0 in so many of the rows to come.
func countsFromZero(lines codec.WordLines, rows int) bool {
	ahead := headed{WordLines: &codec.WordLines{Scanner: lines.Scanner}}
	for ; rows > 0 && ahead.next(); rows-- {
		if words := ahead.Words; len(words) > 2 && (words[0] == "0" || words[1] == "0") {
			return true
		}
	}
	return false
}

// seekProblem moves to the header of the problem that --graph picks.
func (h *headed) seekProblem(count int) error {
	h.Graphs, h.Details[0] = count, "OR-Library"
	wanted := max(h.Opts.Graph, 1)
	if wanted > count || (count > 1 && h.Opts.Graph == 0) {
		return h.Errorf("the file holds %s; pick one of them with --graph", codec.Counted(count, "problem", "problems"))
	}
	h.Describef("problem %d of %d", wanted, count)
	h.Notef("the OR-Library's problems are stated as maxima, which --maximize finds")
	for seen := 0; h.next(); {
		if len(h.Words) == 2 {
			if seen++; seen == wanted {
				return nil
			}
		}
	}
	return h.Errorf("the file ends before problem %d; it is cut short", wanted)
}

func (h *headed) finish(head, declared int) error {
	if err := h.Err(); err != nil {
		return err
	}
	if len(h.Entries) != declared {
		return h.WrongCount(head, declared, len(h.Entries), "entries")
	}
	return nil
}

func hasProgramLine(s *codec.Source) bool {
	h := headed{WordLines: s.WordLines()}
	return h.nextUncommented() && len(h.Words) > 3 && strings.EqualFold(h.Words[0]+" "+h.Words[1], "p qubo")
}

// nextUncommented is next where, as in qbsolv, any line that starts with c is a comment.
func (h *headed) nextUncommented() bool {
	for h.next() {
		if h.Words[0][0] != 'c' {
			return true
		}
	}
	return false
}

func readQBSolv(s *codec.Source) (*codec.Draft, error) {
	h := &headed{s.NewDraft(qbsolvName, "qbsolv"), s.WordLines()}
	var size []int
	if h.nextUncommented() && len(h.Words) == 6 && hasProgramLine(s) {
		size = literal.Counts(h.Words[3:])
	}
	if size == nil {
		return nil, h.Errorf(`expected "p qubo 0 VARIABLES DIAGONALS COUPLERS" before the terms; for another format, give --format`)
	}
	head, declared := h.Line(), min(size[1], codec.MaxEntries)+min(size[2], codec.MaxEntries)
	if err := h.AdmitDeclared(head, size[0], 0, declared); err != nil {
		return nil, err
	}
	if err := h.Admit(head, size[0], size[0], 0); err != nil {
		return nil, err
	}
	h.Rows = codec.NumberedFromZero(size[0])
	for h.nextUncommented() {
		if err := h.addTerm(0); err != nil {
			return nil, err
		}
	}
	return h.Draft, h.finish(head, declared)
}
