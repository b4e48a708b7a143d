//go:build !purego

package sweeps

import "golang.org/x/sys/cpu"

// sweepVector runs the AVX2 kernel for a rank, if there is one. Each keeps a
// whole vector in registers.
func sweepVector(p *span, rank int, sums []float64) bool {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return false
	}
	switch rank {
	case 8:
		sweep8(p, sums)
	case 16:
		sweep16(p, sums)
	case 24:
		sweep24(p, sums)
	case 32:
		sweep32(p, sums)
	case 40:
		sweep40(p, sums)
	case 48:
		sweep48(p, sums)
	default:
		return false
	}
	return true
}

//go:noescape
func sweep8(p *span, sums []float64)

//go:noescape
func sweep16(p *span, sums []float64)

//go:noescape
func sweep24(p *span, sums []float64)

//go:noescape
func sweep32(p *span, sums []float64)

//go:noescape
func sweep40(p *span, sums []float64)

//go:noescape
func sweep48(p *span, sums []float64)
