package plots

import (
	"fmt"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/plots/internal/chart"
)

const (
	// mostListedParts is the most parts that get an entry in the legend.
	mostListedParts = 8
	// mostJoinedMembers is the most members of a clique whose edges are drawn.
	mostJoinedMembers = 60
)

// Partition draws g with each vertex in the colour of its part, and with the
// cut edges set apart from the others. Parts count from 0.
func Partition(g *graph.Graph, parts []int) Figure {
	if len(parts) != g.NumVertices() {
		panic(fmt.Sprintf("plots: %d parts for %d vertices", len(parts), g.NumVertices()))
	}
	d := newDrawing(g, parts, nil)
	cut := 0
	for _, e := range g.Edges() {
		if parts[e.U] != parts[e.V] {
			cut++
		}
	}
	isCut := func(e graph.Edge) bool { return parts[e.U] != parts[e.V] }
	d.addEdges("cut edge", chart.Stroke{Colour: d.edgeColour(), Width: d.edgeWidth}, isCut)
	uncut := chart.Stroke{Colour: chart.Pink, Width: max(1.3*d.edgeWidth, 0.5)}
	if len(d.edges) <= mostDashedEdges {
		uncut.Dash = chart.Dashed
	}
	d.addEdges("uncut edge", uncut, func(e graph.Edge) bool { return !isCut(e) })

	used := slices.Compact(slices.Sorted(slices.Values(d.classesShown())))
	for _, part := range used {
		d.addVertices(part, classLabel("part", part, len(used)), chart.Series(part, d.radius))
	}
	caption := fmt.Sprintf("The colour and shape of a vertex give its part. The cut holds %s of the graph's %s.",
		whole(cut), typeset.Count(g.NumEdges(), "edge", "edges"))
	return d.figure("The graph and its cut", caption)
}

func classLabel(noun string, class, classes int) string {
	if classes > mostListedParts {
		return ""
	}
	return fmt.Sprintf("%s %d", noun, class)
}

// IndependentSet draws g with the members of the set picked out.
func IndependentSet(g *graph.Graph, members []int) Figure {
	d := newDrawing(g, membership(g, members), nil)
	d.addEdges("", chart.Stroke{Colour: d.edgeColour(), Width: d.edgeWidth}, func(graph.Edge) bool { return true })
	d.addSet("in the set")
	return d.figure("The graph and its independent set",
		fmt.Sprintf("The set has %s. No edge joins two of them.", typeset.Count(len(members), "vertex", "vertices")))
}

// Clique draws g with the members of the clique and their edges picked out.
func Clique(g *graph.Graph, members []int) Figure {
	member := membership(g, members)
	d := newDrawing(g, member, members)
	inside := func(e graph.Edge) bool { return member[e.U]+member[e.V] == 2 }
	d.addEdges("", chart.Stroke{Colour: chart.Silver, Width: d.edgeWidth}, func(e graph.Edge) bool { return !inside(e) })
	// A sample of all the edges would hold few of the clique's.
	d.edges = nil
	for i, u := range members[:min(len(members), mostJoinedMembers)] {
		for _, v := range members[:i] {
			d.edges = append(d.edges, graph.Edge{U: u, V: v})
		}
	}
	if len(members) > mostJoinedMembers {
		d.note += fmt.Sprintf(" The clique's edges are drawn for a sample of %d members.", mostJoinedMembers)
	}
	d.addEdges("edge of the clique", chart.Stroke{Colour: chart.Vermilion, Width: 1.5 * d.edgeWidth}, inside)
	d.addSet("in the clique")
	return d.figure("The graph and its clique",
		fmt.Sprintf("The clique has %s. An edge joins every two of them.", typeset.Count(len(members), "vertex", "vertices")))
}

func membership(g *graph.Graph, members []int) []int {
	member := make([]int, g.NumVertices())
	for _, v := range members {
		member[v] = 1
	}
	return member
}

func (d *drawing) addSet(label string) {
	d.addVertices(0, "other vertex", chart.Glyph{Colour: chart.Sky, Radius: d.radius})
	d.addVertices(1, label, chart.Glyph{Colour: chart.Vermilion, Shape: chart.Square, Radius: d.radius})
}
