package graphio

import (
	"fmt"

	"github.com/bramble-sdp/bramble/internal/text"
)

// The limits that docs/formats.md states.
const (
	maxVertices = 100_000_000
	maxEntries  = 200_000_000
	// maxUnbacked is how many vertices or edges a file may call into being
	// without spelling them out, which is what a tiny file can make us pay for.
	maxUnbacked    = 5_000_000
	maxColumns     = 1 << 20
	maxListColumns = 1 << 12
	maxNesting     = 100
	// maxAttributes bounds those of one vertex or edge.
	maxAttributes = 1000
	// maxShortLine bounds a line that should hold a few numbers.
	maxShortLine = 1 << 12
)

// The peak memory of reading, beside the text.
const (
	// bytesPerEntry covers the edge and its line, its place in the search
	// for repeats, and the graph's index.
	bytesPerEntry = 28 + 8 + 32
	// bytesPerVertex covers the offsets of that search and of the index.
	bytesPerVertex = 20
	// bytesPerLabel covers the string, and its slots in a growing slice and map.
	bytesPerLabel = 128
)

// admit refuses a draft that would grow to this size.
func (d *draft) admit(line, vertices, labels, entries int) error {
	switch {
	case vertices > maxVertices:
		return d.tooLarge(line, "there are more than %d %s", maxVertices, d.word("vertices", "rows and columns"))
	case entries > maxEntries:
		return d.tooLarge(line, "there are more than %d %s", maxEntries, d.word("edges", "entries"))
	}
	need := int64(len(d.Text)+len(d.Binary)) + int64(entries)*bytesPerEntry + int64(vertices)*bytesPerVertex + int64(labels)*bytesPerLabel
	if err := text.CheckMemory(need, d.opts.MaxMemory); err != nil {
		return d.Errorf(0, "%w", err)
	}
	return nil
}

// admitDeclared refuses the sizes in a header that are over the limits, or
// that the entries of the file come nowhere near to using.
func (d *draft) admitDeclared(line, rows, cols, entries int) error {
	what := d.word("vertices", "rows and columns")
	if rows > maxVertices || cols > maxVertices {
		return d.tooLarge(line, "the header declares more than the limit of %d %s", maxVertices, what)
	}
	if entries = min(entries, len(d.Text)); rows+cols > maxUnbacked+2*entries {
		return d.tooLarge(line, "the header declares %d %s, of which more than the limit of %d are unused; check the header",
			rows+cols, what, maxUnbacked)
	}
	return d.admit(line, rows+cols, 0, 0)
}

func (s *source) tooLarge(line int, format string, args ...any) error {
	return s.Errorf(line, "%w: %s", ErrTooLarge, fmt.Sprintf(format, args...))
}

func (s *source) tooManyAttributes(line int) error {
	return s.tooLarge(line, "there are more than %d attributes on one thing", maxAttributes)
}
