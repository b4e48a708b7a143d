package bramble_test

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/certificate"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph/graphio"
	"github.com/bramble-sdp/bramble/internal/publicdata"
	"github.com/bramble-sdp/bramble/quadratic"
	"github.com/bramble-sdp/bramble/rounding"
)

func ExampleQUBO() {
	// −x − y − 3z + 3xz + 3yz + 0.5, with a term on each line.
	file := "# offset=0.5\nx x -1\ny y -1\nz z -3\nx z 3\ny z 3\n"
	f, _, err := graphio.ReadForm(context.Background(), strings.NewReader(file), nil)
	if err != nil {
		panic(err)
	}
	res, err := bramble.QUBO(context.Background(), f, nil)
	if err != nil {
		panic(err)
	}
	a := res.Assignment
	fmt.Println(f.Labels, a.Values, a.Value, a.Optimal)
	// Output: [x y z] [0 0 1] -2.5 true
}

func randomForm(random *rand.Rand, n int, coefficient func() float64) *quadratic.Form {
	f := &quadratic.Form{Variables: n, Ising: random.IntN(2) == 0}
	if random.IntN(2) == 0 {
		f.Offset = coefficient()
	}
	for range random.IntN(n*n + 1) {
		f.Terms = append(f.Terms, quadratic.Term{I: random.IntN(n), J: random.IntN(n), Value: coefficient()})
	}
	return f
}

// exactValue shares no code with the form's own.
func exactValue(f *quadratic.Form, values []int) *big.Float {
	total, term := new(big.Float).SetPrec(400).SetFloat64(f.Offset), new(big.Float)
	for _, t := range f.Terms {
		x := t.Value * float64(values[t.I])
		if t.I != t.J {
			x *= float64(values[t.J])
		}
		total.Add(total, term.SetFloat64(x))
	}
	return total
}

func bruteForm(f *quadratic.Form, sense int) (best *big.Float) {
	values := make([]int, f.Variables)
	for pattern := range 1 << f.Variables {
		for i := range values {
			if values[i] = pattern >> i & 1; f.Ising {
				values[i] = 2*values[i] - 1
			}
		}
		if value := exactValue(f, values); best == nil || value.Cmp(best) == sense {
			best = value
		}
	}
	return best
}

func reread(t *testing.T, c *certificate.Certificate) *certificate.Certificate {
	t.Helper()
	var file bytes.Buffer
	if err := c.Write(&file); err != nil {
		t.Fatal(err)
	}
	read, err := certificate.Read(&file, nil)
	if err != nil {
		t.Fatal(err)
	}
	return read
}

// shuffled returns the same form with its variables and terms in another order.
func shuffled(random *rand.Rand, f *quadratic.Form) *quadratic.Form {
	other, place := *f, random.Perm(f.Variables)
	other.Labels, other.Terms = make([]string, f.Variables), nil
	for i, p := range place {
		other.Labels[p] = f.Label(i)
	}
	for _, k := range random.Perm(len(f.Terms)) {
		t := f.Terms[k]
		other.Terms = append(other.Terms, quadratic.Term{I: place[t.J], J: place[t.I], Value: t.Value})
	}
	return &other
}

func TestQUBOAgainstBruteForce(t *testing.T) {
	for seed := range uint64(240) {
		random := rand.New(rand.NewPCG(seed, 17))
		kind := seed % 4
		f := randomForm(random, random.IntN(9), []func() float64{
			func() float64 { return float64(random.IntN(19) - 9) },
			func() float64 { return float64(random.IntN(199)-99) / 10 },
			func() float64 { return 1e-7 * random.NormFloat64() },
			func() float64 { return random.NormFloat64() * math.Pow10(18*random.IntN(8)/7*random.IntN(2)) },
		}[kind])
		opts := &bramble.Options{
			Maximize: random.IntN(2) == 0, Prove: random.IntN(2) == 0, Trials: 3, Threads: 1, MaxIterations: 2000,
			Method:  []core.Method{core.IPM, core.LowRank, core.ADMM}[random.IntN(3)],
			Improve: []rounding.Mode{rounding.Auto, rounding.None}[random.IntN(2)],
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			res, err := bramble.QUBO(t.Context(), f, opts)
			if err != nil {
				t.Fatal(err)
			}
			checkAssignment(t, f, res)
			if kind < 3 && (res.Status != core.Optimal || float64(res.Gap) > res.Tolerance) {
				t.Errorf("%v ended as %v, with the gap %v", opts.Method, res.Status, res.Gap)
			}
			if kind < 3 && (opts.Prove || opts.Improve == rounding.Auto) && !res.Assignment.Optimal {
				t.Errorf("not proved: %+v", res.Assignment)
			}
			for _, exact := range []bool{false, true} {
				verdict, err := reread(t, res.Certificate()).VerifyForm(t.Context(), shuffled(random, f), &certificate.Options{Exact: exact})
				if err != nil {
					t.Fatalf("exact %t: %v", exact, err)
				}
				if res.Assignment.Optimal && verdict.OptimalBy == rounding.NoProof {
					t.Errorf("the proof %v was not repeated", res.Assignment.OptimalBy)
				}
			}
		})
	}
}

func checkAssignment(t *testing.T, f *quadratic.Form, res *bramble.Result) {
	t.Helper()
	a, sense, size := res.Assignment, -1, math.Abs(f.Offset)
	if res.Maximize {
		sense = 1
	}
	for _, term := range f.Terms {
		size += math.Abs(term.Value)
	}
	best := bruteForm(f, sense)
	optimum, _ := best.Float64()
	near := func(x, y float64) bool { return math.Abs(x-y) <= 1e-12*size }
	if value, _ := exactValue(f, a.Values).Float64(); !near(value, float64(a.Value)) || a.Optimal && !near(value, optimum) {
		t.Errorf("%+v is worth %v, and the optimum is %v", a, value, optimum)
	}
	if best.Cmp(big.NewFloat(float64(res.Bound))) == sense || !a.Optimal && best.Cmp(big.NewFloat(float64(a.Bound))) == sense {
		t.Errorf("the optimum %v is beyond a bound: %v or %v", best, res.Bound, a.Bound)
	}
	trials := 0
	for value, values := range res.Samples() {
		if trials++; !near(value, f.At(values)) {
			t.Errorf("the sample %v is worth %v, not %v", values, f.At(values), value)
		}
	}
	if trials != a.Trials {
		t.Errorf("%d samples of %d trials", trials, a.Trials)
	}

	// The vectors give the relaxation's value, if they are read as documented.
	dot := func(i, j int) float64 { return floats.Dot(res.Vectors.RawRowView(i), res.Vectors.RawRowView(j)) }
	relaxed, o := f.Offset, f.Variables
	for _, term := range f.Terms {
		switch i, j := term.I, term.J; {
		case !f.Ising:
			relaxed += term.Value * (1 + dot(i, o) + dot(j, o) + dot(i, j)) / 4
		case i == j:
			relaxed += term.Value * dot(i, o)
		default:
			relaxed += term.Value * dot(i, j)
		}
	}
	if math.Abs(relaxed-float64(res.Value)) > 1e-9*size {
		t.Errorf("the vectors give %v, and the value is %v", relaxed, res.Value)
	}
}

// An antiferromagnet's energy is a small difference between its cut and its couplings.
func TestIsingGapIsInItsOwnTerms(t *testing.T) {
	random, f := rand.New(rand.NewPCG(1, 2)), &quadratic.Form{Variables: 60, Ising: true}
	for i := range f.Variables {
		for j := range i {
			f.Terms = append(f.Terms, quadratic.Term{I: i, J: j, Value: random.Float64()})
		}
	}
	for _, method := range []core.Method{core.IPM, core.LowRank, core.ADMM} {
		res, err := bramble.QUBO(t.Context(), f, &bramble.Options{Method: method, Tolerance: 1e-4, Improve: rounding.None})
		if err != nil {
			t.Fatal(err)
		}
		gap := float64((res.Value - res.Bound) / -res.Bound)
		if res.Status != core.Optimal || gap > 1e-4 || math.Abs(gap-float64(res.Gap)) > 1e-12 {
			t.Errorf("%v: %v, with a gap of %v that is given as %v", method, res.Status, gap, res.Gap)
		}
	}
}

func TestForgedFormCertificates(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	f := randomForm(random, 12, func() float64 { return float64(random.IntN(19) - 9) })
	res, err := bramble.QUBO(t.Context(), f, nil)
	if err != nil {
		t.Fatal(err)
	}
	worse := slices.Repeat([]int{1}, f.Variables)
	for name, forge := range map[string]func(*certificate.Certificate, *quadratic.Form){
		"bound":  func(c *certificate.Certificate, _ *quadratic.Form) { c.Bound += 1e-3 },
		"value":  func(c *certificate.Certificate, _ *quadratic.Form) { c.Assignment.Value-- },
		"sense":  func(c *certificate.Certificate, _ *quadratic.Form) { c.Maximize = true },
		"kind":   func(c *certificate.Certificate, f *quadratic.Form) { c.Ising, f.Ising = !c.Ising, !f.Ising },
		"offset": func(_ *certificate.Certificate, f *quadratic.Form) { f.Offset-- },
		"term":   func(_ *certificate.Certificate, f *quadratic.Form) { f.Terms = f.Terms[1:] },
		"short":  func(c *certificate.Certificate, _ *quadratic.Form) { c.Assignment.Values = worse[1:] },
		"domain": func(c *certificate.Certificate, f *quadratic.Form) {
			c.Assignment.Values[0] = 2
			c.Assignment.Value = f.At(c.Assignment.Values)
		},
		"exact": func(c *certificate.Certificate, f *quadratic.Form) {
			c.Assignment = &certificate.Assignment{Value: f.At(worse), Values: worse, OptimalBy: rounding.ProofExact}
		},
		"branch": func(c *certificate.Certificate, f *quadratic.Form) {
			c.Assignment = &certificate.Assignment{Value: f.At(worse), Values: worse, OptimalBy: rounding.ProofBranch}
		},
	} {
		c, form := reread(t, res.Certificate()), *f
		forge(c, &form)
		if _, err := c.VerifyForm(t.Context(), &form, nil); err == nil {
			t.Errorf("a false %s passed", name)
		}
	}
}

func TestPublishedQUBOs(t *testing.T) {
	publicdata.SkipUnlessSlow(t)
	for _, ref := range publicdata.References(t, "qubo_minimum", "qubo/") {
		file := must(os.ReadFile(ref.Path))
		f, _, err := graphio.ReadForm(t.Context(), bytes.NewReader(file), nil)
		if err != nil {
			t.Fatal(err)
		}
		opts := &bramble.Options{Prove: f.Variables <= 100}
		if !opts.Prove {
			opts.Search = 2 * time.Second
		}
		res := must(bramble.QUBO(t.Context(), f, opts))
		if a := res.Assignment; float64(a.Value) != ref.Value || opts.Prove && !a.Optimal {
			t.Errorf("%s: %v with the bound %v, want %v", ref.Name, a.Value, a.Bound, ref.Value)
		}
		if verdict := must(reread(t, res.Certificate()).VerifyForm(t.Context(), f, nil)); opts.Prove && verdict.OptimalBy == rounding.NoProof {
			t.Errorf("%s: the proof was not repeated", ref.Name)
		}
	}
}
