package core_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/internal/publicdata"
)

// contradicts reports whether a result claims something that is not so.
func (want truth) contradicts(res *core.Result, tolerance float64) bool {
	if res.Status == core.Optimal && !(math.Abs(res.Value-want.value) <= tolerance*max(1, math.Abs(want.value))) {
		return true
	}
	return res.Status != want.status && res.Status != core.Inaccurate
}

func readFile(t *testing.T, path string) *core.Problem {
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return readProgram(t, string(content))
}

func TestOneFileOfEachKind(t *testing.T) {
	for _, c := range []struct {
		name   string
		method core.Method
		want   truth
		onFace bool
	}{
		{name: "duality-gap.dat-s", want: truth{core.Optimal, -2}, onFace: true},
		{name: "entrywise-partition.dat-s", want: truth{core.Optimal, -351.33747}},
		{name: "false-unbounded.mps", want: truth{core.Optimal, -55924084.67}},
		{name: "infeasible-schedule.mps", want: truth{status: core.Infeasible}},
		{name: "lmi-no-x.dat-s", want: truth{status: core.Unbounded}},
		{name: "near-parallel-value.mps", want: truth{core.Optimal, -17}},
		{name: "robust-refuses.mps", method: core.Robust, want: truth{core.Optimal, -2e13}},
		{name: "truss-inaccurate.dat-s", want: truth{core.Optimal, 31752}},
		{name: "truss-off-tolerance.dat-s", want: truth{core.Optimal, 2357.555556}},
		{name: "weakly-infeasible.dat-s", want: truth{status: core.Infeasible}, onFace: true},
	} {
		t.Run(c.name, func(t *testing.T) {
			res := solve(t, readFile(t, filepath.Join("testdata", "programs", c.name)), core.Settings{Method: c.method})
			if res.Status != c.want.status || c.want.contradicts(res, core.DefaultTolerance) || res.OnFace != c.onFace {
				t.Errorf("%v at %v, on a face: %v; want %+v", res.Status, res.Value, res.OnFace, c.want)
			}
		})
	}
}

// eachSize runs a test on a sample of its seeds and, in the slow suite, on them all.
func eachSize(t *testing.T, sample, all uint64, test func(t *testing.T, seeds uint64)) {
	t.Run("sample", func(t *testing.T) { test(t, sample) })
	t.Run("all", func(t *testing.T) {
		publicdata.SkipUnlessSlow(t)
		test(t, all)
	})
}

func TestNoFalseStatus(t *testing.T) {
	for k, kind := range []struct {
		name        string
		draw        func(dice) (*core.Problem, truth)
		sample, all uint64
		undecided   float64 // the share that may end Inaccurate
	}{
		{"ordinary LP", byExactSimplex(ordinaryLP), 50, 1000, 0},
		{"large offsets", byExactSimplex(offsetLP), 60, 1000, 0.02},
		{"near-parallel rows", byExactSimplex(parallelLP), 60, 1500, 0.02},
		{"big M", byExactSimplex(bigMLP), 60, 1500, 0.02},
		{"far bounds", byExactSimplex(farLP), 60, 1000, 0.02},
		{"regular SDP", regularSDP, 60, 400, 0.02},
		{"hard LP beside an SDP", mixedSDP, 60, 300, 0.02},
		{"no interior", flatSDP, 10, 200, 0.5},
		{"duality gap", gapSDP, 10, 300, 0.8},
		{"weakly infeasible", weaklyInfeasibleSDP, 10, 300, 0.8},
		{"hard LP beside a large one", buriedLP, 20, 1000, 0.02},
		{"near-parallel matrices", parallelSDP, 20, 400, 0.25},
		{"long chain of faces", longChainSDP, 10, 300, 0.8},
		{"no interior in the dual", flatDualSDP, 10, 300, 0.1},
		{"long chain in a larger SDP", largeChainSDP, 0, 20, 0.9},
	} {
		t.Run(kind.name, func(t *testing.T) {
			eachSize(t, kind.sample, kind.all, func(t *testing.T, seeds uint64) {
				var undecided []uint64
				for seed := range seeds {
					p, want := kind.draw(dice{rand.New(rand.NewPCG(seed, uint64(k)))})
					res := solve(t, p, core.Settings{})
					if want.contradicts(res, core.DefaultTolerance) || res.Certified && want.status != core.Infeasible && (want.status == core.Unbounded || senseOf(p)*res.Bound > math.Nextafter(senseOf(p)*want.value, math.Inf(1))) {
						t.Errorf("seed %d: %v at %v with the bound %v, want %v at %v", seed, res.Status, res.Value, res.Bound, want.status, want.value)
					}
					if res.Status == core.Inaccurate {
						undecided = append(undecided, seed)
					}
				}
				report := t.Logf
				if float64(len(undecided)) > kind.undecided*float64(seeds) {
					report = t.Errorf
				}
				report("%d of %d are inaccurate, the first at the seeds %v", len(undecided), seeds, undecided[:min(len(undecided), 12)])
			})
		})
	}
}

// Each of these has a point or a ray that passes its checks in float64, and a truth that says otherwise.
func TestMisleadingPrograms(t *testing.T) {
	for _, kind := range []struct {
		name   string
		draw   func(dice) (*core.Problem, truth)
		stream uint64
		seeds  []uint64
	}{
		{"infeasible, with an interior in the dual", weaklyInfeasibleSDP, 777, []uint64{8577, 16730}},
		{"infeasible, with iterates that hardly grow", weaklyInfeasibleSDP, 777, []uint64{10032, 12494, 15890, 17020}},
		{"infeasible, with a last face that shows late", weaklyInfeasibleSDP, 90210, []uint64{9306}},
		{"infeasible, in a larger program", largeChainSDP, 5, []uint64{2, 8}},
		{"feasible, with a ray to rounding", flatDualSDP, 777, []uint64{257, 573, 829, 1032, 1163}},
		{"infeasible by ends that barely cross", mixedSDP, 777, []uint64{597, 2810}},
	} {
		for _, seed := range kind.seeds {
			p, want := kind.draw(dice{rand.New(rand.NewPCG(seed, kind.stream))})
			if res := solve(t, p, core.Settings{}); want.contradicts(res, core.DefaultTolerance) {
				t.Errorf("%s, seed %d: %v at %v, want %+v", kind.name, seed, res.Status, res.Value, want)
			}
		}
	}
}

func TestNoFalseStatusFromRobust(t *testing.T) {
	eachSize(t, 5, 150, func(t *testing.T, seeds uint64) {
		for k, draw := range []func(dice) (*core.Problem, truth){byExactSimplex(anyHardLP), byExactSimplex(farLP), mixedSDP, gapSDP, weaklyInfeasibleSDP} {
			for seed := range seeds {
				p, want := draw(dice{rand.New(rand.NewPCG(seed, 100+uint64(k)))})
				res, err := core.Solve(t.Context(), p, &core.Settings{Method: core.Robust, Threads: 1})
				if !errors.Is(err, core.ErrNoInterior) && (err != nil || want.contradicts(res, core.DefaultTolerance)) {
					t.Errorf("kind %d, seed %d: %+v, %v; want %+v", k, seed, res, err, want)
				}
			}
		}
	})
}

func TestTrussDesigns(t *testing.T) {
	eachSize(t, 4, 100, func(t *testing.T, seeds uint64) {
		var undecided []string
		for seed := range seeds {
			d := dice{rand.New(rand.NewPCG(seed, 14))}
			columns, rows := d.between(4, 26), d.between(2, 5)
			p, equivalent, compliance := truss(d, columns, rows)
			forces := solve(t, equivalent, core.Settings{Tolerance: 1e-10})
			requireOptimal(t, equivalent, forces, 1e-9*max(1, forces.Value))
			want, res := truth{core.Optimal, forces.Value * forces.Value / compliance}, solve(t, p, core.Settings{})
			if want.contradicts(res, core.DefaultTolerance) {
				t.Errorf("seed %d: %v at %v, want %v", seed, res.Status, res.Value, want.value)
			}
			if res.Status != core.Optimal {
				undecided = append(undecided, fmt.Sprintf("seed %d, %d×%d", seed, columns, rows))
			}
		}
		report := t.Logf
		if 50*uint64(len(undecided)) > seeds {
			report = t.Errorf
		}
		report("%d of %d are not optimal: %q", len(undecided), seeds, undecided)
	})
}
