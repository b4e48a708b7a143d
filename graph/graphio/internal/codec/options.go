package codec

import (
	"errors"
	"fmt"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

// Options are those of package graphio, which documents them.
type Options struct {
	Format Name // that was asked for
	Hint   Name // that the file's name suggests

	Duplicates            Duplicates
	Unweighted, Bipartite bool
	WeighsVertices        bool
	Ising                 bool
	Symmetric             Choice

	Columns           []string
	Weight            string
	Header, RowLabels Choice
	Skip              int
	NoComments        bool
	Graph             int
	Sheet             string

	Delimiter Delimiter
	Decimal   literal.Decimal
	MaxMemory int64
}

// Duplicates is a rule for a pair that a file gives more than once.
type Duplicates int

// The rules for repeated pairs.
const (
	// DuplicatesEqual merges repeats that agree, and refuses others.
	DuplicatesEqual Duplicates = iota
	// DuplicatesSum adds up all the weights of a pair, equal or not.
	DuplicatesSum
	// DuplicatesMax keeps the largest.
	DuplicatesMax
	// DuplicatesFirst keeps the first.
	DuplicatesFirst
)

var duplicatesNames = [...]string{"equal", "sum", "max", "first"}

func (d Duplicates) String() string { return text.NameOf(d, duplicatesNames[:]) }

// Set sets d from "equal", "sum", "max" or "first".
func (d *Duplicates) Set(name []byte) error {
	return text.SetByName(d, "rule for duplicates", name, duplicatesNames[:])
}

// Choice answers a question about a file, or leaves it to detection.
type Choice int

// The answers.
const (
	Detect Choice = iota
	Yes
	No
)

var choiceNames = [...]string{"auto", "yes", "no"}

func (c Choice) String() string { return text.NameOf(c, choiceNames[:]) }

// Set sets c from "auto", "yes" or "no".
func (c *Choice) Set(name []byte) error {
	return text.SetByName(c, "answer", name, choiceNames[:])
}

// Delimiter is what separates columns.
type Delimiter int

// The delimiters. DelimiterSpace is any run of spaces and tabs.
const (
	DelimiterAuto Delimiter = iota
	DelimiterSpace
	DelimiterTab
	DelimiterSemicolon
	DelimiterComma
	DelimiterPipe
	DelimiterColons
)

var delimiterNames = [...]string{"auto", "space", "tab", "semicolon", "comma", "pipe", "colons"}

var delimiterMarks = [...]string{"\x00", " ", "\t", ";", ",", "|", "::"}

func (d Delimiter) String() string { return text.NameOf(d, delimiterNames[:]) }

// Set sets d from its name or from the character itself.
func (d *Delimiter) Set(name []byte) error {
	for known := DelimiterSpace; known <= DelimiterColons; known++ {
		if string(name) == known.Mark() || (known == DelimiterTab && string(name) == `\t`) {
			*d = known
			return nil
		}
	}
	return text.SetByName(d, "delimiter", name, delimiterNames[:])
}

// Mark returns what stands between cells.
func (d Delimiter) Mark() string { return delimiterMarks[d] }

// Check refuses options that fit no file.
func (o *Options) Check(purpose Purpose) error {
	switch n := len(o.Columns); {
	case n == 1 || n > 3:
		return fmt.Errorf("--columns takes two or three columns, not %d", n)
	case n == 2 && purpose == ForMatrix:
		return errors.New("--columns takes three columns for a matrix: the row, the column and the value")
	case o.Unweighted && purpose == ForMatrix:
		return errors.New("--unweighted is for graphs: a matrix needs its values")
	case o.Graph < 0:
		return fmt.Errorf("--graph counts from 1, and cannot be %d", o.Graph)
	case o.Skip < 0:
		return fmt.Errorf("--skip takes a number of lines, not %d", o.Skip)
	case o.Delimiter < DelimiterAuto || o.Delimiter > DelimiterColons:
		return fmt.Errorf("unknown delimiter %v", o.Delimiter)
	case o.Duplicates < DuplicatesEqual || o.Duplicates > DuplicatesFirst:
		return fmt.Errorf("unknown rule for duplicates %v", o.Duplicates)
	}
	return nil
}
