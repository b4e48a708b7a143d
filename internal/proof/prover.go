package proof

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/frontal"
	"github.com/bramble-sdp/bramble/internal/par"
)

// The ways in which multipliers fail to prove anything.
var (
	ErrIndefinite = errors.New("the slack matrix that the multipliers give is not positive definite")
	ErrNotFinite  = errors.New("the proof holds a number that is not finite")
)

// Prover checks multipliers for one program. It keeps its factor between calls.
type Prover struct {
	program   Program
	cholesky  *cholesky
	team      *par.Team
	maxMemory int64
}

// NewProver plans the factorisation along a decomposition, which must cover
// every entry of the slack that will not be zero. It returns a *memory.Error if
// that would take more than a positive maxMemory.
func NewProver(p Program, d *treedec.Decomposition, team *par.Team, maxMemory int64) (*Prover, error) {
	c, err := newCholesky(p, d, team, maxMemory)
	if err != nil {
		return nil, err
	}
	return &Prover{program: p, cholesky: c, team: team, maxMemory: maxMemory}, nil
}

// Fits returns the error that NewProver would return for lack of memory.
func Fits(d *treedec.Decomposition, maxMemory int64, threads int) error {
	team := par.NewTeam(threads)
	defer team.Close()
	_, _, err := plan(d, team, maxMemory)
	return err
}

// Cost returns the predicted nanoseconds of one factorisation on one core, and
// the bytes that it takes.
func (p *Prover) Cost() (time float64, bytes int64) {
	const entryTime = 30 // forming the slack and the bound
	factor := p.cholesky.factor
	return factorTime(factor.Tree) + entryTime*float64(len(p.cholesky.place)+len(p.Order())), factor.Bytes()
}

func factorTime(fronts *frontal.Tree) (time float64) {
	for k, pivots := range fronts.Pivots {
		e, size := float64(pivots), float64(fronts.Size(k))
		time += frontal.FrontTime(e, size-e) + e*(size-e/2) // and the margins
	}
	return time
}

// Order returns the rows of the slack in the order of elimination.
func (p *Prover) Order() []int32 { return p.cholesky.tree.Vertex }

func checkShape(p Program, m Multipliers) error {
	order, _, edges := p.shape()
	if cut, ok := p.(Cut); ok && cut.K == 2 && len(m.Edge) == 0 {
		edges = 0
	}
	if len(m.Vertex) != order || len(m.Edge) != edges {
		return fmt.Errorf("the proof has %d vertex and %d edge multipliers, and needs %d and %d", len(m.Vertex), len(m.Edge), order, edges)
	}
	if notFinite := func(x float64) bool { return !finite(x) }; slices.ContainsFunc(m.Vertex, notFinite) || slices.ContainsFunc(m.Edge, notFinite) {
		return ErrNotFinite
	}
	return nil
}

func (p *Prover) check(ctx context.Context, m Multipliers) (diagonal, off, margin []float64, err error) {
	if err := checkShape(p.program, m); err != nil {
		return nil, nil, nil, err
	}
	diagonal, off = p.program.slack(m)
	margin, err = p.cholesky.margin(ctx, diagonal, off)
	return diagonal, off, margin, err
}

// boundWith charges a multiple of the margin to the diagonal, which it overwrites.
func boundWith(p Program, diagonal, off, margin []float64, multiple float64) (float64, error) {
	for i, m := range margin {
		if diagonal[i] = addUp(diagonal[i], multiple*m); !finite(diagonal[i]) {
			return 0, ErrNotFinite
		}
	}
	bound := p.bound(diagonal, off)
	if !finite(bound) {
		return 0, ErrNotFinite
	}
	return bound, nil
}

// A verifier rounds differently, on another processor or in another order of
// elimination. So sealed multipliers are raised by storedMargins margins, which
// lets its factorisation succeed, and the bound allows for claimedMargins more,
// which covers its margin.
const (
	storedMargins  = 4
	claimedMargins = 32
)

// Seal factors the slack once. If that succeeds it returns a proved bound, and
// multipliers from which Verify and VerifyExact prove it again. Else it returns
// ErrIndefinite.
func (p *Prover) Seal(ctx context.Context, m Multipliers) (Multipliers, float64, error) {
	before, off, margin, err := p.check(ctx, m)
	if err != nil {
		return Multipliers{}, 0, err
	}
	sealed := Multipliers{Vertex: make([]float64, len(m.Vertex)), Edge: m.Edge}
	cut, isCut := p.program.(Cut)
	for i, y := range m.Vertex {
		margin[i] += roundoff * math.Abs(y)
		raise := storedMargins * margin[i]
		if isCut {
			raise += cut.couplingRoom(i)
		}
		sealed.Vertex[i] = addUp(y, raise)
	}
	diagonal, _ := p.program.slack(sealed)
	for i, d := range before {
		diagonal[i] = max(diagonal[i], d)
	}
	bound, err := boundWith(p.program, diagonal, off, margin, claimedMargins)
	return sealed, bound, err
}

// The shifts that Repair tries, as shares of the slack's diagonal. Once they
// are far past any tolerance they grow faster.
const (
	firstShift  = 0x1p-44
	coarseShift = 0x1p-12
	lastShift   = 0x1p40
)

// Repair seals multipliers after the least shift of the diagonal, on a coarse
// scale, at which the factorisation succeeds. Allowance is a relative loss in
// the bound that the caller does not mind, and saves trying much smaller shifts.
func (p *Prover) Repair(ctx context.Context, m Multipliers, allowance float64) (Multipliers, float64, error) {
	if err := checkShape(p.program, m); err != nil {
		return Multipliers{}, 0, err
	}
	if cut, ok := p.program.(Cut); ok && Uneven(cut.Graph) {
		return p.repairCut(ctx, cut, m, allowance)
	}
	return p.shift(ctx, m, allowance)
}

// shift is Repair with an allowance that is relative to the slack's diagonal.
func (p *Prover) shift(ctx context.Context, m Multipliers, allowance float64) (Multipliers, float64, error) {
	unit, off := p.program.slack(m)
	typical := typicalEntry(unit, off)
	shifted := Multipliers{Vertex: make([]float64, len(m.Vertex)), Edge: m.Edge}
	for shift := firstShift; shift <= lastShift; {
		for i, y := range m.Vertex {
			shifted.Vertex[i] = addUp(y, shift*(math.Abs(unit[i])+typical))
		}
		if sealed, bound, err := p.Seal(ctx, shifted); !errors.Is(err, ErrIndefinite) {
			return sealed, bound, err
		}
		if shift = max(4*shift, min(allowance/4, coarseShift)); shift > coarseShift {
			shift *= 2
		}
	}
	return Multipliers{}, 0, ErrIndefinite
}

// typicalEntry returns the mean size of the entries, and is never zero.
func typicalEntry(diagonal, off []float64) float64 {
	typical := math.SmallestNonzeroFloat64 / firstShift
	for _, entries := range [...][]float64{diagonal, off} {
		for _, s := range entries {
			typical += math.Abs(s) / float64(len(diagonal)+len(off))
		}
	}
	return typical
}
