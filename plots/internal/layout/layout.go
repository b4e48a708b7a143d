// Package layout places the vertices of a graph in the plane, so that
// distances in the picture follow the number of edges between them.
//
// Each component starts from pivot multidimensional scaling, and then has its
// stress reduced by stochastic gradient descent (Zheng, Pawar and Goodman).
// The result depends on the graph alone.
package layout

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/bramble-sdp/bramble/graph"
)

// Place returns a position for each vertex, with edges about 1 long. Its time
// is linear in the size of a sparse g.
func Place(g *graph.Graph) []r2.Vec {
	positions := make([]r2.Vec, g.NumVertices())
	search := newSearch(g)
	components := search.components()
	for _, component := range components {
		placeComponent(search, component, positions)
		turnLengthwise(component, positions)
		coil(component, positions)
	}
	pack(components, positions)
	return positions
}

// turnLengthwise rotates a component into its least bounding box, which squares
// up a lattice and stands a polygon on its side. The box is wider than high,
// and the weight of the picture is in its lower half.
func turnLengthwise(component []int32, positions []r2.Vec) {
	if len(component) <= 2 {
		return
	}
	own := make([]r2.Vec, len(component))
	turn := func(angle float64) r2.Box {
		sin, cos := math.Sincos(angle)
		for i, v := range component {
			p := positions[v]
			own[i] = r2.Vec{X: cos*p.X - sin*p.Y, Y: sin*p.X + cos*p.Y}
		}
		return Bounds(own)
	}
	tries := min(max(1<<20/len(positions), 90), 1800) // finer where that is cheap
	best, least := 0.0, math.Inf(1)
	for i := range tries {
		angle := math.Pi / 2 * float64(i) / float64(tries)
		if size := turn(angle).Size(); size.X*size.Y < least {
			best, least = angle, size.X*size.Y
			if size.Y > size.X {
				best += math.Pi / 2
			}
		}
	}
	middle, above := turn(best).Center().Y, 0.0
	for _, p := range own {
		above += p.Y - middle
	}
	for i, v := range component {
		positions[v] = r2.Vec{X: own[i].X, Y: own[i].Y * math.Copysign(1, -above)}
	}
}

// Bounds returns the least box that holds the positions, of which there must be some.
func Bounds(positions []r2.Vec) r2.Box {
	box := r2.Box{Min: positions[0], Max: positions[0]}
	for _, p := range positions {
		box.Min.X, box.Min.Y = min(box.Min.X, p.X), min(box.Min.Y, p.Y)
		box.Max.X, box.Max.Y = max(box.Max.X, p.X), max(box.Max.Y, p.Y)
	}
	return box
}

func positionsOf(component []int32, positions []r2.Vec) []r2.Vec {
	own := make([]r2.Vec, len(component))
	for i, v := range component {
		own[i] = positions[v]
	}
	return own
}

// pack moves the components onto shelves, tallest first, to fill a box a little
// wider than high.
func pack(components [][]int32, positions []r2.Vec) {
	type piece struct {
		vertices []int32
		r2.Box
	}
	const aspect = 1.3
	pieces := make([]piece, len(components))
	var covered, area, width float64
	for i, component := range components {
		pieces[i] = piece{component, Bounds(positionsOf(component, positions))}
		covered += (pieces[i].Size().X + 1) * (pieces[i].Size().Y + 1)
	}
	// Lone vertices should not get more room than those of a crowded component.
	spacing := min(1, math.Sqrt(covered/float64(len(positions))))
	for _, p := range pieces {
		size := p.Size()
		area += (size.X + spacing) * (size.Y + spacing)
		width = max(width, size.X)
	}
	width = max(width, math.Sqrt(aspect*area))
	slices.SortStableFunc(pieces, func(a, b piece) int { return cmp.Compare(b.Size().Y, a.Size().Y) })

	var corner r2.Vec // top left of the next piece
	var shelf float64
	for _, p := range pieces {
		if corner.X > 0 && corner.X+p.Size().X > width {
			corner, shelf = r2.Vec{Y: corner.Y - shelf - spacing}, 0
		}
		shift := r2.Sub(corner, r2.Vec{X: p.Min.X, Y: p.Max.Y})
		for _, v := range p.vertices {
			positions[v] = r2.Add(positions[v], shift)
		}
		corner.X += p.Size().X + spacing
		shelf = max(shelf, p.Size().Y)
	}
}
