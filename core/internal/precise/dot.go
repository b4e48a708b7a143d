//go:build (amd64 || arm64) && !purego

package precise

import "github.com/bramble-sdp/bramble/internal/dense"

var hasVectors = dense.HasVectors()

// shortestVector is the length from which the kernel pays for its call.
const shortestVector = 8

// dotQuads returns the inner product of so many groups of four numbers, not normalised.
//
//go:noescape
func dotQuads(a, b *number, quads int) (sum, carry float64)

// dot returns the inner product of a with as much of b. Nearly all the time goes here.
func dot(a, b []number) number {
	if b = b[:len(a)]; len(a) < shortestVector || !hasVectors {
		return addProducts(0, 0, a, b)
	}
	sum, carry := dotQuads(&a[0], &b[0], len(a)/4)
	return addProducts(sum, carry, a[len(a)&^3:], b[len(a)&^3:])
}
