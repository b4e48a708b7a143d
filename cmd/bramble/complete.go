package main

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/outfile"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/graph/graphio"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/relax"
)

// completeFiles are those that only complete has.
type completeFiles struct {
	predict, factors string
	left, right      output
}

func completeCommand() *cobra.Command {
	j, files := new(job), new(completeFiles)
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
		RunE: func(cmd *cobra.Command, args []string) error { return j.startComplete(cmd, args[0], files) },
	}
	flags := cmd.Flags()
	flags.Var(fileName(&files.predict), "predict", "give only the entries whose row and column are listed in `PAIRS`")
	flags.Var(fileName(&files.factors), "factors", "write the factors to `PREFIX`-left.csv and PREFIX-right.csv")
	j.addRelaxationFlags(cmd, "write the filled matrix, or the predicted entries, to `FILE` as CSV")
	j.input.addFlags(cmd, matrixFormats)
	return cmd
}

func (j *job) startComplete(cmd *cobra.Command, path string, files *completeFiles) error {
	if files.factors != "" {
		files.left = output{flag: "--factors", path: files.factors + "-left.csv"}
		files.right = output{flag: "--factors", path: files.factors + "-right.csv"}
	}
	if files.predict != "" && j.out.path == "" && !j.json {
		j.out.path = outfile.Standard
	}
	return j.start(cmd, []string{path, files.predict}, []*output{&files.left, &files.right}, func(ctx context.Context) error {
		m, err := j.input.matrix(ctx, &j.invocation, path)
		if err != nil {
			return err
		}
		if err := j.readPairs(ctx, files.predict, m); err != nil {
			return err
		}
		return j.complete(ctx, m, files)
	})
}

// readPairs reads the entries to predict. If none are asked for, it checks that
// the whole matrix can be written.
func (j *job) readPairs(ctx context.Context, path string, m *observed.Matrix) (err error) {
	if path == "" {
		if j.out.File != nil && int64(m.Rows)*int64(m.Cols) > mostCells {
			return fmt.Errorf("the filled matrix is %d by %d, and --out writes at most %d entries: use --predict or --factors", m.Rows, m.Cols, mostCells)
		}
		return nil
	}
	given := &j.input.options
	options := &graphio.Options{Name: displayName(path), Encoding: given.Encoding, NoComments: given.NoComments, MaxMemory: j.maxMemory}
	j.options.Predict, err = load(ctx, path, func(r io.Reader) ([]observed.Entry, error) { return graphio.ReadPairs(ctx, r, m, options) })
	if isStop(err) {
		j.note("the run was stopped before --predict was read, so nothing is predicted")
		j.out.File, err = nil, nil
	}
	return err
}

func (j *job) complete(ctx context.Context, m *observed.Matrix, files *completeFiles) error {
	relaxation := relax.Completion(m)
	if j.td != "" || j.export.File != nil { // these come before the call, which would check m
		g, err := relaxation.Graph()
		if err == nil {
			err = j.readTD(ctx, g)
		}
		if err != nil {
			return err
		}
	}
	if err := j.solve(relaxation.Problem, func(o *bramble.Options) (*bramble.Result, error) { return bramble.Complete(ctx, m, o) }); err != nil {
		return err
	}
	filled := j.result.Completion
	predictions := filled.Predictions
	if j.out.File != nil {
		filled.Predictions = nil // the JSON has only those with no file to go to
	}
	return j.conclude(
		j.out.Write(func(w io.Writer) error {
			if files.predict != "" {
				return writePredictions(w, predictions)
			}
			return writeMatrix(w, m, filled.At, j.result.Input.Format == graphio.Triplets.String())
		}),
		files.left.Write(func(w io.Writer) error { return writeFactor(w, "row", m.RowLabel, filled.Left) }),
		files.right.Write(func(w io.Writer) error { return writeFactor(w, "column", m.ColLabel, filled.Right) }),
		j.writeCertificate(),
		j.illustrate(func(run report.Run) *report.Page {
			return report.Complete(run, report.Completion{Observed: m, Left: filled.Left, Right: filled.Right})
		}),
	)
}
