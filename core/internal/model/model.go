// Package model is the flat form of a conic program on which presolve and the
// conversions work. It always minimises.
package model

import "github.com/bramble-sdp/bramble/graph/treedec"

// Scalar is the Block of a coefficient that belongs to a scalar variable.
const Scalar = -1

// Coef is a nonzero coefficient. In a PSD block it is the symmetric entry
// (I, J) with I ≤ J, worth 2·Value·X[I,J] off the diagonal. For a scalar, I
// and J both hold its index.
type Coef struct {
	Block int32
	I, J  int32
	Value float64
}

// Range is a closed interval whose ends may be infinite.
type Range struct {
	Lower, Upper float64
}

// Block is a PSD matrix variable.
type Block struct {
	Order         int
	Decomposition *treedec.Decomposition // nil until one is chosen
}

// Model is the program
//
//	minimise Objective + Offset, with each row and each scalar in its range
//	and each block PSD.
//
// Within the objective or a row, coefficients ascend by (Block, I, J) and no
// variable repeats.
type Model struct {
	Blocks    []Block
	Scalars   []Range
	Objective []Coef
	Offset    float64

	Rows     []Range
	RowStart []int // one longer than Rows
	Coefs    []Coef

	// Softness and Start are as in referee.Terms. Only the first-order methods read
	// them, so the others are given the Hardened model.
	Softness float64
	Start    Factor
}

// Row returns the coefficients of row r.
func (m *Model) Row(r int) []Coef { return m.Coefs[m.RowStart[r]:m.RowStart[r+1]] }

// Factor is the n×Rank row-major matrix U of a block X = UUᵀ.
type Factor struct {
	Rank int
	Data []float64
}

// Point is a primal-dual point of a Model. The dual slack is the objective
// less Σ Y[r]·Row(r), so Y[r] is positive where a row presses on its lower end.
type Point struct {
	Factors []Factor
	Scalars []float64
	Y       []float64
}
