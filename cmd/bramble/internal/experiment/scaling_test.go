package experiment

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/core"
)

// A band of width τ has a clique of τ+1 vertices, and bags of that size.
func TestRowsOfTheLPFormABandOfItsWidth(t *testing.T) {
	for _, width := range []int{1, 2, 3, 5, 16, 23} {
		for _, n := range []int{width + 1, width + 2, 15 * width} {
			p := bandProgram(n, width, 3)
			if err := p.Validate(); err != nil || len(p.Blocks) > 0 || len(p.Scalars) != 2*n || len(p.Constraints) != n {
				t.Fatalf("%d rows of width %d make no such linear program: %v", n, width, err)
			}
			for i, first := range p.Constraints {
				columns := map[int]bool{}
				for _, term := range first.Terms {
					columns[term.Scalar] = term.Value != 0
				}
				for j := i; j < n; j++ {
					shared := false
					for _, term := range p.Constraints[j].Terms {
						shared = shared || columns[term.Scalar]
					}
					if shared != (j-i <= width) {
						t.Fatalf("%d rows of width %d: rows %d and %d share a column: %v", n, width, i, j, shared)
					}
				}
			}
		}
	}
}

func TestWideLPReachesTheMethodUnsplit(t *testing.T) {
	const width, n = 128, 200
	res, err := core.Solve(t.Context(), bandProgram(n, width, 1), &core.Settings{Method: core.Robust, Raw: true, MaxIterations: 1})
	if err != nil || res.Robust.Blocks != 2*n {
		t.Errorf("%d variables became %+v: %v", 2*n, res, err)
	}
}

func TestLongSweepsSolveBothProblemsOnManyBlocks(t *testing.T) {
	plan := Plan{Name: "scaling", Size: 12, Tolerance: 1e-3, Problems: []Problem{SDP, LP}, Widths: []int{2, 3}}
	dir := t.TempDir()
	if outcome := mustRun(t, plan, dir, Options{Threads: 1}); outcome.Runs != 28 || outcome.Failed+outcome.Short > 0 {
		t.Fatalf("outcome %+v", outcome)
	}
	for _, line := range table(t, dir) {
		in, _ := layoutOf[scalingCase]().fromCells(line)
		out, _ := layoutOf[scalingMeasures]().fromCells(line)
		if in.Requested == "robust" && in.Sweep == byWidth && !(out.Blocks >= 15 && out.Updates > 0) {
			t.Errorf("%v: %+v", in, out)
		}
		if in.Input == bandLP {
			checked, err := core.Solve(t.Context(), bandProgram(int(in.Size), int(in.Band), in.Seed), nil)
			if err != nil || checked.Status != core.Optimal || !(math.Abs(out.Value-checked.Value) <= 2*plan.Tolerance*max(1, math.Abs(checked.Value))) {
				t.Errorf("%v: the value is %v, and a checked solve gives %+v, %v", in, out.Value, checked, err)
			}
		}
	}
	for _, figure := range []string{"time-width", "lp-time-n", "lp-update-width"} {
		readFile(t, dir, filepath.Join(figuresFolder, figure+".svg"))
	}
}

func TestBadSweepsAreRefused(t *testing.T) {
	for want, plan := range map[string]Plan{
		"unknown problem": {Name: "scaling", Problems: []Problem{"qp"}},
		"only scaling":    {Name: "theta", Widths: []int{2, 3}},
		"not to files":    {Name: "scaling", Problems: []Problem{LP}, Files: []File{{Name: "a"}}},
		"two widths":      {Name: "scaling", Widths: []int{4, 4}},
		"from 1 to":       {Name: "scaling", Widths: []int{0, 4}},
		"lowrank":         {Name: "scaling", Problems: []Problem{LP}, Methods: []core.Method{core.LowRank}},
	} {
		if _, err := plan.Resolved(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}
