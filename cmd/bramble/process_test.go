package main

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/experiment"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/result"
	"github.com/bramble-sdp/bramble/core"
)

// process returns a run of the command, which TestMain has put on the path.
func process(t *testing.T, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), "bramble", args...)
	cmd.Env = append(os.Environ(), "GORACE="+noRaceDelay)
	return cmd
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// runJSON demands an exit code, and decodes the result.
func runJSON[R result.Solved | result.Verified | experiment.Outcome](t *testing.T, want exitCode, args ...string) (r R) {
	t.Helper()
	var stderr bytes.Buffer
	cmd := process(t, append(args, "--json")...)
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if code := exitCodeOf(err); code != int(want) {
		t.Fatalf("%v: exit code %d, want %d\n%s%s", args, code, want, stdout, &stderr)
	}
	must(t, json.Unmarshal(stdout, &r))
	return r
}

func skipWithoutSignals(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there are no signals or broken pipes to send")
	}
}

func TestInterruptWritesTheBestSoFar(t *testing.T) {
	skipWithoutSignals(t)
	folder := t.TempDir()
	graph, proof := filepath.Join(folder, "graph.txt"), filepath.Join(folder, "proof.json")
	edges, err := process(t, "generate", "gnp", "-n", "150", "-p", "0.3", "--format", "edgelist").Output()
	must(t, err)
	must(t, os.WriteFile(graph, append(edges, "1 1\n"...), 0o666)) // the loop brings a note

	var stdout bytes.Buffer
	cmd := process(t, "maxcut", graph, "--search", "1h", "--json", "--certificate", proof)
	cmd.Stdout = &stdout
	stderr, err := cmd.StderrPipe()
	must(t, err)
	must(t, cmd.Start())
	_, err = io.ReadFull(stderr, make([]byte, len("note:"))) // so the graph has been read
	must(t, err)
	must(t, cmd.Process.Signal(os.Interrupt))
	if code := exitCodeOf(cmd.Wait()); code != int(exitStopped) {
		t.Fatalf("exit code %d", code)
	}
	var r result.Solved
	must(t, json.Unmarshal(stdout.Bytes(), &r))
	if r.Status != core.Interrupted || !(r.Cut.Value > 0 && r.Cut.Value <= r.Bound) {
		t.Errorf("got %s", &stdout)
	}
	if v := runJSON[result.Verified](t, exitSolved, "verify", graph, proof); v.Cut.Value != r.Cut.Value {
		t.Errorf("verify finds the cut %v, want %v", v.Cut.Value, r.Cut.Value)
	}
}

func TestTimeLimitStopsAStalledInput(t *testing.T) {
	for _, args := range [][]string{{"maxcut", "-"}, {"complete", "-"}, {"solve", "-"}, {"decompose", "-"}, {"verify", "graph", "-"}} {
		cmd := process(t, append(args, "--time-limit", "20ms", "--json")...)
		_, err := cmd.StdinPipe() // open until the process has ended
		must(t, err)
		stdout, err := cmd.Output()
		if exitCodeOf(err) != int(exitStopped) || !bytes.Contains(stdout, []byte(`"status": "time_limit"`)) {
			t.Errorf("%v: %v\n%s", args, err, stdout)
		}
	}
}

func TestStopBeforeAnyResultSaysWhatIsNotWritten(t *testing.T) {
	out := filepath.Join(t.TempDir(), "cut.csv")
	cmd := process(t, "maxcut", "-", "--time-limit", "20ms", "--out", out)
	_, err := cmd.StdinPipe()
	must(t, err)
	if said, _ := cmd.CombinedOutput(); !bytes.Contains(said, []byte(out+" is left as it was")) {
		t.Errorf("got %s", said)
	}
	var said strings.Builder
	if code := conclude(&said, generateCommand(), context.Canceled); code != exitStopped || !strings.Contains(said.String(), "stopped before") {
		t.Errorf("exit code %d\n%s", code, &said)
	}
}

func TestStalledDecompositionStillGivesABoundThatVerifies(t *testing.T) {
	for problem, input := range map[string]string{"maxcut": "petersen.txt", "theta": "petersen.txt", "complete": "corner.csv"} {
		t.Run(problem, func(t *testing.T) {
			t.Parallel()
			input, proof := released(input), filepath.Join(t.TempDir(), "proof.json")
			cmd := process(t, problem, input, "--td", "-", "--time-limit", "1s", "--certificate", proof)
			_, err := cmd.StdinPipe()
			must(t, err)
			if stdout, err := cmd.Output(); exitCodeOf(err) != int(exitStopped) {
				t.Fatalf("%v\n%s", err, stdout)
			}
			if v := runJSON[result.Verified](t, exitSolved, "verify", input, proof); !v.Valid {
				t.Errorf("got %+v", v)
			}
		})
	}
}

func TestClosedPipeIsAClearError(t *testing.T) {
	skipWithoutSignals(t)
	reader, writer, err := os.Pipe()
	must(t, err)
	must(t, reader.Close())
	var stderr strings.Builder
	cmd := process(t, "maxcut")
	cmd.Stdout, cmd.Stderr = writer, &stderr
	if code := exitCodeOf(cmd.Run()); code != int(exitFailed) || !strings.Contains(stderr.String(), "the pipe was closed") {
		t.Errorf("exit code %d\n%s", code, &stderr)
	}
	must(t, writer.Close())
}
