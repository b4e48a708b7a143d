// Package codec is what the readers and writers of all formats share. A
// [Format] reads a [Source] into a [Draft], which keeps to the limits, merges
// repeated pairs and becomes a graph or a matrix.
package codec

// Name is what --format calls a format.
type Name string

// Auto stands for the format that the content shows.
const Auto Name = ""

// Format is all that package graphio needs to know of a format.
type Format struct {
	Name       Name
	Extensions []string // without their point
	Holds      Content
	Takes      Selection

	// Binary, if set, recognises a file that is not text. Read then finds it
	// in [Source.Binary].
	Binary func(data []byte) bool
	// AsText, if set, may put delimited text in place of the binary content.
	// That is then read as any such text is, in the format asked for or detected.
	AsText func(*Source) error
	// Marked, if set, recognises a text that announces its format.
	Marked func(*Source) bool
	// Distinct tells that no list or table has that mark by chance.
	Distinct bool
	Read     func(*Source) (*Draft, error)

	// Write is nil if the format is only read. Loss says first what it would
	// lose of the graph, or is empty.
	Write func(*Writer)
	Loss  func(*Writer) string
}

// Content is a set of the things that a format may hold.
type Content int

// The contents.
const (
	Graphs Content = 1 << iota
	Matrices
	Forms // which any matrix may be too
)

// Serves reports whether a file of this format may be read for a purpose.
func (f *Format) Serves(purpose Purpose) bool {
	return (purpose == ForGraph && f.Holds&Graphs != 0) || (purpose == ForMatrix && f.Holds&Matrices != 0)
}

// Selection is a set of the options that pick data from a file. One that a
// format does not take is refused, so that it never goes unheeded.
type Selection int

// The options that pick data.
const (
	ByColumns Selection = 1 << iota
	ByWeight
	BySheet
)
