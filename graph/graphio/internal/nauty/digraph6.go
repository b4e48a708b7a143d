package nauty

import (
	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
)

const digraph6Name codec.Name = "digraph6"

// Digraph6 holds the whole adjacency matrix, row by row, after an ampersand.
var Digraph6 = codec.Format{
	Name: digraph6Name, Extensions: []string{"d6", "digraph6"}, Holds: codec.Graphs,
	Marked: marked(digraph6Name), Read: read,
}

func (w word) addSquare(d *codec.Draft, line int) error {
	for bit := range w.vertices * w.vertices {
		if w.bit(bit) == 0 {
			continue
		}
		if err := d.Add(bit/w.vertices, bit%w.vertices, 1, line); err != nil {
			return err
		}
	}
	return nil
}
