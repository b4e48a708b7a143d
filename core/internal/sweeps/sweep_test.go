package sweeps

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/par"
)

func TestKernelsMatchTheirTwin(t *testing.T) {
	g, err := datasets.GNP(60, 0.05, &datasets.Options{Seed: 1, Weights: datasets.Gaussian}) // has isolated vertices
	if err != nil {
		t.Fatal(err)
	}
	for rank := rankStep; rank <= 56; rank += rankStep {
		s := newSolver(programOf(g), rankStep, 1, nil)
		s.widen(rank, 1)
		twin := *s
		twin.vectors = slices.Clone(s.vectors)

		got, want := make([]float64, len(s.vectors)), make([]float64, len(s.vectors))
		s.sweep(s.span(3, 57, firstBeta), got)
		p := twin.span(3, 57, firstBeta)
		sweepGo(&p, rank, want)
		if !floats.EqualApprox(got, want, 1e-14) || floats.Norm(want, 2) == 0 {
			t.Errorf("rank %d: the neighbours' sums differ", rank)
		}
		s.sweep(s.span(3, 57, firstBeta), nil)
		sweepGo(&p, rank, nil)
		if !floats.EqualApprox(s.vectors, twin.vectors, 1e-12) {
			t.Errorf("rank %d: the swept vectors differ", rank)
		}
		for v := range g.NumVertices() {
			if norm := floats.Norm(s.row(v), 2); norm < 1-1e-13 || norm > 1+1e-13 {
				t.Errorf("rank %d: vector %d has the length %v", rank, v, norm)
			}
		}
	}
}

// programOf states the MaxCut relaxation of g, negated.
func programOf(g *graph.Graph) *Program {
	m := &model.Model{Blocks: []model.Block{{Order: g.NumVertices()}}, RowStart: []int{0}}
	for v := range int32(g.NumVertices()) {
		m.Coefs = append(m.Coefs, model.Coef{I: v, J: v, Value: 1})
		m.EndRow(model.Range{Lower: 1, Upper: 1})
	}
	for _, e := range g.Edges() {
		m.Objective, m.Offset = append(m.Objective, model.Coef{I: int32(e.U), J: int32(e.V), Value: e.Weight / 4}), m.Offset-e.Weight/2
	}
	p, _ := NewProgram(m, nil) // the weights are small
	return p
}

func TestSingleKernelsMatchTheTwin(t *testing.T) {
	if !hasSingle(rankStep) {
		t.Skip("this build has no kernels in single precision")
	}
	g, err := datasets.GNP(400, 0.005, &datasets.Options{Seed: 1, Weights: datasets.Gaussian})
	if err != nil {
		t.Fatal(err)
	}
	for rank := rankStep; hasSingle(rank); rank += rankStep {
		s := newSolver(programOf(g), rank, 1, nil)
		s.widen(rank, 1)
		from := s.classes[0][0].to - int32(rank) - 3 // whole chunks, and a part of one
		want := slices.Clone(s.vectors)
		p := s.span(from, s.classes[0][0].to, firstBeta)
		p.own = want[int(from)*rank:]
		sweepGo(&p, rank, nil)
		s.sweepRun(run{from, s.classes[0][0].to}, firstBeta)
		if s.restoreVectors(); !floats.EqualApprox(s.vectors, want, 2e-6) {
			t.Errorf("rank %d: the swept vectors differ by %v", rank, floats.Distance(s.vectors, want, math.Inf(1)))
		}
	}
}

func TestWavesMatchSweepsByClass(t *testing.T) {
	g, err := datasets.Torus(7, 6001, &datasets.Options{Seed: 1, Weights: datasets.Signs})
	if err != nil {
		t.Fatal(err)
	}
	const count = 7
	p, beta := programOf(g), func(i int) float64 { return float64(i) / count }
	team := par.NewTeam(2)
	defer team.Close()
	for _, single := range []bool{false, true} {
		byClass, byWave := newSolver(p, rankStep, 1, nil), newSolver(p, rankStep, 1, team)
		if !single {
			byClass.single, byWave.single = nil, nil
		}
		for i := range count {
			for _, r := range slices.Concat(byClass.classes...) {
				byClass.sweepRun(r, beta(i))
			}
		}
		byWave.wave(count, beta)
		if got, want := byWave.measure(), byClass.measure(); got != want || !slices.Equal(byWave.vectors, byClass.vectors) || byWave.bands < 20 {
			t.Errorf("single %v, %d bands: a wave gives %+v, and not %+v", single, byWave.bands, got, want)
		}
	}
}
