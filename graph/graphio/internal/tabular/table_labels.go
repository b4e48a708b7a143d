package tabular

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/delimited"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
)

// frame is what surrounds the numbers of a table.
type frame struct {
	delimited.Preamble      // Names, if any, has a cell for each column, that of the labels too
	labelled           bool // the first column names the rows
	corner             corner
}

func (f frame) offset() int {
	if f.labelled {
		return 1
	}
	return 0
}

// corner is what the first cell of a table says about its first row and column.
type corner int

const (
	numberCorner corner = iota
	wordCorner
	entityCorner  // a word for what rows often stand for
	indexCorner   // a word for a column of labels
	emptyCorner   // or a missing value
	lackingCorner // the first row is a cell short, as R writes it
)

// The names of a column of row labels, and of the things that it may list.
const (
	cornerNames = delimited.IndexNames + " row rows name names label user userid"
	entityNames = "customer client member person subject respondent student patient reader rater item product movie film book " +
		"gene sample site station sensor country state city region year source from node vertex"
)

// cornerEvidence is by the corner, and by whether there are column names and
// whether there are row labels.
var cornerEvidence = [...][2][2]float64{
	numberCorner:  {{0, -10}, {-10, -16}},
	wordCorner:    {{-4, 0}, {0, -5}},
	entityCorner:  {{-4, -4}, {-4, 0}},
	indexCorner:   {{-3 * certain, -3 * certain}, {-3 * certain, 0}},
	emptyCorner:   {{0, -3 * certain}, {-3 * certain, 2}},
	lackingCorner: {{0, -3 * certain}, {-3 * certain, 4}},
}

// findFrame tells titles, column names and row labels from the numbers. If it
// refuses two likely frames, it still returns one.
func findFrame(s *delimited.Sheet) (f frame, note string, err error) {
	t := layoutOf(s)
	header, labels := t.wordedHeader(), t.wordedLabels()
	var readings []reading[frame]
	for h, named := range [...]codec.Choice{codec.No, codec.Yes} {
		for l, labelled := range [...]codec.Choice{codec.No, codec.Yes} {
			if (header != codec.Detect && header != named) || (labels != codec.Detect && labels != labelled) {
				continue
			}
			f := t.frame(h == 1, l == 1)
			evidence := cornerEvidence[t.corner][h][l] + t.evidence(f, header == codec.Detect, labels == codec.Detect)
			what := [2][2]string{{"a table of values alone", "a table with row labels"}, {"a table with column names", "a table with column names and row labels"}}[h][l]
			flags := fmt.Sprintf("%s--header %v --row-labels %v", s.Term("--format table ", ""), named, labelled)
			readings = append(readings, reading[frame]{f, evidence, what, flags})
		}
	}
	return weigh(s.Source, t.first.Line, readings...)
}

// wordedHeader settles whether the first row names the columns, if a flag or
// words do.
func (t *layout) wordedHeader() codec.Choice {
	if t.Opts.Header != codec.Detect {
		return t.Opts.Header
	}
	cells := t.first.Filled()
	corner, rest := cells[0], cells[1:]
	labels := t.Opts.RowLabels == codec.Yes || startWithLabels(t.below)
	words := len(slices.DeleteFunc(slices.Clone(rest), func(cell string) bool { return !literal.IsWord(cell) }))
	switch {
	case len(t.below) == 0:
		return codec.No
	case len(rest) == 0:
		return choiceOf(literal.IsWord(corner) && !labels)
	case 2*words > len(rest) || (words > 0 && words == len(rest)-1 && literal.IsWord(corner) && !labels):
		// A number in the corner makes the words faulty values.
		return choiceOf(!literal.IsNumber(corner))
	case labels && (t.corner == lackingCorner || t.corner == emptyCorner):
		return codec.Yes
	}
	return codec.Detect
}

// wordedLabels settles whether the first column names the rows, if a flag or
// words do.
func (t *layout) wordedLabels() codec.Choice {
	switch header := t.wordedHeader(); {
	case t.Opts.RowLabels != codec.Detect:
		return t.Opts.RowLabels
	case header == codec.No && startWithLabels(t.frame(false, false).Data), header != codec.No && startWithLabels(t.below) && !literal.IsNumber(t.first.Cells[0]):
		return codec.Yes
	case header == codec.Yes && startWithLabels(t.below):
		return codec.Yes
	case t.Bare || (len(t.first.Cells) < 2 && t.corner != lackingCorner) || (header == codec.No && t.corner != numberCorner):
		return codec.No
	}
	return codec.Detect
}

func choiceOf(yes bool) codec.Choice {
	if yes {
		return codec.Yes
	}
	return codec.No
}

func (t *layout) frame(named, labelled bool) frame {
	f := frame{Preamble: delimited.Preamble{Titles: t.titles, Data: t.below}, labelled: labelled, corner: t.corner}
	if !named {
		f.Data = t.Top[len(t.titles):]
	} else if f.Names = t.first; t.corner == lackingCorner {
		f.Names.Cells = append([]string{""}, t.first.Cells...)
	}
	return f
}

// evidence is what the cells say for a frame, on the questions that are open.
func (t *layout) evidence(f frame, headerOpen, labelsOpen bool) (bits float64) {
	named := f.Names.Cells != nil
	if len(f.Data) == 0 {
		return 0
	}
	if t.Purpose == codec.ForGraph {
		bits += squareOf(f).frameEvidence()
	}
	if named && headerOpen {
		bits += t.headerEvidence(f)
	}
	if f.labelled && labelsOpen {
		side := t.signsOfSide(f.Data)
		switch {
		case named && (t.corner == emptyCorner || t.corner == lackingCorner || headerOpen):
			bits += side.total()
		case named:
			// Under names, columns may well differ in size and spelling.
			bits += side.order + bitsIf(side.alone && side.order >= 0, min(side.spelling+side.size, 3)) - bitsIf(isFamily(f.Names.Filled()), certain)
		default:
			bits += side.order + min(side.spelling+side.size, likely)
		}
	}
	if named && f.labelled && t.corner == lackingCorner {
		bits += bitsIf(!headerOpen || t.setApart(t.first, f.Data[0]), certain)
	}
	// A first row that is also the first column is values, or labels, in both.
	if named != f.labelled && headerOpen && labelsOpen && len(t.below) > 1 {
		side := delimited.ColumnOf(t.Top[len(t.titles):], 0)
		n := min(len(side), len(t.first.Cells))
		bits -= bitsIf(slices.Equal(side[:n], t.first.Cells[:n]), 2*likely)
	}
	return bits
}

func (t *layout) headerEvidence(f frame) float64 {
	names := f.Names.Filled()
	names = names[min(f.offset(), len(names)):min(len(names), sampleColumns)]
	var lines [][]string
	for _, r := range f.Data {
		lines = append(lines, r.Cells[min(f.offset(), len(r.Cells)):min(len(r.Cells), sampleColumns)])
	}
	body := valuesOf(lines)
	bits := signsOfLabels(names, body).total() - bitsIf(len(lines) == 1, tie)
	if len(f.Names.Filled()) < len(f.Data[0].Filled()) {
		bits -= certain
	}
	// A small product table that lacks only its first value is a likely exercise.
	if numbers := numbersIn(names); t.corner == emptyCorner && body.missing == 0 && body.ascending && len(numbers) > 0 &&
		numbers[0] > 1 && slices.Max(numbers) <= body.highest {
		bits -= likely
	}
	if t.corner == wordCorner && f.labelled && startWithLabels(f.Data) {
		// A name in lower case is not one of the labels in upper case below it.
		capital := func(label string) bool { r, _ := utf8.DecodeRuneInString(label); return unicode.IsUpper(r) }
		bits += bitsIf(!capital(f.Names.Cells[0]) && literal.All(delimited.ColumnOf(f.Data, 0), capital), 4)
	} else if t.corner == wordCorner && f.labelled {
		bits += bitsIf(len(names) > 1 && literal.IsRun(names), likely)
	}
	return bits
}

// sampleColumns is how many columns are enough to judge a table by.
const sampleColumns = 64

func (t *layout) signsOfSide(rows []codec.Row) labelSigns {
	var lines [][]string
	for column := 1; column < min(len(rows[0].Cells), sampleColumns); column++ {
		lines = append(lines, delimited.ColumnOf(rows, column))
	}
	return signsOfLabels(delimited.ColumnOf(rows, 0), valuesOf(lines))
}

// isFamily reports whether names differ only in a number, as V1 and V2 do.
func isFamily(names []string) bool {
	stem := func(name string) string { return strings.TrimRight(name, "0123456789") }
	return len(names) > 1 && literal.All(names, func(name string) bool { return stem(name) == stem(names[0]) && stem(name) != name })
}

func isCorner(name string) bool {
	words := delimited.WordsOf(name)
	return len(words) > 0 && (words[0] == "unnamed" || words[len(words)-1] == "id" || literal.IsAmong(strings.Join(words, ""), cornerNames))
}

func isEntity(name string) bool { return literal.IsAmong(strings.ToLower(name), entityNames) }
