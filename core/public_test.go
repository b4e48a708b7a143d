package core_test

import (
	"math"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/core/mps"
	"github.com/bramble-sdp/bramble/core/sdpa"
	"github.com/bramble-sdp/bramble/internal/publicdata"
)

// quickFiles are the SDPLIB files outside the slow suite.
var quickFiles = []string{
	"arch0", "control1", "control3", "gpp100", "hinf10", "hinf12", "hinf2", "hinf4", "hinf6", "hinf8",
	"infd1", "infp1", "mcp124-1", "mcp250-1", "qap6", "theta2", "truss2", "truss4", "truss6",
}

// eachPublic solves the files that have a reference for a quantity.
func eachPublic(t *testing.T, quantity, folder string, tolerance float64, test func(*testing.T, *core.Problem, *core.Result, publicdata.Reference)) {
	for _, ref := range publicdata.References(t, quantity, folder) {
		name, extension, _ := strings.Cut(path.Base(ref.Name), ".")
		t.Run(name, func(t *testing.T) {
			if extension != "mps" && !slices.Contains(quickFiles, name) {
				publicdata.SkipUnlessSlow(t)
			}
			p := readFile(t, ref.Path)
			test(t, p, solve(t, p, core.Settings{Tolerance: tolerance}), ref)
		})
	}
}

func readProgram(t *testing.T, content string) *core.Problem {
	if mps.Detect(content) == sdpa.Detect(content) {
		t.Fatal("the format is not detected")
	}
	if mps.Detect(content) {
		file, err := mps.Read(t.Context(), strings.NewReader(content), &mps.Options{Name: t.Name()})
		if err != nil {
			t.Fatal(err)
		}
		return file.Problem
	}
	file, err := sdpa.Read(t.Context(), strings.NewReader(content), &sdpa.Options{Name: t.Name()})
	if err != nil {
		t.Fatal(err)
	}
	return file.Problem
}

func TestPublicOptima(t *testing.T) {
	for _, set := range []struct {
		folder                     string
		tolerance, accuracy, trust float64 // trust is the accuracy of the references
	}{{"sdplib/", 1e-7, 2e-6, 5e-7}, {"netlib/", 1e-8, 1e-6, 2e-8}} {
		eachPublic(t, "objective", set.folder, set.tolerance, func(t *testing.T, p *core.Problem, res *core.Result, ref publicdata.Reference) {
			size := math.Abs(ref.Value)
			if res.Status != core.Optimal || math.Abs(res.Value-ref.Value) > set.accuracy*size {
				t.Errorf("%v at %v, want %v", res.Status, res.Value, ref.Value)
			}
			if worst := max(res.Gap, res.PrimalResidual, res.DualResidual); !(worst <= set.tolerance) {
				t.Errorf("gap %g, residuals %g and %g", res.Gap, res.PrimalResidual, res.DualResidual)
			}
			if senseOf(p)*(res.Bound-ref.Value) > set.trust*size {
				t.Errorf("the bound %v cuts off the optimum %v", res.Bound, ref.Value)
			}
		})
	}
}

func TestPublicRays(t *testing.T) {
	eachPublic(t, "status", "", 1e-8, func(t *testing.T, p *core.Problem, res *core.Result, ref publicdata.Reference) {
		var want core.Status
		if err := want.UnmarshalText([]byte(ref.Text)); err != nil {
			t.Fatal(err)
		}
		requireRay(t, p, res, want)
	})
}

// Whatever the status, the value and the residuals must be those of the returned point.
func TestIllPosedProgramsAreMeasuredTruly(t *testing.T) {
	const tolerance = 1e-6
	eachPublic(t, "objective_rough", "sdplib/", tolerance, func(t *testing.T, p *core.Problem, res *core.Result, ref publicdata.Reference) {
		if res.Status != core.Optimal && res.Status != core.Inaccurate {
			t.Fatalf("status %v", res.Status)
		}
		got := remeasure(p, res)
		size := max(1, math.Abs(res.Value))
		if math.Abs(got.value-res.Value) > 1e-9*size || math.Abs(got.dualValue-res.DualValue) > 1e-9*size {
			t.Errorf("the values are %v and %v, but the point gives %+v", res.Value, res.DualValue, got)
		}
		if math.Abs(got.primalResidual-res.PrimalResidual) > 0.01*res.PrimalResidual+1e-11 || got.dualResidual > res.DualResidual {
			t.Errorf("the residuals are %g and %g, but the point gives %+v", res.PrimalResidual, res.DualResidual, got)
		}
		if worst := max(math.Abs(got.value-got.dualValue)/size, got.primalResidual, got.dualResidual, got.drift/size); res.Status == core.Optimal && !(worst <= tolerance) {
			t.Errorf("optimal, but the point gives %+v", got)
		}
		// A proved bound outranks a published value. It puts hinf12 near 0, not at 0.2.
		if refuted := res.Certified && ref.Value > 1.01*res.Bound && res.Bound > 0; !refuted && math.Abs(res.Value-ref.Value) > 0.01*math.Abs(ref.Value) {
			t.Errorf("%v at %v, but the published value is %v", res.Status, res.Value, ref.Value)
		}
	})
}

// These have no published optima. The reference is a finer solve, whose point and
// multipliers must vouch for each other.
func TestStructuralDesigns(t *testing.T) {
	for _, name := range []string{"buck3", "trto2", "trto3", "vibra3"} {
		t.Run(name, func(t *testing.T) {
			if name != "trto2" {
				publicdata.SkipUnlessSlow(t)
			}
			p := readFile(t, publicdata.Path(t, "structural/"+name+".dat-s"))
			res, fine := solve(t, p, core.Settings{}), solve(t, p, core.Settings{Tolerance: 1e-8})
			got := remeasure(p, fine)
			if worst := max(math.Abs(got.value-got.dualValue), got.drift) / got.value; !(max(worst, got.primalResidual, got.dualResidual) <= 2e-8) {
				t.Fatalf("no reference: %+v", got)
			}
			if want := (truth{core.Optimal, got.value}); res.Status != core.Optimal || want.contradicts(res, core.DefaultTolerance) {
				t.Errorf("%v at %v, want %v", res.Status, res.Value, want.value)
			}
		})
	}
}
