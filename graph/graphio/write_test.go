package graphio

import (
	"bytes"
	"errors"
	"maps"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/encoding/graph6"
	"gonum.org/v1/gonum/graph/formats/dot"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
)

var awkwardLabels = []string{
	"a#1", "007", "7", "3", "2", "0", "Smith, J.", "Zoë", "<script>", "source", "target", "weight", "#x", "%y", "//z", `say "hi"`,
	" pad ", "a;b", "a|b", "(", ")", "{}", "&amp;", `a\b`, "NA", "p", "c", "e", "graph", "1,5", "1 2", "日本", "it's", "sep=;",
}

func randomGraph(t *testing.T, random *rand.Rand, most int) *graph.Graph {
	t.Helper()
	n := 1 + random.IntN(most)
	labels := make([]string, n)
	for i, k := range random.Perm(n) {
		labels[i] = strconv.Itoa(k + 1)
	}
	if random.IntN(2) == 0 && n <= len(awkwardLabels) {
		for i, k := range random.Perm(len(awkwardLabels))[:n] {
			labels[i] = awkwardLabels[k]
		}
	}
	weights := [][]float64{{1}, {1, 2, 3}, {0, -2, 1.234, 1e-9, 1e21, random.NormFloat64()}}[random.IntN(3)]
	var edges []graph.Edge
	density := random.Float64()
	for u := range n {
		for v := range u {
			if random.Float64() < density {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: weights[random.IntN(len(weights))]})
			}
		}
	}
	random.Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
	g, err := graph.NewLabelled(labels, edges)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// contents maps each pair of labels to its weight, and each label paired with
// itself to 0, so that it does not depend on any order.
func contents(g *graph.Graph, rename func(string) string) map[[2]string]float64 {
	pairs := map[[2]string]float64{}
	for v := range g.NumVertices() {
		pairs[[2]string{rename(g.Label(v)), rename(g.Label(v))}] = 0
	}
	for _, e := range g.Edges() {
		u, v := rename(g.Label(e.U)), rename(g.Label(e.V))
		pairs[[2]string{min(u, v), max(u, v)}] = e.Weight
	}
	return pairs
}

func unchanged(label string) string { return label }

func plusOne(label string) string {
	k, _ := strconv.Atoi(label)
	return strconv.Itoa(k + 1)
}

func TestWrittenGraphsComeBack(t *testing.T) {
	for format := Auto; format <= Graph6; format++ {
		random, written := rand.New(rand.NewPCG(1, uint64(format))), 0
		for range 400 {
			g := randomGraph(t, random, 7)
			var file bytes.Buffer
			if err := Write(&file, g, format); err != nil {
				if file.Len() > 0 || format == GraphML || format == GML || format == DOT {
					t.Fatalf("%v: %v, after writing %d bytes", format, err, file.Len())
				}
				continue
			}
			written++
			back, _, err := Read(t.Context(), strings.NewReader(file.String()), nil)
			if err != nil {
				t.Fatalf("%v: %v in\n%s", format, err, &file)
			}
			rename := unchanged
			if format == Graph6 && codec.Numbering(g, 1) != nil {
				rename = plusOne
			}
			if !maps.Equal(contents(back, rename), contents(g, unchanged)) {
				t.Fatalf("%v: %s came back as %s from\n%s", format, spelled(g), spelled(back), &file)
			}
		}
		if written < 50 {
			t.Errorf("%v: only %d graphs were written", format, written)
		}
	}
}

func TestGonumReadsWhatWeWrite(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for range 60 {
		g := randomGraph(t, random, 80)
		var file bytes.Buffer
		if g.NumVertices() < 20 {
			if err := Write(&file, g, DOT); err != nil {
				t.Fatal(err)
			}
			if _, err := dot.Parse(&file); err != nil {
				t.Error(err)
			}
		}
		if file.Reset(); Write(&file, g, Graph6) != nil {
			continue
		}
		theirs, err := graph.FromGonum(graph6.Graph(strings.TrimSpace(file.String())))
		if err != nil || !maps.Equal(contents(theirs, plusOne), contents(g, unchanged)) {
			t.Fatalf("gonum reads %q as another graph (%v)", &file, err)
		}
		ours, _, err := Read(t.Context(), &file, nil)
		if err != nil || !maps.Equal(contents(ours, unchanged), contents(theirs, unchanged)) {
			t.Fatalf("we read graph6 unlike gonum (%v)", err)
		}
	}
}

type fullDisk struct{}

var errFull = errors.New("no space left")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestWriteLosesNothingInSilence(t *testing.T) {
	for _, c := range []struct {
		file   string
		format Format
		want   string
	}{
		{"a b\n", Gset, "labels"},
		{"1 2 3\n", PACE, "weights"},
		{"1 2 0.5\n", METIS, "positive integers"},
		{"3 1\n1 2 1\n", EdgeList, `"3" has no edge`},
		{"\"a\nb\" c\n", GraphML, "not plain text"},
		{"a\\ b\n", DOT, "backslash"},
		{"=a '=a\n", CSV, "two vertices"},
		{"1 2\n", Table, "not written"},
		{"=1+1 b\n", CSV, "source,target,weight\n'=1+1,b,1\n"},
		{"2 1 1e9\n", Auto, "2 1\n2 1 1000000000\n"},
	} {
		g, _, err := Read(t.Context(), strings.NewReader(c.file), nil)
		if err != nil {
			t.Fatal(err)
		}
		var out strings.Builder
		if err := Write(&out, g, c.format); err != nil {
			out.WriteString(err.Error())
		}
		if !strings.Contains(out.String(), c.want) {
			t.Errorf("%q as %v gave %q, want %q", c.file, c.format, out.String(), c.want)
		}
		if err := Write(fullDisk{}, g, GML); !errors.Is(err, errFull) && c.format != GraphML {
			t.Errorf("on a full disk: %v", err)
		}
	}
}
