package graphio

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/internal/publicdata"
)

// sample is a file that testdata/peers/write.py had another tool write.
type sample struct {
	File, Form    string
	Rows, Columns []string
	Entries       [][3]float64
	Refusal       string
	Graph         int
}

// meaning is the vertices, or the rows and columns, and the entries by label.
type meaning map[[2]string]float64

func (m meaning) addEdge(u, v string, weight float64) { m[[2]string{min(u, v), max(u, v)}] = weight }

func (s sample) meaning() meaning {
	m := meaning{}
	for _, label := range s.Rows {
		m[[2]string{label, ""}] = 0
	}
	for _, label := range s.Columns {
		m[[2]string{"", label}] = 0
	}
	for _, e := range s.Entries {
		if len(s.Columns) == 0 {
			m.addEdge(s.Rows[int(e[0])], s.Rows[int(e[1])], e[2])
		} else {
			m[[2]string{s.Rows[int(e[0])], s.Columns[int(e[1])]}] = e[2]
		}
	}
	return m
}

func (s sample) read(t *testing.T, file []byte, opts Options) (meaning, error) {
	m := meaning{}
	if len(s.Columns) == 0 {
		g, _, err := Read(t.Context(), bytes.NewReader(file), &opts)
		if err != nil {
			return nil, err
		}
		for v := range g.NumVertices() {
			m[[2]string{g.Label(v), ""}] = 0
		}
		for _, e := range g.Edges() {
			m.addEdge(g.Label(e.U), g.Label(e.V), e.Weight)
		}
		return m, nil
	}
	matrix, _, err := ReadMatrix(t.Context(), bytes.NewReader(file), &opts)
	if err != nil {
		return nil, err
	}
	for i := range matrix.Rows {
		m[[2]string{matrix.RowLabel(i), ""}] = 0
	}
	for j := range matrix.Cols {
		m[[2]string{"", matrix.ColLabel(j)}] = 0
	}
	for _, e := range matrix.Entries {
		m[[2]string{matrix.RowLabel(e.Row), matrix.ColLabel(e.Col)}] = e.Value
	}
	return m, nil
}

// The outcomes that pass.
const (
	readRightly    = "read rightly"
	refusedByName  = "refused by name"
	refusedInDoubt = "refused for two readings, with flags that read it rightly"
)

// outcome reads a sample without its name.
func (s sample) outcome(t *testing.T, folder string) (outcome string, passes bool) {
	file, err := os.ReadFile(filepath.Join(folder, s.File))
	if err != nil {
		t.Fatal(err)
	}
	got, err := s.read(t, file, Options{Graph: s.Graph})
	switch {
	case s.Refusal != "" && err != nil && strings.Contains(err.Error(), s.Refusal):
		return refusedByName, true
	case err == nil && maps.Equal(got, s.meaning()):
		return readRightly, true
	case err == nil:
		return fmt.Sprintf("misread: %.200q", file), false
	}
	rightWith := func(flags string) bool {
		got, err := s.read(t, file, withFlags(t, Options{}, flags))
		return err == nil && maps.Equal(got, s.meaning())
	}
	if advice := suggestedFlags(err.Error()); len(advice) > 1 && slices.ContainsFunc(advice, rightWith) {
		return refusedInDoubt, true
	}
	return fmt.Sprintf("%v: %.200q", err, file), false
}

func samplesIn(t *testing.T, folder string) (samples []sample) {
	list, err := os.ReadFile(filepath.Join(folder, "samples.json"))
	if err == nil {
		err = json.Unmarshal(list, &samples)
	}
	if err != nil {
		t.Fatal(err)
	}
	return samples
}

// BRAMBLE_PYTHON names a Python with the packages of .ci/requirements.txt.
func TestPeersFilesAreReadBack(t *testing.T) {
	publicdata.SkipUnlessSlow(t)
	python := os.Getenv("BRAMBLE_PYTHON")
	if python == "" {
		t.Skip("BRAMBLE_PYTHON is not set")
	}
	folder := t.TempDir()
	if out, err := exec.CommandContext(t.Context(), python, "-B", "testdata/peers/write.py", folder, "1").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	samples, tally := samplesIn(t, folder), map[string]int{}
	for _, s := range samples {
		if outcome, passes := s.outcome(t, folder); passes {
			tally[outcome]++
		} else {
			t.Errorf("%s (%s): %s", s.Form, s.File, outcome)
		}
	}
	if t.Log(tally); len(samples) < 3000 || tally[refusedInDoubt] > len(samples)/50 {
		t.Errorf("too few of %d files were read", len(samples))
	}
}
