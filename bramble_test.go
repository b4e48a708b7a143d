package bramble_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/certificate"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/rounding"
)

type graphProblem func(context.Context, *graph.Graph, *bramble.Options) (*bramble.Result, error)

var graphProblems = map[string]graphProblem{
	"maxcut": bramble.MaxCut,
	"3-cut": func(ctx context.Context, g *graph.Graph, o *bramble.Options) (*bramble.Result, error) {
		return bramble.MaxKCut(ctx, g, 3, o)
	},
	"theta": bramble.Theta,
	"clique": func(ctx context.Context, g *graph.Graph, o *bramble.Options) (*bramble.Result, error) {
		o.Complement = true
		return bramble.Theta(ctx, g, o)
	},
}

func throughAFile(t *testing.T, c *certificate.Certificate) *certificate.Certificate {
	var file bytes.Buffer
	if err := c.Write(&file); err != nil {
		t.Fatal(err)
	}
	return must(certificate.Read(&file, nil))
}

func TestCertificatesHoldHoweverARunEnds(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	for seed := range uint64(6) {
		g := must(datasets.GNP(14, 0.15*float64(seed+1), &datasets.Options{Seed: seed, Weights: datasets.Gaussian}))
		for name, solve := range graphProblems {
			for status, ctx := range map[core.Status]context.Context{core.Optimal: t.Context(), core.Interrupted: stopped} {
				res := must(solve(ctx, g, &bramble.Options{Seed: seed}))
				var answer float64
				if res.Cut != nil {
					answer = rounding.CutWeight(g, res.Cut.Parts)
				} else {
					answer = float64(len(res.Set.Members))
				}
				c := throughAFile(t, res.Certificate())
				verdict, err := c.VerifyGraph(t.Context(), g, nil)
				if err != nil || verdict.Value != answer || c.Bound != float64(res.Bound) || res.Status != status {
					t.Errorf("%s, seed %d: %v with the answer %v and the bound %v gives %+v, %v", name, seed, res.Status, answer, res.Bound, verdict, err)
				}
			}
		}
	}
}

func TestCallbacksFollowTheRun(t *testing.T) {
	g := must(datasets.GNP(40, 0.5, nil))
	var phases []bramble.Phase
	var warnings []string
	res := must(bramble.MaxCut(t.Context(), g, &bramble.Options{
		Improve: rounding.Exact, ExactMemory: 1 << 10,
		OnPhase:   func(p bramble.Phase) { phases = append(phases, p) },
		OnWarning: func(w string) { warnings = append(warnings, w) },
	}))
	if !slices.Equal(phases, []bramble.Phase{bramble.PhaseSolve, bramble.PhaseRound, bramble.PhaseImprove}) || len(res.Seconds) != len(phases)+1 {
		t.Errorf("the phases are %v, and the times %v", phases, res.Seconds)
	}
	if !slices.Equal(warnings, res.Warnings) || !strings.Contains(strings.Join(warnings, ""), "too wide for the exact programme") {
		t.Errorf("the warnings were %q, and the result has %q", warnings, res.Warnings)
	}
	if res.Status != core.Optimal || res.Cut.Optimal {
		t.Errorf("the status is %v, and the cut %+v", res.Status, res.Cut.Optimality)
	}
}

func TestGapOfAnIterateIsThatOfTheTolerance(t *testing.T) {
	for _, w := range []float64{0, -1, -1e-9, -1e9, 1e-9, 1e9} {
		triangle := must(graph.New(3, []graph.Edge{{U: 0, V: 1, Weight: w}, {U: 1, V: 2, Weight: w}, {U: 0, V: 2, Weight: w}}))
		var gaps []float64
		res := must(bramble.MaxCut(t.Context(), triangle, &bramble.Options{
			Method: core.IPM, OnIterate: func(it bramble.Iterate) { gaps = append(gaps, it.Gap) },
		}))
		if len(gaps) == 0 && w <= 0 {
			continue // no iteration was needed
		}
		if len(gaps) == 0 || !(gaps[len(gaps)-1] <= res.Tolerance) || (gaps[0] > 1e-3) != (w != 0) {
			t.Errorf("with weights of %g the gaps are %g", w, gaps)
		}
	}
}

func TestPredictions(t *testing.T) {
	m := &observed.Matrix{Rows: 3, Cols: 3, RowLabels: []string{"a", "b", "c"}, Entries: []observed.Entry{
		{Row: 0, Col: 0, Value: 1}, {Row: 0, Col: 1, Value: 2}, {Row: 1, Col: 0, Value: 2}, {Row: 2, Col: 2, Value: 0.1},
	}}
	res := must(bramble.Complete(t.Context(), m, &bramble.Options{Predict: []observed.Entry{{Row: 2, Col: 2}, {Row: 1, Col: 1}, {Row: 0, Col: 2}}}))
	got := res.Completion.Predictions
	if len(got) != 3 || got[0] != (bramble.Prediction{Row: "c", Column: "3", Value: 0.1}) || !(math.Abs(float64(got[1].Value)-1) < 1e-2) {
		t.Errorf("got %v", got)
	}
	if !strings.Contains(strings.Join(res.Warnings, ""), "1 of the 3 predicted entries are not determined") {
		t.Errorf("the warnings are %q", res.Warnings)
	}
	if _, err := throughAFile(t, res.Certificate()).VerifyMatrix(t.Context(), m, nil); err != nil {
		t.Error(err)
	}
}

func TestBadArgumentsAreErrors(t *testing.T) {
	ctx, g, m := t.Context(), datasets.Example(), &observed.Matrix{Rows: 1, Cols: 1}
	failure := func(_ *bramble.Result, err error) error { return err }
	for reason, err := range map[string]error{
		"at least 2 parts":     failure(bramble.MaxKCut(ctx, g, 1, nil)),
		"tolerance":            failure(bramble.MaxCut(ctx, g, &bramble.Options{Tolerance: -1})),
		"mode of improvement":  failure(bramble.Theta(ctx, g, &bramble.Options{Improve: -1})),
		"to predict is at (0,": failure(bramble.Complete(ctx, m, &bramble.Options{Predict: []observed.Entry{{Col: 1}}})),
		"needs a row":          failure(bramble.Complete(ctx, new(observed.Matrix), nil)),
	} {
		if err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("got %v, want an error with %q", err, reason)
		}
	}
	if _, err := bramble.Theta(ctx, g, &bramble.Options{MaxMemory: 100}); !errors.As(err, new(*core.MemoryError)) {
		t.Errorf("with 100 bytes: got %v", err)
	}
}

func TestAResultFromJSONHasNoCertificate(t *testing.T) {
	res, opened := must(bramble.MaxCut(t.Context(), datasets.Example(), nil)), new(bramble.Result)
	if err := json.Unmarshal(must(json.Marshal(res)), opened); err != nil || opened.Bound != res.Bound || opened.Certificate() != nil {
		t.Errorf("got %+v, %v", opened, err)
	}
}
