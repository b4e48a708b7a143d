package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/outfile"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/result"
	"github.com/bramble-sdp/bramble/graph/graphio"
	"github.com/bramble-sdp/bramble/internal/certificate"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/relax"
)

type completeRun struct {
	relaxing
	predict, factors string
	left, right      output
}

func completeCommand() *cobra.Command {
	c := new(completeRun)
	cmd := &cobra.Command{
		Use:   "complete MATRIX",
		Short: "Fill in a matrix with the least nuclear norm",
		Long: `Fill in the missing entries of a matrix so that its nuclear norm is least, and
prove a lower bound on that norm. MATRIX holds triplets "row column value",
Matrix Market, or a table with empty or NA cells.`,
		Example: `  bramble complete table.csv --out filled.csv
  bramble complete ratings.txt --predict pairs.txt --out predicted.csv
  bramble complete ratings.mtx --factors model`,
		Args: arguments("MATRIX"),
		RunE: func(cmd *cobra.Command, args []string) error { return c.start(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.Var(fileName(&c.predict), "predict", "give only the entries whose row and column are listed in `PAIRS`")
	flags.Var(fileName(&c.factors), "factors", "write the factors to `PREFIX`-left.csv and PREFIX-right.csv")
	c.addFlags(cmd, "write the filled matrix, or the predicted entries, to `FILE` as CSV")
	c.reading.addFlags(cmd, matrixFormats+" matrixmarket")
	return cmd
}

func (c *completeRun) start(cmd *cobra.Command, path string) error {
	if c.factors != "" {
		c.left = output{flag: "--factors", path: c.factors + "-left.csv"}
		c.right = output{flag: "--factors", path: c.factors + "-right.csv"}
	}
	if c.predict != "" && c.out.path == "" && !c.json {
		c.out.path = outfile.Standard
	}
	return c.run(cmd, []string{path, c.td, c.predict}, []*output{&c.certificate, &c.left, &c.right}, func(ctx context.Context) error {
		m, err := c.matrix(ctx, &c.invocation, path)
		if err != nil {
			return err
		}
		pairs, err := c.readPairs(ctx, m)
		if err != nil {
			return err
		}
		return c.solve(ctx, m, pairs)
	})
}

// readPairs returns the entries to predict. If none are asked for, it checks
// that the whole matrix can be written.
func (c *completeRun) readPairs(ctx context.Context, m *observed.Matrix) ([]observed.Entry, error) {
	if c.predict == "" {
		if c.out.File != nil && int64(m.Rows)*int64(m.Cols) > mostCells {
			return nil, fmt.Errorf("the filled matrix is %d by %d, and --out writes at most %d entries: use --predict or --factors", m.Rows, m.Cols, mostCells)
		}
		return nil, nil
	}
	options := &graphio.Options{Name: displayName(c.predict), Encoding: c.options.Encoding, NoComments: c.options.NoComments, MaxMemory: c.maxMemory}
	pairs, err := load(ctx, c.predict, func(r io.Reader) ([]observed.Entry, error) { return graphio.ReadPairs(ctx, r, m, options) })
	if isStop(err) {
		c.note("the run was stopped before --predict was read, so nothing is predicted")
		c.out.File, err = nil, nil
	}
	return pairs, err
}

func (c *completeRun) solve(ctx context.Context, m *observed.Matrix, pairs []observed.Entry) error {
	relaxation := relax.Completion(m)
	g, err := relaxation.Graph()
	if err != nil {
		return err
	}
	c.scaleBy(g)
	settings, err := c.prepare(ctx, g, relaxation.Problem)
	if err != nil {
		return err
	}
	filled, err := relaxation.Solve(ctx, settings)
	if err != nil {
		return err
	}
	c.record(&filled.Solution)
	// The factors miss an observation by the residual, which the value allows for.
	entry := func(row, col int) float64 {
		if value, given := g.Weight(row, m.Rows+col); given {
			return value
		}
		return filled.At(row, col)
	}
	for i, e := range pairs {
		pairs[i].Value = entry(e.Row, e.Col)
	}
	c.describe(m, filled, pairs)

	c.enter("write")
	return c.finish(errors.Join(
		c.out.Write(func(w io.Writer) error {
			if c.predict != "" {
				return writeEntries(w, m, pairs)
			}
			return writeMatrix(w, m, entry, c.result.Input.Format == graphio.Triplets.String())
		}),
		c.left.Write(func(w io.Writer) error { return writeFactor(w, "row", m.RowLabel, filled.Left) }),
		c.right.Write(func(w io.Writer) error { return writeFactor(w, "column", m.ColLabel, filled.Right) }),
		c.certify(filled.Proof, g, func() *certificate.Certificate { return certificate.OfCompletion(m, filled.Bound) }),
		c.illustrate(filled.BagSizes, func(run report.Run) *report.Page {
			return report.Complete(run, report.Completion{Observed: m, Left: filled.Left, Right: filled.Right})
		}),
	))
}

// describe fills in the result, with the predictions that have no file to go to.
func (c *completeRun) describe(m *observed.Matrix, filled *relax.Completed, pairs []observed.Entry) {
	described := &result.Completion{Rank: filled.Rank, Residual: result.Number(filled.Residual), SingularValues: []result.Number{}}
	for _, s := range filled.SingularValues[:filled.Rank] {
		described.SingularValues = append(described.SingularValues, result.Number(s))
	}
	unlinked := 0
	for _, e := range pairs {
		if !filled.Linked(e.Row, e.Col) {
			unlinked++
		}
		if c.out.File == nil {
			described.Predictions = append(described.Predictions,
				result.Prediction{Row: m.RowLabel(e.Row), Column: m.ColLabel(e.Col), Value: result.Number(e.Value)})
		}
	}
	if unlinked > 0 {
		c.note(fmt.Sprintf("%d of the %d predicted entries are not determined: no chain of observations links their row to their column", unlinked, len(pairs)))
	}
	c.result.Completion = described
}
