package numbered

import (
	"bytes"
	"math/bits"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

// A binary DIMACS file (.clq.b, .col.b) is a line with the length of a
// preamble, that preamble of comments and a problem line, and the lower
// triangle of the adjacency matrix with its diagonal. Each row is padded to
// whole bytes, and the highest bit comes first.
type binaryDIMACS struct {
	vertices, edges int // as declared
	line            int // of the problem line
	asides          int // lines about vertices and geometry
	triangle        []byte
}

func splitBinaryDIMACS(data []byte) (f binaryDIMACS, ok bool) {
	const longestLength = 16
	first, _, _ := bytes.Cut(data[:min(len(data), longestLength)], []byte("\n"))
	length, ok := text.Count(string(bytes.TrimSpace(first)))
	start := len(first) + 1
	if !ok || length > len(data)-start {
		return f, false
	}
	line := 1
	for raw := range bytes.Lines(data[start : start+length]) {
		line++
		switch words := codec.ShortFields(string(raw[:min(len(raw), codec.MaxShortLine)])); {
		case isDIMACSComment(words):
		case isProblemLine(words) && f.line == 0:
			size := literal.Counts(words[2:])
			f.vertices, f.edges, f.line = size[0], size[1], line
		case len(words[0]) == 1 && strings.Contains("nvdx", words[0]):
			f.asides++
		default:
			return f, false
		}
	}
	f.triangle = data[start+length:]
	return f, f.line > 0
}

func isBinaryDIMACS(data []byte) bool {
	_, ok := splitBinaryDIMACS(data)
	return ok
}

// triangleBytes is the sum of i/8 + 1 over the rows i below n.
func triangleBytes(n int) int64 {
	full, rest := int64(n/8), int64(n%8)
	return (full + 1) * (4*full + rest)
}

func readBinaryDIMACS(s *codec.Source) (*codec.Draft, error) {
	d := s.NewDraft(dimacsName, "binary DIMACS")
	f, _ := splitBinaryDIMACS(s.Binary)
	if err := d.Admit(f.line, f.vertices, 0, 0); err != nil {
		return nil, err
	}
	if want := triangleBytes(f.vertices); want != int64(len(f.triangle)) {
		return nil, d.Errorf(f.line, "%d vertices take %d bytes after the preamble, but the file has %d bytes there; it is cut short, or was copied as text",
			f.vertices, want, len(f.triangle))
	}
	edges := 0
	for _, b := range f.triangle {
		edges += bits.OnesCount8(b)
	}
	// Some of the colouring instances count each edge both ways.
	if f.edges != edges && f.edges != 2*edges {
		return nil, d.Errorf(f.line, "the header declares %d edges, but the file holds %d; fetch it again, or correct the header", f.edges, edges)
	}
	if err := d.Admit(f.line, f.vertices, 0, edges); err != nil {
		return nil, err
	}
	d.Rows.Size = f.vertices
	d.MakeRoom(edges)
	for u, rest := 0, f.triangle; u < f.vertices; u, rest = u+1, rest[u/8+1:] {
		if err := addBits(d, u, rest[:u/8+1], f.line); err != nil {
			return nil, err
		}
	}
	if f.asides > 0 {
		d.Notef("ignored %s on vertex weights or geometry", codec.Counted(f.asides, "line", "lines"))
	}
	d.DescribeWeighted(false)
	return d, nil
}

// addBits joins u to the vertex of each bit that is set in its row.
func addBits(d *codec.Draft, u int, row []byte, line int) error {
	for k, b := range row {
		for ; b != 0; b &^= 0x80 >> bits.LeadingZeros8(b) {
			v := 8*k + bits.LeadingZeros8(b)
			if v > u {
				return d.Errorf(0, "row %d has a bit beyond the diagonal, so the file is damaged; fetch it again", u+1)
			}
			if err := d.Add(u, v, 1, line); err != nil {
				return err
			}
		}
	}
	return nil
}
