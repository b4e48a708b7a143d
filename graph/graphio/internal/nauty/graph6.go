// Package nauty reads and writes the formats of nauty, which spell a graph as
// one word.
package nauty

import (
	"fmt"
	"math/bits"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
)

const graph6Name codec.Name = "graph6"

// Graph6 holds the upper triangle of the adjacency matrix.
var Graph6 = codec.Format{
	Name: graph6Name, Extensions: []string{"g6", "graph6"}, Holds: codec.Graphs,
	Marked: looksLikeGraph6, Read: readGraph6, Write: writeGraph6, Loss: graph6Loss,
}

// In graph6 each character holds six bits, added to graph6Zero.
const (
	graph6Mark = ">>graph6<<"
	graph6Zero = '?'
	graph6Long = '~' // announces a longer count of vertices
)

// splitGraph6 returns the number of vertices and the bits of the upper
// triangle, if word is exactly one graph.
func splitGraph6(word string) (n int, triangle string, ok bool) {
	if word == "" || strings.ContainsFunc(word, func(r rune) bool { return r < graph6Zero || r > graph6Long }) {
		return 0, "", false
	}
	digits := 1
	if strings.HasPrefix(word, "~~") {
		word, digits = word[2:], 6
	} else if word[0] == graph6Long {
		word, digits = word[1:], 3
	}
	if len(word) < digits {
		return 0, "", false
	}
	for _, c := range []byte(word[:digits]) {
		n = n<<6 | int(c-graph6Zero)
	}
	if triangle = word[digits:]; n > codec.MaxVertices || len(triangle) != (n*(n-1)/2+5)/6 {
		return 0, "", false
	}
	padding := 6*len(triangle) - n*(n-1)/2
	return n, triangle, padding == 0 || bits.TrailingZeros8(triangle[len(triangle)-1]-graph6Zero) >= padding
}

func looksLikeGraph6(s *codec.Source) bool {
	first, rest, _ := strings.Cut(strings.TrimSpace(s.Text), "\n")
	if strings.HasPrefix(first, graph6Mark) || (s.Opts.Hint == graph6Name && !strings.ContainsAny(first, " \t,;")) {
		return true
	}
	// A title may spell a graph by chance, but then edges follow it.
	_, _, ok := splitGraph6(strings.TrimSpace(first))
	return ok && !strings.ContainsAny(rest, " \t,;")
}

func readGraph6(s *codec.Source) (*codec.Draft, error) {
	d, lines := s.NewDraft(graph6Name, "graph6"), s.Lines(s.Ctx)
	var word string
	for word == "" && lines.Scan() {
		word = strings.TrimSpace(strings.TrimPrefix(strings.TrimSpace(lines.Text()), graph6Mark))
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	n, triangle, ok := splitGraph6(word)
	if !ok {
		return nil, lines.Errorf("this is not a whole graph in graph6; it may be cut short, or be sparse6 or digraph6, which are not read")
	}
	if strings.TrimSpace(lines.Rest()) != "" {
		return nil, lines.Errorf("more follows this graph6 line; keep one graph to a file")
	}
	edges := 0
	for i := range len(triangle) {
		edges += bits.OnesCount8(triangle[i] - graph6Zero)
	}
	if err := d.Admit(lines.Line(), n, n, edges); err != nil {
		return nil, err
	}
	d.Rows = codec.NumberedFromZero(n)
	d.MakeRoom(edges)
	for v, bit := 1, 0; v < n; v++ {
		for u := 0; u < v; u, bit = u+1, bit+1 {
			if (triangle[bit/6]-graph6Zero)>>(5-bit%6)&1 == 0 {
				continue
			}
			if err := d.Add(u, v, 1, lines.Line()); err != nil {
				return nil, err
			}
		}
	}
	d.DescribeWeighted(false)
	return d, nil
}

func writeGraph6(w *codec.Writer) {
	n := w.G.NumVertices()
	digits := []byte{byte(n)}
	if n >= graph6Long-graph6Zero {
		digits = []byte{graph6Long - graph6Zero, byte(n >> 12), byte(n >> 6 & 63), byte(n & 63)}
	}
	start := len(digits)
	digits = append(digits, make([]byte, (n*(n-1)/2+5)/6)...)
	for _, e := range w.G.Edges() {
		u, v := min(w.Numbers[e.U], w.Numbers[e.V])-1, max(w.Numbers[e.U], w.Numbers[e.V])-1
		bit := v*(v-1)/2 + u
		digits[start+bit/6] |= 1 << (5 - bit%6)
	}
	for i := range digits {
		digits[i] += graph6Zero
	}
	w.Print(string(digits), "\n")
}

// graph6Loss also numbers the vertices of a graph whose labels count from 0.
func graph6Loss(w *codec.Writer) string {
	const most = 28_000 // keeps the one line within text.MaxLine
	if w.Numbers == nil {
		w.Numbers = codec.Numbering(w.G, 0)
	}
	if loss := w.PatternLoss(); loss != "" || w.G.NumVertices() <= most {
		return loss
	}
	return fmt.Sprintf("it has more than %d vertices; use pace", most)
}
