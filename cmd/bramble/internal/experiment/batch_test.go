package experiment

import (
	"context"
	"encoding/csv"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/plots"
)

// small returns a plan that takes a fraction of a second.
func small(name string) Plan {
	plan := Plan{Name: name, Seed: 5, Size: 12, Repeats: 1, Trials: 50}
	if name == "scaling" {
		plan.Size, plan.Methods = 100, []core.Method{core.IPM}
	}
	if name == Published {
		plan.Size, plan.Files = 0, onFiles("k4", "k5", "cube", "wagner", "petersen").Files
	}
	return plan
}

func readNamed(_ context.Context, name string, _ int) (*graph.Graph, error) {
	return datasets.Named(name, nil)
}

func mustRun(t *testing.T, plan Plan, dir string, opts Options) *Outcome {
	t.Helper()
	if opts.ReadGraph == nil {
		opts.ReadGraph = readNamed
	}
	outcome, err := Run(t.Context(), plan, dir, opts)
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

func readFile(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func putFile(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
}

// table returns the rows of a folder's CSV, without what the machine decides.
func table(t *testing.T, dir string) []cells {
	t.Helper()
	lines, err := csv.NewReader(strings.NewReader(readFile(t, dir, TableFile))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var rows []cells
	for _, line := range lines[1:] {
		row := cells{}
		for i, column := range lines[0] {
			if !strings.HasSuffix(column, "seconds") && column != "memory_bytes" {
				row[column] = line[i]
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func TestOneSeedGivesOneTable(t *testing.T) {
	ways := map[string]func(t *testing.T, plan Plan, dir string){
		"stopped and resumed": stopAndResume, "sharded in one folder": shardTogether, "sharded apart": shardApart,
	}
	for _, name := range Names() {
		t.Run(name, func(t *testing.T) {
			whole := t.TempDir()
			outcome := mustRun(t, small(name), whole, Options{Threads: 1})
			want := table(t, whole)
			if outcome.Failed > 0 || len(want) != outcome.Runs {
				t.Fatalf("%+v with the rows %v", outcome, want)
			}
			for way, run := range ways {
				dir := t.TempDir()
				if run(t, small(name), dir); !reflect.DeepEqual(table(t, dir), want) {
					t.Errorf("%s: the table differs", way)
				}
			}
		})
	}
}

func stopAndResume(t *testing.T, plan Plan, dir string) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stopped, err := Run(ctx, plan, dir, Options{ReadGraph: readNamed, Progress: func(o Outcome) {
		if o.Finished == 3 {
			cancel()
		}
	}})
	if err != nil || stopped.Finished != 3 || len(table(t, dir)) != 3 || !strings.Contains(readFile(t, dir, PageFile), "did not finish") {
		t.Fatalf("stopped with %+v and %v", stopped, err)
	}
	if resumed := mustRun(t, plan, dir, Options{}); resumed.Resumed != 3 {
		t.Errorf("resumed with %+v", resumed)
	}
}

func shardTogether(t *testing.T, plan Plan, dir string) { shardAndMerge(t, plan, dir, dir, dir, dir) }

func shardApart(t *testing.T, plan Plan, dir string) {
	shardAndMerge(t, plan, dir, t.TempDir(), t.TempDir())
}

func shardAndMerge(t *testing.T, plan Plan, dir string, shards ...string) {
	var all errgroup.Group
	for i, shard := range shards {
		all.Go(func() error {
			_, err := Run(t.Context(), plan, shard, Options{Shard: Shard{i + 1, len(shards)}, Threads: 1, ReadGraph: readNamed})
			return err
		})
	}
	if err := all.Wait(); err != nil {
		t.Fatal(err)
	}
	if _, err := Merge(shards, dir, plots.SVG); err != nil {
		t.Fatal(err)
	}
}

func onFiles(names ...string) Plan {
	plan := Plan{Name: "rounding", Trials: 10}
	for _, name := range names {
		plan.Files = append(plan.Files, File{Name: name})
	}
	return plan
}

// reader stands for the files with named graphs, and lists those that it is asked for.
func reader(asked *[]string) func(context.Context, string, int) (*graph.Graph, error) {
	return func(_ context.Context, name string, _ int) (*graph.Graph, error) {
		*asked = append(*asked, name)
		switch name {
		case "=bad()":
			return nil, errors.New("=bad(): line 3 has one end")
		case "crash":
			panic("out of range")
		}
		return datasets.Named(name, nil)
	}
}

func TestFailedRunsAreKeptBesideTheOthers(t *testing.T) {
	dir, plan := t.TempDir(), onFiles("=bad()", "petersen", "crash", "triangle")
	var asked []string
	if outcome := mustRun(t, plan, dir, Options{ReadGraph: reader(&asked)}); outcome.Finished != 4 || outcome.Failed != 2 {
		t.Errorf("outcome %+v", outcome)
	}
	var got []string
	for _, row := range table(t, dir) {
		got = append(got, strings.Join([]string{row["input"], row["status"], row["optimum"], row["error"]}, "|"))
	}
	want := []string{"'=bad()|failed||'=bad(): line 3 has one end", "petersen|optimal|12|", "crash|failed||internal error: out of range", "triangle|optimal|2|"}
	if !slices.Equal(got, want) || !strings.Contains(readFile(t, dir, PageFile), "line 3 has one end") {
		t.Errorf("rows %q, want %q, and the error on the page", got, want)
	}
	asked = nil
	mustRun(t, plan, dir, Options{ReadGraph: reader(&asked)})
	mustRun(t, plan, dir, Options{ReadGraph: reader(&asked), RetryFailed: true})
	if !slices.Equal(asked, []string{"=bad()", "crash"}) {
		t.Errorf("a resume and a retry ran %q", asked)
	}
}

func TestResumeMendsDamageAndLeavesAFatalRunForLast(t *testing.T) {
	dir, plan := t.TempDir(), onFiles("k4", "k5", "cube", "wagner")
	var asked []string
	mustRun(t, plan, dir, Options{ReadGraph: reader(&asked), Shard: Shard{2, 2}})
	f := folder{dir: dir}
	putFile(t, f.runFile(1, "started"), "")
	putFile(t, f.runFile(2, "json"), `{"schema": 1, "dig`)
	asked = nil
	outcome := mustRun(t, plan, dir, Options{ReadGraph: reader(&asked)})
	if !slices.Equal(asked, []string{"k5", "cube", "k4"}) || outcome.Finished != 4 || len(outcome.Warnings) != 1 {
		t.Errorf("ran %q, with %+v", asked, outcome)
	}
}

func TestRunCutShortIsNotStored(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	outcome, err := Run(ctx, onFiles("k5"), t.TempDir(), Options{ReadGraph: func(context.Context, string, int) (*graph.Graph, error) {
		cancel()
		return datasets.Named("k5", nil)
	}})
	if err != nil || outcome.Finished != 0 {
		t.Errorf("outcome %+v, error %v", outcome, err)
	}
}

func TestRunDoesNotSeeTheDeadlineOfTheBatch(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
	defer cancel()
	outcome, err := Run(ctx, onFiles("k5"), t.TempDir(), Options{ReadGraph: func(ctx context.Context, _ string, _ int) (*graph.Graph, error) {
		if _, has := ctx.Deadline(); has {
			return nil, errors.New("a solver would stop short of this deadline")
		}
		cancel()
		<-ctx.Done()
		return datasets.Named("k5", nil)
	}})
	if err != nil || outcome.Finished != 0 {
		t.Errorf("outcome %+v, error %v", outcome, err)
	}
}

func TestRunOverItsOwnLimitIsStoredAndSaysSo(t *testing.T) {
	dir, plan := t.TempDir(), onFiles("k5")
	plan.TimeLimit = time.Nanosecond
	var asked []string
	if outcome := mustRun(t, plan, dir, Options{ReadGraph: reader(&asked)}); outcome.Short != 1 || table(t, dir)[0]["status"] != "time_limit" {
		t.Errorf("outcome %+v with the rows %v", outcome, table(t, dir))
	}
}

func TestFoldersOfOtherBatchesAreRefused(t *testing.T) {
	var asked []string
	opts := Options{ReadGraph: reader(&asked)}
	dir, other, foreign, future := t.TempDir(), t.TempDir(), t.TempDir(), t.TempDir()
	reseeded, edited := onFiles("k4"), onFiles("k4")
	reseeded.Seed, edited.Files[0].SHA256 = 2, "ff"
	mustRun(t, onFiles("k4"), dir, opts)
	mustRun(t, reseeded, other, opts)
	putFile(t, filepath.Join(foreign, TableFile), "mine")
	putFile(t, filepath.Join(future, manifestFile), `{"schema": 2, "plan": []}`)

	failure := func(_ *Outcome, err error) error { return err }
	for want, err := range map[string]error{
		`seed "0", not "2"`: failure(Run(t.Context(), reseeded, dir, opts)),
		"other contents":    failure(Run(t.Context(), edited, dir, opts)),
		"overwritten":       failure(Run(t.Context(), edited, foreign, opts)),
		"version 2":         failure(Run(t.Context(), edited, future, opts)),
		"cannot be merged":  failure(Merge([]string{dir, other}, t.TempDir(), plots.SVG)),
		"not the folder":    failure(Merge([]string{foreign}, t.TempDir(), plots.SVG)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}

// The folder was written by the first release, and must open in every later one.
func TestKeptFolderOpens(t *testing.T) {
	kept, dir := filepath.Join("testdata", "v1"), t.TempDir()
	outcome, err := Merge([]string{kept}, dir, plots.SVG)
	if err != nil {
		t.Fatal(err)
	}
	if outcome.Runs != 3 || outcome.Finished != 3 || outcome.Failed != 1 {
		t.Errorf("outcome %+v", outcome)
	}
	rows := table(t, dir)
	for i, old := range table(t, kept) {
		for column, cell := range old {
			if rows[i][column] != cell {
				t.Errorf("run %d has %s %q, and had %q", i+1, column, rows[i][column], cell)
			}
		}
	}
	if page := readFile(t, dir, PageFile); strings.Count(page, "<svg ") < 3 {
		t.Error("the page lacks its figures")
	}
}
