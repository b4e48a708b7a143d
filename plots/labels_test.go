package plots

import (
	"encoding/xml"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot/vg"

	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
)

// picture is what an SVG file writes, and what it shows on hover.
type picture struct {
	Groups []struct {
		Texts []struct {
			X    float64 `xml:"x,attr"`
			Y    float64 `xml:"y,attr"`
			Text string  `xml:",chardata"`
		} `xml:"text"`
		Tips []struct {
			X    float64 `xml:"cx,attr"`
			Y    float64 `xml:"cy,attr"`
			Text string  `xml:"title"`
		} `xml:"circle"`
	} `xml:"g"`
}

func parse(t *testing.T, f Figure) (p picture) {
	t.Helper()
	if err := xml.Unmarshal(render(t, f, SVG), &p); err != nil {
		t.Fatal(err)
	}
	return p
}

func (p picture) texts() (texts []string) {
	for _, text := range p.Groups[0].Texts {
		texts = append(texts, text.Text)
	}
	return texts
}

// tips are sorted.
func (p picture) tips() (texts []string) {
	for _, tip := range p.Groups[len(p.Groups)-1].Tips {
		texts = append(texts, tip.Text)
	}
	slices.Sort(texts)
	return texts
}

func relabel(t *testing.T, g *graph.Graph, format string) (*graph.Graph, []string) {
	t.Helper()
	labels := make([]string, g.NumVertices())
	for v := range labels {
		labels[v] = fmt.Sprintf(format, v)
	}
	g, err := graph.NewLabelled(labels, g.Edges())
	if err != nil {
		t.Fatal(err)
	}
	return g, slices.Sorted(slices.Values(labels))
}

func TestSmallGraphsShowEveryLabel(t *testing.T) {
	hubs, _ := datasets.PartialKTree(110, 3, 0.7, nil)
	grid, _ := datasets.Grid(10, 20, nil)
	dense, _ := datasets.GNP(100, 0.5, nil)
	for name, c := range map[string]struct {
		g      *graph.Graph
		format string
		widest vg.Length
	}{
		"example": {datasets.Example(), "%d", 360}, "named example": {datasets.Example(), "substation %d", 720},
		"hubs": {hubs, "bus %d", 720}, "grid": {grid, "%d", 540}, "ring": {dense, "%d", 720},
	} {
		g, labels := relabel(t, c.g, c.format)
		f := IndependentSet(g, []int{0})
		shown := parse(t, f).texts()
		missing := slices.DeleteFunc(labels, func(label string) bool { return slices.Contains(shown, label) })
		if len(missing) > 0 || f.Width > c.widest || strings.Contains(f.Caption, "no room") {
			t.Errorf("%s lacks %q at the width %v, with the caption %q", name, missing, f.Width, f.Caption)
		}
	}
}

func TestCaptionCountsTheLabelsThatAreLeftOut(t *testing.T) {
	grid, _ := datasets.Grid(14, 14, nil)
	g, labels := relabel(t, grid, "WWWWWWWWWWWWWWWWW%d")
	f := Partition(g, make([]int, len(labels)))
	p := parse(t, f)
	shown := p.texts()
	if !slices.Equal(p.tips(), labels) {
		t.Error("some label is not there on hover")
	}
	missing := len(slices.DeleteFunc(labels, func(label string) bool { return slices.Contains(shown, label) }))
	if missing == 0 || !strings.Contains(f.Caption, fmt.Sprintf("no room for %d labels", missing)) {
		t.Errorf("%d labels are left out, under the caption %q", missing, f.Caption)
	}
}

func TestLabelOnHoverLiesOverItsVertex(t *testing.T) {
	g := datasets.Example()
	parts := make([]int, g.NumVertices())
	for v := range parts {
		parts[v] = v % 3
	}
	f := Partition(g, parts)
	p := parse(t, f)
	written := map[string][2]float64{}
	for _, text := range p.Groups[0].Texts {
		written[text.Text] = [2]float64{text.X, f.Height.Points() + text.Y}
	}
	// The numbers are written on their glyphs, from a corner a few points off the centre.
	for _, tip := range p.Groups[1].Tips {
		if at := written[tip.Text]; math.Hypot(at[0]-tip.X, at[1]-tip.Y) > 7 {
			t.Errorf("vertex %s is written at %v, and shows on hover at (%v, %v)", tip.Text, at, tip.X, tip.Y)
		}
	}
	if len(p.tips()) != len(parts) {
		t.Errorf("%d vertices have a label on hover", len(p.tips()))
	}
}

func TestLabelsOnHoverStayText(t *testing.T) {
	labels := []string{
		"<script>alert(1)</script>", `"a" & 'b'`, "</title></svg>", "]]>", "&amp;", "東京都", "می\u200cخواهم", "😀",
		strings.Repeat("long ", 40), "a\x00\xffb", strings.Repeat("x", 1000) + "end",
	}
	want := append(slices.Clone(labels[:9]), "a?\ufffdb", strings.Repeat("x", 170)+"…"+strings.Repeat("x", 82)+"end")
	slices.Sort(want)
	g, err := graph.NewLabelled(labels, []graph.Edge{{U: 0, V: 1}})
	if err != nil {
		t.Fatal(err)
	}
	parts, vectors := make([]int, len(labels)), mat.NewDense(len(labels)+1, 2, nil)
	rows := vectors.Slice(0, len(labels), 0, 2).(*mat.Dense)
	for _, f := range []Figure{
		Partition(g, parts), IndependentSet(g, []int{2}), Clique(g, []int{0, 1}), Relaxed(vectors, parts, false).WithLabels(g.Label),
		Vectors(rows, parts).WithLabels(g.Label), Hyperplane(rows, []float64{1, 0}).WithLabels(g.Label),
	} {
		if got := parse(t, f).tips(); !slices.Equal(got, want) {
			t.Errorf("%s shows %q on hover", f.Title, got)
		}
	}
	if tips := parse(t, Vectors(rows, parts)).tips(); tips != nil {
		t.Errorf("vectors with no labels show %q", tips)
	}
}

func TestLongLabelsOnHoverKeepAFigureSmall(t *testing.T) {
	grid, _ := datasets.Grid(40, 50, nil)
	g, _ := relabel(t, grid, strings.Repeat("<&>", 300)+"%04d")
	f := Partition(g, make([]int, g.NumVertices()))
	if tips := slices.Compact(parse(t, f).tips()); len(tips) != g.NumVertices() {
		t.Errorf("%d labels differ on hover", len(tips))
	}
	if size := len(render(t, f, SVG)); size > 1<<20 {
		t.Errorf("the figure takes %d bytes", size)
	}
}
