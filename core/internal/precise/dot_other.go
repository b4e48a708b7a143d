//go:build !(amd64 || arm64) || purego

package precise

// dot returns the inner product of a with as much of b. Nearly all the time goes here.
func dot(a, b []number) number { return addProducts(0, 0, a, b) }
