package eigen

import "math"

const (
	// lastStep is a step, relative to the offset, after which cubic convergence
	// leaves less than a rounding error.
	lastStep = 0x1p-18
	// noise bounds the rounding error of f, relative to the sizes of its terms.
	noise = 4 * roundoff
	// maxSteps ends a search that rounding keeps from both of those tests.
	maxSteps = 100
)

// secular is the equation f(λ) = 1 + Σ weights[i]/(poles[i] − λ) = 0, whose n
// weights are positive and whose poles ascend. Root i lies between poles i and
// i+1. It is kept as origins[i] + offsets[i], where the origin is the nearer of
// them, so that its distance from every pole is accurate.
type secular struct {
	n                                int
	poles, weights, origins, offsets []float64 // with a margin
}

// addLastPole adds one of no weight, so far off that the last root is nearer to
// the one before. That root then needs no method of its own.
func (e *secular) addLastPole() {
	var sum float64
	for _, w := range e.weights[:e.n] {
		sum += w
	}
	last := e.poles[e.n-1]
	e.poles[e.n] = last + max(4*sum, 32*roundoff*math.Abs(last))
	clear(e.weights[e.n : padded(e.n)+1])
}

// solve finds the roots from..to-1, where from is a multiple of four.
func (e *secular) solve(from, to int) {
	for i := from; i < to && accelerated; i += lanes {
		rootsAsm(first(e.poles, padded(e.n)+1), first(e.weights, padded(e.n)+1), e.n, i,
			first(e.origins[i:], lanes), first(e.offsets[i:], lanes), lastStep, noise)
	}
	for i := from; i < to && !accelerated; i++ {
		e.origins[i], e.offsets[i] = e.root(i)
	}
}

// root is the twin of one lane of rootsAsm.
func (e *secular) root(i int) (origin, x float64) {
	// The sign of f half way chooses the origin. The first point is the root
	// that f would have if only the two nearest terms varied.
	gap, lower, upper := e.poles[i+1]-e.poles[i], e.weights[i], e.weights[i+1]
	f, _, _, _ := e.at(e.poles[i], gap/2)
	rest := f + (lower-upper)/(gap/2)
	origin, below, above := e.poles[i], 0.0, gap
	if f < 0 {
		origin, below, above = e.poles[i+1], -gap, 0
	}
	low, high := below/2, above/2
	x = between(rest, rest*(below+above)+lower+upper, lower*above+upper*below)
	for steps := 0; ; steps++ {
		if !(low <= x && x <= high) || x == 0 {
			x = (low + high) / 2
		}
		f, slope, curve, size := e.at(origin, x)
		if math.Abs(f) <= noise*size || steps == maxSteps {
			return origin, x
		}
		if f < 0 {
			low = x
		} else {
			high = x
		}
		// Gragg's step is to the root of the function that has only the two
		// poles, and agrees with f to the second derivative.
		sum, product := (below-x)+(above-x), (below-x)*(above-x)
		step := between(f-sum*slope+product*curve, sum*f-product*slope, product*f)
		if math.Abs(step) <= lastStep*math.Abs(x) {
			return origin, x + step
		}
		x += step
	}
}

// at returns f, f′, f″/2 and the sum of the sizes of f's terms, at origin + x.
func (e *secular) at(origin, x float64) (f, slope, curve, size float64) {
	weights := e.weights[:e.n]
	for i, pole := range e.poles[:e.n] {
		r := 1 / (pole - origin - x)
		term := weights[i] * r
		f, slope, curve, size = f+term, slope+term*r, curve+term*r*r, size+math.Abs(term)
	}
	return 1 + f, slope, curve, 1 + size
}

// between returns the root of cx² − ax + b that lies between the two poles.
func between(c, a, b float64) float64 {
	root := math.Sqrt(math.Abs(a*a - 4*b*c))
	if a > 0 {
		return 2 * b / (a + root)
	}
	return (a - root) / (2 * c)
}

// refit replaces each z by that for which the computed roots are exact, up to a
// factor that is the same for all. For z's pole d, Löwner's formula gives
// z² = Π(λⱼ − d)/Π(dⱼ − d), where the second product leaves out d itself.
func (e *secular) refit(z, poles []float64) {
	for i := 0; i < len(z) && accelerated; i += lanes {
		refitAsm(&z[i : i+lanes][0], first(poles[i:], lanes), first(e.poles, e.n), first(e.origins, e.n), first(e.offsets, e.n), e.n)
	}
	for i := 0; i < len(z) && !accelerated; i++ {
		d, product := poles[i], 1.0
		for j, pole := range e.poles[:e.n] {
			factor := e.origins[j] - d + e.offsets[j]
			if pole != d {
				factor /= pole - d
			}
			product *= factor
		}
		z[i] = math.Copysign(math.Sqrt(math.Abs(product)), z[i])
	}
}

// secularVector sets dst to the unit vector along z/(poles − λ), for a padded
// length and λ = origin + offset.
func secularVector(dst, z, poles []float64, origin, offset float64) {
	if n := len(dst); accelerated {
		vectorAsm(&dst[0], first(z, n), first(poles, n), n, origin, offset)
		return
	}
	var square float64
	for i := range dst {
		dst[i] = z[i] / (poles[i] - origin - offset)
		square += dst[i] * dst[i]
	}
	scale := 1 / math.Sqrt(square)
	for i := range dst {
		dst[i] *= scale
	}
}
