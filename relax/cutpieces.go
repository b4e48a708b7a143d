package relax

import (
	"context"
	"fmt"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/par"
	"github.com/bramble-sdp/bramble/internal/proof"
)

const (
	// piecesTolerance is enough for a bound that gives away whole edges.
	piecesTolerance = 1e-3

	// piecesWidth keeps the factor of the pieces to seconds. Wider ones gain little.
	piecesWidth = 6000
)

// boundInPieces proves a weaker bound where the factor of the whole slack does
// not fit. It cuts the graph into ever smaller pieces until theirs does, solves
// those, and counts each edge between pieces at its best.
func (r *CutRelaxation) boundInPieces(ctx context.Context, set *Settings, sol *Solution) error {
	n := r.g.NumVertices()
	inner := &Settings{
		Tolerance: max(set.Tolerance, piecesTolerance), Method: core.LowRank, Threads: set.Threads, Seed: set.Seed,
		MaxMemory: roomLeft(set.MaxMemory, 8*int64(len(sol.Vectors.RawMatrix().Data))),
	}
	for size := (n + 1) / 2; size > 2 && ctx.Err() == nil && !sol.Certified; size /= 2 {
		piece := growPieces(r.g, size)
		var edges []graph.Edge
		for _, e := range r.g.Edges() {
			if piece[e.U] == piece[e.V] {
				edges = append(edges, e)
			}
		}
		g, err := graph.New(n, edges)
		if err == nil {
			err = r.provePieces(ctx, *inner, g, piece, sol)
		}
		if err != nil && ctx.Err() == nil && !isRefusal(err) {
			return err
		}
		if sol.Certified {
			sol.Notes = append(sol.Notes, fmt.Sprintf(
				"the full proof does not fit in memory, so the proved bound is weaker: it splits the graph into pieces of up to %d vertices, and takes the %d edges between them at their best",
				size, r.g.NumEdges()-len(edges)))
		}
	}
	if !sol.Certified && ctx.Err() == nil {
		sol.Notes = append(sol.Notes, "no proof fits in memory, so the bound is only the sum of the positive weights")
	}
	sol.Gap = outline{floor: proof.CutFloor(r.g)}.gapBetween(sol.Value, sol.Bound)
	sol.Status = set.status(ctx, sol, sol.Status)
	return nil
}

func (r *CutRelaxation) provePieces(ctx context.Context, set Settings, pieces *graph.Graph, piece []int32, sol *Solution) error {
	d, err := search{ctx: ctx, set: &set, forProof: true, maxWidth: piecesWidth}.decompose(pieces)
	if d == nil {
		return err
	}
	if err := proof.Fits(d, roomLeft(set.MaxMemory, set.MaxMemory/2), set.Threads); err != nil {
		return err
	}
	set.Decomposition = d
	part, err := MaxCut(pieces).solveWhole(ctx, &set)
	if err != nil || !part.Certified {
		return err
	}
	// A multiplier of twice its coupling takes an edge out of the slack.
	program := proof.Cut{Graph: r.g, K: 2}
	m := proof.Multipliers{Vertex: part.Proof.Vertex, Edge: make([]float64, r.g.NumEdges())}
	for i, e := range r.g.Edges() {
		if s := program.Coupling(e.Weight); piece[e.U] != piece[e.V] {
			m.Edge[i] = 2 * s
			m.Vertex[e.U] += s
			m.Vertex[e.V] += s
		}
	}
	team := par.NewTeam(set.Threads)
	defer team.Close()
	prover, err := proof.NewProver(program, d, team, set.MaxMemory)
	if err != nil {
		return err
	}
	m, bound, err := prover.Repair(ctx, m, shiftShare*set.Tolerance)
	if err == nil {
		sol.Proof, sol.Bound, sol.Certified = &Proof{Vertex: m.Vertex, Edge: m.Edge, Order: prover.Order(), Graph: r.g}, bound, true
		sol.describe(&ordering{shown: d})
	}
	return err
}

// growPieces labels the vertices with connected pieces of at most size each.
func growPieces(g *graph.Graph, size int) []int32 {
	piece := make([]int32, g.NumVertices())
	var queue []int32
	for first := range piece {
		if piece[first] != 0 {
			continue
		}
		piece[first], queue = int32(first+1), append(queue[:0], int32(first))
		for i := 0; i < len(queue); i++ {
			around, _ := g.Neighbors(int(queue[i]))
			for _, v := range around {
				if piece[v] == 0 && len(queue) < size {
					piece[v], queue = piece[first], append(queue, v)
				}
			}
		}
	}
	return piece
}
