package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/machine"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/outfile"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/progress"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/result"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/internal/stopwatch"
	"github.com/bramble-sdp/bramble/internal/text"
)

// invocation is what every command that reads an input has: limits, files, notes
// and timings.
type invocation struct {
	json, quiet bool
	threads     int
	timeLimit   time.Duration
	maxMemory   int64

	header *bramble.Header // of the command's result
	files  outfile.Set
	line   *progress.Line
	watch  *stopwatch.Watch[bramble.Phase]
}

func (s *invocation) addFlags(cmd *cobra.Command) {
	const mostThreads = 4096
	flags := cmd.Flags()
	flags.BoolVar(&s.json, "json", false, "print one JSON object in place of the summary")
	flags.BoolVarP(&s.quiet, "quiet", "q", false, "show no progress or timings")
	flags.Var(within(&s.threads, 0, mostThreads), "threads", "use `N` threads (default: one for each processor)")
	flags.Var(duration(&s.timeLimit), "time-limit", "stop after `DURATION`, such as 30s, with the best result so far")
	flags.Var(size(&s.maxMemory), "max-memory", "refuse work that needs over `SIZE`, such as 2GB (default: what is free)")
}

// run calls work under the limits. The inputs are the names of all the files
// that it will read, some of which may be empty.
func (s *invocation) run(ctx context.Context, header *bramble.Header, inputs []string, work func(context.Context) error) error {
	s.watch = stopwatch.Start[bramble.Phase]()
	if first := slices.Index(inputs, outfile.Standard); first >= 0 && slices.Contains(inputs[first+1:], outfile.Standard) {
		return usagef("only one input can be standard input")
	}
	for _, name := range inputs {
		if name != "" {
			s.files.Protect(name)
		}
	}
	s.header = header
	header.Schema, header.Warnings = bramble.Schema, []string{}
	header.Input.Name = displayName(inputs[0])
	if s.maxMemory == 0 {
		s.maxMemory = machine.FreeMemory()
	}
	machine.LimitHeap(s.maxMemory)
	if s.threads > 0 && s.threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(s.threads)
	}
	if s.timeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.timeLimit)
		defer cancel()
	}
	if !s.quiet {
		s.line = progress.OnTerminal(os.Stderr)
		defer s.line.Stop()
	}
	return work(ctx)
}

// output is a file that a flag may name.
type output struct {
	flag, path string
	*outfile.File
}

func (o *output) addFlag(cmd *cobra.Command, name, usage string) {
	o.flag = "--" + name
	cmd.Flags().Var(fileName(&o.path), name, usage)
}

// reserve checks that outputs can be written, before any work is spent on them.
func (s *invocation) reserve(outputs ...*output) (err error) {
	for _, o := range outputs {
		if o.File, err = s.files.Add(o.flag, o.path); err != nil {
			return err
		}
		if s.json && s.files.UsesStdout() {
			return usagef("--json and %s both write to standard output: give %s a file", o.flag, o.flag)
		}
	}
	return nil
}

// enter ends the phase under way and starts another.
func (s *invocation) enter(phase bramble.Phase) {
	s.watch.Enter(phase)
	s.line.Set("%s", phase)
}

// elapsed returns the seconds since the start.
func (s *invocation) elapsed() float64 { return s.watch.Seconds()[stopwatch.Total] }

// note tells the user something now, and keeps it for the result.
func (s *invocation) note(notes ...string) {
	for _, note := range notes {
		s.header.Warnings = append(s.header.Warnings, note)
		s.line.Aside(func() { fmt.Fprintln(os.Stderr, "note:", text.TerminalSafe(note)) })
	}
}

// finish prints the result, and returns the failure if there is one and else
// the outcome. An output on standard output has that to itself.
func (s *invocation) finish(r result.Result, status core.Status, failure error) error {
	s.line.Stop()
	s.header.Seconds = s.watch.Seconds()
	write := result.WriteSummary
	if s.json {
		write = result.WriteJSON
	}
	if s.files.UsesStdout() {
		failure = errors.Join(failure, write(os.Stderr, r))
	} else {
		failure = errors.Join(failure, outfile.Stdout().Write(func(w io.Writer) error { return write(w, r) }))
	}
	if !s.quiet {
		fmt.Fprintln(os.Stderr, s.timings())
	}
	if failure != nil {
		return failure
	}
	return outcome(status)
}

func (s *invocation) timings() string {
	var parts []string
	for _, phase := range s.watch.Phases() {
		parts = append(parts, fmt.Sprintf("%s %.3f", phase, s.header.Seconds[phase]))
	}
	return fmt.Sprintf("time: %.3f s (%s)", s.header.Seconds[stopwatch.Total], strings.Join(parts, ", "))
}
