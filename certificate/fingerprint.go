package certificate

import (
	"encoding/binary"
	"fmt"
	"hash/fnv"
	"math"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/observed"
)

// fingerprint sums a hash of each edge, so that their order does not matter.
type fingerprint uint64

func hash(data []byte) uint64 {
	h := fnv.New64a()
	_, _ = h.Write(data) // a hash never fails
	return h.Sum64()
}

func hashLabels(n int, label func(int) string) []uint64 {
	hashes := make([]uint64, n)
	for i := range hashes {
		hashes[i] = hash([]byte(label(i)))
	}
	return hashes
}

// add takes only the leading half of a weight's bits, rounded, because a sum of
// repeated edges may differ in its last bit when the lines are in another order.
func (f *fingerprint) add(first, second uint64, weight float64) {
	if weight == 0 {
		weight = 0 // of one sign
	}
	var record [20]byte
	binary.BigEndian.PutUint32(record[:], uint32((math.Float64bits(weight)+1<<31)>>32))
	binary.BigEndian.PutUint64(record[4:], first)
	binary.BigEndian.PutUint64(record[12:], second)
	*f += fingerprint(hash(record[:]))
}

func (f fingerprint) String() string { return fmt.Sprintf("%016x", uint64(f)) }

func graphFingerprint(g *graph.Graph, weighted bool) string {
	var f fingerprint
	names := hashLabels(g.NumVertices(), g.Label)
	for _, e := range g.Edges() {
		if !weighted {
			e.Weight = 1
		}
		f.add(min(names[e.U], names[e.V]), max(names[e.U], names[e.V]), e.Weight)
	}
	return f.String()
}

func matrixFingerprint(m *observed.Matrix) string {
	var f fingerprint
	rows, columns := hashLabels(m.Rows, m.RowLabel), hashLabels(m.Cols, m.ColLabel)
	for _, e := range m.Entries {
		f.add(rows[e.Row], columns[e.Col], e.Value)
	}
	return f.String()
}
