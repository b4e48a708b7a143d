package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/bramble-sdp/bramble/internal/memory"
)

// A command is repeated until it has had a span of time, or the most runs.
const usualSpan, maxRuns = 3 * time.Second, 21

// sample is one whole process.
type sample struct {
	wall time.Duration
	peak int64 // resident bytes

	output, complaints []byte
}

func (s sample) time() string {
	if s.wall < time.Second {
		return fmt.Sprintf("%.3g ms", 1000*s.wall.Seconds())
	}
	return fmt.Sprintf("%.3g s", s.wall.Seconds())
}

func (s sample) String() string { return s.time() + ", " + memory.Format(s.peak) }

// over returns how many times longer s took than other.
func (s sample) over(other sample) float64 { return s.wall.Seconds() / other.wall.Seconds() }

// growth returns the cells for how many times the time and the memory of other s took.
// They are empty if other is.
func (s sample) growth(other sample) []string {
	if other.wall == 0 {
		return []string{"", ""}
	}
	return []string{fmt.Sprintf("%.1f", s.over(other)), fmt.Sprintf("%.1f", float64(s.peak)/float64(other.peak))}
}

// once runs a command in the scratch folder. The sample is complete even if
// the command ends with an *exec.ExitError.
func (b *bench) once(command []string) (sample, error) {
	return b.execute(context.Background(), nil, command)
}

// execute is like once, with an environment, and kills the command when ctx ends.
func (b *bench) execute(ctx context.Context, env, command []string) (sample, error) {
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	var stdout, stderr bytes.Buffer
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = b.scratch, env, &stdout, &stderr
	start := time.Now()
	err := cmd.Run()
	s := sample{wall: time.Since(start), output: stdout.Bytes(), complaints: stderr.Bytes()}
	if cmd.ProcessState != nil {
		s.peak = peakMemory(cmd.ProcessState)
	}
	if err != nil {
		err = fmt.Errorf("%s: %w\n%s", strings.Join(command, " "), errors.Join(err, ctx.Err()), &stderr)
	}
	return s, err
}

// median runs at least once, and repeats whatever the exit code, but not after a
// run that was stopped. It returns the run in the middle, with the error of the last.
func median(span time.Duration, run func() (sample, error)) (sample, error) {
	var samples []sample
	for start := time.Now(); ; {
		s, err := run()
		if err != nil && (!exited(err) || timedOut(err)) {
			return s, err
		}
		if samples = append(samples, s); len(samples) == maxRuns || time.Since(start) >= span {
			return middle(samples), err
		}
	}
}

// middle returns the quicker of two that are in the middle.
func middle(samples []sample) sample {
	slices.SortFunc(samples, func(a, b sample) int { return cmp.Compare(a.wall, b.wall) })
	return samples[(len(samples)-1)/2]
}

func exited(err error) bool {
	var exit *exec.ExitError
	return errors.As(err, &exit)
}

// timedOut reports whether a command was killed at its deadline, or by its own alarm.
func timedOut(err error) bool {
	var exit *exec.ExitError
	return errors.Is(err, context.DeadlineExceeded) || errors.As(err, &exit) && strings.Contains(exit.Error(), "alarm clock")
}
