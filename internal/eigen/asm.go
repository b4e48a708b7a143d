//go:build (amd64 || arm64) && !purego

package eigen

//go:noescape
func magnitudeAsm(x *float64, n int) float64

//go:noescape
func rotateAsm(x, y *float64, n int, cos, sin float64)

//go:noescape
func spreadAsm(dst, x *float64, n int, scale float64)

//go:noescape
func combineAsm(dst, base *float64, step int, alpha float64, x *float64, beta float64, y *float64, n int)

//go:noescape
func transposeAsm(dst *float64, dstStride int, src *float64, srcStride, cols int)

//go:noescape
func sweepAsm(a, v, w, u, p *float64, from, to, col, limit int)

//go:noescape
func rootsAsm(poles, weights *float64, n, root int, origins, offsets *float64, lastStep, noise float64)

//go:noescape
func refitAsm(z, d, poles, origins, offsets *float64, n int)

//go:noescape
func vectorAsm(dst, z, poles *float64, n int, origin, offset float64)
