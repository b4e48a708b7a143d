package bramble_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/certificate"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/internal/publicdata"
	"github.com/bramble-sdp/bramble/internal/ratings"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/relax"
)

func ExampleComplete_noisy() {
	planted := must(datasets.LowRank(60, 80, 2, 0.5, nil))
	m, random := planted.Observed, rand.New(rand.NewPCG(1, 1))
	for i := range m.Entries {
		m.Entries[i].Value += 3 + 0.3*random.NormFloat64()
	}
	res := must(bramble.Complete(context.Background(), m, &bramble.Options{Center: true, AutoLambda: true}))
	c := res.Completion
	fmt.Printf("%v, with a mean of %.0f\n", res.Status, c.Offsets.Mean)
	fmt.Printf("held-out error %.1f, and %.1f from the offsets alone\n", *c.HoldoutRMSE, c.Path[0].HoldoutRMSE)
	// Output:
	// optimal, with a mean of 3
	// held-out error 0.4, and 1.3 from the offsets alone
}

var noisyMethods = []core.Method{core.Auto, core.IPM, core.LowRank, core.ADMM}

// noisyMatrix has normal entries times scale, of which a share is observed.
func noisyMatrix(random *rand.Rand, most int, share, scale float64) *observed.Matrix {
	m := &observed.Matrix{Rows: 1 + random.IntN(most), Cols: 1 + random.IntN(most)}
	for i := range m.Rows * m.Cols {
		if i == 0 || random.Float64() < share {
			m.Entries = append(m.Entries, observed.Entry{Row: i / m.Cols, Col: i % m.Cols, Value: scale * (1 + random.NormFloat64())})
		}
	}
	return m
}

// backwards lists the rows, the columns and the observations in reverse.
func backwards(m *observed.Matrix) *observed.Matrix {
	turned := &observed.Matrix{Rows: m.Rows, Cols: m.Cols}
	for i := range m.Rows {
		turned.RowLabels = append(turned.RowLabels, m.RowLabel(m.Rows-1-i))
	}
	for j := range m.Cols {
		turned.ColLabels = append(turned.ColLabels, m.ColLabel(m.Cols-1-j))
	}
	for _, e := range slices.Backward(m.Entries) {
		turned.Entries = append(turned.Entries, observed.Entry{Row: m.Rows - 1 - e.Row, Col: m.Cols - 1 - e.Col, Value: e.Value})
	}
	return turned
}

// completeAndVerify wants a certificate that passes both checks.
func completeAndVerify(ctx context.Context, t *testing.T, m *observed.Matrix, o bramble.Options) *bramble.Result {
	t.Helper()
	res := must(bramble.Complete(ctx, m, &o))
	c := throughAFile(t, res.Certificate())
	for _, exact := range []bool{false, true} {
		if _, err := c.VerifyMatrix(t.Context(), backwards(m), &certificate.Options{Exact: exact}); err != nil || c.Bound != float64(res.Bound) {
			t.Errorf("%v at lambda %g, exact %t: bound %v for %v, and %v", o.Method, o.Lambda, exact, c.Bound, res.Bound, err)
		}
	}
	return res
}

func farthestEntry(c *bramble.Completion, want mat.Matrix) (worst float64) {
	rows, cols := want.Dims()
	for i := range rows * cols {
		worst = max(worst, math.Abs(c.At(i/cols, i%cols)-want.At(i/cols, i%cols)))
	}
	return worst
}

// thresholded is the optimum for a full matrix, whose singular values each fall by lambda.
func thresholded(m *observed.Matrix, share float64) (lambda, value float64, x *mat.Dense) {
	x = mat.NewDense(m.Rows, m.Cols, nil)
	for _, e := range m.Entries {
		x.Set(e.Row, e.Col, e.Value)
	}
	var svd mat.SVD
	var u, v mat.Dense
	svd.Factorize(x, mat.SVDThin)
	svd.UTo(&u)
	svd.VTo(&v)
	values := svd.Values(nil)
	lambda = share * values[0]
	for k, s := range values {
		values[k] = max(s-lambda, 0)
		value += (s-values[k])*(s-values[k])/2 + lambda*values[k]
	}
	x.Product(&u, mat.NewDiagDense(len(values), values), v.T())
	return lambda, value, x
}

func TestNoisyCompletionOfAFullMatrixThresholdsItsSingularValues(t *testing.T) {
	shares := []float64{0.3, 1e-7, 0.999, 1.001, 0.05, 1e9, 0.6, 1e-3, 0.9, 1}
	for seed := range seeds(10, 200) {
		random := rand.New(rand.NewPCG(seed, 3))
		scale := math.Pow(10, 40*random.Float64()-20)
		m := noisyMatrix(random, 8, 1, scale)
		lambda, want, x := thresholded(m, shares[seed%10])
		methods := noisyMethods
		if len(m.Entries) <= 6 {
			methods = append(methods, core.Robust)
		}
		for _, method := range methods {
			res := completeAndVerify(t.Context(), t, m, bramble.Options{Lambda: lambda, Method: method})
			if low, high := float64(res.Bound)/want, float64(res.Value)/want; res.Status != core.Optimal || low > 1+1e-13 || high < 1-1e-13 || high-low > 1e-6 {
				t.Errorf("seed %d, %v: %v, with the bound %v and the value %v around %v", seed, method, res.Status, res.Bound, res.Value, want)
			}
		}
		c := must(bramble.Complete(t.Context(), m, &bramble.Options{Lambda: lambda})).Completion
		if worst := farthestEntry(c, x) / scale; worst > 1e-6 {
			t.Errorf("seed %d: an entry is off by %g", seed, worst)
		}
	}
}

func TestNoisyMethodsAgreeWithTheExportedProgram(t *testing.T) {
	for seed := range seeds(6, 100) {
		random := rand.New(rand.NewPCG(seed, 4))
		m, o := noisyMatrix(random, 12, 0.2+0.7*random.Float64(), 1), bramble.Options{Lambda: math.Pow(10, 2*random.Float64()-1.5), Center: seed%2 == 0}
		relaxation := relax.NoisyCompletion(m, o.Lambda)
		if o.Center {
			relaxation = must(relaxation.Centred())
		}
		want := float64(must(bramble.Solve(t.Context(), relaxation.Problem(), &bramble.Options{Tolerance: 1e-8})).Value)
		for _, o.Method = range noisyMethods {
			res := completeAndVerify(t.Context(), t, m, o)
			if res.Status != core.Optimal || !(math.Abs(float64(res.Value)-want) <= 1.1e-6*max(want, 1)) {
				t.Errorf("seed %d, %v: %v at %v, want %v", seed, o.Method, res.Status, res.Value, want)
			}
		}
		o.Method, o.Bound = core.LowRank, bramble.Likely
		if res := must(bramble.Complete(t.Context(), m, &o)); res.Status != core.Optimal || math.Abs(float64(res.Value)-want) > 1.1e-6*max(want, 1) {
			t.Errorf("seed %d, with a likely bound: %v at %v, want %v", seed, res.Status, res.Value, want)
		}
	}
}

// BRAMBLE_PYTHON names a Python with CVXPY.
func TestNoisyCompletionAgreesWithCVXPY(t *testing.T) {
	publicdata.SkipUnlessSlow(t)
	python := os.Getenv("BRAMBLE_PYTHON")
	if python == "" || exec.CommandContext(t.Context(), python, "-c", "import cvxpy").Run() != nil {
		t.Skip("BRAMBLE_PYTHON names no Python with CVXPY")
	}
	type problem struct {
		*observed.Matrix
		Lambda float64
	}
	var problems []problem
	for seed := range uint64(12) {
		m, _ := ratings.Plant(10+int(seed), 16, 90+6*int(seed), seed)
		problems = append(problems, problem{m, []float64{0.3, 1, 3, 10}[seed%4]})
	}
	peer := exec.CommandContext(t.Context(), python, "-B", "testdata/noisy_cvxpy.py")
	peer.Stdin, peer.Stderr = bytes.NewReader(must(json.Marshal(problems))), os.Stderr
	var answers []struct {
		Value  float64
		Matrix [][]float64
	}
	if err := json.Unmarshal(must(peer.Output()), &answers); err != nil {
		t.Fatal(err)
	}
	for i, p := range problems {
		want := answers[i]
		for _, method := range noisyMethods {
			res := completeAndVerify(t.Context(), t, p.Matrix, bramble.Options{Lambda: p.Lambda, Method: method})
			if max(math.Abs(float64(res.Value)-want.Value), math.Abs(float64(res.Bound)-want.Value)) > 1e-6*want.Value {
				t.Errorf("problem %d, %v: the value %v and the bound %v, where CVXPY has %v", i, method, res.Value, res.Bound, want.Value)
			}
		}
		c := must(bramble.Complete(t.Context(), p.Matrix, &bramble.Options{Lambda: p.Lambda})).Completion
		if worst := farthestEntry(c, mat.NewDense(p.Rows, p.Cols, slices.Concat(want.Matrix...))); worst > 1e-6 {
			t.Errorf("problem %d: an entry is %g from CVXPY's", i, worst)
		}
	}
}

func TestAutoTakesTheTreeOnlyForADeepNoisyPattern(t *testing.T) {
	for want, planted := range map[core.Method]*datasets.Planted{
		core.IPM:     must(datasets.LowRank(300, 300, 2, 0.9, &datasets.MatrixOptions{Band: 2})),
		core.LowRank: must(datasets.LowRank(6, 600, 2, 0.7, nil)),
	} {
		if res := completeAndVerify(t.Context(), t, planted.Observed, bramble.Options{Lambda: 2}); res.Status != core.Optimal || res.Method != want {
			t.Errorf("%v by %v at width %d, want %v", res.Status, res.Method, res.Width, want)
		}
	}
}

func testError(c *bramble.Completion, test []observed.Entry) float64 {
	return ratings.RMSE(test, func(i int) float64 { return c.At(test[i].Row, test[i].Col) })
}

func checkAutoLambda(t *testing.T, m *observed.Matrix, test []observed.Entry) {
	res := must(bramble.Complete(t.Context(), m, &bramble.Options{Center: true, AutoLambda: true}))
	c := res.Completion
	got, offsets := testError(c, test), ratings.RMSE(test, func(i int) float64 { return c.Offsets.At(test[i].Row, test[i].Col) })
	var errors []float64
	for _, factor := range []float64{0.65, 0.8, 0.9, 1.1, 1.25, 1.5} {
		o := &bramble.Options{Center: true, Lambda: factor * c.Lambda, Tolerance: 1e-3}
		errors = append(errors, testError(must(bramble.Complete(t.Context(), m, o)).Completion, test))
	}
	t.Logf("lambda %.4g has the test error %.4f; others %.4f, and the offsets alone %.4f", c.Lambda, got, errors, offsets)
	if best := min(slices.Min(errors), got); res.Status != core.Optimal || got > 1.01*best || got >= offsets || best == errors[0] || best == errors[len(errors)-1] {
		t.Errorf("%v, and that is not the best", res.Status)
	}
}

func TestAutoLambdaPredictsAsWellAsTheBest(t *testing.T) {
	m, test := ratings.Plant(100, 170, 5000, 1)
	checkAutoLambda(t, m, test)
}

func TestAutoLambdaOnLargeRatings(t *testing.T) {
	publicdata.SkipUnlessSlow(t)
	m, test := ratings.Plant(1000, 1700, 80_000, 1)
	checkAutoLambda(t, m, test)
}

func TestAutoLambdaFollowsTheSeedAlone(t *testing.T) {
	m, _ := ratings.Plant(40, 50, 900, 2)
	run := func(o bramble.Options) *bramble.Completion {
		o.Center, o.AutoLambda = true, true
		return completeAndVerify(t.Context(), t, m, o).Completion
	}
	first := run(bramble.Options{Threads: 1})
	if !slices.Equal(first.Path, run(bramble.Options{Threads: 3, Method: core.ADMM}).Path) || slices.Equal(first.Path, run(bramble.Options{Seed: 1}).Path) {
		t.Error("the path should change with the seed, and not with the threads or the method")
	}
}

func TestAutoLambdaAtItsExtremes(t *testing.T) {
	exact := must(datasets.LowRank(30, 30, 2, 0.7, nil)).Observed
	res := completeAndVerify(t.Context(), t, exact, bramble.Options{AutoLambda: true})
	if c := res.Completion; res.Status != core.Optimal || c.Rank != 2 || *c.HoldoutRMSE > 1e-3 || !strings.Contains(strings.Join(res.Warnings, ""), "no noise") {
		t.Errorf("without noise: %v at rank %d, with the error %v and the notes %q", res.Status, c.Rank, *c.HoldoutRMSE, res.Warnings)
	}
	for i := range exact.Entries {
		exact.Entries[i].Value = 4
	}
	res = completeAndVerify(t.Context(), t, exact, bramble.Options{AutoLambda: true, Center: true})
	if c := res.Completion; res.Status != core.Optimal || c.Rank != 0 || c.At(3, 5) != 4 {
		t.Errorf("a constant matrix: %v at rank %d, with the entry %v", res.Status, c.Rank, c.At(3, 5))
	}

	// The first directions fit the outlier, and predict nothing.
	m, _ := ratings.Plant(60, 60, 2400, 3)
	plain := *must(bramble.Complete(t.Context(), m, &bramble.Options{AutoLambda: true})).Completion.HoldoutRMSE
	m.Entries[1].Value = 1000 // which this seed does not hold out
	if got := *must(bramble.Complete(t.Context(), m, &bramble.Options{AutoLambda: true})).Completion.HoldoutRMSE; got > 1.5*plain {
		t.Errorf("one outlier takes the held-out error from %v to %v", plain, got)
	}
}

func TestAStoppedNoisyCompletionHasACertificate(t *testing.T) {
	m, _ := ratings.Plant(20, 20, 150, 1)
	for _, phase := range []bramble.Phase{bramble.PhasePath, bramble.PhaseSolve} {
		ctx, stop := context.WithCancel(t.Context())
		walking := false
		res := completeAndVerify(ctx, t, m, bramble.Options{Center: true, AutoLambda: true, OnPhase: func(p bramble.Phase) {
			if walking = walking || p == bramble.PhasePath; walking && p == phase {
				stop()
			}
		}})
		if stop(); res.Status != core.Interrupted || res.Bound != 0 || !(res.Value > 0) || (len(res.Completion.Path) == 1) != (phase == bramble.PhasePath) {
			t.Errorf("stopped in %s: %v, with the value %v, the bound %v and the path %v", phase, res.Status, res.Value, res.Bound, res.Completion.Path)
		}
	}
}

func TestCentredFactorsAndPredictions(t *testing.T) {
	m, _ := ratings.Plant(8, 9, 40, 1)
	m.Rows++
	for _, lambda := range []float64{0, 1} {
		res := completeAndVerify(t.Context(), t, m, bramble.Options{
			Center: true, Lambda: lambda, NewRows: []string{"new"}, NewColumns: []string{"other"},
			Predict: []observed.Entry{{Row: 8, Col: 2}, {Row: 9, Col: 2}, {Row: 1, Col: 9}, {Row: 9, Col: 9}, m.Entries[0]},
		})
		c, o := res.Completion, res.Completion.Offsets
		for i, want := range []float64{o.Mean + o.Cols[2], o.Mean + o.Cols[2], o.Mean + o.Rows[1], o.Mean} {
			if float64(c.Predictions[i].Value) != want {
				t.Errorf("lambda %v: predicted %+v, want %v", lambda, c.Predictions[i], want)
			}
		}
		if asGiven := float64(c.Predictions[4].Value) == m.Entries[0].Value; asGiven != (lambda == 0) || c.Predictions[3].Row != "new" || c.Predictions[3].Column != "other" {
			t.Errorf("lambda %v: predicted %+v", lambda, c.Predictions)
		}
		var product mat.Dense
		left, right := c.Factors()
		if product.Mul(left, right.T()); farthestEntry(c, &product) > 1e-6 || !strings.Contains(strings.Join(res.Warnings, ""), "4 of the 5 predicted") {
			t.Errorf("lambda %v: the factors are off by %g, and the notes are %q", lambda, farthestEntry(c, &product), res.Warnings)
		}
	}
}

func TestAChangedNoisyCertificateFails(t *testing.T) {
	m, _ := ratings.Plant(8, 9, 40, 1)
	res := must(bramble.Complete(t.Context(), m, &bramble.Options{Center: true, Lambda: 1}))
	for name, change := range map[string]func(*certificate.Certificate){
		"a bound over the value": func(c *certificate.Certificate) { c.Bound = float64(res.Value) * (1 + 1e-12) },
		"a smaller lambda":       func(c *certificate.Certificate) { c.Lambda = 0.999 },
		"a negative lambda":      func(c *certificate.Certificate) { c.Lambda = -1 },
		"too few offsets":        func(c *certificate.Certificate) { c.Offsets.Rows = c.Offsets.Rows[1:] },
		"offsets that overflow":  func(c *certificate.Certificate) { c.Offsets.Mean, c.Offsets.Rows[0] = 1e308, 1e308 },
		"offsets that fit better": func(c *certificate.Certificate) {
			for _, e := range m.Entries { // a small step down the gradient
				c.Offsets.Rows[e.Row] += (e.Value - res.Completion.At(e.Row, e.Col)) / 10
			}
		},
	} {
		c := throughAFile(t, res.Certificate())
		change(c)
		for _, exact := range []bool{false, true} {
			if _, err := c.VerifyMatrix(t.Context(), m, &certificate.Options{Exact: exact}); err == nil {
				t.Errorf("%s passes, with exact %t", name, exact)
			}
		}
	}
}

func TestBadLambdasAreErrors(t *testing.T) {
	one := func(value float64) *observed.Matrix {
		return &observed.Matrix{Rows: 1, Cols: 1, Entries: []observed.Entry{{Value: value}}}
	}
	for cause, c := range map[string]struct {
		m *observed.Matrix
		o bramble.Options
	}{
		"lambda is -1":            {one(1), bramble.Options{Lambda: -1}},
		"lambda is NaN":           {one(1), bramble.Options{Lambda: math.NaN()}},
		"lambda is +Inf":          {one(1), bramble.Options{Lambda: math.Inf(1)}},
		"give one":                {one(1), bramble.Options{Lambda: 1, AutoLambda: true}},
		"at least 5 observations": {one(1), bramble.Options{AutoLambda: true}},
		"its square":              {one(1e200), bramble.Options{Lambda: 1}},
	} {
		if _, err := bramble.Complete(t.Context(), c.m, &c.o); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want an error with %q", err, cause)
		}
	}
}
