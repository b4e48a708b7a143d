package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/result"
	"github.com/bramble-sdp/bramble/graph/graphio"
	"github.com/bramble-sdp/bramble/internal/publicdata"
)

const fileCases = "../../testdata/files"

// Each row of expected.tsv has a file, its arguments, the answer and the size
// that was read. The answer is a value, note:WORD or refusal:WORD.
func TestFilesAsOtherToolsWriteThem(t *testing.T) {
	table, err := os.ReadFile(filepath.Join(fileCases, "expected.tsv"))
	must(t, err)
	for _, line := range strings.Split(strings.TrimRight(string(table), "\n"), "\n")[1:] {
		row := strings.Split(line, "\t")
		t.Run(row[0], func(t *testing.T) {
			checkFileCase(t, append(strings.Fields(row[1]), filepath.Join(fileCases, row[0]), "--json"), row[2], row[3])
		})
	}
}

func checkFileCase(t *testing.T, args []string, answer, size string) {
	var said strings.Builder
	cmd := process(t, args...)
	cmd.Stderr = &said
	stdout, err := cmd.Output()
	code, stderr := exitCode(exitCodeOf(err)), said.String()
	if word, refused := strings.CutPrefix(answer, "refusal:"); refused {
		if code != exitFailed || !strings.Contains(stderr, word) {
			t.Errorf("exit code %d and %q, want a refusal with %q", code, stderr, word)
		}
		return
	}
	var r result.Solved
	if err := json.Unmarshal(stdout, &r); err != nil || code != exitSolved {
		t.Fatalf("exit code %d, %v: %s", code, err, stderr)
	}
	if word, noted := strings.CutPrefix(answer, "note:"); noted {
		if !strings.Contains(strings.Join(r.Warnings, "\n"), word) {
			t.Errorf("the notes %q lack %q", r.Warnings, word)
		}
		return
	}
	want, err := strconv.ParseFloat(answer, 64)
	if must(t, err); !(math.Abs(float64(r.Value)-want) <= 2e-6*math.Abs(want)) {
		t.Errorf("the value is %v, want %v", r.Value, want)
	}
	var got string
	if r.Input.MatrixSize != nil {
		got = fmt.Sprintf("%dx%d", r.Input.Rows, r.Input.Columns)
	} else if r.Input.GraphSize != nil {
		got = strconv.Itoa(r.Input.Vertices)
	}
	if size != "" && got != size {
		t.Errorf("the size is %s, want %s", got, size)
	}
}

func TestACertificateRecordsItsSheet(t *testing.T) {
	input, proof := filepath.Join(fileCases, "two-sheets.xlsx"), filepath.Join(t.TempDir(), "proof.json")
	r := runJSON[result.Solved](t, exitSolved, "maxcut", input, "--sheet", "edges", "--certificate", proof)
	near(t, "the bound of a triangle", r.Bound, 2.25)
	if v := runJSON[result.Verified](t, exitSolved, "verify", input, proof); v.Bound != r.Bound {
		t.Errorf("verify finds %+v", v)
	}
}

func TestTSPLIBDistancesAsWeights(t *testing.T) {
	for _, ref := range publicdata.References(t, "tsp_maxcut_sdp", "") {
		solveAndVerify(t, ref, "maxcut")
	}
}

func TestHelpNamesEveryFormat(t *testing.T) {
	names := strings.Fields(inputFormats)
	for format := graphio.Auto + 1; format.String() != strconv.Itoa(int(format)); format++ {
		if !slices.Contains(names, format.String()) {
			t.Errorf("the help lacks the format %v", format)
		}
	}
}

func TestOneHeavyEdgeLeavesTheToleranceAlone(t *testing.T) {
	input, proof := filepath.Join(fileCases, "heavy-negative-edge.txt"), filepath.Join(t.TempDir(), "proof.json")
	r := runJSON[result.Solved](t, exitSolved, "maxcut", input, "--certificate", proof)
	near(t, "the value", r.Value, 6.25)
	near(t, "the bound", r.Bound, 6.25)
	for _, arithmetic := range []string{"--exact=false", "--exact"} {
		if v := runJSON[result.Verified](t, exitSolved, "verify", input, proof, arithmetic); v.Bound != r.Bound || v.Cut.Value != 6 || !v.Cut.Optimal {
			t.Errorf("verify %s finds %+v", arithmetic, v)
		}
	}
}
