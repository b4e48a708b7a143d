package nauty

import (
	"fmt"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
)

const graph6Name codec.Name = "graph6"

// Graph6 holds the upper triangle of the adjacency matrix, column by column.
var Graph6 = codec.Format{
	Name: graph6Name, Extensions: []string{"g6", "graph6"}, Holds: codec.Graphs,
	Marked: marked(graph6Name), Read: read, Write: writeGraph6, Loss: graph6Loss,
}

func (w word) addTriangle(d *codec.Draft, line int) error {
	for v, bit := 1, 0; v < w.vertices; v++ {
		for u := 0; u < v; u, bit = u+1, bit+1 {
			if w.bit(bit) == 0 {
				continue
			}
			if err := d.Add(u, v, 1, line); err != nil {
				return err
			}
		}
	}
	return nil
}

func writeGraph6(w *codec.Writer) {
	n := w.G.NumVertices()
	digits := []byte{byte(n)}
	if n >= long-zero {
		digits = []byte{long - zero, byte(n >> 12), byte(n >> 6 & 63), byte(n & 63)}
	}
	start := len(digits)
	digits = append(digits, make([]byte, (n*(n-1)/2+5)/6)...)
	for _, e := range w.G.Edges() {
		u, v := min(w.Numbers[e.U], w.Numbers[e.V])-1, max(w.Numbers[e.U], w.Numbers[e.V])-1
		bit := v*(v-1)/2 + u
		digits[start+bit/6] |= 1 << (5 - bit%6)
	}
	for i := range digits {
		digits[i] += zero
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
