package kernel

import "slices"

// Depth is how many steps L-BFGS remembers.
const Depth = Basis / 2

// Products holds the inner products of a gradient with each direction of the
// history, then with each change of gradient, and last with itself.
type Products [Basis + 1]float64

// Square returns the squared length of the gradient.
func (p *Products) Square() float64 { return p[Basis] }

// History is the memory of L-BFGS, in scaled coordinates. Its vectors only steer,
// so they are single precision, which halves the traffic. The two-loop recursion
// runs on their inner products, so a step reads each vector just twice.
type History struct {
	Vectors         Vectors // the directions d, and then the changes y
	Gradient, Fresh []float32
	Products        Products // of Gradient

	live   []int          // slots, the oldest first
	length [Depth]float64 // of the step, in units of d
	dy, yy [Depth][Depth]float64
	Gamma  float64 // the inverse curvature to start from
}

// Vector returns the direction in a slot, or from Depth on its change of gradient.
func (h *History) Vector(k int) []float32 {
	return h.Vectors.Data[k*h.Vectors.Stride:][:len(h.Gradient)]
}

// Forget drops the steps, and starts again from an inverse curvature.
func (h *History) Forget(gamma float64) { h.live, h.Gamma = h.live[:0], gamma }

// Adopt makes the fresh gradient the current one.
func (h *History) Adopt(p Products) { h.Gradient, h.Fresh, h.Products = h.Fresh, h.Gradient, p }

// Direction returns the weights of the quasi-Newton step over Gamma, and the
// derivative along it.
func (h *History) Direction() (weights [Basis + 1]float32, slope float64) {
	var a, e [Depth]float64
	for i, k := range slices.Backward(h.live) {
		a[k] = h.Products[k]
		for _, newer := range h.live[i+1:] {
			a[k] -= a[newer] * h.dy[k][newer]
		}
		a[k] /= h.dy[k][k]
	}
	weights[Basis] = -1
	for i, k := range h.live {
		along := h.Products[Depth+k]
		for _, j := range h.live {
			along -= a[j] * h.yy[k][j]
		}
		for _, older := range h.live[:i] {
			along += e[older] * h.dy[older][k]
		}
		e[k] = a[k]*h.length[k]/h.Gamma - along/h.dy[k][k]
		weights[k], weights[Depth+k] = float32(-e[k]), float32(a[k])
	}
	for k, w := range weights {
		if w != 0 {
			slope += float64(w) * h.Products[k]
		}
	}
	return weights, slope
}

// Vacate returns a slot for the next step, which is the oldest if all are live.
func (h *History) Vacate() (slot int) {
	if len(h.live) == Depth {
		slot = h.live[0]
		h.live = slices.Delete(h.live, 0, 1)
		return slot
	}
	for slices.Contains(h.live, slot) {
		slot++
	}
	return slot
}

// Remember records a step, given the slope before it and the products after it.
// One along which the objective is not convex only lengthens the next.
func (h *History) Remember(slot int, length, slope float64, after Products) {
	before := &h.Products
	dy, yy := after[slot]-slope, before.Square()-after.Square()+2*after[Depth+slot]
	if dy > -1e-4*slope && yy > 0 {
		for _, k := range h.live {
			h.dy[k][slot], h.yy[k][slot] = after[k]-before[k], after[Depth+k]-before[Depth+k]
			h.yy[slot][k] = h.yy[k][slot]
		}
		h.dy[slot][slot], h.yy[slot][slot], h.length[slot], h.Gamma = dy, yy, length, length*dy/yy
		h.live = append(h.live, slot)
	} else {
		h.Gamma = 2 * length
	}
	h.Adopt(after)
}
