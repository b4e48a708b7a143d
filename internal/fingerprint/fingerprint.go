// Package fingerprint tells graphs apart by their content. The catalogue of package
// datasets and users' tables hold its values, so they must never change.
package fingerprint

import (
	"math"
	"strconv"

	"github.com/bramble-sdp/bramble/graph"
)

// Of sums a hash of each edge, so their order does not matter. It is zero unless
// every label is a number.
func Of(g *graph.Graph) uint64 {
	number := make([]uint64, g.NumVertices())
	for v := range number {
		var err error
		if number[v], err = strconv.ParseUint(g.Label(v), 10, 32); err != nil {
			return 0
		}
	}
	var sum uint64
	for _, e := range g.Edges() {
		u, v := number[e.U], number[e.V]
		sum += Mix(Mix(min(u, v)<<32|max(u, v)) ^ math.Float64bits(e.Weight))
	}
	return sum
}

// Mix is the finaliser of SplitMix64, a bijection that spreads every bit.
func Mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
