package proof

import (
	"context"
	"errors"
	"math"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/par"
)

// Uneven reports whether some weights are so much heavier than others that their
// rounding errors may be all that fails a proof. Only then is a stiff check made.
func Uneven(g *graph.Graph) bool {
	const ratio = 16
	least, most := math.Inf(1), 0.0
	for _, e := range g.Edges() {
		if size := math.Abs(e.Weight); size > 0 {
			least, most = min(least, size), max(most, size)
		}
	}
	return most >= ratio*least
}

// VerifyStiff is Verify for a slack whose entries differ so much in size that the
// margins of the largest would spoil the bound. It forms the slack exactly, and
// factors it twice in a basis that sets those apart. No margin is charged.
func VerifyStiff(ctx context.Context, p Checkable, m Multipliers, order []int32, team *par.Team, maxMemory int64) (float64, error) {
	return verifyStiff(ctx, p, m, order, team, maxMemory, 2)
}

func verifyStiff(ctx context.Context, p Checkable, m Multipliers, order []int32, team *par.Team, maxMemory int64, margins float64) (float64, error) {
	s, err := formExactly(ctx, p, m, order, maxMemory)
	if err != nil {
		return 0, err
	}
	b, err := s.balance(ctx, team, maxMemory, 1)
	if err != nil {
		return 0, err
	}
	if err := b.clears(ctx, margins); err != nil {
		return 0, err
	}
	return p.exactBound(m), nil
}

// StiffTime predicts the nanoseconds on one core of an attempt of RepairStiff in the
// order of a decomposition. It returns a *memory.Error if that would not fit.
func StiffTime(p Cut, d *treedec.Decomposition, maxMemory int64, threads int) (float64, error) {
	const entryTime = 5000 // forming an entry exactly, and changing its basis
	team := par.NewTeam(threads)
	defer team.Close()
	_, layout, err := plan(d, team, maxMemory)
	if err != nil {
		return 0, err
	}
	entries := int64(p.Graph.NumVertices() + p.Graph.NumEdges())
	return 2*factorTime(layout.Tree) + entryTime*float64(entries), memory.Check(layout.Bytes()+2*bytesPerExactEntry*entries, maxMemory)
}

// Losses is the range of what a repair may add to a bound.
type Losses struct{ Least, Most float64 }

// RepairStiff raises all multipliers alike until they pass VerifyStiff with room
// for another processor's rounding errors. They then pass VerifyExact too, in the
// same order. It returns ErrIndefinite if no loss in the range is enough.
func RepairStiff(ctx context.Context, p Cut, m Multipliers, losses Losses, order []int32, team *par.Team, maxMemory int64) (Multipliers, float64, error) {
	const growth, attempts = 4, 16
	raised := Multipliers{Vertex: make([]float64, len(m.Vertex)), Edge: m.Edge}
	for attempt, loss := 0, losses.Least; attempt < attempts && loss <= losses.Most; attempt, loss = attempt+1, growth*loss {
		for v, y := range m.Vertex {
			raised.Vertex[v] = addUp(y, loss/float64(len(m.Vertex)))
		}
		if bound, err := verifyStiff(ctx, p, raised, order, team, maxMemory, 2*storedMargins); !errors.Is(err, ErrIndefinite) {
			return raised, bound, err
		}
	}
	return Multipliers{}, 0, ErrIndefinite
}

// repairCut is Repair where heavy edges may make the slack far larger than the
// bound, so that a shift or a margin in proportion to it is dear.
func (p *Prover) repairCut(ctx context.Context, cut Cut, m Multipliers, allowance float64) (Multipliers, float64, error) {
	// An ordinary slack has a trace of about the bound, and a stiff repair is for a
	// loss of many allowances.
	const ordinary, dear = 16, 16
	diagonal, off := cut.slack(m)
	claimed, trace := cut.bound(diagonal, off), 0.0
	for _, d := range diagonal {
		trace += math.Abs(d)
	}
	size := max(math.Abs(claimed), CutFloor(cut.Graph))
	if !(trace > ordinary*size) {
		return p.shift(ctx, m, allowance)
	}
	sealed, bound, err := p.shift(ctx, m, allowance*size/trace)
	if err != nil || bound-claimed <= dear*allowance*size {
		return sealed, bound, err
	}
	room := p.maxMemory
	if room > 0 {
		room = max(room-p.cholesky.factor.Bytes(), 1)
	}
	stiff, tight, err := RepairStiff(ctx, cut, m, Losses{allowance * size, (bound - claimed) / 2}, p.Order(), p.team, room)
	if err != nil || tight > bound {
		return sealed, bound, nil //nolint:nilerr // whatever stopped the second repair, the first stands
	}
	return stiff, tight, nil
}
