package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/outfile"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/result"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/core/sdpa"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/text"
	"github.com/bramble-sdp/bramble/rounding"
)

// job is a command that solves. It turns flags into the options of one call to
// package bramble, and the result of that call into text and files.
type job struct {
	invocation
	input         reading
	options       bramble.Options
	td            string
	vertexWeights string

	out, certificate, export output
	vectors, samples         output
	pictures                 pictures

	result        bramble.Result
	summary       output
	exportFailure error
}

// addSolveFlags adds the flags of every job. Out describes the flag of that name.
func (j *job) addSolveFlags(cmd *cobra.Command, out string) {
	flags, o := cmd.Flags(), &j.options
	flags.SortFlags = false
	o.Tolerance = core.DefaultTolerance
	j.out.addFlag(cmd, "out", out)
	j.export.addFlag(cmd, "export", "write the program to `FILE.dat-s`, for other solvers")
	j.summary.addFlag(cmd, "summary", "write the summary to `FILE` too, which --json would leave out")
	j.pictures.addFlags(cmd)
	flags.Var(tolerance(&o.Tolerance), "tol", "stop at this relative `GAP`")
	addChoice(cmd, &o.Method, "method", "the `METHOD`", "auto ipm lowrank admm robust")
	flags.Var(within(&o.MaxIterations, 1, math.MaxInt), "max-iterations", "stop after `N` iterations")
	flags.Uint64Var(&o.Seed, "seed", 0, "start the random choices from `N`")
	j.addFlags(cmd)
}

// addRelaxationFlags is addSolveFlags for a problem that has a certificate.
func (j *job) addRelaxationFlags(cmd *cobra.Command, out string) {
	j.certificate.addFlag(cmd, "certificate", "write the proof to `FILE`, as JSON for verify")
	j.addSolveFlags(cmd, out)
	addChoice(cmd, &j.options.Bound, "bound", "the `KIND` of bound that meets the tolerance", "proved likely")
	cmd.Flags().Var(fileName(&j.td), "td", "use the PACE tree decomposition in `FILE`")
}

// addGraphFlags is addRoundingFlags for a problem on a graph.
func (j *job) addGraphFlags(cmd *cobra.Command, out string) {
	j.addRoundingFlags(cmd, out)
	j.input.addFlags(cmd, graphFormats)
}

// addRoundingFlags is addRelaxationFlags for a problem whose answer is rounded from vectors.
func (j *job) addRoundingFlags(cmd *cobra.Command, out string) {
	j.addRelaxationFlags(cmd, out)
	flags, o := cmd.Flags(), &j.options
	o.Trials = rounding.DefaultTrials
	flags.Var(within(&o.Trials, 1, mostTrials), "trials", "round `N` times")
	addChoice(cmd, &o.Improve, "improve", "the `STEP` after rounding", "auto none local exact")
	flags.Var(duration(&o.Search), "search", "spend `DURATION` more on a better answer, unless one is proved optimal")
	j.vectors.addFlag(cmd, "vectors", "write the relaxation's vectors to `FILE`, as CSV or, if it ends in .npy, for NumPy")
	j.samples.addFlag(cmd, "samples", "write every trial of plain rounding to `FILE`, as CSV")
}

// start checks the flags and the outputs, and calls work. If that is stopped
// before it has an input, the result says only so. The inputs and outputs are
// the command's own, with the main input first.
func (j *job) start(cmd *cobra.Command, inputs []string, outputs []*output, work func(context.Context) error) error {
	r, o := &j.result, &j.options
	r.Problem, r.Complement, r.Tolerance, r.Seed = cmd.Name(), o.Complement, o.Tolerance, o.Seed
	r.Maximize = o.Maximize
	r.Width, r.Value, r.Bound, r.Gap = -1, result.None(), result.None(), result.None()
	if j.pictures.folder == "" && cmd.Flags().Changed("plot-format") {
		return usagef("--plot-format applies to the files of --plots: give --plots DIR too")
	}
	outputs = slices.Concat([]*output{&j.certificate}, outputs, []*output{&j.out, &j.vectors, &j.samples, &j.export, &j.pictures.page})
	return j.run(cmd.Context(), &r.Header, append(inputs, j.td), func(ctx context.Context) error {
		all := append(outputs, &j.summary) // which is written even after a stop
		if err := j.reserve(all...); err != nil {
			return err
		}
		if err := j.pictures.checkFolder(all); err != nil {
			return err
		}
		err := work(ctx)
		if isStop(err) {
			r.Status = core.StatusOf(ctx)
			j.noteUnwritten(outputs)
			return j.conclude()
		}
		return j.waysOut(err)
	})
}

// startOnGraph is start for work on the graph that the arguments name.
func (j *job) startOnGraph(cmd *cobra.Command, args []string, work func(context.Context, *graph.Graph) error) error {
	path := graphName(args)
	return j.start(cmd, []string{path, j.vertexWeights}, nil, func(ctx context.Context) error {
		j.input.options.WeighsVertices = j.vertexWeights != "" && sameFile(path, j.vertexWeights)
		g, err := j.input.graph(ctx, &j.invocation, path)
		if err != nil {
			return err
		}
		if err := j.readTD(ctx, g); err != nil {
			return err
		}
		if err := j.checkSamples(g.NumVertices()); err != nil {
			return err
		}
		return work(ctx, g)
	})
}

// readTD reads the decomposition of g that --td names, if it names one. A run
// that is stopped goes on without it, to the trivial bound.
func (j *job) readTD(ctx context.Context, g *graph.Graph) (err error) {
	if j.td != "" {
		j.options.Decomposition, err = readDecomposition(ctx, j.td, g)
	}
	if isStop(err) {
		return nil
	}
	return err
}

// solve makes the call, and takes its result. It exports the program first, so
// that a solve that is refused can be taken elsewhere.
func (j *job) solve(program func() *core.Problem, call func(*bramble.Options) (*bramble.Result, error)) error {
	j.pictures.inputNotes = len(j.result.Warnings)
	j.exportFailure = j.export.Write(func(w io.Writer) error {
		j.enter("export")
		return sdpa.Write(w, program(), "Written by: "+text.TerminalSafe(commandLine()))
	})

	o := &j.options
	o.Threads, o.MaxMemory = j.threads, j.maxMemory
	o.OnPhase, o.OnWarning = j.enter, func(warning string) { j.note(warning) }
	if j.line != nil || j.pictures.wanted() {
		o.OnIterate = func(it bramble.Iterate) {
			j.line.Set("solve: iteration %d, objective %.7g, gap %.1e", it.Iteration, it.Primal, it.Gap)
			j.pictures.observe(it)
		}
	}
	j.followProof()
	res, err := call(o)
	if err != nil {
		return err
	}
	// The command's own notes and times take in those of the call.
	read := j.result.Input
	res.Input.Name, res.Input.Format, res.Input.Description = read.Name, read.Format, read.Description
	res.Warnings = j.result.Warnings
	j.result = *res
	j.enter("write")
	return nil
}

func (j *job) writeCertificate() error {
	return j.certificate.Write(func(w io.Writer) error {
		c := j.result.Certificate()
		c.Reading = j.input.given()
		return c.Write(w)
	})
}

// conclude prints the result, whichever of the outputs have failed.
func (j *job) conclude(failures ...error) error {
	solved := (*result.Solved)(&j.result)
	failures = append(failures, j.summary.Write(func(w io.Writer) error { return result.WriteSummary(w, solved) }))
	return j.finish(solved, j.ending(), errors.Join(j.exportFailure, errors.Join(failures...)))
}

// noteUnwritten keeps the files of an earlier run from passing for this one's.
func (j *job) noteUnwritten(outputs []*output) {
	for _, o := range outputs {
		if o.File != nil && o.path != outfile.Standard {
			j.note("there is nothing to write, so " + o.path + " is left as it was")
		}
	}
	if folder := j.pictures.folder; folder != "" {
		j.note("there is nothing to draw, so " + folder + " is left as it was")
	}
}

// waysOut adds to a refusal for memory what the user can do about it.
func (j *job) waysOut(err error) error {
	if !errors.As(err, new(*core.MemoryError)) {
		return err
	}
	ways := "  - raise --max-memory, or use a machine with more\n"
	if method := j.options.Method; method != core.Auto && method != core.LowRank {
		if j.result.Problem == result.Solve {
			ways += "  - leave out --method, so that one is chosen that fits\n"
		} else {
			ways += "  - use --method lowrank, whose memory does not depend on the width\n"
		}
	}
	if j.result.Problem != result.Solve {
		ways += "  - give a narrower decomposition with --td\n"
		if j.export.File == nil || j.exportFailure != nil {
			ways += "  - write the program with --export, for another solver\n"
		} else {
			ways += "  - give the program that --export wrote to another solver\n"
		}
	}
	return errors.Join(j.exportFailure, fmt.Errorf("%w\nThe ways out:\n%s", err, ways))
}
