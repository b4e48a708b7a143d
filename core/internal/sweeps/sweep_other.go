//go:build !amd64 || purego

package sweeps

func sweepVector(*span, int, []float64) bool { return false }
