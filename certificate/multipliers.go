package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/par"
	"github.com/bramble-sdp/bramble/internal/proof"
)

// dualPoint is the multipliers of a proof, in the input's numbering.
type dualPoint struct {
	proof.Multipliers
	listed *graph.Graph // whose weights are the edge multipliers
	order  []int32      // of the labelled rows
}

// multipliers renumbers the proof, for a slack with so many rows past the labels.
func (k *checker) multipliers(extraRows int) (*dualPoint, error) {
	p, n := &k.proof, len(k.row)
	if len(p.vertex) != n+extraRows {
		return nil, fmt.Errorf("its proof has %d vertex multipliers, and needs %d", len(p.vertex), n+extraRows)
	}
	dual := &dualPoint{Multipliers: proof.Multipliers{Vertex: slices.Clone(p.vertex)}}
	for position, v := range k.row {
		dual.Vertex[v] = p.vertex[position]
	}
	var err error
	if dual.order, err = k.order(); err != nil {
		return nil, err
	}
	edges := make([]graph.Edge, len(p.edge))
	for i, e := range p.edge {
		if min(e.U, e.V) < 0 || max(e.U, e.V) >= n {
			return nil, errStray
		}
		edges[i] = graph.Edge{U: int(k.row[e.U]), V: int(k.row[e.V]), Weight: e.Weight}
	}
	if dual.listed, err = graph.New(n, edges); err != nil {
		return nil, fmt.Errorf("its edge multipliers are malformed: %w", err)
	}
	return dual, nil
}

func (k *checker) order() ([]int32, error) {
	n := len(k.row)
	order, seen := make([]int32, 0, n+1), make([]bool, n)
	for _, position := range k.proof.order {
		if position < 0 || int(position) >= n || seen[position] {
			break
		}
		order, seen[position] = append(order, k.row[position]), true
	}
	if len(order) != n || len(k.proof.order) != n {
		return nil, errors.New("the order in its proof does not list every position once")
	}
	return order, nil
}

// spread sets Edge to the multiplier of each of the constrained pairs.
func (d *dualPoint) spread(pairs int, pair func(int) (u, v int)) error {
	d.Edge = make([]float64, pairs)
	unused := d.listed.NumEdges()
	for e := range d.Edge {
		if multiplier, ok := d.listed.Weight(pair(e)); ok {
			d.Edge[e] = multiplier
			unused--
		}
	}
	if unused > 0 {
		return errStray
	}
	return nil
}

// verify factors the slack, which has the given pattern on its labelled rows.
func (k *checker) verify(ctx context.Context, p proof.Program, dual *dualPoint, pattern *graph.Graph) (float64, error) {
	if err := checkFill(ctx, pattern, dual.order, k.MaxMemory); err != nil {
		return 0, err
	}
	order := dual.order
	if len(dual.Vertex) > len(order) {
		order = append(order, int32(len(order)))
	}
	team := par.NewTeam(k.Threads)
	defer team.Close()
	bound, err := proof.Verify(ctx, p, dual.Multipliers, order, team, k.MaxMemory)
	return bound, refusal(err)
}

// refusal marks an error that is for lack of memory.
func refusal(err error) error {
	if errors.As(err, new(*memory.Error)) {
		return fmt.Errorf("%w: the check %w", ErrTooLarge, err)
	}
	return err
}

// bytesPerEntry is what an entry of the Cholesky factor takes.
const bytesPerEntry = 8

// checkFill counts the entries of the Cholesky factor without storing them, and
// refuses once they pass a positive maxMemory. A bad order can make even the
// factor's pattern too large to hold.
func checkFill(ctx context.Context, pattern *graph.Graph, order []int32, maxMemory int64) error {
	n := int64(len(order))
	if maxMemory <= 0 || n*n/2 <= maxMemory/bytesPerEntry {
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
		if bytesPerEntry*entries > maxMemory {
			return fmt.Errorf("%w: its Cholesky factor needs over %s of memory", ErrTooLarge, memory.Format(maxMemory))
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}
