package robust

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/bramble-sdp/bramble/internal/dense"
)

// errOffPath says that the iterate has left the cone, or is so far from the
// path that the soft-max would be of no use.
var errOffPath = errors.New("the iterate left the central path")

// hopeless is the error γᵢ at which ExactDS gives up. It keeps cosh²(λγᵢ) so
// small that ᾱ can be updated by subtraction.
const hopeless = 2

// ExactDS (Algorithms 4 and 5) holds the iterate implicitly. With
// W = L⁻¹AH^{-1/2}, c_x = H^{-1/2}δ̄_μ and h = Wc_x,
//
//	H^{1/2}x    = xHat + β·c_x − Wᵀ(βh + ε)
//	H^{-1/2}s/t̄ = sHat + Wᵀ(βh + ε)
//
// so that a step changes β alone. The paper's β_s and ε_s are t̄β and t̄ε at all
// times, and are not stored.
type ExactDS struct {
	*BlockCholesky
	parameters
	clock *clock
	all   *change

	tBar           float64
	xBar, sBar     []float64 // scaled, and s̄ over t̄
	xHat, sHat, cx []float64 // scaled
	h              *forwardSolve
	eps            *history
	beta           float64

	alphaBar    float64
	coshSquared []float64 // the terms of ᾱ

	origin   *point     // the point at β = 0
	solution *backSolve // L⁻ᵀ(βh + ε), which is (origin.y − y)/t̄

	x, s, w, front []float64 // room for one block and for one front
}

func newExactDS(p *program, c parameters) *ExactDS {
	e := &ExactDS{
		parameters: c, clock: &clock{}, all: p.tree.everything(), origin: p.newPoint(),
		xBar: p.newVector(), sBar: p.newVector(), xHat: p.newVector(), sHat: p.newVector(), cx: p.newVector(),
		coshSquared: make([]float64, len(p.blocks)), front: make([]float64, p.tree.maxFront),
	}
	e.BlockCholesky = newBlockCholesky(newHessian(p), e.clock)
	e.h = newForwardSolve(e.BlockCholesky)
	e.eps = newHistory(e.clock, len(p.tree.vertices), func(k int) int { return p.tree.vertices[k].pivots })
	e.solution = e.newBackSolve()
	room := carve(3, func(int) int { return p.maxOrder * p.maxOrder })
	e.x, e.s, e.w = room[0], room[1], room[2]
	return e
}

func (e *ExactDS) newBackSolve() *backSolve { return newBackSolve(e.BlockCholesky, e.h.fronts, e.eps) }

// Initialize starts at a point, with x̄ = x, s̄ = s and t̄ = t.
func (e *ExactDS) Initialize(ctx context.Context, pt *point, t float64) error {
	e.origin.set(pt)
	e.clock.now, e.tBar, e.beta, e.alphaBar = 0, t, 0, 0
	clear(e.coshSquared)
	for _, i := range e.all.blocks {
		v := &e.blocks[i]
		if err := e.updateH(ctx, i, v.of(pt.x), v.of(pt.s)); err != nil {
			return err
		}
	}
	copy(e.xHat, e.xBar)
	copy(e.sHat, e.sBar)
	if err := e.Factor(ctx); err != nil {
		return err
	}
	e.h.update(e.all)
	for _, k := range e.all.vertices {
		clear(e.eps.rewrite(k))
	}
	e.solution.reset(0)
	return nil
}

// Move takes one step, in constant time.
func (e *ExactDS) Move() {
	e.clock.now++
	e.beta += 1 / math.Sqrt(e.alphaBar)
	e.solution.reset(e.beta)
}

// Query returns block i of H^{1/2}x and of H^{-1/2}s/t̄, from the factor on one
// path. The results last until the next call of a method.
func (e *ExactDS) Query(i int32) (x, s []float64) {
	v := &e.blocks[i]
	n := v.order * v.order
	x, s = e.x[:n], e.s[:n]
	xHat, sHat, cx := v.of(e.xHat), v.of(e.sHat), v.of(e.cx)
	for k, w := range e.projected(i) {
		x[k], s[k] = xHat[k]+e.beta*cx[k]-w, sHat[k]+w
	}
	return x, s
}

// projected returns block i of Wᵀ(βh + ε).
func (e *ExactDS) projected(i int32) []float64 {
	v := &e.blocks[i]
	w := e.w[:v.order*v.order]
	e.solution.reach(e.tree.low[i])
	e.scaleTransposed(v, w, e.solution.y)
	return w
}

// primal sets dst to block i of x.
func (e *ExactDS) primal(i int32, dst []float64) {
	x, _ := e.Query(i)
	e.unscale(&e.blocks[i], dst, x)
	symmetrize(e.blocks[i].order, dst)
}

// Output writes the iterate to pt.
func (e *ExactDS) Output(pt *point) {
	for _, i := range e.all.blocks {
		e.primal(i, e.blocks[i].of(pt.x))
	}
	floats.AddScaledTo(pt.y, e.origin.y, -e.tBar, e.solution.y)
	e.setSlack(pt)
}

// Update sets x̄ = x and s̄ = s in the blocks of a change, and leaves x and s as
// they are. It touches only those blocks and their paths. After an error the
// structure must be initialised again.
//
// What stays fixed throughout is L⁻ᵀ(βh + ε). Then xHat and sHat absorb the
// change of H and δ̄_μ in their own blocks, and ε absorbs that of L and h.
func (e *ExactDS) Update(ctx context.Context, c *change) error {
	for _, i := range c.blocks {
		v := &e.blocks[i]
		x, s := e.x[:v.order*v.order], e.s[:v.order*v.order]
		e.primal(i, x)
		copy(s, v.of(e.origin.s))
		v.addTransposed(s, e.tBar, e.solution.y)
		if err := e.updateH(ctx, i, x, s); err != nil {
			return err
		}
		xHat, sHat, xBar, sBar, cx := v.of(e.xHat), v.of(e.sHat), v.of(e.xBar), v.of(e.sBar), v.of(e.cx)
		for k, w := range e.projected(i) {
			xHat[k], sHat[k] = xBar[k]-e.beta*cx[k]+w, sBar[k]-w
		}
	}
	return e.updateW(ctx, c)
}

// updateH sets x̄ and s̄ in block i, and with them H, ᾱ, c_x and AᵢHᵢ⁻¹δ̄_μ.
func (e *ExactDS) updateH(ctx context.Context, i int32, x, s []float64) error {
	v := &e.blocks[i]
	if !e.set(v, x) {
		return errOffPath
	}
	e.scaledCentre(v, v.of(e.xBar), x)
	e.scaleSlack(v, v.of(e.sBar), s, e.tBar)
	cx := v.of(e.cx)
	gamma := e.centralityError(v, cx, x, v.of(e.sBar))
	if !(gamma < hopeless) {
		return errOffPath
	}
	coshSquared := e.softMaxStep(cx, gamma)
	e.alphaBar += coshSquared - e.coshSquared[i]
	e.coshSquared[i] = coshSquared

	step := e.w[:len(cx)]
	e.unscale(v, step, cx)
	v.multiply(e.h.parts[i], step)
	return ctx.Err()
}

// updateW brings L and h up to date on the paths of a change, and sets ε there
// so that βh + ε is the new Lᵀ times the old solution.
func (e *ExactDS) updateW(ctx context.Context, c *change) error {
	if err := e.BlockCholesky.Update(ctx, c); err != nil {
		return err
	}
	e.h.update(c)
	for _, k := range c.vertices {
		eps := e.eps.rewrite(k)
		e.multiplyTransposed(k, eps, e.solution.y, e.front)
		dense.Axpy(-e.beta, e.h.fronts.latest(k)[:len(eps)], eps)
	}
	return nil
}
