package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/result"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/grace"
	"github.com/bramble-sdp/bramble/internal/text"
	"github.com/bramble-sdp/bramble/relax"
)

type decomposeRun struct {
	invocation
	input  reading
	out    output
	td     string
	result result.Decomposed
}

func decomposeCommand() *cobra.Command {
	d := new(decomposeRun)
	cmd := &cobra.Command{
		Use:   "decompose GRAPH",
		Short: "Find a tree decomposition, and forecast the time and memory of a solve",
		Long: `Find a narrow tree decomposition, prove a lower bound on the treewidth, and
forecast the time and memory that a cut by the method ipm would take along it.`,
		Example: `  bramble decompose grid.txt --out grid.td
  bramble maxcut grid.txt --td grid.td`,
		Args: arguments("GRAPH"),
		RunE: func(cmd *cobra.Command, args []string) error {
			return d.run(cmd.Context(), &d.result.Header, []string{args[0], d.td}, func(ctx context.Context) error {
				return d.decompose(ctx, args[0])
			})
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	d.out.addFlag(cmd, "out", "write the decomposition to `FILE`, in PACE's .td format")
	flags.Var(fileName(&d.td), "td", "check and describe the decomposition in `FILE`, in place of finding one")
	flags.VarP(within(&d.result.K, 2, math.MaxInt), "parts", "k", "forecast a cut into `K` parts (default 2)")
	flags.Uint64("seed", 0, "accepted as elsewhere; the decomposition does not depend on `N`")
	d.addFlags(cmd)
	d.input.addFlags(cmd, graphFormats)
	return cmd
}

func (d *decomposeRun) decompose(ctx context.Context, path string) error {
	r := &d.result
	r.Problem, r.Width, r.LowerBound = "decompose", -1, -1
	if err := d.reserve(&d.out); err != nil {
		return err
	}
	g, err := d.input.graph(ctx, &d.invocation, path)
	var tree *treedec.Decomposition
	if err == nil {
		tree, err = d.measure(ctx, g)
	}
	if err != nil && !isStop(err) {
		return err
	}
	status := core.Optimal
	if ctx.Err() != nil {
		status = core.StatusOf(ctx)
		r.Stopped = &status
	}
	if tree == nil {
		if d.out.File != nil {
			d.note("there is no decomposition to write, so " + d.out.path + " is left as it was")
		}
		return d.finish(r, status, nil)
	}
	d.enter("write")
	return d.finish(r, status, d.out.Write(func(w io.Writer) error { return treedec.WritePACE(w, tree, g) }))
}

// measure fills in the result. The decomposition is nil if there was no time
// for one, or if it is too large to hold and nobody asked for it.
func (d *decomposeRun) measure(ctx context.Context, g *graph.Graph) (tree *treedec.Decomposition, err error) {
	r := &d.result
	d.enter("decompose")
	if d.td != "" {
		tree, err = readDecomposition(ctx, d.td, g)
	} else {
		tree, err = treedec.Decompose(ctx, g, &treedec.Options{Goal: treedec.MinWidth, Threads: d.threads, MaxMemory: d.maxMemory})
	}
	var large *treedec.TooLargeError
	switch {
	case err == nil:
		r.Width, r.Bags = bramble.Width(max(tree.Width(), 0)), tree.Len()
	case errors.As(err, &large) && d.out.File == nil:
		r.Width = bramble.Width(large.Width)
		r.Forecast = &result.Forecast{Seconds: result.None(), Bytes: large.Need, AtLeast: true, Limit: d.maxMemory}
	case large != nil:
		return nil, fmt.Errorf("%w: raise --max-memory, or leave out --out to see the width alone", err)
	case !isStop(err):
		return nil, err
	}
	d.enter("bound")
	r.LowerBound = bramble.Width(max(treedec.LowerBound(ctx, g), 0))
	if tree == nil {
		return nil, nil
	}
	d.enter("forecast")
	ctx, cancel := grace.Extend(ctx)
	defer cancel()
	forecast, err := text.Await(ctx, func() (core.Forecast, error) { return relax.MaxKCut(g, max(r.K, 2)).Predict(ctx, tree) })
	if err == nil {
		r.Forecast = &result.Forecast{Seconds: bramble.Number(forecast.Time.Seconds()), Bytes: forecast.Memory, Limit: d.maxMemory}
	}
	return tree, err
}

// readDecomposition reads a PACE file, and checks that it decomposes g.
func readDecomposition(ctx context.Context, path string, g *graph.Graph) (*treedec.Decomposition, error) {
	return load(ctx, path, func(r io.Reader) (*treedec.Decomposition, error) {
		d, err := treedec.ReadPACE(r, g)
		if fault := (*text.Error)(nil); errors.As(err, &fault) {
			fault.Name = displayName(path)
		} else if err != nil {
			err = &text.Error{Name: displayName(path), Err: err}
		}
		return d, err
	})
}
