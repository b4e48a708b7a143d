package proof

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/par"
	"github.com/bramble-sdp/bramble/internal/text"
)

// The ways in which multipliers fail the exact check.
var (
	ErrNotSemidefinite = errors.New("the slack matrix that the multipliers give is not positive semidefinite in exact arithmetic")
	ErrUndecided       = errors.New("the slack matrix that the multipliers give is indefinite, or so near it that the exact check cannot tell at this size")
)

// Verify returns the bound that multipliers prove. Order is a permutation of
// the slack's rows, and bears only on the cost. A refusal for lack of memory is
// a *memory.Error, or wraps text.ErrTooLarge.
func Verify(ctx context.Context, p Program, m Multipliers, order []int32, team *par.Team, maxMemory int64) (float64, error) {
	if err := checkShape(p, m); err != nil {
		return 0, err
	}
	_, off := p.slack(m)
	d, err := eliminate(ctx, p, func(e int) bool { return off[e] != 0 }, order, maxMemory)
	if err != nil {
		return 0, err
	}
	prover, err := NewProver(p, d, team, maxMemory)
	if err != nil {
		return 0, err
	}
	diagonal, off, margin, err := prover.check(ctx, m)
	if err != nil {
		return 0, err
	}
	return boundWith(p, diagonal, off, margin, 1)
}

// VerifyExact is Verify in exact arithmetic. It passes only a slack that is PSD
// as it stands, and its bound is the formula's, rounded once.
func VerifyExact(ctx context.Context, p Checkable, m Multipliers, order []int32, team *par.Team, maxMemory int64) (float64, error) {
	s, err := formExactly(ctx, p, m, order, maxMemory)
	if err != nil {
		return 0, err
	}
	b, err := s.balance(ctx, team, maxMemory, 2)
	if err == nil {
		err = b.dominates(ctx, team)
	}
	if errors.Is(err, ErrIndefinite) { // or singular, or nearly
		err = s.eliminate(ctx, maxMemory)
	}
	if err != nil {
		return 0, err
	}
	return p.exactBound(m), nil
}

func formExactly(ctx context.Context, p Checkable, m Multipliers, order []int32, maxMemory int64) (*exactMatrix, error) {
	if err := checkShape(p, m); err != nil {
		return nil, err
	}
	rows, pairs, _ := p.shape()
	if err := memory.Check(bytesPerExactEntry*int64(rows+pairs), maxMemory); err != nil {
		return nil, err
	}
	s := newExactMatrix(order)
	return s, p.exactSlack(ctx, m, s)
}

// eliminate returns the decomposition that an order gives to the pairs that are kept.
func eliminate(ctx context.Context, p Program, kept func(pair int) bool, order []int32, maxMemory int64) (*treedec.Decomposition, error) {
	rows, pairs, _ := p.shape()
	edges := make([]graph.Edge, 0, pairs)
	for e := range pairs {
		if kept(e) {
			u, v := p.pair(e)
			edges = append(edges, graph.Edge{U: u, V: v})
		}
	}
	pattern, err := graph.New(rows, edges)
	if err != nil {
		return nil, err
	}
	if err := CheckFill(ctx, pattern, order, maxMemory); err != nil {
		return nil, err
	}
	return treedec.FromOrder(pattern, order)
}

// BytesPerEntry is what an entry of the Cholesky factor takes.
const BytesPerEntry = 8

// CheckFill counts the entries of the Cholesky factor without storing them, and
// refuses once they pass a positive maxMemory. A bad order can make even the
// factor's pattern too large to hold.
func CheckFill(ctx context.Context, pattern *graph.Graph, order []int32, maxMemory int64) error {
	n := int64(len(order))
	if maxMemory <= 0 || n*n/2 <= maxMemory/BytesPerEntry {
		return nil
	}
	// Row i of the factor is the paths from its neighbours up the elimination
	// tree. A mark of 0 is a vertex that has not been eliminated yet.
	parent, mark := slices.Repeat([]int32{-1}, len(order)), make([]int32, n)
	var entries int64
	for i, v := range order {
		row := int32(i + 1)
		mark[v] = row
		around, _ := pattern.Neighbors(int(v))
		for _, u := range around {
			for ; mark[u] != 0 && mark[u] != row; u = parent[u] {
				if mark[u] = row; parent[u] < 0 {
					parent[u] = v
				}
				entries++
			}
		}
		if BytesPerEntry*entries > maxMemory {
			return fmt.Errorf("%w: its Cholesky factor needs over %s of memory", text.ErrTooLarge, memory.Format(maxMemory))
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}
