//go:build !purego

package sweeps

import "golang.org/x/sys/cpu"

// hasSingle reports whether sweepSingle has a kernel for a rank.
func hasSingle(rank int) bool { return cpu.X86.HasAVX2 && cpu.X86.HasFMA && rank <= 96 }

func sweepSingle(p *singleSpan, rank int) {
	switch rank {
	case 8:
		single8(p)
	case 16:
		single16(p)
	case 24:
		single24(p)
	case 32:
		single32(p)
	case 40:
		single40(p)
	case 48:
		single48(p)
	case 56:
		single56(p)
	case 64:
		single64(p)
	case 72:
		single72(p)
	case 80:
		single80(p)
	case 88:
		single88(p)
	case 96:
		single96(p)
	}
}

//go:noescape
func single8(p *singleSpan)

//go:noescape
func single16(p *singleSpan)

//go:noescape
func single24(p *singleSpan)

//go:noescape
func single32(p *singleSpan)

//go:noescape
func single40(p *singleSpan)

//go:noescape
func single48(p *singleSpan)

//go:noescape
func single56(p *singleSpan)

//go:noescape
func single64(p *singleSpan)

//go:noescape
func single72(p *singleSpan)

//go:noescape
func single80(p *singleSpan)

//go:noescape
func single88(p *singleSpan)

//go:noescape
func single96(p *singleSpan)
