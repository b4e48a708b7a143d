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

// secular is the equation f(λ) = 1 + Σ weights[i]/(poles[i] − λ) = 0, whose
// weights are positive and whose poles ascend. Root i lies above pole i, and
// below the next. It is kept as origins[i] + offsets[i], where the origin is
// the nearer pole, so that its distance from every pole is accurate.
type secular struct {
	poles, weights, origins, offsets []float64
}

// samples holds f at four points, with f′, f″/2 and the sum of its terms' sizes.
// The assembly knows its layout.
type samples struct {
	origin, offset        [lanes]float64
	f, slope, curve, size [lanes]float64
}

// search is the state of one root. Positions are measured from its origin.
type search struct {
	root, steps  int
	below, above float64 // the two poles
	low, high    float64 // the bracket
}

// solve finds the roots from..to-1. Each lane takes the next when it is free.
func (e *secular) solve(from, to int) {
	var at samples
	var searches [lanes]search
	const idle = -1
	for lane := range searches {
		searches[lane].root = idle
	}
	for {
		busy := false
		for lane := range searches {
			s := &searches[lane]
			if s.root != idle && e.step(s, &at, lane) {
				e.origins[s.root], e.offsets[s.root] = at.origin[lane], at.offset[lane]
				s.root = idle
			}
			if s.root == idle && from < to {
				*s = search{root: from, above: e.gap(from)}
				at.origin[lane], at.offset[lane] = e.poles[from], s.above/2
				from++
			}
			busy = busy || s.root != idle
		}
		if !busy {
			return
		}
		sample(&at, e.poles, e.weights)
	}
}

// gap returns the distance from pole i to the next. The last is given a next
// of no weight, so far off that the root is in the first quarter of the gap.
func (e *secular) gap(i int) float64 {
	if i+1 < len(e.poles) {
		return e.poles[i+1] - e.poles[i]
	}
	var sum float64
	for _, w := range e.weights {
		sum += w
	}
	return 4 * sum
}

// step moves a lane to its next point, and reports whether that is the root.
func (e *secular) step(s *search, at *samples, lane int) bool {
	x, f := at.offset[lane], at.f[lane]
	if s.steps++; s.steps == 1 {
		e.guess(s, at, lane)
		return false
	}
	if math.Abs(f) <= noise*(1+at.size[lane]) || s.steps > maxSteps {
		return true
	}
	if f > 0 {
		s.high = x
	} else {
		s.low = x
	}
	// Gragg's step is to the root of the function that has only the two poles,
	// and agrees with f to the second derivative.
	p, q := s.below-x, s.above-x
	a, b := (p+q)*f-p*q*at.slope[lane], p*q*f
	move := between(f-(p+q)*at.slope[lane]+p*q*at.curve[lane], a, b)
	if math.Abs(move) <= lastStep*math.Abs(x) {
		at.offset[lane] = x + move
		return true
	}
	at.offset[lane] = s.within(x + move)
	return false
}

// guess chooses the origin by the sign of f half way between the poles. The
// first point is the root that f would have if its other terms were constant.
func (e *secular) guess(s *search, at *samples, lane int) {
	gap, f := s.above, at.f[lane]
	lower, upper := e.weights[s.root], 0.0
	if s.root+1 < len(e.poles) {
		upper = e.weights[s.root+1]
	}
	rest := f + 2*(lower-upper)/gap
	if f >= 0 {
		s.high = gap / 2
		at.offset[lane] = s.within(between(rest, rest*gap+lower+upper, lower*gap))
	} else {
		at.origin[lane], s.below, s.above, s.low = e.poles[s.root+1], -gap, 0, -gap/2
		at.offset[lane] = s.within(between(rest, lower+upper-rest*gap, -upper*gap))
	}
}

// within returns x if it is in the bracket, and otherwise the bracket's middle.
func (s *search) within(x float64) float64 {
	if s.low <= x && x <= s.high && x != 0 {
		return x
	}
	return (s.low + s.high) / 2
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
// factor that is the same for all (Löwner's formula). Its length is padded.
func (e *secular) refit(z, poles []float64) {
	for i := 0; i < len(z); i += lanes {
		refitFour((*[lanes]float64)(z[i:]), (*[lanes]float64)(poles[i:]), e)
	}
}
