package dense

import (
	"math"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sys/cpu"
)

// Level is a set of kernels.
type Level int

// The levels.
const (
	Go Level = iota
	AVX2
	AVX512
	NEON
)

func (l Level) String() string { return [...]string{"go", "avx2", "avx512", "neon"}[l] }

var level = bestLevel()

func bestLevel() Level {
	switch {
	case hasAssembly && runtime.GOARCH == "arm64":
		return NEON // every such processor has it
	case !hasAssembly || !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return Go
	case cpu.X86.HasAVX512F:
		return AVX512
	}
	return AVX2
}

// Levels returns the levels that this build can run on this processor. The
// last is the default.
func Levels() []Level {
	if bestLevel() == NEON {
		return []Level{Go, NEON}
	}
	return []Level{Go, AVX2, AVX512}[:bestLevel()+1]
}

// HasVectors reports whether this build can run AVX2 or NEON assembly on this
// processor. Other packages choose their kernels by it.
func HasVectors() bool { return bestLevel() != Go }

// Force selects one of Levels until restore is called. It is for tests and
// benchmarks, and must not run at the same time as any kernel.
func Force(l Level) (restore func()) {
	if !slices.Contains(Levels(), l) {
		panic("dense: level " + l.String() + " is not available")
	}
	previous := level
	level = l
	return func() { level = previous }
}

func accelerated() bool { return hasAssembly && level != Go }

// fixed reports whether order n has unrolled kernels.
func fixed(n int) bool { return accelerated() && 0 < n && n < len(mulFixed) }

// A tile kernel uses AVX-512 while it has at least this many columns left.
var wideOn, wideOff = narrowTile + 1, math.MaxInt

// The shape of a full tile.
const (
	tileRows   = 4
	narrowTile = 12 // columns with AVX2 and NEON
	wideTile   = 24 // columns with AVX-512
)

// wide returns wideOn or wideOff for an operand with the given columns. One
// that does not fill a tile is not worth waking the wide units for.
func wide(cols int) int {
	if level == AVX512 && cols >= wideTile && wideWorks() {
		return wideOn
	}
	return wideOff
}

// wideWorks compares the AVX-512 tiles with their twins on first use. If they
// differ, AVX2 serves instead.
var wideWorks = sync.OnceValue(func() bool { return tilesMatchTwins(wideOn) })

// tilesMatchTwins runs every shape of wide tile on small integers, for which
// the arithmetic is exact in any order.
func tilesMatchTwins(wide int) bool {
	const rows, cols = 2 * tileRows, 2*wideTile + 5
	u := Matrix{rows, cols, cols, make([]float64, rows*cols)}
	for i := range rows {
		for j := i; j < cols; j++ {
			u.Data[i*cols+j] = float64((j*j+3*i)%7 - 3)
		}
		u.Data[i*cols+i] = 2
	}
	got, want := square(cols, make([]float64, cols*cols)), square(cols, make([]float64, cols*cols))
	a, c := &u.Data[0], &got.Data[0]

	syrkAsm(a, cols, c, cols, cols, rows, 1, 0, wide)
	syrkGo(1, u, false, want)
	factorAsm(c, cols, rows, cols, nil, wide)
	factorGo(want.view(0, 0, rows, cols), nil)
	multiplyAsm(a, 1, cols, tileRows, a, cols, c, cols, rows, cols, rows, -3, 1, wide)
	multiplyGo(-3, leftOf(u, true), u, true, want.view(0, 0, rows, cols))
	solveAsm(a, cols, c, cols, rows, cols, wide)
	solveGo(u, want.view(0, 0, rows, cols))
	return slices.Equal(got.Data, want.Data)
}
