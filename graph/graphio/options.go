package graphio

import (
	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

// Options say how to read a file. The zero value, like nil, detects all that
// can be detected and refuses what is ambiguous. Errors and notes call each
// field by the command's flag, which is given beside it here.
type Options struct {
	// Name starts each error message, and its extension is a hint where the
	// content fits two formats. It may be empty.
	Name string
	// Format (--format) overrides detection.
	Format Format
	// Duplicates (--duplicates) says what becomes of a repeated pair.
	Duplicates Duplicates
	// Unweighted (--unweighted) gives every edge of the file the weight 1,
	// without looking at the weight that it has. It is for graphs only.
	Unweighted bool
	// Bipartite (--bipartite) keeps the two columns of an edge list, or the
	// rows and columns of a square matrix, apart as two sides.
	Bipartite bool

	// WeighsVertices (--vertex-weights) says that the caller takes the vertex weights of
	// this file, with [ReadVertexWeights]. No note then says that they were ignored.
	WeighsVertices bool

	// Ising (--ising) makes the variables of a form −1 or +1, and its diagonal their fields.
	Ising bool
	// Symmetric (--symmetric) says whether an entry off the diagonal of a form counts twice.
	Symmetric Choice

	// Graph (--graph) picks one graph, from 1, of a file that holds several.
	// Zero refuses such a file. [Info.Graphs] says how many there are.
	Graph int
	// Sheet (--sheet) picks a sheet of a workbook or an array of a NumPy
	// archive, by its name or its number from 1. Empty takes the only one.
	Sheet string

	// Columns (--columns) are those of the two ends and, if there is a third,
	// of the weight; for a matrix, of the row, the column and the value. Each
	// is a name from the header or a position from 1. Nil detects them.
	Columns []string
	// Weight (--weight) names the edge attribute or the column that holds the
	// weights. Empty looks for "weight" and its like.
	Weight string
	// Header (--header) says whether the first row names the columns.
	Header Choice
	// RowLabels (--row-labels) says whether the first column of a table names
	// the rows.
	RowLabels Choice
	// Skip (--skip) is a number of lines to pass over at the top of the file.
	Skip int
	// NoComments (--no-comments) reads lines of a list or table that start
	// with #, % or // as data.
	NoComments bool

	// Delimiter (--delimiter) separates the columns of a list or table.
	Delimiter Delimiter
	// Decimal (--decimal) is the decimal mark.
	Decimal Decimal
	// Encoding (--encoding) is that of a file without a byte-order mark.
	Encoding Encoding

	// MaxMemory (--max-memory) is the number of bytes that reading may take,
	// the result included. Zero leaves only the fixed limits.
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

func (d Duplicates) String() string { return codec.Duplicates(d).String() }

// MarshalText returns the name of d.
func (d Duplicates) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText sets d from "equal", "sum", "max" or "first".
func (d *Duplicates) UnmarshalText(name []byte) error {
	return (*codec.Duplicates)(d).Set(name)
}

// Choice answers a question about a file, or leaves it to detection.
type Choice int

// The answers.
const (
	Detect Choice = iota
	Yes
	No
)

func (c Choice) String() string { return codec.Choice(c).String() }

// MarshalText returns the name of c.
func (c Choice) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText sets c from "auto", "yes" or "no".
func (c *Choice) UnmarshalText(name []byte) error {
	return (*codec.Choice)(c).Set(name)
}

// Delimiter is what separates columns.
type Delimiter int

// The delimiters. DelimiterSpace is any run of spaces and tabs, and
// DelimiterColons is "::".
const (
	DelimiterAuto Delimiter = iota
	DelimiterSpace
	DelimiterTab
	DelimiterSemicolon
	DelimiterComma
	DelimiterPipe
	DelimiterColons
)

func (d Delimiter) String() string { return codec.Delimiter(d).String() }

// MarshalText returns the name of d.
func (d Delimiter) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText sets d from its name or from the character itself.
func (d *Delimiter) UnmarshalText(name []byte) error {
	return (*codec.Delimiter)(d).Set(name)
}

// Decimal is the mark before the fraction of a number. The other mark may
// then group thousands.
type Decimal int

// The decimal marks.
const (
	DecimalAuto Decimal = iota
	DecimalPoint
	DecimalComma
)

func (d Decimal) String() string { return literal.Decimal(d).String() }

// MarshalText returns the name of d.
func (d Decimal) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText sets d from its name or from the mark itself.
func (d *Decimal) UnmarshalText(name []byte) error {
	return (*literal.Decimal)(d).Set(name)
}

// Encoding is a way of storing characters as bytes. Like the enumerations of
// this package it has String, MarshalText and UnmarshalText.
type Encoding = text.Encoding

// The encodings. EncodingAuto takes UTF-16 where every other byte is zero,
// UTF-8 where that is valid, and otherwise Windows-1252, with a note.
const (
	EncodingAuto = text.Auto
	UTF8         = text.UTF8
	UTF16LE      = text.UTF16LE
	UTF16BE      = text.UTF16BE
	UTF32LE      = text.UTF32LE
	UTF32BE      = text.UTF32BE
	Windows1250  = text.Windows1250
	Windows1251  = text.Windows1251
	Windows1252  = text.Windows1252
	MacRoman     = text.MacRoman
	CP850        = text.CP850
)

// settings returns the options as the readers take them. The enumerations
// have the same values there.
func (o *Options) settings() codec.Options {
	return codec.Options{
		Format: o.Format.name(), Hint: FormatOf(o.Name).name(), MaxMemory: o.MaxMemory,
		Duplicates: codec.Duplicates(o.Duplicates), Unweighted: o.Unweighted, Bipartite: o.Bipartite,
		Columns: o.Columns, Weight: o.Weight, Header: codec.Choice(o.Header), RowLabels: codec.Choice(o.RowLabels),
		WeighsVertices: o.WeighsVertices, Ising: o.Ising, Symmetric: codec.Choice(o.Symmetric), Graph: o.Graph, Sheet: o.Sheet,
		Skip: o.Skip, NoComments: o.NoComments, Delimiter: codec.Delimiter(o.Delimiter), Decimal: literal.Decimal(o.Decimal),
	}
}
