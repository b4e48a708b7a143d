package chordal

import (
	"slices"

	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/frontal"
)

// Centred is [New], but with the root where no subtree below it has over half the work
// of an interior-point method. Threads can then share even a band, from its two ends.
func Centred(d *treedec.Decomposition) *Tree {
	path := pathFromCentre(d)
	if len(path) <= 1 {
		return New(d)
	}
	// The edges of the path turn round. From the old root on, each of its nodes
	// comes after what hangs from it, and the centre comes last.
	lowest := frontal.Lowest(parents(d))
	old, renamed := make([]int32, 0, d.Len()), make([]int32, d.Len())
	list := func(from, to int32) {
		for k := from; k < to; k++ {
			renamed[k], old = int32(len(old)), append(old, k)
		}
	}
	for i, k := range slices.Backward(path[1:]) {
		below := path[i]
		list(lowest[k], lowest[below])
		list(below+1, k+1)
	}
	list(lowest[path[0]], path[0]+1)

	parent := make([]int32, d.Len())
	for k := range d.Len() - 1 {
		parent[renamed[k]] = renamed[d.Parent(k)]
	}
	above := int32(-1)
	for _, k := range path {
		parent[renamed[k]], above = above, renamed[k]
	}
	return fromBags(d.NumVertices(), parent, func(k int) []int32 { return d.Bag(int(old[k])) })
}

// pathFromCentre returns the nodes whose subtrees have over half the work, from the
// lowest to the root.
func pathFromCentre(d *treedec.Decomposition) (path []int32) {
	const overhead = 200 // of a bag, beside the fourth power of its size
	work := make([]float64, d.Len())
	for k := range work {
		size := float64(len(d.Bag(k)))
		work[k] += size*size*size*size + overhead
		if up := d.Parent(k); up >= 0 {
			work[up] += work[k]
		}
	}
	for k, w := range work {
		if 2*w > work[len(work)-1] {
			path = append(path, int32(k))
		}
	}
	return path
}
