package codec

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/text"
)

// Draft is what a parser found: pairs as the file gives them, with their
// loops and repeats. A graph and a matrix are both made from one.
type Draft struct {
	*Source
	Format  Name
	Details []string // the parts of the description
	Remarks []string

	// An entry's U is on rows. Its V is on cols if TwoSided, else on rows too.
	Entries    []graph.Edge
	EntryLines []int32 // of each entry
	Rows, Cols Axis
	TwoSided   bool
	// Mirror is the factor by which a matrix entry also stands for its
	// transpose, or 0.
	Mirror float64
	// Simple tells that loops and repeats are rare in the format.
	Simple bool
	// ClashHint ends the error for a repeated pair, if another reading may be meant.
	ClashHint string
	// Graphs is how many graphs the file holds, if the format allows several.
	Graphs int
	// Held is the memory that the reader keeps beside the draft, in bytes.
	Held int64

	Numbers  literal.Parser
	nextPoll int // the number of entries at which to poll
}

// NewDraft starts a draft whose description begins with title.
func (s *Source) NewDraft(format Name, title string) *Draft {
	return &Draft{Source: s, Format: format, Details: []string{title}, Numbers: literal.Parser{Mark: s.Opts.Decimal}}
}

// Notef adds a note for the user.
func (d *Draft) Notef(format string, args ...any) {
	d.Remarks = append(d.Remarks, fmt.Sprintf(format, args...))
}

// Describef adds a part to the description.
func (d *Draft) Describef(format string, args ...any) {
	d.Details = append(d.Details, fmt.Sprintf(format, args...))
}

// DescribeWeights tells where the weights came from; origin is empty if the
// file has none.
func (d *Draft) DescribeWeights(origin string) {
	switch {
	case d.Opts.Unweighted:
		d.Describef("weights ignored")
	case origin == "":
		d.Describef("unweighted")
	default:
		d.Describef("%s", origin)
	}
}

// DescribeWeighted is for a format whose weights have only one place.
func (d *Draft) DescribeWeighted(weighted bool) {
	if weighted {
		d.DescribeWeights("weighted")
	} else {
		d.DescribeWeights("")
	}
}

// DescribeSomeWeighted is for a format in which each edge may have a weight or not.
func (d *Draft) DescribeSomeWeighted(weighted int) {
	d.DescribeWeighted(weighted > 0)
	if plain := len(d.Entries) - weighted; weighted > 0 && plain > 0 && !d.Opts.Unweighted {
		d.Notef("gave the weight 1 to %s without one", Counted(plain, "edge", "edges"))
	}
}

// Account returns the line that describes the reading, and its notes, all
// safe for a terminal.
func (d *Draft) Account() (description string, notes []string) {
	if d.Numbers.Comma.Line > 0 {
		d.Describef("decimal commas")
	}
	if d.Origin != "" {
		d.Describef("%s", d.Origin)
	}
	if saved := d.Saved(); saved != "" {
		d.Describef("%s", saved)
	}
	notes = slices.Concat(d.Notes, d.Remarks)
	for i, note := range notes {
		notes[i] = text.TerminalSafe(note)
	}
	return text.TerminalSafe(strings.Join(d.Details, ", ")), notes
}

// Reserve makes room for an entry on each line of rest. The data is there
// already, so no header can inflate this.
func (d *Draft) Reserve(rest string) {
	const shortestLine = len("1 2\n")
	d.MakeRoom(min(strings.Count(rest, "\n"), len(rest)/shortestLine, MaxEntries) + 1)
}

// MakeRoom reserves n entries, or as many as the memory limit allows.
func (d *Draft) MakeRoom(n int) {
	if limit := d.Opts.MaxMemory; limit > 0 {
		n = int(min(int64(n), limit/bytesPerEntry))
	}
	d.Entries, d.EntryLines = memory.Make[graph.Edge](n)[:0], memory.Make[int32](n)[:0]
}

// PollEvery is how many entries or tokens pass between looks at the limits
// and the context.
const PollEvery = 1 << 12

// Add adds an entry whose ends are indices on their axes.
func (d *Draft) Add(u, v int, weight float64, line int) error {
	d.Entries = append(d.Entries, graph.Edge{U: u, V: v, Weight: weight})
	d.EntryLines = append(d.EntryLines, int32(line))
	if len(d.Entries) < d.nextPoll {
		return nil
	}
	return d.Poll(line)
}

// Poll checks the context and the limits.
func (d *Draft) Poll(line int) error {
	d.nextPoll = len(d.Entries) + PollEvery
	if err := d.Ctx.Err(); err != nil {
		return err
	}
	return d.Admit(line, d.Rows.Size+d.Cols.Size, len(d.Rows.Labels)+len(d.Cols.Labels), len(d.Entries))
}

// Second returns the axis of an entry's V.
func (d *Draft) Second() *Axis {
	if d.TwoSided {
		return &d.Cols
	}
	return &d.Rows
}

// Numbered parses a vertex, row or column that counts from 1 to size, and
// returns it counted from 0.
func (d *Draft) Numbered(word string, size, line int) (int, error) {
	k, ok := text.Count(word)
	if !ok || k < 1 || k > size {
		return 0, d.Errorf(line, "the %s %s is not one of 1 to %d, as the header declares", d.Term("vertex", "index"), text.Quote(word), size)
	}
	return k - 1, nil
}

// AddNumbered adds an entry whose ends count from 1.
func (d *Draft) AddNumbered(first, second string, weight float64, line int) error {
	u, err := d.Numbered(first, d.Rows.Size, line)
	if err != nil {
		return err
	}
	v, err := d.Numbered(second, d.Second().Size, line)
	if err != nil {
		return err
	}
	return d.Add(u, v, weight, line)
}

// AddWords adds the entry that two numbers from 1 and perhaps a weight give.
func (d *Draft) AddWords(words []string, line int) (err error) {
	weight := 1.0
	if len(words) > 2 {
		if weight, err = d.Weight(words[2], line); err != nil {
			return err
		}
	}
	return d.AddNumbered(words[0], words[1], weight, line)
}

// WrongCount is the error for a header that disagrees with its file.
func (d *Draft) WrongCount(line, declared, found int, what string) error {
	if found < declared {
		return d.Errorf(line, "the header declares %d %s, but the file ends at line %d after %d; it is cut short, or the header needs correcting",
			declared, what, d.LineAt(len(strings.TrimRight(d.Text, "\n"))), found)
	}
	return d.Errorf(line, "the header declares %d %s, but the file has %d; correct the header, or if the line is data, complete it", declared, what, found)
}

// Counted spells a number of things.
func Counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}

// Absent stands for a column that a list does not have.
const Absent = -1

// AddCell adds a cell of a full matrix, in which a zero is no edge.
func (d *Draft) AddCell(i, j int, cell string, line int) error {
	value, ok := d.Numbers.Parse(cell, line)
	if ok && value == 0 && d.Purpose == ForGraph {
		return nil
	}
	if !ok || d.Opts.Unweighted {
		var err error
		if value, err = d.Weight(cell, line); err != nil {
			return err
		}
	}
	return d.Add(i, j, value, line)
}
