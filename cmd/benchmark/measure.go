package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/bramble-sdp/bramble/internal/memory"
)

// maxRuns is the most times that a command is repeated.
const maxRuns = 21

// sample is one whole process.
type sample struct {
	wall   time.Duration
	peak   int64 // resident bytes
	output []byte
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
func (s sample) growth(other sample) []string {
	return []string{fmt.Sprintf("%.1f", s.over(other)), fmt.Sprintf("%.1f", float64(s.peak)/float64(other.peak))}
}

// once runs a command in the scratch folder. The sample is complete even if
// the command ends with an *exec.ExitError.
func (b *bench) once(env, command []string) (sample, error) {
	cmd := exec.Command(command[0], command[1:]...)
	var stdout, stderr bytes.Buffer
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = b.scratch, env, &stdout, &stderr
	start := time.Now()
	err := cmd.Run()
	s := sample{wall: time.Since(start), output: stdout.Bytes()}
	if cmd.ProcessState != nil {
		s.peak = peakMemory(cmd.ProcessState)
	}
	if err != nil {
		err = fmt.Errorf("%s: %w\n%s", strings.Join(command, " "), err, &stderr)
	}
	return s, err
}

// median repeats a command, whatever its exit code, and returns the run in the
// middle with that run's error.
func (b *bench) median(env, command []string) (sample, error) {
	var samples []sample
	var err error
	for start := time.Now(); len(samples) < maxRuns && time.Since(start) < b.repeatFor; {
		var s sample
		if s, err = b.once(env, command); err != nil && !exited(err) {
			return s, err
		}
		samples = append(samples, s)
	}
	return middle(samples), err
}

func middle(samples []sample) sample {
	slices.SortFunc(samples, func(a, b sample) int { return cmp.Compare(a.wall, b.wall) })
	return samples[len(samples)/2]
}

func exited(err error) bool {
	var exit *exec.ExitError
	return errors.As(err, &exit)
}

// answer is a run of bramble with what the suites read of its JSON.
type answer struct {
	sample     `json:"-"`
	Status     string
	Method     string
	Width      int
	Iterations int
	Value      float64
	Certified  bool
	Input      struct{ Vertices int }
	Cut        struct {
		Value, Bound float64
		Nodes        int
		Optimal      bool
	}
}

// bramble returns the median of its runs. Stopping short is not an error.
func (b *bench) bramble(arguments ...string) (answer, error) {
	return b.ask(b.binary, arguments)
}

func (b *bench) ask(binary string, arguments []string) (answer, error) {
	s, err := b.median(nil, slices.Concat([]string{binary}, arguments, []string{"--json", "--quiet"}))
	a := answer{sample: s}
	if decoding := json.Unmarshal(s.output, &a); decoding != nil {
		return a, cmp.Or(err, decoding)
	}
	return a, nil
}

// certified is like bramble, but wants a certified optimum.
func (b *bench) certified(arguments ...string) (answer, error) {
	a, err := b.bramble(arguments...)
	if err == nil && (a.Status != "optimal" || !a.Certified) {
		err = fmt.Errorf("bramble %s ended %s, with certified %t", strings.Join(arguments, " "), a.Status, a.Certified)
	}
	return a, err
}
