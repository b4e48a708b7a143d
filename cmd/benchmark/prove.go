package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio"
	"github.com/bramble-sdp/bramble/internal/memory"
)

// The time limits of the two solvers.
const proveLimit, highsSeconds = "60s", "20"

// againstHiGHS has one graph of each family. On the other dense ones it only runs out of time.
var againstHiGHS = []string{"g05_60.0", "pm1s_80.0", "t2g20_5555", "t3g7_5555", "case_ACTIVSg2000.txt"}

// prove times proofs of optimality and their checks, which must agree with the
// published optima and with HiGHS.
func (b *bench) prove() error {
	files, err := b.public("biqmac/*", "powergrids/case_ACTIVSg2000.txt", "gset/G32", "gset/G67")
	if err != nil {
		return err
	}
	optima, proof := b.publishedOptima(), filepath.Join(b.scratch, "proof.json")
	printHeader("Graph", "Cut", "Bound", "Nodes", "Bramble", "Certificate", "`verify`", "HiGHS", "Times faster")
	for _, file := range files {
		ours, err := b.bramble("maxcut", file, "--prove", "--time-limit", proveLimit, "--certificate", proof)
		if err != nil {
			return err
		}
		check, err := b.bramble("verify", file, proof)
		if err != nil {
			return err
		}
		name, cut := filepath.Base(file), ours.Cut
		if want, known := optima[name]; known && (cut.Value > want || cut.Bound < want) || check.Cut.Value != cut.Value || check.Cut.Optimal != cut.Optimal {
			return fmt.Errorf("%s: we have %+v, verify has %+v, and the published optimum is %v", name, cut, check.Cut, want)
		}
		written, err := os.Stat(proof)
		if err != nil {
			return err
		}
		var theirs, ratio string
		if slices.Contains(againstHiGHS, name) {
			if theirs, ratio, err = b.highs(file, ours); err != nil {
				return err
			}
		}
		printRow(strings.TrimSuffix(name, ".txt"), fmt.Sprintf("%.0f", cut.Value), fmt.Sprintf("%.0f", cut.Bound), strconv.Itoa(cut.Nodes),
			ours.time(), memory.Format(written.Size()), check.time(), theirs, ratio)
	}
	return nil
}

// publishedOptima returns those of reference.tsv by file name, or none without it.
func (b *bench) publishedOptima() map[string]float64 {
	optima := map[string]float64{}
	table, _ := os.ReadFile(filepath.Join(b.data, "reference.tsv"))
	for line := range strings.Lines(string(table)) {
		if cells := strings.Split(line, "\t"); len(cells) > 2 && cells[1] == "optimal_cut" {
			if value, err := strconv.ParseFloat(cells[2], 64); err == nil {
				optima[filepath.Base(cells[0])] = value
			}
		}
	}
	return optima
}

// highs returns the cells for its time and for the ratio.
func (b *bench) highs(file string, ours answer) (cost, ratio string, err error) {
	program := filepath.Join(b.scratch, "cut.lp")
	if err := writeIntegerProgram(file, program); err != nil {
		return "", "", err
	}
	s, err := b.python("highs.py", program, highsSeconds)
	if err != nil {
		return "", "", fmt.Errorf("HiGHS, which pip installs as highspy, failed: %w", err)
	}
	var theirs struct {
		Seconds, Value, Bound float64
		Optimal               bool
	}
	if err := json.Unmarshal(s.output, &theirs); err != nil {
		return "", "", err
	}
	if slack := agreement * ours.Cut.Value; theirs.Value > ours.Cut.Bound+slack || theirs.Bound < ours.Cut.Value-slack {
		return "", "", fmt.Errorf("%s: we have %+v, and HiGHS has %+v", file, ours.Cut, theirs)
	}
	faster := times(theirs.Seconds / ours.wall.Seconds())
	if !theirs.Optimal {
		return fmt.Sprintf("unfinished, %.1f%% apart", 100*(theirs.Bound/theirs.Value-1)), "over " + faster, nil
	}
	return fmt.Sprintf("%.3g s", theirs.Seconds), faster, nil
}

// writeIntegerProgram writes the usual one: x is the side of a vertex, of which the
// first is held, and y is 1 on an edge that is cut. Each y is held only against the
// way that its weight pushes it.
func writeIntegerProgram(file, path string) error {
	g, err := graphio.ReadFile(file)
	if err != nil {
		return err
	}
	var objective, rows, bounds, binaries strings.Builder
	for i, e := range g.Edges() {
		fmt.Fprintf(&objective, " %+g y%d\n", e.Weight, i)
		fmt.Fprintf(&bounds, " y%d <= 1\n", i)
		if e.Weight > 0 {
			fmt.Fprintf(&rows, " y%[1]d - x%[2]d - x%[3]d <= 0\n y%[1]d + x%[2]d + x%[3]d <= 2\n", i, e.U, e.V)
		} else {
			fmt.Fprintf(&rows, " y%[1]d - x%[2]d + x%[3]d >= 0\n y%[1]d + x%[2]d - x%[3]d >= 0\n", i, e.U, e.V)
		}
	}
	for v := range g.NumVertices() {
		fmt.Fprintf(&binaries, " x%d\n", v)
	}
	text := fmt.Sprintf("maximize\n%ssubject to\n x0 = 0\n%sbounds\n%sbinary\n%send\n", &objective, &rows, &bounds, &binaries)
	return os.WriteFile(path, []byte(text), 0o600)
}
