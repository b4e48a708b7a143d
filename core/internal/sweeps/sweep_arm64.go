//go:build !purego

package sweeps

import "unsafe"

// sweepVector runs the NEON kernel for a rank, if there is one. It keeps a
// whole vector in registers.
func sweepVector(p *span, rank int, sums []float64) bool {
	const step, widest = 8, 48
	if rank%step != 0 || rank > widest {
		return false
	}
	sweepAsm(p, rank, unsafe.SliceData(sums))
	return true
}

//go:noescape
func sweepAsm(p *span, rank int, sums *float64)

// hasSingle reports whether sweepSingle has a kernel for a rank.
func hasSingle(rank int) bool { return rank <= 96 }

//go:noescape
func sweepSingle(p *singleSpan, rank int)
