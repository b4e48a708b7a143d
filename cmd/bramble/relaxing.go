package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/result"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/certificate"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/relax"
)

// relaxing is what the commands for the four relaxations share.
type relaxing struct {
	solving
	reading
	td          string
	certificate output
}

func (r *relaxing) addFlags(cmd *cobra.Command, out string) {
	cmd.Flags().SortFlags = false
	r.certificate.addFlag(cmd, "certificate", "write the proof to `FILE`, as JSON for verify")
	r.solving.addFlags(cmd, out)
	cmd.Flags().Var(fileName(&r.td), "td", "use the PACE tree decomposition in `FILE`")
}

// prepare does what lies between reading and solving. The graph is the one
// that a decomposition must fit.
func (r *relaxing) prepare(ctx context.Context, g *graph.Graph, problem func() *core.Problem) (*relax.Settings, error) {
	s := &r.settings
	settings := &relax.Settings{
		Tolerance: s.Tolerance, Method: s.Method, MaxIterations: s.MaxIterations,
		Threads: s.Threads, MaxMemory: s.MaxMemory, Seed: s.Seed, Progress: s.Progress,
	}
	if r.td != "" {
		// A stopped run goes on without it, to the trivial bound.
		d, err := readDecomposition(ctx, r.td, g)
		if err != nil && !isStop(err) {
			return nil, err
		}
		settings.Decomposition = d
	}
	r.begin(problem)
	return settings, nil
}

// record copies a solution into the result.
func (r *relaxing) record(sol *relax.Solution) {
	res := &r.result
	res.Status, res.Method, res.Width, res.Iterations = sol.Status, sol.Method, result.Width(sol.Width), sol.Iterations
	res.Value, res.Bound, res.Gap = result.Number(sol.Value), result.Number(sol.Bound), result.Number(sol.Gap)
	res.Certified, res.Robust = sol.Certified, result.RobustFrom(sol.Robust)
	r.note(sol.Notes...)
}

// certify writes the certificate, if one is wanted: a claim, with the proof if
// there is one. Edge multipliers belong to g, unless the proof has its own graph.
func (r *relaxing) certify(p *relax.Proof, g *graph.Graph, claim func() *certificate.Certificate) error {
	return r.certificate.Write(func(w io.Writer) error {
		c := claim()
		c.Reading = r.given()
		switch {
		case p == nil:
		case p.Factor != nil:
			u := p.Factor.RawMatrix()
			c.Proof = certificate.Proof{Kind: certificate.Factor, Factor: dense.Matrix{Rows: u.Rows, Cols: u.Cols, Stride: u.Stride, Data: u.Data}}
		case p.Graph != nil:
			c.SetMultipliers(p.Vertex, p.Edge, p.Graph.Edges(), p.Order)
		default:
			c.SetMultipliers(p.Vertex, p.Edge, g.Edges(), p.Order)
		}
		return c.Write(w)
	})
}
