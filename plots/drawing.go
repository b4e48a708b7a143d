package plots

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/plots/internal/chart"
	"github.com/bramble-sdp/bramble/plots/internal/layout"
)

const (
	// A graph of up to mostVertices is drawn whole, in at most about 3 MB. Of a
	// larger one only pieceVertices are, which can still be told apart.
	mostVertices, pieceVertices = 15000, 400
	mostEdges                   = 30000
	// Beyond denseDegree edges per vertex and ringEdges edges, a layout by
	// distance is a featureless ball, so the vertices go on a ring.
	denseDegree, ringEdges = 8, 900
	// Limits for the details that a large drawing has no room for.
	mostNamed, mostDashedEdges = 200, 400
	longestName, longestInside = 20, 3
	// mostAtUsualSize is the most vertices whose labels go on a figure of the usual size.
	mostAtUsualSize = 80
)

// drawing is a graph, or a piece of it, laid out and being turned into marks.
type drawing struct {
	g        *graph.Graph
	class    []int // a colour class for each vertex of g
	vertices []int32
	edges    []graph.Edge
	at       map[int]chart.Point
	onRing   bool
	note     string

	// zoom is the figure's size over the usual one.
	zoom              float64
	radius, edgeWidth vg.Length
	chart             chart.Chart
	dots              []chart.Points
	names             chart.Names
	named             []int32 // the vertex of each name
}

// newDrawing lays g out. A piece includes the vertices in keep.
func newDrawing(g *graph.Graph, class, keep []int) *drawing {
	d := &drawing{g: g, class: class, chart: chart.Chart{Bare: true, Isometric: true}}
	shown := d.choose(keep)
	limit := mostEdges
	var positions []r2.Vec
	if shown.NumEdges() > max(ringEdges, denseDegree*shown.NumVertices()) {
		positions, limit, d.onRing = ring(d.classesShown()), ringEdges, true
		d.note += " The graph is dense, so its vertices stand on a ring, grouped by colour."
	} else {
		positions = layout.Place(shown)
		if n := len(positions); n > 1 && n <= mostNamed {
			layout.Spread(positions, 0.62*room(positions))
		}
	}
	d.at = make(map[int]chart.Point, len(positions))
	for i, v := range d.vertices {
		d.at[int(v)] = chart.Point(positions[i])
	}
	for _, i := range sample(shown.NumEdges(), limit) {
		e := shown.Edges()[i]
		d.edges = append(d.edges, graph.Edge{U: int(d.vertices[e.U]), V: int(d.vertices[e.V])})
	}
	d.note += sampleNote(len(d.edges), shown.NumEdges(), "edges")
	d.zoom = 1
	if len(positions) > 0 {
		d.chooseZoom(positions)
	}
	return d
}

// choose sets the vertices to draw, and returns the graph on them.
func (d *drawing) choose(keep []int) *graph.Graph {
	n := d.g.NumVertices()
	if n <= mostVertices {
		for v := range n {
			d.vertices = append(d.vertices, int32(v))
		}
		return d.g
	}
	d.vertices = layout.Piece(d.g, keep, pieceVertices)
	d.note = fmt.Sprintf(" The drawing is a sample: %s neighbouring vertices out of %s, with the edges among them.",
		whole(len(d.vertices)), whole(n))
	index := make(map[int32]int, len(d.vertices))
	var edges []graph.Edge
	for i, v := range d.vertices {
		around, _ := d.g.Neighbors(int(v))
		for _, u := range around {
			if j, earlier := index[u]; earlier {
				edges = append(edges, graph.Edge{U: j, V: i})
			}
		}
		index[v] = i
	}
	piece, err := graph.New(len(d.vertices), edges)
	if err != nil {
		panic(err) // a subgraph of a simple graph is simple
	}
	return piece
}

func (d *drawing) classesShown() []int {
	classes := make([]int, len(d.vertices))
	for i, v := range d.vertices {
		classes[i] = d.class[v]
	}
	return classes
}

// ring puts each class on an arc of its own.
func ring(class []int) []r2.Vec {
	order := make([]int, len(class))
	for v := range order {
		order[v] = v
	}
	slices.SortStableFunc(order, func(u, v int) int { return cmp.Compare(class[u], class[v]) })
	classes := len(slices.Compact(slices.Sorted(slices.Values(class))))
	pause := 0.1 * float64(len(class)) / float64(classes)
	positions := make([]r2.Vec, len(class))
	place := pause / 2
	for i, v := range order {
		if i > 0 && class[v] != class[order[i-1]] {
			place += pause
		}
		sin, cos := math.Sincos(2 * math.Pi * (place + 0.5) / (float64(len(class)) + pause*float64(classes)))
		positions[v] = r2.Vec{X: -sin, Y: cos}
		place++
	}
	return positions
}

func (d *drawing) edgeColour() color.RGBA {
	if len(d.edges) > mostDashedEdges {
		return color.RGBA{0x87, 0x91, 0x9e, 0xff}
	}
	return chart.Slate
}

func (d *drawing) addEdges(label string, stroke chart.Stroke, wanted func(graph.Edge) bool) {
	lines := chart.Segments{Label: label, Stroke: stroke}
	for _, e := range d.edges {
		if wanted(e) {
			lines.Ends = append(lines.Ends, [2]chart.Point{d.at[e.U], d.at[e.V]})
		}
	}
	if lines.Ends != nil {
		d.chart.Add(lines)
	}
}

func (d *drawing) addVertices(class int, label string, glyph chart.Glyph) {
	dots := chart.Points{Label: label, Glyph: glyph}
	for _, v := range d.vertices {
		if d.class[v] != class {
			continue
		}
		dots.AddVertex(d.at[int(v)], int(v))
	}
	for i, v := range d.named {
		if d.class[v] == class {
			d.names.Items[i].Glyph = glyph
		}
	}
	if dots.At != nil {
		d.dots = append(d.dots, dots)
	}
}

// interleave deals the series into layers, so that where glyphs pile up, the
// last series does not hide the others.
func interleave(series []chart.Points) []chart.Mark {
	const layers = 8
	var marks []chart.Mark
	for layer := range layers {
		for _, s := range series {
			dots := chart.Points{Glyph: s.Glyph}
			if layer == 0 {
				dots.Label = s.Label
			}
			for i := layer; i < len(s.At); i += layers {
				dots.AddVertex(s.At[i], s.Vertices[i])
			}
			marks = append(marks, dots)
		}
	}
	return marks
}

func (d *drawing) figure(title, caption string) Figure {
	d.chart.Add(interleave(d.dots)...)
	d.chart.Add(d.names)
	f := newFigure("graph", title, caption+d.note, d.chart.Draw).WithLabels(d.g.Label)
	f.Width, f.Height = d.size()
	if unnamed := d.chart.Unnamed(f.Width, f.Height); unnamed > 0 {
		f.Caption += " There is no room for " + typeset.Count(unnamed, "label", "labels") + "."
	}
	return f
}
