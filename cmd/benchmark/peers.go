package main

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sys/cpu"
)

// peer is another solver.
type peer struct {
	name    string
	command func(file string) []string
	optimum *regexp.Regexp
}

var (
	dsdp = peer{"DSDP", func(file string) []string { return []string{"dsdp5", file} }, regexp.MustCompile(`DSDP Solution:\s*(\S+)`)}
	csdp = peer{"CSDP", func(file string) []string { return []string{"csdp", file} }, regexp.MustCompile(`Primal objective value:\s*(\S+)`)}
	sdpa = peer{"SDPA", func(file string) []string {
		return []string{"sdpa", "-ds", file, "-o", "sdpa.out", "-numThreads", strconv.Itoa(runtime.NumCPU())}
	}, regexp.MustCompile(`objValPrimal\s*=\s*(\S+)`)}
	clp = peer{"Clp", func(file string) []string { return []string{"clp", file} }, regexp.MustCompile(`Optimal objective (\S+)`)}
)

// agreement is the relative distance within which two optima are the same. The
// peers stop at their own default tolerances.
const agreement = 1e-5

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

// python runs the script of a peer once.
func (b *bench) python(script string, arguments ...string) (sample, error) {
	return b.once(nil, append([]string{cmp.Or(os.Getenv("BRAMBLE_PYTHON"), "python3"), "-c", script}, arguments...))
}

// solve returns the size of the peer's optimum, as they differ in its sign,
// or NaN if it prints none.
func (b *bench) solve(p peer, file string) (sample, float64, error) {
	s, err := b.median(peerEnvironment(), p.command(file))
	if err != nil && !exited(err) {
		return s, 0, fmt.Errorf("%w(Debian has the peers as dsdp, coinor-csdp, sdpa and coinor-clp)", err)
	}
	found := p.optimum.FindSubmatch(s.output)
	if found == nil {
		return s, math.NaN(), nil
	}
	optimum, err := strconv.ParseFloat(string(found[1]), 64)
	return s, math.Abs(optimum), err
}

func agree(ours, theirs float64) bool {
	return math.Abs(math.Abs(ours)-theirs) <= agreement*max(theirs, 1)
}

// contest is one row of the comparison, with a generated stand-in for its file.
type contest struct {
	problem, command string
	file             string
	standIn, family  string
}

var contests = []contest{
	{"MaxCut", "maxcut", "powergrids/case2869pegase.txt", "partial-8-tree", "ktree -n 2000 --width 8 --keep 0.25"},
	{"3-cut", "maxkcut -k 3", "powergrids/case1354pegase.txt", "partial-5-tree", "ktree -n 800 --width 5 --keep 0.4"},
	{"Theta", "theta", "powergrids/case1354pegase.txt", "torus-5x151", "torus --rows 5 --cols 151"},
	{"MaxCut", "maxcut", "gset/G11", "torus-8x100", "torus --rows 8 --cols 100 --weights signs"},
	{"MaxCut", "maxcut", "gset/G1", "random-800", "gnp -n 800 --probability 0.06"},
}

func (b *bench) peers() error {
	printHeader("Problem", "Bramble", "DSDP", "CSDP", "SDPA", "Times faster than DSDP", "CSDP", "SDPA")
	for _, c := range contests {
		input := filepath.Join(b.data, c.file)
		if b.data == "" {
			var err error
			if input, err = b.generate(c.standIn+".txt", c.family); err != nil {
				return err
			}
		}
		exported := filepath.Join(b.scratch, "program.dat-s")
		arguments := append(strings.Fields(c.command), input, "--tol", "1e-7", "--improve", "none")
		if _, err := b.once(nil, slices.Concat([]string{b.binary}, arguments, []string{"--export", exported})); err != nil {
			return err
		}
		ours, err := b.certified(arguments...)
		if err != nil {
			return err
		}
		var costs, ratios []string
		for _, p := range []peer{dsdp, csdp, sdpa} {
			theirs, optimum, err := b.solve(p, exported)
			if err != nil {
				return err
			}
			if !agree(ours.Value, optimum) {
				return fmt.Errorf("%s on %s: we have %.9g, and %s has %.9g", c.problem, input, ours.Value, p.name, optimum)
			}
			costs, ratios = append(costs, theirs.String()), append(ratios, fmt.Sprintf("%.0f", theirs.over(ours.sample)))
		}
		printRow(slices.Concat([]string{c.problem + ", " + shortName(input), ours.String()}, costs, ratios)...)
	}
	return nil
}

// sdplib leaves out the files on which start-up would decide the ratio.
func (b *bench) sdplib() error {
	return b.library("sdplib/*.dat-s", csdp, "1e-7", 100*time.Millisecond)
}

func (b *bench) netlib() error { return b.library("netlib/*.mps*", clp, "1e-8", 0) }

// library solves the files on which the peer takes at least the shortest time.
func (b *bench) library(pattern string, p peer, tolerance string, shortest time.Duration) error {
	files, err := b.public(pattern)
	if err != nil {
		return err
	}
	printHeader("File", "Bramble", "Status", p.name, "Times faster", "Optima agree")
	for _, file := range files {
		theirs, optimum, err := b.solve(p, file)
		if err != nil {
			return err
		}
		if theirs.wall < shortest {
			continue
		}
		ours, err := b.bramble("solve", file, "--tol", tolerance)
		if err != nil {
			return err
		}
		printRow(shortName(file), ours.time(), ours.Status, theirs.time(), fmt.Sprintf("%.2g", theirs.over(ours.sample)), strconv.FormatBool(agree(ours.Value, optimum)))
	}
	return nil
}
