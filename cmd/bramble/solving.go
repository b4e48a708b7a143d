package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/outfile"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/result"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/core/sdpa"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/text"
	"github.com/bramble-sdp/bramble/plots"
)

// solving is what the commands that solve share.
type solving struct {
	invocation
	settings            core.Settings
	out, export, report output
	plots               string
	plotFormat          plots.Format

	result        result.Solved
	history       []plots.Iteration
	scale         float64 // what a gap is relative to, unless the objective is larger
	inputNotes    int     // how many of the warnings came from reading
	exportFailure error
}

func (s *solving) addFlags(cmd *cobra.Command, out string) {
	flags := cmd.Flags()
	flags.SortFlags = false
	s.settings.Tolerance = core.DefaultTolerance
	s.out.addFlag(cmd, "out", out)
	s.export.addFlag(cmd, "export", "write the program to `FILE.dat-s`, for other solvers")
	s.report.addFlag(cmd, "report", "write a self-contained page to `FILE.html`")
	flags.Var(fileName(&s.plots), "plots", "write the report's figures into `DIR`")
	addChoice(cmd, &s.plotFormat, "plot-format", "the `FORMAT` of those figures", "svg png pdf")
	flags.Var(tolerance(&s.settings.Tolerance), "tol", "stop at this relative `GAP`")
	addChoice(cmd, &s.settings.Method, "method", "the `METHOD`", "auto ipm lowrank robust")
	flags.Var(within(&s.settings.MaxIterations, 1, math.MaxInt), "max-iterations", "stop after `N` iterations")
	flags.Uint64Var(&s.settings.Seed, "seed", 0, "start the random choices from `N`")
	s.invocation.addFlags(cmd)
}

// run checks the flags and the outputs, and calls work. If that is stopped
// before it has an input, the result says only so.
func (s *solving) run(cmd *cobra.Command, inputs []string, outputs []*output, work func(context.Context) error) error {
	r := &s.result
	r.Problem, r.Tolerance, r.Seed = cmd.Name(), s.settings.Tolerance, s.settings.Seed
	r.Width, r.Value, r.Bound, r.Gap = -1, result.None(), result.None(), result.None()
	s.scale = 1
	if s.settings.Method == core.LowRank && r.Problem != result.MaxCut && r.K != 2 {
		return usagef("--method lowrank solves only maxcut: use auto or ipm")
	}
	if s.plots == "" && cmd.Flags().Changed("plot-format") {
		return usagef("--plot-format applies to the files of --plots: give --plots DIR too")
	}
	return s.invocation.run(cmd.Context(), &r.Common, inputs, func(ctx context.Context) error {
		outputs = append(outputs, &s.out, &s.export, &s.report)
		if err := s.reserve(outputs...); err != nil {
			return err
		}
		if err := s.checkPlots(outputs); err != nil {
			return err
		}
		s.settings.Threads, s.settings.MaxMemory = s.threads, s.maxMemory
		if s.line != nil || s.illustrated() {
			s.settings.Progress = s.observe
		}
		err := work(ctx)
		if isStop(err) {
			r.Status = core.StatusOf(ctx)
			s.noteUnwritten(outputs)
			return s.finish(nil)
		}
		return s.waysOut(err)
	})
}

// noteUnwritten keeps the files of an earlier run from passing for this one's.
func (s *solving) noteUnwritten(outputs []*output) {
	for _, o := range outputs {
		if o.File != nil && o.path != outfile.Standard {
			s.note("there is nothing to write, so " + o.path + " is left as it was")
		}
	}
	if s.plots != "" {
		s.note("there is nothing to draw, so " + s.plots + " is left as it was")
	}
}

func (s *solving) checkPlots(outputs []*output) error {
	if s.plots == "" {
		return nil
	}
	for _, o := range outputs {
		if o.path != "" && filepath.Clean(o.path) == filepath.Clean(s.plots) {
			return fmt.Errorf("cannot write into %s (--plots): %s names it too", s.plots, o.flag)
		}
	}
	return outfile.CheckFolder("--plots", s.plots)
}

// begin marks the end of reading. It exports the program first, so that a solve
// that is refused can be taken elsewhere.
func (s *solving) begin(problem func() *core.Problem) {
	s.inputNotes = len(s.result.Warnings)
	s.exportFailure = s.export.Write(func(w io.Writer) error {
		s.enter("export")
		return sdpa.Write(w, problem(), "Written by: "+text.TerminalSafe(commandLine()))
	})
	s.enter("solve")
}

func (s *solving) finish(failure error) error {
	return s.invocation.finish(&s.result, s.result.Status, errors.Join(s.exportFailure, failure))
}

// scaleBy makes gaps relative to the largest absolute weight, as --tol is.
func (s *solving) scaleBy(g *graph.Graph) {
	s.scale = 0
	for _, e := range g.Edges() {
		s.scale = max(s.scale, math.Abs(e.Weight))
	}
}

func (s *solving) observe(it core.Iterate) {
	gap := 0.0 // as it is at every point if all weights are zero
	if s.scale > 0 {
		gap = math.Abs(it.Primal-it.Dual) / max(math.Abs(it.Primal), math.Abs(it.Dual), s.scale)
	}
	s.line.Set("solve: iteration %d, objective %.7g, gap %.1e", it.Iteration, it.Primal, gap)
	if s.illustrated() {
		s.history = append(s.history, plots.Iteration{Number: it.Iteration, Gap: gap, Primal: it.PrimalResidual, Dual: it.DualResidual})
	}
}

// waysOut adds to a refusal for memory what the user can do about it.
func (s *solving) waysOut(err error) error {
	if !errors.As(err, new(*core.MemoryError)) {
		return err
	}
	ways := "  - raise --max-memory, or use a machine with more\n"
	if s.result.Problem == result.MaxCut && s.settings.Method != core.Auto && s.settings.Method != core.LowRank {
		ways += "  - use --method lowrank, whose memory does not depend on the width\n"
	}
	if s.result.Problem != result.Solve {
		ways += "  - give a narrower decomposition with --td\n"
		if s.export.File == nil || s.exportFailure != nil {
			ways += "  - write the program with --export, for another solver\n"
		} else {
			ways += "  - give the program that --export wrote to another solver\n"
		}
	}
	return errors.Join(s.exportFailure, fmt.Errorf("%w\nThe ways out:\n%s", err, ways))
}

func (s *solving) illustrated() bool { return s.report.File != nil || s.plots != "" }

// illustrate writes the report and the figures, if either is wanted.
func (s *solving) illustrate(bagSizes []int, build func(report.Run) *report.Page) error {
	if !s.illustrated() {
		return nil
	}
	s.enter("report")
	r := &s.result
	format := r.Input.Description
	if format == "" {
		format = r.Input.Format
	}
	page := build(report.Run{
		Input: r.Input.Name, Format: format, InputNotes: r.Warnings[:s.inputNotes], Warnings: r.Warnings[s.inputNotes:],
		Command: commandLine(), Version: version(), Seed: r.Seed,
		Status: r.Status.String(), Method: r.Method.String(), Iterations: r.Iterations, Seconds: r.Seconds["total"],
		Value: float64(r.Value), Bound: float64(r.Bound), Gap: float64(r.Gap), Tolerance: r.Tolerance, Certified: r.Certified,
		History: s.history, BagSizes: bagSizes,
	})
	return errors.Join(s.report.Write(page.Write), s.writeFigures(page.Figures))
}

func (s *solving) writeFigures(figures []plots.Figure) error {
	if s.plots == "" {
		return nil
	}
	if err := os.MkdirAll(s.plots, 0o777); err != nil {
		return fmt.Errorf("cannot write into %s (--plots): %w", s.plots, err)
	}
	for _, figure := range figures {
		file, err := s.files.Add("--plots", filepath.Join(s.plots, figure.Name+"."+s.plotFormat.String()))
		if err == nil {
			err = file.Write(func(w io.Writer) error { return figure.Write(w, s.plotFormat) })
		}
		if err != nil {
			return err
		}
	}
	return nil
}
