package main

import (
	"bytes"
	"encoding/csv"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/experiment"
	"github.com/bramble-sdp/bramble/internal/publicdata"
)

func batchArguments(dir string) []string {
	return []string{"experiment", "rounding", "--size", "30", "--repeats", "8", "--seed", "3", "--out", dir}
}

func succeed(t *testing.T, cmd *exec.Cmd) {
	t.Helper()
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %v\n%s", cmd.Args, err, output)
	}
}

func tableOf(t *testing.T, dir string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(contentOf(t, filepath.Join(dir, experiment.TableFile)))).ReadAll()
	must(t, err)
	return rows
}

// demandTableOfWholeRun compares the CSV in dir, timings aside, with that of an unbroken run.
func demandTableOfWholeRun(t *testing.T, dir string) {
	t.Helper()
	read := func(dir string) [][]string {
		rows := tableOf(t, dir)
		seconds := slices.Index(rows[0], "seconds")
		for _, row := range rows {
			row[seconds] = ""
		}
		return rows
	}
	whole := t.TempDir()
	succeed(t, process(t, batchArguments(whole)...))
	if got, want := read(dir), read(whole); len(want) != 73 || !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("the table is\n%v\nand that of a whole run\n%v", got, want)
	}
}

func TestKilledExperimentResumesToTheSameTable(t *testing.T) {
	dir := t.TempDir()
	stored := func() int {
		runs, err := filepath.Glob(filepath.Join(dir, "runs", "*.json"))
		must(t, err)
		return len(runs)
	}
	cmd := process(t, batchArguments(dir)...)
	must(t, cmd.Start())
	for start := time.Now(); stored() < 3 && time.Since(start) < time.Minute; {
		time.Sleep(time.Millisecond)
	}
	must(t, cmd.Process.Kill())
	_ = cmd.Wait() // it reports the kill
	t.Logf("killed after %d of 72 runs", stored())
	succeed(t, process(t, batchArguments(dir)...))
	demandTableOfWholeRun(t, dir)
}

func TestShardsUnderGNUParallelGiveTheSameTable(t *testing.T) {
	publicdata.SkipUnlessSlow(t)
	dir := t.TempDir()
	recipe := slices.Concat([]string{"bramble"}, batchArguments(dir), []string{"--shard", "{}/4", "--threads", "1", ":::", "1", "2", "3", "4"})
	succeed(t, exec.CommandContext(t.Context(), "parallel", recipe...))
	succeed(t, process(t, "experiment", "merge", dir))
	demandTableOfWholeRun(t, dir)
}
