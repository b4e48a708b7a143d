package plots

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/plots/internal/chart"
)

func render(t *testing.T, f Figure, format Format) []byte {
	t.Helper()
	var image bytes.Buffer
	if err := f.Write(&image, format); err != nil {
		t.Fatal(err)
	}
	return image.Bytes()
}

// words checks that f is well-formed SVG with finite coordinates, and returns its text.
func words(t *testing.T, f Figure) []string {
	t.Helper()
	var found []string
	decoder := xml.NewDecoder(bytes.NewReader(render(t, f, SVG)))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return found
		} else if err != nil {
			t.Fatalf("%s: %v", f.Name, err)
		}
		switch token := token.(type) {
		case xml.CharData:
			found = append(found, strings.TrimSpace(string(token)))
		case xml.StartElement:
			for _, a := range token.Attr {
				if strings.Contains(a.Value, "NaN") || strings.Contains(a.Value, "Inf") {
					t.Fatalf("%s: %s=%.80q", f.Name, a.Name.Local, a.Value)
				}
			}
		}
	}
}

func TestLabelsStayTextInEveryFormat(t *testing.T) {
	g, _ := graph.NewLabelled([]string{"<script>", "Zoë & ϑ", "a\x00\xffb"}, []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}})
	f := Partition(g, []int{0, 1, 0})
	for _, want := range []string{"<script>", "Zoë & ϑ", "a?\ufffdb", "part 1"} {
		if !slices.Contains(words(t, f), want) {
			t.Errorf("the SVG does not show %q", want)
		}
	}
	if size, err := png.DecodeConfig(bytes.NewReader(render(t, f, PNG))); err != nil || size.Width != 1500 {
		t.Errorf("the PNG is %d wide, with error %v", size.Width, err)
	}
	if pdf := render(t, f, PDF); !bytes.HasPrefix(pdf, []byte("%PDF-")) || !bytes.Contains(pdf, []byte("%%EOF")) {
		t.Error("the PDF is not whole")
	}
}

func TestDegenerateInputsDraw(t *testing.T) {
	nothing, _ := graph.New(0, nil)
	lone, _ := graph.New(1, nil)
	edge, _ := graph.New(2, []graph.Edge{{U: 0, V: 1, Weight: -1}})
	line, zero := mat.NewDense(2, 1, []float64{1, -1}), mat.NewDense(2, 2, nil)
	broken := mat.NewDense(2, 2, []float64{math.NaN(), 1, math.Inf(1), 0})
	given, filled := HeatMaps(&observed.Matrix{Rows: 1, Cols: 1}, nil, nil)
	for _, f := range []Figure{
		Partition(nothing, nil), Partition(lone, []int{7}), IndependentSet(edge, nil), Clique(edge, []int{0, 1}),
		Hyperplane(line, []float64{1}), Vectors(zero, []int{0, 0}), Vectors(broken, []int{0, 0}),
		Angles(edge, line, 2), Angles(edge, zero, 3), Angles(edge, broken, 2),
		Trials(nil, Landmarks{}), Trials([]float64{-1e308, 1e308, math.NaN()}, Landmarks{Bound: math.Inf(1)}),
		Trials([]float64{1, 1 + 1e-15}, Landmarks{1, 1, 1, 1}),
		Convergence(nil, 0), Convergence([]Iteration{{Gap: math.Inf(1), Dual: 1e-300}}, 1e-6), BagSizes(nil), BagSizes([]int{0}),
		given, filled, SingularValues(zero, zero), SingularValues(broken, broken),
	} {
		if len(words(t, f)) == 0 || f.Name == "" || f.Caption == "" {
			t.Errorf("figure %q lacks its parts", f.Title)
		}
	}
}

func TestLargeInputsAreSampledAndSaySo(t *testing.T) {
	const n = 120000
	g, _ := datasets.PartialKTree(n, 3, 0.7, nil)
	dense, _ := datasets.GNP(300, 0.5, nil)
	planted, _ := datasets.LowRank(n, n, 2, 0.5, &datasets.MatrixOptions{Band: 1})
	given, filled := HeatMaps(planted.Observed, planted.Left, planted.Right)
	parts := make([]int, n)
	for _, f := range []Figure{
		Partition(g, parts), Partition(dense, parts[:300]), Vectors(planted.Left, parts), Angles(g, planted.Left, 2), given, filled,
	} {
		if !strings.Contains(f.Caption, "sample") && !strings.Contains(f.Caption, "binned") {
			t.Errorf("%s has the caption %q", f.Name, f.Caption)
		}
		if size := len(render(t, f, SVG)); size > 1<<20 {
			t.Errorf("%s takes %d bytes", f.Name, size)
		}
	}
	if f := Partition(datasets.Example(), parts[:54]); strings.Contains(f.Caption, "sample") {
		t.Errorf("a small graph has the caption %q", f.Caption)
	}
}

func TestHistogramGivesWholeNumbersEqualBins(t *testing.T) {
	var values []float64
	for v := range 90 {
		values = append(values, float64(1000+v))
	}
	bars := histogram(values, 30)
	for i, top := range bars.Tops {
		if want := (chart.Point{X: float64(1001 + 3*i), Y: 3}); top != want || len(bars.Tops) != 30 {
			t.Fatalf("bar %d of %d is %v, want %v", i, len(bars.Tops), top, want)
		}
	}
}

func TestTriangleHasItsEdgesAt120Degrees(t *testing.T) {
	g, _ := datasets.Named("triangle", nil)
	s := math.Sqrt(3) / 2
	bars := angleBars(g, mat.NewDense(3, 2, []float64{1, 0, -0.5, s, -0.5, -s}), []int{0, 1, 2})[0].(chart.Bars)
	if !slices.Contains(bars.Tops, chart.Point{X: 120, Y: 3}) {
		t.Errorf("the bars are %v", bars.Tops)
	}
}

func TestFlatVectorsAreSeenFaceOn(t *testing.T) {
	rows := mat.NewDense(3, 4, []float64{1, 0, 0, 0, -0.6, 0.8, 0, 0, 0, -1, 0, 0})
	across, up := viewingPlane(rows, []float64{0.06, 0.08, math.Sqrt(0.99), 0})
	if !floats.EqualApprox(across, []float64{0.6, 0.8, 0, 0}, 1e-12) || math.Abs(math.Abs(0.8*up[0]-0.6*up[1])-1) > 1e-12 {
		t.Errorf("the plane is spanned by %v and %v", across, up)
	}
}

func TestSingularValuesMatchTheWholeMatrix(t *testing.T) {
	planted, _ := datasets.LowRank(9, 7, 4, 1, nil)
	var whole mat.Dense
	whole.Mul(planted.Left, planted.Right.T())
	var svd mat.SVD
	svd.Factorize(&whole, mat.SVDNone)
	if got, want := singularValues(planted.Left, planted.Right), svd.Values(nil)[:4]; !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestEmptyBagsAreNeitherDrawnNorCounted(t *testing.T) {
	wide := make([]int, 200) // its sizes are binned
	wide[199] = 1
	for _, counts := range [][]int{{0, 2, 0, 5}, {0, 0, 1}, wide} {
		without := BagSizes(counts)
		image := render(t, without, SVG)
		counts[0] = 7
		if with := BagSizes(counts); with.Caption != without.Caption || !bytes.Equal(render(t, with, SVG), image) {
			t.Errorf("empty bags change the figure of sizes up to %d: %q", len(counts)-1, with.Caption)
		}
	}
}
