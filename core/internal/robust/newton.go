package robust

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/bramble-sdp/bramble/internal/dense"
)

const (
	// centringReach and feasibilityReach bound the local norm by which the two
	// parts of a Newton step move any block. Their sum is below 1, so the step
	// stays inside the cone.
	centringReach    = 0.5
	feasibilityReach = 0.4

	// wellCentred is the largest γᵢ that Newton's method leaves.
	wellCentred = 0.05

	// recoverySteps bounds the Newton steps of a recovery, which starts near the
	// path and takes a handful.
	recoverySteps = 50

	// divergence is the growth of x in a failed recovery that shows the path to
	// have no point at that t, and so the program to be unbounded.
	divergence = 1e3

	// driftReach is the most that a restart moves a block to restore Ax = b.
	driftReach = 0.1
)

// newton takes explicit, damped Newton steps on c·x/t + φ(x) at a fixed t. It
// finds the first point of the path, and recovers when the path is lost. It
// borrows the factor of the ExactDS, which must be initialised afterwards.
type newton struct {
	*BlockCholesky
	exact *ExactDS

	centring, feasibility []float64 // the two directions, scaled
	multipliers, move     []float64
}

func newNewton(e *ExactDS) *newton {
	return &newton{
		BlockCholesky: e.BlockCholesky, exact: e, centring: e.newVector(), feasibility: e.newVector(),
		multipliers: make([]float64, len(e.b)), move: e.newVector(),
	}
}

// centre moves a feasible interior point to the path at t.
func (n *newton) centre(ctx context.Context, pt *point, t float64) error {
	size := max(n.unit, n.unboundedSize(pt))
	for range recoverySteps {
		gamma, err := n.findCentring(ctx, pt, t)
		if errors.Is(err, errOffPath) {
			break
		}
		if err != nil || gamma <= wellCentred {
			return err
		}
		n.advance(pt, n.centring, min(1, centringReach/gamma))
	}
	if n.unboundedSize(pt) > divergence*size {
		return ErrNoInterior
	}
	return errOffPath
}

// findCentring factors at x and finds the centring direction, which keeps Ax.
// It moves y to the best multipliers for x, and returns the largest γᵢ with
// them, which is also the largest block of the direction.
func (n *newton) findCentring(ctx context.Context, pt *point, t float64) (gamma float64, err error) {
	for i := range n.blocks {
		v := &n.blocks[i]
		if !n.set(v, v.of(pt.x)) {
			return 0, errOffPath
		}
		mu := v.of(n.centring)
		n.scaleSlack(v, mu, v.of(pt.s), t)
		n.centralityError(v, mu, v.of(pt.x), mu)
		n.unscale(v, v.of(n.move), mu)
	}
	n.exact.clock.now = 0
	if err := n.Factor(ctx); err != nil {
		return 0, err
	}
	clear(n.multipliers)
	n.addProduct(n.multipliers, 1, n.move)
	n.leastNorm(n.move)
	floats.SubTo(n.centring, n.move, n.centring)
	if gamma = n.largestBlock(n.centring); !(gamma <= math.MaxFloat64) {
		return 0, errOffPath
	}
	dense.Axpy(t, n.multipliers, pt.y)
	n.setSlack(pt)
	return gamma, nil
}

// findFeasibility finds the shortest move to Ax = b with the factor as it
// stands, and returns the norm of its largest block.
func (n *newton) findFeasibility(pt *point) float64 {
	n.residual(n.multipliers, pt.x)
	n.leastNorm(n.feasibility)
	return n.largestBlock(n.feasibility)
}

// removeDrift takes out the rounding error that the steps have left in Ax = b.
func (n *newton) removeDrift(pt *point) {
	if length := n.findFeasibility(pt); length > 0 {
		n.advance(pt, n.feasibility, min(1, driftReach/length))
	}
}

// leastNorm takes r in n.multipliers and leaves M⁻¹r there. It sets dst to the
// scaled form of the shortest d with Ad = r.
func (n *newton) leastNorm(dst []float64) {
	n.Solve(n.multipliers)
	for i := range n.blocks {
		n.scaleTransposed(&n.blocks[i], n.blocks[i].of(dst), n.multipliers)
	}
}

// advance moves x along a scaled direction.
func (n *newton) advance(pt *point, direction []float64, step float64) {
	for i := range n.blocks {
		v := &n.blocks[i]
		n.unscale(v, v.of(n.move), v.of(direction))
		symmetrize(v.order, v.of(n.move))
	}
	dense.Axpy(step, n.move, pt.x)
}

func (p *program) largestBlock(vector []float64) (largest float64) {
	for i := range p.blocks {
		largest = max(largest, norm(p.blocks[i].of(vector)))
	}
	return largest
}
