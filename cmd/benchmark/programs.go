package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strconv"
	"time"

	"golang.org/x/sys/cpu"
)

// program is another solver that is a command. It runs at its defaults.
type program struct {
	name      string
	command   func(file string) []string
	objective *regexp.Regexp // matches each value that it prints
	converged *regexp.Regexp
}

var (
	dsdp = program{"DSDP", func(file string) []string { return []string{"dsdp5", file} },
		regexp.MustCompile(`(?:DSDP Solution|P Objective)\s*:\s*(\S+)`), regexp.MustCompile(`DSDP Converged`)}
	csdp = program{"CSDP", func(file string) []string { return []string{"csdp", file} },
		regexp.MustCompile(`(?:Primal|Dual) objective value:\s*(\S+)`), regexp.MustCompile(`(?m)^Success: SDP solved`)}
	// SDPA often ends just short of its own gap of 1e-7, with both sides feasible.
	sdpa = program{"SDPA", func(file string) []string {
		return []string{"sdpa", "-ds", file, "-o", "sdpa.out", "-numThreads", strconv.Itoa(runtime.NumCPU())}
	}, regexp.MustCompile(`objVal(?:Primal|Dual)\s*=\s*(\S+)`), regexp.MustCompile(`phase.value\s*=\s*pd(?:OPT|FEAS)`)}
	clp = program{"Clp", func(file string) []string { return []string{"clp", file} },
		regexp.MustCompile(`Optimal objective (\S+)`), regexp.MustCompile(`Optimal objective`)}
)

func (p program) installed() error {
	if _, err := exec.LookPath(p.command("")[0]); err != nil {
		return fmt.Errorf("%w (Debian has the peers as dsdp, coinor-csdp, sdpa and coinor-clp)", err)
	}
	return nil
}

// optima returns at least one value, and NaN for one that is missing or unreadable.
func (p program) optima(s sample) (all []float64) {
	for _, found := range p.objective.FindAllSubmatch(s.output, -1) {
		value, err := strconv.ParseFloat(string(found[1]), 64)
		if err != nil {
			value = math.NaN()
		}
		all = append(all, value)
	}
	if all == nil {
		return []float64{math.NaN()}
	}
	return all
}

func (p program) solve(b *bench, _ task, file string, limit time.Duration) (rival, error) {
	if err := p.installed(); err != nil {
		return rival{}, err
	}
	s, err := median(usualSpan, func() (sample, error) {
		ctx, cancel := context.WithTimeout(context.Background(), limit)
		defer cancel()
		return b.execute(ctx, peerEnvironment(), capped(p.command(file)))
	})
	switch {
	case err == nil && p.converged.Match(s.output):
		return rival{s, solved, p.optima(s)}, nil
	case err == nil || !timedOut(err) && p.objective.Match(s.output):
		return rival{ending: inaccurate}, nil
	}
	return aborted(s, err, limit), nil
}

// peerBytes bounds the addresses of a peer, so that a dense matrix too many fails at once.
const peerBytes int64 = 12e9

func capped(command []string) []string {
	return append([]string{"sh", "-c", fmt.Sprintf(`ulimit -c 0; ulimit -v %d; exec "$@"`, peerBytes/1024), "sh"}, command...)
}

// peerEnvironment gives OpenBLAS every processor and its best kernel, which
// older builds fail to pick on processors that they do not know.
func peerEnvironment() []string {
	env := append(os.Environ(), "OPENBLAS_NUM_THREADS="+strconv.Itoa(runtime.NumCPU()))
	switch {
	case cpu.X86.HasAVX512F:
		return append(env, "OPENBLAS_CORETYPE=SkylakeX")
	case cpu.X86.HasAVX2:
		return append(env, "OPENBLAS_CORETYPE=Haswell")
	}
	return env
}
