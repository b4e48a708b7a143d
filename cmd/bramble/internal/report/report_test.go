package report

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/plots"
	"github.com/bramble-sdp/bramble/quadratic"
)

// markup is a label that would show if it were ever taken for HTML.
const markup = "<script>"

func sampleRun(value, bound float64) Run {
	return Run{
		Input: markup + ".txt", Format: "edge list", InputNotes: []string{"dropped a loop at " + markup},
		Command: "bramble maxcut '" + markup + ".txt'", Version: "v1.2.3", Seed: 77,
		Status: "optimal", Method: "ipm", Iterations: 2, Seconds: 0.002,
		Value: value, Bound: bound, Gap: 9e-8, Tolerance: 1e-6, Certified: true,
		History:  []plots.Iteration{{Number: 1, Gap: 0.1, Primal: 1}, {Number: 2, Gap: 9e-8}},
		BagSizes: []int{3: 1},
	}
}

func triangleCut(weight float64) Cut {
	g, _ := graph.NewLabelled([]string{markup, "=1+1", "Zoë"}, []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 2, Weight: 1}, {U: 0, V: 2, Weight: weight}})
	s := math.Sqrt(3) / 2
	return Cut{
		Graph: g, Parts: []int{1, 0, 0}, Weight: 2,
		Vectors: mat.NewDense(3, 2, []float64{1, 0, -0.5, s, -0.5, -s}), Normal: []float64{1, 0},
		Trials: []float64{2, 2}, Expected: 2, Guarantee: 0.878,
	}
}

type kind struct {
	page    *Page
	figures string
}

func everyKind() map[string]kind {
	run, cut := sampleRun(2.2499999, 2.25000001), triangleCut(1)
	planted, _ := datasets.LowRank(3, 4, 2, 0.8, nil)
	planted.Observed.RowLabels = []string{markup, "b", "c"}
	return map[string]kind{
		"maxcut":   {MaxCut(run, cut), "graph vectors trials angles convergence bags"},
		"maxkcut":  {MaxKCut(run, cut, 3), "graph vectors trials angles convergence bags"},
		"theta":    {Theta(run, Set{Graph: cut.Graph, Members: []int{0}}), "graph convergence bags"},
		"clique":   {Theta(run, Set{Graph: cut.Graph, Members: []int{0, 1}, Clique: true}), "graph convergence bags"},
		"complete": {Complete(run, planted.Observed, &bramble.Completion{Left: planted.Left, Right: planted.Right}), "observed filled singular-values convergence bags"},
		"solve":    {Solve(run, Program{Maximise: true, Facts: []Fact{{"Constraints", "3"}}}), "convergence bags"},
	}
}

func html(t testing.TB, p *Page) string {
	t.Helper()
	var page strings.Builder
	if err := p.Write(&page); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestEveryKindHasItsFiguresAndRepeatsItsRun(t *testing.T) {
	for name, k := range everyKind() {
		var figures []string
		for _, f := range k.page.Figures {
			figures = append(figures, f.Name)
		}
		page := html(t, k.page)
		if !slices.Equal(figures, strings.Fields(k.figures)) || strings.Count(page, "<svg ") != len(figures) {
			t.Errorf("%s has the figures %v", name, figures)
		}
		if strings.Contains(page, markup) {
			t.Errorf("%s holds a label as markup", name)
		}
		for _, want := range []string{"bramble maxcut", "v1.2.3", "<dd>77</dd>", "decomposition</dt><dd>2<", "has 1 bag. The largest holds 3", "dropped a loop at &lt;script&gt;"} {
			if !strings.Contains(page, want) {
				t.Errorf("%s lacks %q", name, want)
			}
		}
	}
}

func TestPagesClaimOnlyWhatIsProved(t *testing.T) {
	certified, uncertified := sampleRun(2.2499999, 2.25000001), sampleRun(2.2, 2.3)
	uncertified.Certified, uncertified.Status = false, "time_limit"
	infeasible := sampleRun(math.NaN(), math.NaN())
	infeasible.Status, infeasible.Gap = "infeasible", math.NaN()
	cut, optimal, nothing := triangleCut(1), triangleCut(1), triangleCut(-1)
	optimal.Optimal, nothing.Weight = true, 0
	planted, _ := datasets.LowRank(2, 2, 1, 1, nil)
	for name, c := range map[string]struct {
		page        *Page
		want, never string
	}{
		"bound rounded up":   {MaxCut(certified, cut), "weighs more than 2.2500001.", "optimal: "},
		"ratio rounded down": {MaxCut(certified, cut), "at least 88.88% of it", "88.89"},
		"optimal":            {MaxCut(certified, optimal), "proved to be the heaviest", "at least 88"},
		"uncertified":        {MaxCut(uncertified, cut), "ran out of time", "Proved"},
		"negative weight":    {MaxCut(certified, triangleCut(-1)), "does not apply", "guarantee 1"},
		"zero bound":         {MaxCut(sampleRun(0, 0), nothing), "at most 0 above", "NaN"},
		"set meets bound":    {Theta(sampleRun(1, 1.0000001), Set{Graph: cut.Graph, Members: []int{2}}), "proved to be the largest", "more than this"},
		"set short of bound": {Theta(certified, Set{Graph: cut.Graph, Members: []int{2}}), "at most 1 more", "proved to be"},
		"bound rounded down": {Complete(sampleRun(4, 3.999999999), planted.Observed, &bramble.Completion{}), "below 3.9999999.", "below 4"},
		"uncertified dual":   {Solve(uncertified, Program{}), "not certified", "Proved"},
		"infeasible":         {Solve(infeasible, Program{}), "no point meets", "NaN"},
	} {
		if page := html(t, c.page); !strings.Contains(page, c.want) || strings.Contains(page, c.never) {
			t.Errorf("%s: want %q and never %q in %q", name, c.want, c.never, c.page.Answer)
		}
	}
}

func TestThirdTileIsTheGap(t *testing.T) {
	pages := everyKind()
	run, optimal, weight := sampleRun(2.2499999, 2.25000001), triangleCut(1), 2.0
	optimal.Optimal = true
	solved, err := bramble.QUBO(t.Context(), &quadratic.Form{Variables: 3, Terms: []quadratic.Term{{I: 0, J: 1, Value: -1}}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	pages["optimal"] = kind{page: MaxCut(run, optimal)}
	pages["unbounded cut"] = kind{page: MaxCut(sampleRun(2, math.NaN()), triangleCut(1))}
	pages["weighted"] = kind{page: Theta(run, Set{Graph: optimal.Graph, Members: []int{0}, Weight: &weight})}
	pages["qubo"] = kind{page: QUBO(run, Assignment{Form: &quadratic.Form{Variables: 3}, Couplings: optimal.Graph, Result: solved})}
	for name, want := range map[string]string{
		"maxcut": "11.2%", "maxkcut": "11.2%", "theta": "1 vertex", "clique": "none", "complete": typeset.Number(9e-8, 2), "solve": typeset.Number(9e-8, 2),
		"optimal": "none", "unbounded cut": "unknown", "weighted": "0.2501", "qubo": "none",
	} {
		if tile := pages[name].page.Highlights[2]; tile.Label != "Gap" || tile.Value != want {
			t.Errorf("%s has the tile %v, want a gap of %s", name, tile, want)
		}
	}
	if !strings.Contains(html(t, pages["qubo"].page), "<title>Zoë</title>") {
		t.Error("the variables have no labels on hover")
	}
}

func TestGraphAndVectorsGiveLabelsOnHover(t *testing.T) {
	for _, name := range []string{"maxcut", "maxkcut"} {
		if count := strings.Count(html(t, everyKind()[name].page), "<title>&lt;script&gt;</title>"); count != 2 {
			t.Errorf("%s gives the label in %d figures", name, count)
		}
	}
}

func TestOnlyEmptyBagsGiveNoFigure(t *testing.T) {
	run := sampleRun(0, 0)
	run.History, run.BagSizes = nil, []int{1, 0}
	if figures := Solve(run, Program{}).Figures; len(figures) > 0 {
		t.Errorf("there is a figure: %s", figures[0].Caption)
	}
}
