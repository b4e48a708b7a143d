package main

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/certificate"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/experiment"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/result"
	"github.com/bramble-sdp/bramble/rounding"
)

// released names a file that the first release wrote. All must open for good.
func released(name ...string) string {
	return filepath.Join("../../testdata/released", filepath.Join(name...))
}

func contentOf(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	return content
}

func decoded[T any](t *testing.T, data []byte) (value T) {
	t.Helper()
	must(t, json.Unmarshal(data, &value))
	return value
}

func TestReleasedCertificatesVerify(t *testing.T) {
	for _, c := range []struct {
		name, input string
		kind        certificate.Kind
		answer      float64
		optimalBy   rounding.Proof
	}{
		{"maxcut", "petersen.txt", certificate.Multipliers, 12, rounding.ProofBound},
		{"maxkcut", "petersen.txt", certificate.Multipliers, 15, rounding.ProofTrivial},
		{"theta", "petersen.txt", certificate.Multipliers, 4, rounding.ProofBound},
		{"clique", "petersen.txt", certificate.Factor, 2, rounding.ProofBound},
		{"complete", "corner.csv", certificate.Multipliers, 0, rounding.NoProof},
		{"exact", "ring.csv", certificate.Multipliers, 5.5, rounding.ProofExact}, // which records --weight
		{"stopped", "example.txt", certificate.Trivial, 84, rounding.NoProof},
	} {
		v := runJSON[result.Verified](t, exitSolved, "verify", released(c.input), released("certificates", c.name+".json"))
		answer, optimalBy := 0.0, rounding.NoProof
		if v.Cut != nil {
			answer, optimalBy = float64(v.Cut.Value), v.Cut.OptimalBy
		} else if v.Set != nil {
			answer, optimalBy = float64(v.Set.Size), v.Set.OptimalBy
		}
		then := decoded[bramble.Result](t, contentOf(t, released("results", c.name+".json")))
		if !v.Valid || v.Bound != then.Bound || v.Proof != c.kind || answer != c.answer || optimalBy != c.optimalBy {
			t.Errorf("%s: got %+v, with the answer %v by %v", c.name, v, answer, optimalBy)
		}
	}
}

func TestReleasedCertificatesInExactArithmetic(t *testing.T) {
	for name, input := range map[string]string{"maxcut": "petersen.txt", "theta": "petersen.txt", "clique": "petersen.txt", "complete": "corner.csv", "stopped": "example.txt"} {
		if v := runJSON[result.Verified](t, exitSolved, "verify", released(input), released("certificates", name+".json"), "--exact"); !v.Valid || v.Arithmetic != result.Exact {
			t.Errorf("%s: got %+v", name, v)
		}
	}
	indefinite := []string{"verify", released("triangle.txt"), released("certificates", "indefinite.json")}
	if v := runJSON[result.Verified](t, exitSolved, indefinite...); !v.Valid || v.Arithmetic != result.FloatingPoint {
		t.Errorf("with a margin: got %+v", v)
	}
	if v := runJSON[result.Verified](t, exitFailed, append(indefinite, "--exact")...); v.Valid || v.Bound.Finite() {
		t.Errorf("with no margin: got %+v", v)
	}
}

// eachLeaf visits what is not an object within one, under a key such as "cut.value".
func eachLeaf(object map[string]any, prefix string, visit func(key string, value any)) {
	for key, value := range object {
		if inner, ok := value.(map[string]any); ok {
			eachLeaf(inner, prefix+key+".", visit)
		} else {
			visit(prefix+key, value)
		}
	}
}

func TestReleasedResultsOpenWholeAndKeepTheirKeys(t *testing.T) {
	for name, args := range map[string][]string{
		"maxcut":   {"maxcut", released("petersen.txt")},
		"maxkcut":  {"maxkcut", "-k", "3", released("petersen.txt")},
		"theta":    {"theta", released("petersen.txt")},
		"clique":   {"theta", "--complement", released("petersen.txt")},
		"complete": {"complete", released("corner.csv")},
		"exact":    {"maxcut", released("ring.csv"), "--weight", "load"},
		"stopped":  {"maxcut", "--time-limit", "1ns"},
		"solve":    {"solve", released("eigenvalue.dat-s")},
	} {
		stored := contentOf(t, released("results", name+".json"))
		rewritten, err := json.Marshal(decoded[bramble.Result](t, stored))
		must(t, err)
		printed, _ := process(t, append(args, "--json")...).Output() // the stopped run exits with 3
		reopened, fresh := decoded[map[string]any](t, rewritten), decoded[map[string]any](t, printed)
		eachLeaf(decoded[map[string]any](t, stored), "", func(key string, old any) {
			if got := lookUp(reopened, key); !reflect.DeepEqual(got, old) {
				t.Errorf("%s: %s was stored as %v, and opens as %v", name, key, old, got)
			}
			if got := lookUp(fresh, key); got == "absent" || old != nil && reflect.TypeOf(got) != reflect.TypeOf(old) {
				t.Errorf("%s: %s was %v, and is now %v", name, key, old, got)
			}
		})
	}
}

func copyOfReleased(t *testing.T, folder string) string {
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS(released("experiments", folder))))
	return dir
}

// demandStoredRuns looks for every cell of a released folder's runs in the table of dir.
func demandStoredRuns(t *testing.T, folder, dir string) (stored int) {
	t.Helper()
	table := tableOf(t, dir)
	paths, err := filepath.Glob(released("experiments", folder, "runs", "*.json"))
	must(t, err)
	for _, path := range paths {
		record := decoded[struct {
			Run            int
			Case, Measures map[string]string
		}](t, contentOf(t, path))
		for _, cells := range []map[string]string{record.Case, record.Measures} {
			for column, cell := range cells {
				if i := slices.Index(table[0], column); i < 0 || table[record.Run][i] != cell {
					t.Errorf("%s: the table lacks the %s %q of run %d", folder, column, cell, record.Run)
				}
			}
		}
	}
	return len(paths)
}

func TestReleasedFinishedExperimentMerges(t *testing.T) {
	dir := t.TempDir()
	o := runJSON[experiment.Outcome](t, exitSolved, "experiment", "merge", copyOfReleased(t, "finished"), "--out", dir)
	if stored := demandStoredRuns(t, "finished", dir); stored != 9 || o.Finished != 9 || o.Failed != 0 {
		t.Errorf("%d runs are stored, and the outcome is %+v", stored, o)
	}
	if page := contentOf(t, filepath.Join(dir, experiment.PageFile)); bytes.Count(page, []byte("<svg ")) < 3 {
		t.Error("the page lacks its figures")
	}
}

func TestReleasedExperimentsResume(t *testing.T) {
	for _, c := range []struct {
		folder       string
		args         []string
		stored, runs int
	}{
		{"finished", []string{"rounding"}, 9, 9},
		{"killed", []string{"theta"}, 8, 13},
		{"kcut-shard", []string{"kcut"}, 2, 16},
		{"completion-shard", []string{"completion"}, 2, 72},
		{"scaling-shard", []string{"scaling", "--method", "ipm"}, 2, 11},
	} {
		dir := copyOfReleased(t, c.folder)
		args := slices.Concat([]string{"experiment"}, c.args, []string{"--size", "12", "--repeats", "1", "--seed", "1", "--out", dir})
		o := runJSON[experiment.Outcome](t, exitSolved, args...)
		if stored := demandStoredRuns(t, c.folder, dir); stored != c.stored || o.Resumed != stored || o.Finished != c.runs || o.Failed != 0 {
			t.Errorf("%s: %d runs are stored, and the outcome is %+v", c.folder, stored, o)
		}
	}
}

// Runs of two releases share a table only if a case still stands for the same input.
func TestReleasedRunsAreOfTheSameInputs(t *testing.T) {
	dir := t.TempDir()
	succeed(t, process(t, "experiment", "rounding", "--size", "12", "--repeats", "1", "--seed", "1", "--out", dir))
	then, now := tableOf(t, released("experiments", "finished")), tableOf(t, dir)
	for _, column := range []string{"edges", "bound", "optimum"} {
		for run := 1; run < len(then); run++ {
			old, err := strconv.ParseFloat(then[run][slices.Index(then[0], column)], 64)
			must(t, err)
			fresh, err := strconv.ParseFloat(now[run][slices.Index(now[0], column)], 64)
			if err != nil || !(math.Abs(fresh-old) <= 1e-6*max(old, fresh)) {
				t.Errorf("run %d had the %s %v, and has %v", run, column, old, fresh)
			}
		}
	}
}
