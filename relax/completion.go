package relax

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/center"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/observed"
)

// CompletionRelaxation is the completion of least nuclear norm of an r×c
// matrix B:
//
//	minimise ½ tr Y  subject to  Y ⪰ 0, Y_i,r+j = B_ij where that is observed
type CompletionRelaxation struct {
	m      *observed.Matrix
	lambda float64    // positive for a [NoisyCompletion]
	start  *mat.Dense // vectors near its optimum, or nil

	offsets *observed.Offsets // that have been taken off m, or nil
}

// Completion returns the relaxation that fills in m.
func Completion(m *observed.Matrix) *CompletionRelaxation { return &CompletionRelaxation{m: m} }

// Centred returns the same relaxation for what is left of the observations after a
// mean and shrunken row and column offsets. [Completed.At] adds those back.
func (r *CompletionRelaxation) Centred() (*CompletionRelaxation, error) {
	if _, err := r.Graph(); err != nil || r.offsets != nil {
		return r, err
	}
	centred := *r
	centred.offsets = center.Fit(r.m)
	centred.m = center.Subtract(r.m, centred.offsets)
	return &centred, nil
}

// Problem returns the program. Its optimum is the least nuclear norm or, for a
// [NoisyCompletion], the least penalised misfit.
func (r *CompletionRelaxation) Problem() *core.Problem {
	if r.lambda != 0 {
		return r.squaredProgram()
	}
	return r.program(1)
}

// Graph returns the bipartite graph of the observations, on the rows and then
// the columns, labelled "r" or "c" and their own label. It is the graph that
// Settings.Decomposition must decompose.
func (r *CompletionRelaxation) Graph() (*graph.Graph, error) {
	m := r.m
	if m.Rows < 1 || m.Cols < 1 {
		return nil, fmt.Errorf("the matrix is %d×%d, and needs a row and a column", m.Rows, m.Cols)
	}
	if m.RowLabels != nil && len(m.RowLabels) != m.Rows || m.ColLabels != nil && len(m.ColLabels) != m.Cols {
		return nil, errors.New("the matrix does not have one label for each row and column")
	}
	edges, total := make([]graph.Edge, len(m.Entries)), 0.0
	for i, e := range m.Entries {
		if e.Row < 0 || e.Row >= m.Rows || e.Col < 0 || e.Col >= m.Cols {
			return nil, fmt.Errorf("observation %d is at (%d, %d), outside the %d×%d matrix", i, e.Row, e.Col, m.Rows, m.Cols)
		}
		if total += math.Abs(e.Value); !(total <= maxTotal) {
			return nil, fmt.Errorf("observation %d is %v: the observations must be numbers whose sizes add up to at most %g", i, e.Value, maxTotal)
		}
		edges[i] = graph.Edge{U: e.Row, V: m.Rows + e.Col, Weight: e.Value}
	}
	labels := make([]string, 0, m.Rows+m.Cols)
	for i := range m.Rows {
		labels = append(labels, "r"+m.RowLabel(i))
	}
	for j := range m.Cols {
		labels = append(labels, "c"+m.ColLabel(j))
	}
	g, err := graph.NewLabelled(labels, edges)
	if err != nil {
		return nil, fmt.Errorf("the observations do not form a matrix: %w", err)
	}
	return g, nil
}

// Solve fills in the matrix, and proves a lower bound on the nuclear norm of
// every completion or, for a [NoisyCompletion], on the objective of every matrix.
func (r *CompletionRelaxation) Solve(ctx context.Context, settings *Settings) (*Completed, error) {
	set, err := settings.withDefaults()
	if err != nil {
		return nil, err
	}
	g, err := r.Graph()
	if err != nil {
		return nil, err
	}
	var sol *Solution
	if r.lambda != 0 {
		sol, err = r.solveNoisy(ctx, g, set)
	} else {
		sol, err = solve(ctx, &completionForm{CompletionRelaxation: r, g: g, scale: proof.LargestObservation(r.m)}, set)
	}
	if err != nil {
		return nil, err
	}
	return newCompleted(sol, r, g, set.Tolerance), nil
}

func (r *CompletionRelaxation) program(scale float64) *core.Problem {
	n := r.m.Rows + r.m.Cols
	rules, objective := newEntryRules(len(r.m.Entries)), make([]core.Entry, n)
	for v := range objective {
		objective[v] = core.Entry{Row: v, Col: v, Value: 0.5}
	}
	for _, e := range r.m.Entries {
		rules.add(e.Row, r.m.Rows+e.Col, core.Equal(e.Value/scale))
	}
	return &core.Problem{
		Blocks:    []core.Block{{Order: n}},
		Objective: core.Form{Entries: objective}, Constraints: rules.constraints,
	}
}
