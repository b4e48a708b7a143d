//go:build (amd64 || arm64) && !purego

package kernel

import "github.com/bramble-sdp/bramble/internal/dense"

var accelerated = dense.HasVectors()

// Strides are in bytes.

//go:noescape
func dotsAsm(u *float64, stride int, pairs *Pair, out *float64, count int)

//go:noescape
func sumsAsm(u *float64, stride int, start *int32, rows int, arcs *Arc, weights, out *float64, width int)

//go:noescape
func penaliseAsm(t *Terms, x, slope *float64, from, to int) float64

//go:noescape
func moveAsm(r *Rows, step float64, direction *float32, moved, squares *float64)

//go:noescape
func finishAsm(r *Rows, sums, slope, multiple *float64, old, gradient, change *float32)

//go:noescape
func projectAsm(data *float32, stride int, x *float32, count int, out *[Basis + 1]float32)

//go:noescape
func combineAsm(data *float32, stride int, x *float32, count int, weights *[Basis + 1]float32, out *float32)
