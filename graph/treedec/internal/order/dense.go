package order

import (
	"math"
	"math/bits"
)

// isNearlyClique reports whether the remaining vertices may as well be taken as
// a clique, when the least degree among them is this. The next few pivots would
// make them one anyway. A small rest is not worth the haste.
func isNearlyClique(degree, remaining int) bool { return remaining > 64 && 10*degree >= 9*remaining }

// isDense reports whether a pivot is cheaper on rows of bits than on lists.
func (g *Graph) isDense() bool { return wordsFor(g.Len())+16 < 3*len(g.Adjacent)/max(g.Len(), 1) }

// denseMinDegree returns an exact minimum degree order from the adjacency
// matrix, or nil if the meter stops it or a degree is over widest.
func denseMinDegree(g *Graph, widest int32, meter *Meter) []int32 {
	n, words := g.Len(), wordsFor(g.Len())
	// A row includes its own vertex, and size counts that too.
	matrix, size := make([]uint64, n*words), make([]int32, n)
	row := func(v int32) []uint64 { return matrix[int(v)*words:][:words] }
	for v := range int32(n) {
		own := row(v)
		own[v>>6] = 1 << (v & 63)
		for _, u := range g.around(v) {
			own[u>>6] |= 1 << (u & 63)
		}
		size[v] = g.degree(v) + 1
	}
	order, twins := Identity(n), make([]uint64, words)
	var others []int32
	for rest := order; len(rest) > 0; {
		p, least := int32(none), int32(math.MaxInt32)
		for _, v := range rest {
			if size[v] < least {
				p, least = v, size[v]
			}
		}
		if least-1 > widest {
			return nil
		}
		if isNearlyClique(int(least), len(rest)) {
			break
		}
		// Neighbours that have no others go with the pivot, at no further fill.
		clique := row(p)
		clear(twins)
		others = others[:0]
		for i, word := range clique {
			for ; word != 0; word &= word - 1 {
				v := int32(64*i + bits.TrailingZeros64(word))
				if size[v] = uniteRows(row(v), clique); size[v] == least {
					twins[i] |= 1 << (v & 63)
				} else {
					others = append(others, v)
				}
			}
		}
		gone := 0
		for i, v := range rest {
			if twins[v>>6]>>(v&63)&1 != 0 {
				rest[gone], rest[i] = v, rest[gone]
				gone++
			}
		}
		for _, v := range others {
			own := row(v)
			for _, u := range rest[:gone] {
				own[u>>6] &^= 1 << (u & 63)
			}
			size[v] -= int32(gone)
		}
		if rest = rest[gone:]; !meter.spend(len(rest) + int(least)*(4+words/2+gone/2)) {
			return nil
		}
	}
	return order
}

// uniteRows adds the bits of other to row, and counts them all.
func uniteRows(row, other []uint64) int32 {
	other = other[:len(row)]
	count := 0
	for i := range row {
		row[i] |= other[i]
		count += bits.OnesCount64(row[i])
	}
	return int32(count)
}
