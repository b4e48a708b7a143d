package experiment

import (
	"context"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report/browsertest"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/internal/publicdata"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/plots"
	"github.com/bramble-sdp/bramble/rounding"
)

// rowsOf runs a plan, and reads its CSV back.
func rowsOf[C, M any](t *testing.T, plan Plan, opts Options) []row[C, M] {
	t.Helper()
	dir := t.TempDir()
	if outcome := mustRun(t, plan, dir, opts); outcome.Failed > 0 {
		t.Fatalf("runs failed: %v", table(t, dir))
	}
	var rows []row[C, M]
	for _, line := range table(t, dir) {
		in, badCase := layoutOf[C]().fromCells(line)
		out, badMeasures := layoutOf[M]().fromCells(line)
		if badCase != nil || badMeasures != nil {
			t.Fatal(badCase, badMeasures)
		}
		rows = append(rows, row[C, M]{in, out})
	}
	return rows
}

func TestTrialsMeetTheirExpectationAndItsGuarantee(t *testing.T) {
	const trials = 1000
	var scores []float64
	for _, r := range rowsOf[roundingCase, roundingMeasures](t, Plan{Name: "rounding", Size: 24, Repeats: 4, Trials: trials}, Options{}) {
		m := r.out
		// Trials that all agree show no error, and may miss an outcome that is
		// rarer than a few in all of them.
		if math.Abs(m.Mean-m.Expected) > 4*m.MeanError+4.0/trials {
			t.Errorf("%v: the mean is %v ± %v, and the expectation %v", r.in, m.Mean, m.MeanError, m.Expected)
		}
		if m.MeanError > 4.0/trials {
			scores = append(scores, (m.Mean-m.Expected)/m.MeanError)
		}
		if m.Nonnegative != (r.in.Input != signedTorus) || m.Nonnegative && m.Expected < rounding.GoemansWilliamson*m.Value {
			t.Errorf("%v: the expectation is %v of the value %v", r.in, m.Expected, m.Value)
		}
		if !slices.IsSorted([]float64{m.RandomCut, m.Mean, m.Best, m.Improved, m.Optimum, m.Bound}) {
			t.Errorf("%v: the cuts are out of order in %+v", r.in, m)
		}
	}
	if variance := mean(scores, func(z float64) float64 { return z * z }); len(scores) < 15 || variance < 0.3 || variance > 2.2 {
		t.Errorf("%d standard scores have the variance %v, which should be near 1", len(scores), variance)
	}
}

func TestKCutsMeetTheirGuarantee(t *testing.T) {
	for _, r := range rowsOf[kCutCase, kCutMeasures](t, Plan{Name: "kcut", Size: 16, Repeats: 1}, Options{}) {
		if m := r.out; m.Mean+4*m.MeanError < m.Guarantee*m.Value || m.Improved < m.RandomCut || m.Improved > m.Bound {
			t.Errorf("%v: %+v", r.in, m)
		}
	}
}

func TestThetaLiesInItsSandwich(t *testing.T) {
	for _, r := range rowsOf[thetaCase, thetaMeasures](t, Plan{Name: "theta", Size: 14, Repeats: 2}, Options{}) {
		m := r.out
		if !m.SetIsAlpha || float64(m.Set) > m.Bound || m.Value > float64(m.Cover)*(1+1e-12) {
			t.Errorf("%v: %+v", r.in, m)
		}
		if n := m.Vertices; r.in.Input == oddCycle && (m.Set != n/2 || m.Cover != n/2+1 || !(math.Abs(m.Value/m.ClosedForm-1) <= 1e-6)) {
			t.Errorf("the cycle of %d: %+v", n, m)
		}
	}
}

func TestCoverSplitsTheVerticesIntoCliques(t *testing.T) {
	g, _ := datasets.GNP(60, 0.5, nil)
	cover := cliqueCover(g)
	if all := slices.Concat(cover...); len(all) != 60 || len(slices.Compact(slices.Sorted(slices.Values(all)))) != 60 {
		t.Errorf("%v is no partition", cover)
	}
	for _, clique := range cover {
		if err := (&rounding.Set{Clique: true, Members: clique}).Check(g); err != nil {
			t.Error(err)
		}
	}
}

func TestCompletionRecoversOnlyWithEnoughEntries(t *testing.T) {
	const side = 12
	for _, r := range rowsOf[completionCase, completionMeasures](t, Plan{Name: "completion", Size: side, Repeats: 1}, Options{}) {
		undetermined, easy := float64(r.out.Observed) < r.in.Rank*(2*side-r.in.Rank), r.in.Rank == 1 && r.in.Share == 0.9
		if undetermined && r.out.Recovered || easy && !r.out.Recovered {
			t.Errorf("%v: %+v", r.in, r.out)
		}
	}
}

func readOnes(context.Context, string) (*observed.Matrix, error) {
	m := &observed.Matrix{Rows: 8, Cols: 9}
	for i := range 72 {
		m.Entries = append(m.Entries, observed.Entry{Row: i / 9, Col: i % 9, Value: 1})
	}
	return m, nil
}

func TestCompletionOfAFileIsJudgedOnHiddenEntries(t *testing.T) {
	rows := rowsOf[completionCase, completionMeasures](t, Plan{Name: "completion", Files: []File{{Name: "ones"}}}, Options{ReadMatrix: readOnes})
	if first, last := rows[0].out, rows[len(rows)-1].out; first.Recovered || first.Observed != 7 || !last.Recovered || last.Hidden != 7 {
		t.Errorf("with a tenth %+v, and with nine tenths %+v", first, last)
	}
}

func TestWorstCasesMeetTheirClosedForms(t *testing.T) { checkWorstCases(t, 120, 10, nil) }

func TestKarloffsGraphOf924Vertices(t *testing.T) {
	publicdata.SkipUnlessSlow(t)
	checkWorstCases(t, 0, 12, map[string]float64{"J(12, 6, 1)": 0.8787})
}

func TestWorstCaseMarksARunThatWasCutShort(t *testing.T) {
	dir := t.TempDir()
	mustRun(t, Plan{Name: WorstCase, Size: 12, TimeLimit: time.Nanosecond}, dir, Options{})
	for _, name := range []string{"5-cycle", "sphere, d = 3"} {
		if tables := readFile(t, dir, MarkdownFile); !strings.Contains(tables, name+escapeMarkdown(" [time_limit]")) {
			t.Errorf("%s passes for solved in\n%s", name, tables)
		}
	}
}

func checkWorstCases(t *testing.T, size, closed int, famous map[string]float64) {
	shares := map[string]float64{"5-cycle": 0.8845}
	maps.Copy(shares, famous)
	for _, r := range rowsOf[worstCase, worstMeasures](t, Plan{Name: WorstCase, Size: size}, Options{}) {
		m, name := r.out, r.in.label()
		if m.Status != "optimal" || !m.Certified || m.Expected < rounding.GoemansWilliamson*m.Value {
			t.Errorf("%s: %+v", name, m)
		}
		if r.in.Input == sphere {
			if !(m.PointsValue <= m.Bound && m.PointsMean >= rounding.GoemansWilliamson*m.PointsValue) {
				t.Errorf("%s: the points are no feasible solution in %+v", name, m)
			}
			continue
		}
		closed--
		if !(m.Bound >= m.ClosedBound*(1-1e-12) && m.Bound <= m.ClosedBound*(1+1e-6)) {
			t.Errorf("%s: the bound is %v, and its closed form %v", name, m.Bound, m.ClosedBound)
		}
		if !meetsClosedMean(r) || !(math.Abs(m.Expected/m.ClosedMean-1) <= 1e-5) {
			t.Errorf("%s: the mean is %v ± %v, the expectation %v and the closed form %v", name, m.Mean, m.MeanError, m.Expected, m.ClosedMean)
		}
		if r.in.Input != cell600 && m.Improved != m.ClosedOptimum {
			t.Errorf("%s: the best cut is %v, and the optimum %v", name, m.Improved, m.ClosedOptimum)
		}
		if want, has := shares[name]; has && math.Abs(m.Expected/m.Bound-want) <= 5e-5 {
			delete(shares, name)
		}
	}
	if closed != 0 || len(shares) > 0 {
		t.Errorf("%d closed forms are missing, and these shares were not met: %v", closed, shares)
	}
}

func TestExponentOfAPowerLaw(t *testing.T) {
	if got := exponent([]plots.Point{{X: 1, Y: 3}, {X: 4, Y: 24}, {X: 9, Y: 81}, {X: 16, Y: math.NaN()}}); math.Abs(got-1.5) > 1e-12 {
		t.Errorf("the exponent of 3·x^1.5 is %v", got)
	}
}

func TestPagesInChromium(t *testing.T) {
	browser := browsertest.Start(t)
	var asked []string
	for _, name := range Names() {
		files := onFiles("petersen", "example", "<script>")
		files.Name = name
		for _, plan := range []Plan{small(name), files} {
			if name == WorstCase && len(plan.Files) > 0 {
				continue
			}
			dir := t.TempDir()
			mustRun(t, plan, dir, Options{ReadGraph: reader(&asked), ReadMatrix: readOnes, Command: "bramble experiment <script>"})
			figures, err := os.ReadDir(filepath.Join(dir, figuresFolder))
			if err != nil || len(figures) == 0 {
				t.Fatalf("%s has no figures: %v", name, err)
			}
			browser.Check(filepath.Join(dir, PageFile), len(figures), plan.inputs("<script>")...)
		}
	}
}
