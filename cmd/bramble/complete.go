package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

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
Matrix Market, or a table with empty or NA cells.

For noisy observations, such as ratings, --lambda minimises half their squared
errors plus lambda times the nuclear norm, and the bound is on that.`,
		Example: `  bramble complete table.csv --out filled.csv
  bramble complete ratings.txt --predict pairs.txt --out predicted.csv
  bramble complete ratings.mtx --factors model
  bramble complete ratings.txt --center --lambda auto --report fit.html`,
		Args: arguments("MATRIX"),
		RunE: func(cmd *cobra.Command, args []string) error { return j.startComplete(cmd, args[0], files) },
	}
	flags := cmd.Flags()
	flags.Var(lambdaFlag{&j.options}, "lambda", "allow for noise, with this `WEIGHT` on the nuclear norm; auto chooses it on held-out observations")
	flags.BoolVar(&j.options.Center, "center", false, "fit a mean and row and column offsets first, and add them back")
	flags.Var(fileName(&files.predict), "predict", "give only the entries whose row and column are listed in `PAIRS`")
	flags.Var(fileName(&files.factors), "factors", "write the factors to `PREFIX`-left.csv and PREFIX-right.csv")
	j.addRelaxationFlags(cmd, "write the filled matrix, or the predicted entries, to `FILE` as CSV")
	j.input.addFlags(cmd, matrixFormats)
	return cmd
}

// lambdaFlag is a number or "auto".
type lambdaFlag struct{ *bramble.Options }

func (lambdaFlag) Type() string   { return "value" }
func (lambdaFlag) String() string { return "" } // which keeps it out of the help

func (f lambdaFlag) Set(s string) (err error) {
	if f.Lambda, f.AutoLambda = 0, s == "auto"; f.AutoLambda {
		return nil
	}
	if f.Lambda, err = strconv.ParseFloat(s, 64); err != nil || !(f.Lambda >= 0) || math.IsInf(f.Lambda, 0) {
		return errors.New("give auto, or a number that is not negative")
	}
	return nil
}

func (j *job) startComplete(cmd *cobra.Command, path string, files *completeFiles) error {
	if j.options.AutoLambda && j.export.path != "" {
		return usagef("--export writes the program before it is solved, so it needs a number for --lambda, not auto")
	}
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
func (j *job) readPairs(ctx context.Context, path string, m *observed.Matrix) error {
	if path == "" {
		if j.out.File != nil && int64(m.Rows)*int64(m.Cols) > mostCells {
			return fmt.Errorf("the filled matrix is %d by %d, and --out writes at most %d entries: use --predict or --factors", m.Rows, m.Cols, mostCells)
		}
		return nil
	}
	given := &j.input.options
	options := &graphio.Options{Name: displayName(path), Encoding: given.Encoding, NoComments: given.NoComments, MaxMemory: j.maxMemory}
	o := &j.options
	asked, err := load(ctx, path, func(r io.Reader) (asked bramble.Options, err error) {
		if o.Center || o.AutoLambda || o.Lambda != 0 { // a test set may well have rows of its own
			asked.Predict, asked.NewRows, asked.NewColumns, err = graphio.ReadOpenPairs(ctx, r, m, options)
		} else {
			asked.Predict, err = graphio.ReadPairs(ctx, r, m, options)
		}
		return asked, err
	})
	o.Predict, o.NewRows, o.NewColumns = asked.Predict, asked.NewRows, asked.NewColumns
	if isStop(err) {
		j.note("the run was stopped before --predict was read, so nothing is predicted")
		j.out.File, err = nil, nil
	}
	return err
}

func (j *job) complete(ctx context.Context, m *observed.Matrix, files *completeFiles) error {
	relaxation := relax.NoisyCompletion(m, j.options.Lambda)
	if j.td != "" || j.export.File != nil { // these come before the call, which would check m
		g, err := relaxation.Graph()
		if err == nil {
			err = j.readTD(ctx, g)
		}
		if err == nil && j.options.Center && j.export.File != nil {
			relaxation, err = relaxation.Centred()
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
	left, right := filled.Factors()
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
		files.left.Write(func(w io.Writer) error { return writeFactor(w, "row", m.RowLabel, left) }),
		files.right.Write(func(w io.Writer) error { return writeFactor(w, "column", m.ColLabel, right) }),
		j.writeCertificate(),
		j.illustrate(func(run report.Run) *report.Page { return report.Complete(run, m, filled) }),
	)
}
