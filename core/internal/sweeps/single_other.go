//go:build !(amd64 || arm64) || purego

package sweeps

// Without vector instructions, single precision would gain nothing.
func hasSingle(int) bool { return false }

func sweepSingle(*singleSpan, int) { panic("sweeps: there is no kernel in single precision") }
