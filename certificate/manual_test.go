package certificate

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/graph"
)

// document is a certificate as a stranger would decode it.
type document struct {
	K                       float64
	Bound                   float64
	Vertices, Rows, Columns []string
	Proof                   struct {
		Vertex []float64
		Edge   [][3]float64
		Factor [][]float64
	}
}

// TestFormulasOfTheManual follows docs/certificates.md with dense matrices, and
// none of this package's code.
func TestFormulasOfTheManual(t *testing.T) {
	for name, follow := range map[string]func(*document, *mat.SymDense) float64{
		"maxcut": followCut, "maxkcut": followCut, "theta": followTheta, "theta-complement": followFactor, "complete": followCompletion,
	} {
		var d document
		must(0, json.Unmarshal(storedFile(name+".json"), &d))
		slack := mat.NewSymDense(max(len(d.Proof.Vertex), 1), nil)
		for i, y := range d.Proof.Vertex {
			slack.SetSym(i, i, y)
		}
		bound := follow(&d, slack)
		var eigen mat.EigenSym
		if !eigen.Factorize(slack, false) || eigen.Values(nil)[0] < 0 || math.Abs(bound-d.Bound) > 1e-10 {
			t.Errorf("%s: the bound is %v against %v, with eigenvalues %v", name, bound, d.Bound, eigen.Values(nil))
		}
	}
}

// edges returns those of the Petersen graph, by position.
func (d *document) edges() (pairs [][2]int) {
	g := petersen()
	for _, e := range g.Edges() {
		pairs = append(pairs, [2]int{slices.Index(d.Vertices, g.Label(e.U)), slices.Index(d.Vertices, g.Label(e.V))})
	}
	return pairs
}

func (d *document) addMultipliers(s *mat.SymDense, factor float64) {
	for _, e := range d.Proof.Edge {
		s.SetSym(int(e[0]), int(e[1]), s.At(int(e[0]), int(e[1]))+factor*e[2])
	}
}

func followCut(d *document, s *mat.SymDense) float64 {
	k := max(d.K, 2)
	coupling := (k - 1) / (2 * k)
	for _, e := range d.edges() {
		s.SetSym(e[0], e[1], coupling)
		for _, v := range e {
			s.SetSym(v, v, s.At(v, v)-coupling)
		}
	}
	d.addMultipliers(s, -0.5)
	bound := mat.Trace(s)
	for _, e := range d.edges() {
		bound += 1 - 2*s.At(e[0], e[1])/(k-1)
	}
	return min(bound, float64(len(d.edges())))
}

func followTheta(d *document, s *mat.SymDense) float64 {
	n := len(d.Vertices)
	d.addMultipliers(s, 1)
	bound := s.At(n, n)
	for v := range n {
		s.SetSym(v, n, -1)
		bound += max(s.At(v, v)-1, 0)
	}
	return bound
}

func followFactor(d *document, _ *mat.SymDense) float64 {
	dot := func(u, v int) float64 {
		rows := d.Proof.Factor
		return mat.Dot(mat.NewVecDense(len(rows[u]), rows[u]), mat.NewVecDense(len(rows[v]), rows[v]))
	}
	diagonal := make([]float64, len(d.Vertices))
	for v := range diagonal {
		diagonal[v] = dot(v, v)
	}
	for _, e := range d.edges() {
		for _, v := range e {
			diagonal[v] += math.Abs(dot(e[0], e[1]) + 1)
		}
	}
	return 1 + slices.Max(diagonal)
}

func followCompletion(d *document, s *mat.SymDense) float64 {
	d.addMultipliers(s, -1)
	m, total := corner(), 0.0
	for _, e := range m.Entries {
		total -= e.Value * s.At(slices.Index(d.Rows, m.RowLabel(e.Row)), len(d.Rows)+slices.Index(d.Columns, m.ColLabel(e.Col)))
	}
	return total / slices.Max(d.Proof.Vertex)
}

func TestExampleOfTheManual(t *testing.T) {
	_, example, _ := strings.Cut(string(must(os.ReadFile("../docs/certificates.md"))), "```json")
	example, _, _ = strings.Cut(example, "```")
	triangle := must(graph.NewLabelled([]string{"c", "b", "a"}, []graph.Edge{{V: 1, Weight: 1}, {V: 2, Weight: 1}, {U: 1, V: 2, Weight: 1}}))
	if _, err := must(Read(strings.NewReader(example), nil)).VerifyGraph(t.Context(), triangle, nil); err != nil {
		t.Error(err)
	}
}
