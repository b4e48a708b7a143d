package nauty

import (
	"math/bits"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
)

const sparse6Name codec.Name = "sparse6"

// Sparse6 holds a list of edges, after a colon.
var Sparse6 = codec.Format{
	Name: sparse6Name, Extensions: []string{"s6", "sparse6"}, Holds: codec.Graphs,
	Marked: marked(sparse6Name), Read: read,
}

// numberBits is the length of a vertex's number in sparse6.
func (w word) numberBits() int { return bits.Len(uint(max(w.vertices-1, 0))) }

// addList decodes pairs of a bit and a number x. The bit moves on to the next
// vertex v. Then x is a later v to jump to, or else a neighbour of v. Padding
// within the last character leads past the last vertex, or is an incomplete pair.
func (w word) addList(d *codec.Draft, line int) error {
	k, length := w.numberBits(), 6*len(w.body)
	at := 0
	for v := 0; at+1+k <= length; at += 1 + k {
		x := w.number(at+1, k)
		if v += w.bit(at); max(v, x) >= w.vertices {
			break
		}
		if x > v {
			v = x
		} else if err := d.Add(x, v, 1, line); err != nil {
			return err
		}
	}
	if length-at >= 6 {
		return d.Errorf(line, "this sparse6 graph is damaged or cut short: it does not end with its last edge")
	}
	return nil
}

// number returns the k bits from at on.
func (w word) number(at, k int) (x int) {
	end := (at + k + 5) / 6
	for _, c := range []byte(w.body[at/6 : end]) {
		x = x<<6 | int(c-zero)
	}
	return x >> (6*end - at - k) & (1<<k - 1)
}
