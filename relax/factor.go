package relax

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/eigen"
)

// entryOf returns an entry of UUᵀ.
func entryOf(u *mat.Dense, i, j int) float64 { return dense.Dot(u.RawRowView(i), u.RawRowView(j)) }

func rowRange(u *mat.Dense, from, to int) *mat.Dense {
	raw := u.RawMatrix()
	return mat.NewDense(to-from, raw.Cols, raw.Data[from*raw.Stride:to*raw.Stride])
}

func view(u *mat.Dense) dense.Matrix {
	raw := u.RawMatrix()
	return dense.Matrix{Rows: raw.Rows, Cols: raw.Cols, Stride: raw.Stride, Data: raw.Data}
}

// gram returns UᵀU in its upper triangle.
func gram(u *mat.Dense) *mat.Dense {
	_, rank := u.Dims()
	product := mat.NewDense(rank, rank, nil)
	dense.Syrk(nil, 1, view(u), 0, view(product))
	return product
}

// principalAxes turns U onto the eigenvectors of UᵀU, which leaves UUᵀ as it is.
func principalAxes(u *mat.Dense) *mat.Dense {
	n, rank := u.Dims()
	product, solver, axes := view(gram(u)), eigen.NewSolver(rank, nil), mat.NewDense(rank, rank, nil)
	for i := range rank {
		for j := range i {
			product.Data[i*rank+j] = product.Data[j*rank+i]
		}
	}
	if _, ok := solver.Decompose(product); !ok {
		return u
	}
	solver.Vectors(0, rank, view(axes))
	turned := mat.NewDense(n, rank, nil)
	dense.Gemm(nil, false, true, 1, view(u), view(axes), 0, view(turned))
	for i := range n {
		slices.Reverse(turned.RawRowView(i))
	}
	return turned
}

// gramRoot returns a triangular R with RᵀR = UᵀU, to rounding error. It stands
// in for U where only singular values matter.
func gramRoot(u *mat.Dense) *mat.Dense {
	root := gram(u)
	rank, _ := root.Dims()
	lift := 0x1p-50*mat.Trace(root) + math.SmallestNonzeroFloat64
	if mat.Trace(root) == 0 {
		return root
	}
	for original := mat.DenseCopyOf(root); lift < math.Inf(1); lift *= 16 {
		root.Copy(original)
		for i := range rank {
			root.Set(i, i, root.At(i, i)+lift)
		}
		if dense.Cholesky(nil, view(root)) {
			break
		}
	}
	for i := range rank {
		clear(root.RawRowView(i)[:i])
	}
	return root
}
