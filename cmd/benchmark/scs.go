package main

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/bramble-sdp/bramble/graph/graphio"
)

//go:embed scs.py
var scsScript string

// statement is the input of scs.py.
type statement struct {
	Problem string       `json:"problem"`
	Rows    int          `json:"rows"`
	Cols    int          `json:"cols"`
	Triples [][3]float64 `json:"triples"`
}

func state(t task, file string) (statement, error) {
	if t.command == "complete" {
		text, unread := os.ReadFile(file)
		m, _, err := graphio.ReadMatrix(context.Background(), bytes.NewReader(text), nil)
		if err := errors.Join(unread, err); err != nil {
			return statement{}, err
		}
		s := statement{Problem: "complete", Rows: m.Rows, Cols: m.Cols}
		for _, e := range m.Entries {
			s.Triples = append(s.Triples, [3]float64{float64(e.Row), float64(e.Col), e.Value})
		}
		return s, nil
	}
	g, err := graphio.ReadFile(file)
	if err != nil {
		return statement{}, err
	}
	s := statement{Problem: "3-cut", Rows: g.NumVertices(), Cols: g.NumVertices()}
	if t.command == "theta --complement" {
		s.Problem, g = "theta", g.Complement()
	}
	for _, e := range g.Edges() {
		s.Triples = append(s.Triples, [3]float64{float64(e.U), float64(e.V), e.Weight})
	}
	return s, nil
}

// scs gives SCS's own time, without Python's start or CVXPY's compilation.
func (b *bench) scs(t task, file string) (r rival, err error) {
	s, err := state(t, file)
	if err != nil {
		return r, err
	}
	path := filepath.Join(b.scratch, "statement.json")
	text, err := json.Marshal(s)
	if err := errors.Join(err, os.WriteFile(path, text, 0o600)); err != nil {
		return r, err
	}
	run, err := b.python(scsScript, path, fmt.Sprint(scsLimit.Seconds()))
	if err != nil {
		return r, fmt.Errorf("SCS, which pip installs with cvxpy, failed: %w", err)
	}
	return r, json.Unmarshal(run.output, &r)
}
