package rounding

import (
	"context"
	"encoding/binary"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/par"
)

const (
	// batchTrials and batchDirections bound the trials that share one pass
	// over the vectors and one over the edges.
	batchTrials, batchDirections = 128, 512
	// chunkRows is how many vectors are projected at once. Their products with
	// a batch stay in the second-level cache.
	chunkRows = 128
	// chunkEdges is how many edges one task weighs. It is fixed, so that the
	// order of summation does not depend on the threads.
	chunkEdges = 1 << 15
)

// plane holds one binary digit of a vertex's part, for each trial of a batch.
type plane [batchTrials / 8]uint8

// setParts stores the parts of the trials 8b to 8b+7, given a byte each.
func setParts(planes []plane, b int, parts uint64) {
	// Multiplying by gather moves the low bit of each byte into the top byte.
	const lowBits, gather = 0x0101010101010101, 0x0102040810204080
	for digit := range planes {
		planes[digit][b] = uint8((parts >> digit & lowBits) * gather >> 56)
	}
}

// cutTrials rounds vectors into k parts, a batch of trials at a time.
type cutTrials struct {
	g          *graph.Graph
	vectors    dense.Matrix
	k          int
	directions int // of one trial: a hyperplane's normal, or one for each part
	digits     int // planes for each vertex
	opts       Options
	team       *par.Team
	planes     []plane

	values []float64 // of the trials so far
	best   int       // the trial that gave parts and normal
	parts  []int
	normal []float64
}

// newCutTrials takes a k of at most maxDirections. The caller closes its team.
func newCutTrials(g *graph.Graph, vectors dense.Matrix, k int, opts Options) *cutTrials {
	c := &cutTrials{g: g, vectors: vectors, k: k, directions: k, digits: bits.Len(uint(k - 1)), opts: opts}
	if k == 2 {
		c.directions = 1
	}
	c.team = teamFor(opts, float64(c.directions*vectors.Rows*vectors.Cols+g.NumEdges()))
	c.planes, c.parts = make([]plane, c.digits*vectors.Rows), make([]int, vectors.Rows)
	return c
}

func (c *cutTrials) batchSize() int { return min(batchTrials, batchDirections/c.directions&^7) }

// roundToParts returns the best of the trials with k parts.
func roundToParts(ctx context.Context, g *graph.Graph, vectors dense.Matrix, k int, opts Options) *Cut {
	c := newCutTrials(g, vectors, k, opts)
	defer c.team.Close()
	for len(c.values) < opts.Trials && ctx.Err() == nil {
		c.batch(ctx, min(c.batchSize(), opts.Trials-len(c.values)))
	}
	if len(c.values) == 0 {
		c.batch(context.WithoutCancel(ctx), 1)
	}
	cut := roundedCut(g, k, c.parts, c.values, c.best)
	if k == 2 && vectors.Cols > 0 {
		floats.Scale(1/floats.Norm(c.normal, 2), c.normal)
		cut.Rounded.Normal = c.normal
	}
	return cut
}

func (c *cutTrials) planesOf(v int) []plane { return c.planes[v*c.digits:][:c.digits] }

// draw sets the planes to count trials from first on, and returns their directions.
func (c *cutTrials) draw(ctx context.Context, first, count int) dense.Matrix {
	// Zero directions fill the last byte of the planes.
	directions := newMatrix(8*chunks(count, 8)*c.directions, c.vectors.Cols)
	for t := range count {
		random, size := c.opts.random(first+t), c.directions*directions.Cols
		for i := range size {
			directions.Data[t*size+i] = random.NormFloat64()
		}
	}
	if c.vectors.Cols > 0 {
		c.project(ctx, directions)
	} else {
		c.guess(ctx, first, count)
	}
	return directions
}

// batch makes the next count trials, or none if ctx ends.
func (c *cutTrials) batch(ctx context.Context, count int) {
	first := len(c.values)
	directions := c.draw(ctx, first, count)
	if ctx.Err() != nil {
		return
	}
	c.values = append(c.values, c.weigh(count)...)
	t := floats.MaxIdx(c.values[first:])
	if first > 0 && c.values[first+t] <= c.values[c.best] {
		return
	}
	c.best, c.normal = first+t, slices.Clone(row(directions, t))
	c.unpack(t)
}

// unpack sets parts to trial t of the planes.
func (c *cutTrials) unpack(t int) {
	clear(c.parts)
	for v := range c.parts {
		for digit, plane := range c.planesOf(v) {
			c.parts[v] |= int(plane[t/8]>>(t%8)&1) << digit
		}
	}
}

// project sets the planes from the products of the vectors with the directions.
func (c *cutTrials) project(ctx context.Context, directions dense.Matrix) {
	scratch := make([]dense.Matrix, c.team.Size())
	c.team.Run(chunks(c.vectors.Rows, chunkRows), func(worker, chunk int) {
		if ctx.Err() != nil {
			return
		}
		if scratch[worker].Data == nil {
			scratch[worker] = newMatrix(min(chunkRows, c.vectors.Rows), directions.Rows)
		}
		first, vectors, products := chunk*chunkRows, c.vectors, scratch[worker]
		vectors.Data, vectors.Rows = vectors.Data[first*vectors.Stride:], min(chunkRows, vectors.Rows-first)
		products.Rows = vectors.Rows
		dense.Gemm(nil, false, true, 1, vectors, directions, 0, products)
		for i := range products.Rows {
			if c.k == 2 {
				signPlane(&c.planes[first+i], row(products, i))
			} else {
				nearestPlanes(c.planesOf(first+i), row(products, i), c.k)
			}
		}
	})
}

// guess sets the planes to uniformly random parts.
func (c *cutTrials) guess(ctx context.Context, first, count int) {
	clear(c.planes)
	for t := 0; t < count && ctx.Err() == nil; t++ {
		random := c.opts.random(first + t)
		for v := range c.parts {
			part, planes := random.IntN(c.k), c.planesOf(v)
			for digit := range planes {
				planes[digit][t/8] |= uint8(part>>digit&1) << (t % 8)
			}
		}
	}
}

// weigh returns the weights of the first count cuts in the planes. An edge adds
// its weight to one bin for every eight trials: that of the pattern of those
// which cut it.
func (c *cutTrials) weigh(count int) []float64 {
	edges, bytes := c.g.Edges(), chunks(count, 8)
	sums := make([][batchTrials]float64, chunks(len(edges), chunkEdges))
	c.team.Run(len(sums), func(_, chunk int) {
		var bins [len(plane{})][256]float64
		for _, e := range edges[chunk*chunkEdges : min((chunk+1)*chunkEdges, len(edges))] {
			parted := differing(c.planesOf(e.U), c.planesOf(e.V))
			for b := range bins[:bytes] {
				bins[b][parted[b]] += e.Weight
			}
		}
		for b := range bytes {
			// The upper half has the top bit set. Folding it onto the lower
			// half leaves the bins of the other bits.
			for bit := 7; bit >= 0; bit-- {
				var sum float64
				for pattern, weight := range bins[b][1<<bit : 2<<bit] {
					sum += weight
					bins[b][pattern] += weight
				}
				sums[chunk][8*b+bit] = sum
			}
		}
	})
	values := make([]float64, count)
	for chunk := range sums {
		floats.Add(values, sums[chunk][:count])
	}
	return values
}

// differing marks the trials in which two vertices are in different parts.
func differing(u, v []plane) (parted plane) {
	word := binary.LittleEndian
	var low, high uint64
	for digit := range u {
		low |= word.Uint64(u[digit][:8]) ^ word.Uint64(v[digit][:8])
		high |= word.Uint64(u[digit][8:]) ^ word.Uint64(v[digit][8:])
	}
	word.PutUint64(parted[:8], low)
	word.PutUint64(parted[8:], high)
	return parted
}

func newMatrix(rows, cols int) dense.Matrix {
	return dense.Matrix{Rows: rows, Cols: cols, Stride: cols, Data: make([]float64, rows*cols)}
}

func chunks(total, size int) int { return (total + size - 1) / size }
