//go:build !(amd64 || arm64) || purego

package sweeps

// sweepVector has forms of its own for amd64 and for arm64.
func sweepVector(_ *span, _ int, _ []float64) bool { return false }
