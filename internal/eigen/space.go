package eigen

import (
	"unsafe"

	"github.com/bramble-sdp/bramble/internal/dense"
)

// lineWords is the number of float64s in a cache line.
const lineWords = 8

// space allocates and counts, so that Memory cannot disagree with NewSolver.
type space struct {
	countOnly bool
	bytes     int64
}

func allocate[T any](s *space, n int) []T {
	var element T
	s.bytes += int64(n) * int64(unsafe.Sizeof(element))
	if s.countOnly {
		return nil
	}
	return make([]T, n)
}

// floats returns n zeros that start on a cache line.
func (s *space) floats(n int) []float64 {
	data := allocate[float64](s, n+lineWords)
	if s.countOnly {
		return nil
	}
	const word = unsafe.Sizeof(data[0])
	return data[-uintptr(unsafe.Pointer(&data[0]))%(lineWords*word)/word:][:n:n]
}

// strideFor returns an odd number of cache lines, which spreads the rows of a
// matrix over all the sets of a cache.
func strideFor(cols int) int { return (ceilDiv(cols, lineWords) | 1) * lineWords }

// padded rounds n up to whole vectors.
func padded(n int) int { return (n + lanes - 1) &^ (lanes - 1) }

func ceilDiv(a, b int) int { return (a + b - 1) / b }

func matrix(rows, cols, stride int, data []float64) dense.Matrix {
	return dense.Matrix{Rows: rows, Cols: cols, Stride: stride, Data: data}
}

func row(m dense.Matrix, i int) []float64 { return m.Data[i*m.Stride:][:m.Cols] }

// view returns the rows×cols part of m whose corner is (i, j).
func view(m dense.Matrix, i, j, rows, cols int) dense.Matrix {
	return matrix(rows, cols, m.Stride, m.Data[min(i*m.Stride+j, len(m.Data)):])
}
