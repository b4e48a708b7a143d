package robust

import (
	"math"

	"github.com/bramble-sdp/bramble/core/internal/block"
)

// What Solve holds, in words of 8 bytes, counted from its constructors.
const (
	// wordsPerElement is for each element of x: Φ, H, the vectors of ExactDS and
	// of Newton's method, four points and the solution.
	wordsPerElement = sketchRows + 26

	// wordsPerRow is for each row: b, and y in each point.
	wordsPerRow = 10

	// wordsPerNode is for the headers and lists of a node of the partition tree.
	wordsPerNode = 68

	// wordsPerNodeVersion is for a node's sums of vectors, its two y▽, what one
	// snapshot remembers of it, and the headers of those versions.
	wordsPerNodeVersion = 7*sketchRows + 16
)

// Memory returns a forecast of the bytes that Solve holds at its peak. It
// allows for every record to have as many versions as there are live timestamps.
func Memory(source *block.Program) float64 {
	if len(source.Blocks)+len(source.Scalars) == 0 {
		return 0
	}
	p := newProgram(source)
	once := float64(wordsPerElement*len(p.c) + wordsPerRow*len(p.b) + wordsPerNode*p.tree.nodes())
	once += (2*sketchRows + 8) * float64(p.maxOrder) * float64(p.maxOrder)
	once += packedColumns * float64(p.tree.maxFront)
	versioned := float64(wordsPerNodeVersion*p.tree.nodes() + 2*len(p.b))
	for _, v := range p.blocks {
		rows := float64(len(v.rows))
		once += float64(v.normalSize()+len(v.column)+2*len(v.terms)) + 2*rows
		versioned += sketchRows * rows
	}
	for _, v := range p.tree.vertices {
		boundary, size := float64(len(v.boundary)), float64(v.size())
		once += boundary*(boundary+1) + size
		versioned += float64(v.pivots+1)*size + sketchRows*boundary
	}
	c := practicalParameters(p)
	return 8 * (once + versioned*(math.Floor(math.Log2(c.epsT/c.h+2))+1))
}
