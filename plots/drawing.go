package plots

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"unicode/utf8"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/typeset"
	"github.com/bramble-sdp/bramble/plots/internal/chart"
	"github.com/bramble-sdp/bramble/plots/internal/layout"
)

const (
	// A graph of up to mostVertices is drawn whole, in at most about 2 MB. Of a
	// larger one only pieceVertices are, which can still be told apart.
	mostVertices, pieceVertices = 15000, 400
	mostEdges                   = 30000
	// Beyond denseDegree edges per vertex and ringEdges edges, a layout by
	// distance is a featureless ball, so the vertices go on a ring.
	denseDegree, ringEdges = 8, 900
	// Limits for the details that a large drawing has no room for.
	mostNamed, mostDashedEdges = 80, 400
	longestName, longestInside = 14, 2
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

	radius, edgeWidth vg.Length
	chart             chart.Chart
	dots              []chart.Points
	names             chart.Names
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
	d.chooseSizes(positions)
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

// chooseSizes fits the glyphs to the room that each vertex has on the page, and
// the frame to the glyphs and names.
func (d *drawing) chooseSizes(positions []r2.Vec) {
	if len(positions) == 0 {
		return
	}
	box := layout.Bounds(positions)
	size := r2.Add(box.Size(), r2.Vec{X: 1e-3, Y: 1e-3})
	edgeLength := min(0.9*float64(chart.Width)/size.X, tallestDrawing/size.Y)
	room := math.Sqrt(edgeLength * edgeLength * max(size.X, 1) * max(size.Y, 1) / float64(len(positions)))
	d.radius = vg.Length(min(max(0.21*min(room, 1.25*edgeLength), 0.5), 9))
	if len(positions) > mostNamed {
		d.radius = min(d.radius, 3.5)
	}
	if d.onRing {
		d.radius = min(d.radius, max(1.1*tallestDrawing/vg.Length(len(positions)), 2))
	}
	d.edgeWidth = min(max(0.17*d.radius, 0.3), 1.2, vg.Length(max(12/math.Sqrt(float64(len(d.edges))), 0.3)))
	d.names = chart.Names{Radius: d.radius, Inside: d.radius >= 4.5}
	for _, v := range d.vertices {
		d.names.Inside = d.names.Inside && utf8.RuneCountInString(d.g.Label(int(v))) <= longestInside
	}
	border := float64(1.5*d.radius) / edgeLength
	if len(positions) <= mostNamed && !d.names.Inside {
		d.radius = min(d.radius, 4)
		d.names.Radius, border = d.radius, 22/edgeLength
	}
	if !d.onRing {
		border = max(border, 0.25) // of an edge, which keeps a tiny graph out of the corners
	}
	d.chart.X = chart.Axis{Min: box.Min.X - border, Max: box.Max.X + border}
	d.chart.Y = chart.Axis{Min: box.Min.Y - border, Max: box.Max.Y + border}
}

// The limits on the height of a drawing without its legend, in points.
const lowestDrawing, tallestDrawing = 120, 290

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
		at := d.at[int(v)]
		dots.At = append(dots.At, at)
		if len(d.vertices) <= mostNamed {
			text := typeset.Shorten(d.g.Label(int(v)), longestName)
			d.names.Items = append(d.names.Items, chart.Name{At: at, Text: text, Glyph: glyph})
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
				dots.At = append(dots.At, s.At[i])
			}
			marks = append(marks, dots)
		}
	}
	return marks
}

func (d *drawing) figure(title, caption string) Figure {
	d.chart.Add(interleave(d.dots)...)
	d.chart.Add(d.names)
	if len(d.names.Items) > 12 && !d.names.Inside {
		d.note += " A label is left out where it has no room."
	}
	f := newFigure("graph", title, caption+d.note, d.chart.Draw)
	if width := d.chart.X.Max - d.chart.X.Min; width > 0 {
		const legend = 30
		height := float64(chart.Width) * (d.chart.Y.Max - d.chart.Y.Min) / width
		f.Height = vg.Length(math.Round(min(max(height, lowestDrawing), tallestDrawing))) + legend
	}
	return f
}
