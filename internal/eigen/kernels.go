package eigen

import (
	"math"

	"github.com/bramble-sdp/bramble/internal/dense"
)

// lanes is the number of float64s that the assembly takes at a time.
const lanes = 4

// accelerated chooses the assembly over its twins.
var accelerated = dense.HasVectors()

// first returns the start of x, having checked that it has n > 0 elements.
func first(x []float64, n int) *float64 {
	_ = x[n-1]
	return &x[0]
}

// magnitude returns the largest absolute value, or NaN if there is one.
func magnitude(x []float64) (largest float64) {
	if whole := len(x) &^ (lanes - 1); accelerated && whole > 0 {
		largest, x = magnitudeAsm(&x[0], whole), x[whole:]
	}
	for _, v := range x {
		largest = max(largest, math.Abs(v))
	}
	return largest
}

// rotate sets x, y = cos·x − sin·y, sin·x + cos·y.
func rotate(x, y []float64, cos, sin float64) {
	done := 0
	if accelerated && len(x) >= lanes {
		done = len(x) &^ (lanes - 1)
		rotateAsm(&x[0], first(y, done), done, cos, sin)
	}
	for i := done; i < len(x); i++ {
		x[i], y[i] = cos*x[i]-sin*y[i], sin*x[i]+cos*y[i]
	}
}

// spread writes scale·x as a row of consecutive blocks.
func spread(dst, x []float64, scale float64) {
	done := 0
	if accelerated && len(x) >= lanes {
		done = len(x) &^ (lanes - 1)
		spreadAsm(first(dst, (done-lanes)*lanes+lanes), &x[0], done, scale)
	}
	for i := done; i < len(x); i++ {
		dst[i/lanes*blockSize+i%lanes] = scale * x[i]
	}
}

// combine sets dst = base + αx + βy, for a padded length. The vectors of base
// are step elements apart.
func combine(dst, base []float64, step int, alpha float64, x []float64, beta float64, y []float64) {
	n := len(dst)
	if accelerated && n > 0 {
		combineAsm(&dst[0], first(base, (n/lanes-1)*step+lanes), step, alpha, first(x, n), beta, first(y, n), n)
		return
	}
	for i := range dst {
		dst[i] = base[i/lanes*step+i%lanes] + alpha*x[i] + beta*y[i]
	}
}

// transpose writes the transpose of src, whose sides are padded, with a stride of groupSize.
func transpose(dst, src []float64, rows, cols, stride int) {
	for i := 0; i < rows && accelerated; i += lanes {
		transposeAsm(first(dst[i:], (cols-1)*groupSize+lanes), groupSize, first(src[i*stride:], (lanes-1)*stride+cols), stride, cols)
	}
	for i := 0; i < rows && !accelerated; i++ {
		for j, v := range src[i*stride:][:cols] {
			dst[j*groupSize+i] = v
		}
	}
}

// sweepTile subtracts vwᵀ + wvᵀ from rows from..to-1 of the tile that starts at
// column col, and adds to p what they and their mirror image give to Au. The
// strips of a diagonal tile end with the block on the diagonal.
func sweepTile(a, v, w, u, p []float64, from, to, col int, diagonal bool) {
	if accelerated {
		size, limit := (to-from)*tileOrder, col+tileOrder
		if diagonal {
			size = triangleSize(to-col) - triangleSize(from-col)
		}
		sweepAsm(first(a, size), first(v, to), first(w, to), first(u, to), first(p, to), from, to, col, limit)
		return
	}
	for i := from; i < to; i += lanes {
		end := min(i, col+tileOrder)
		for k := range lanes {
			vi, wi, ui, sum := v[i+k], w[i+k], u[i+k], 0.0
			at := k * lanes
			for j := col; j < end; j, at = j+lanes, at+blockSize {
				x, vj, wj := (*[lanes]float64)(a[at:]), (*[lanes]float64)(v[j:]), (*[lanes]float64)(w[j:])
				uj, pj := (*[lanes]float64)(u[j:]), (*[lanes]float64)(p[j:])
				x0, x1 := x[0]-vi*wj[0]-wi*vj[0], x[1]-vi*wj[1]-wi*vj[1]
				x2, x3 := x[2]-vi*wj[2]-wi*vj[2], x[3]-vi*wj[3]-wi*vj[3]
				x[0], x[1], x[2], x[3] = x0, x1, x2, x3
				pj[0], pj[1], pj[2], pj[3] = pj[0]+ui*x0, pj[1]+ui*x1, pj[2]+ui*x2, pj[3]+ui*x3
				sum += (x0*uj[0] + x1*uj[1]) + (x2*uj[2] + x3*uj[3])
			}
			for j := 0; j < lanes && diagonal; j++ {
				a[at+j] -= vi*w[i+j] + wi*v[i+j]
				sum += a[at+j] * u[i+j]
			}
			p[i+k] += sum
		}
		a = a[(end-col)*lanes:]
		if diagonal {
			a = a[blockSize:]
		}
	}
}
