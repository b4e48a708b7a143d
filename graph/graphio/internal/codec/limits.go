package codec

import (
	"github.com/bramble-sdp/bramble/internal/text"
)

// The limits that docs/formats.md states.
const (
	MaxVertices = 100_000_000
	MaxEntries  = 200_000_000
	// MaxUnbacked is how many vertices or edges a file may call into being
	// without spelling them out, which is what a tiny file can make us pay for.
	MaxUnbacked    = 5_000_000
	MaxColumns     = 1 << 20
	MaxListColumns = 1 << 12
	MaxNesting     = 100
	// MaxAttributes bounds those of one vertex or edge.
	MaxAttributes = 1000
	// MaxShortLine bounds a line that should hold a few numbers.
	MaxShortLine = 1 << 12
)

// The peak memory of reading, beside the text.
const (
	// bytesPerEntry covers the edge and its line, its place in the search
	// for repeats, and the graph's index.
	bytesPerEntry = 28 + 8 + 32
	// bytesPerVertex covers the offsets of that search and of the index.
	bytesPerVertex = 20
	// bytesPerLabel covers the string, and its slots in a growing slice and index.
	bytesPerLabel = 128
)

// Admit refuses a draft that would grow to this size.
func (d *Draft) Admit(line, vertices, labels, entries int) error {
	switch {
	case vertices > MaxVertices:
		return d.TooLarge(line, "there are more than %d %s", MaxVertices, d.Term("vertices", "rows and columns"))
	case entries > MaxEntries:
		return d.TooLarge(line, "there are more than %d %s", MaxEntries, d.Term("edges", "entries"))
	}
	need := d.Held + int64(len(d.Text)+len(d.Binary)) + int64(entries)*bytesPerEntry + int64(vertices)*bytesPerVertex + int64(labels)*bytesPerLabel
	if err := text.CheckMemory(need, d.Opts.MaxMemory); err != nil {
		return d.Errorf(0, "%w", err)
	}
	return nil
}

// AdmitDeclared refuses the sizes in a header that are over the limits, or
// that the entries of the file come nowhere near to using.
func (d *Draft) AdmitDeclared(line, rows, cols, entries int) error {
	what := d.Term("vertices", "rows and columns")
	if rows > MaxVertices || cols > MaxVertices {
		return d.TooLarge(line, "the header declares more than the limit of %d %s", MaxVertices, what)
	}
	if entries = min(entries, len(d.Text)+len(d.Binary)+int(d.Held)); rows+cols > MaxUnbacked+2*entries {
		return d.TooLarge(line, "the header declares %d %s, of which more than the limit of %d are unused; check the header",
			rows+cols, what, MaxUnbacked)
	}
	return d.Admit(line, rows+cols, 0, 0)
}

// TooManyAttributes is the refusal for [MaxAttributes].
func (s *Source) TooManyAttributes(line int) error {
	return s.TooLarge(line, "there are more than %d attributes on one thing", MaxAttributes)
}

// Hold counts memory that the reader keeps beside the draft, and refuses it if
// it is more than is allowed.
func (d *Draft) Hold(bytes int) error {
	d.Held += int64(bytes)
	return d.Admit(0, d.Rows.Size+d.Cols.Size, len(d.Rows.Labels)+len(d.Cols.Labels), len(d.Entries))
}
