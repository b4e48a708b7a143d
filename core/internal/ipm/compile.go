package ipm

import (
	"cmp"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/internal/frontal"
	"github.com/bramble-sdp/bramble/internal/memory"
)

// Work is cut into chunks whose sums are added in order. Their bounds depend
// on the program alone, so the number of threads cannot change a result.
const (
	maxChunks    = 256
	minChunkTime = 60e3 // nanoseconds in one iteration
	sharedOrder  = 96   // a block this large has the team to itself
)

// column is a scalar variable.
type column struct {
	node        int32
	free        bool
	upper, cost float64
	coefs       []block.Coef // Row is a place in the node's front; ascending
}

func (c *column) boxed() bool { return !math.IsInf(c.upper, 1) }

// chunk is a run of nodes with their blocks and scalars.
type chunk struct {
	cones, columns, slots span
	runs                  []run // of the elements of its blocks
}

// run is a stretch of an array of blocks.
type run struct{ from, to int }

type span struct{ from, to int32 }

// compile sorts the factors by node and numbers their rows by slot.
func compile(p *block.Program, opt block.Options) (*solver, error) {
	tree, place, err := frontal.Analyze(p.Parent, len(p.B), touches(p))
	if err != nil {
		return nil, err
	}
	s := &solver{opt: opt, offset: p.Offset, rows: len(p.B)}
	s.columnStart, s.columnSource = frontal.Group(len(p.Parent), len(p.Scalars), func(j int) int32 { return p.Scalars[j].Node })
	s.compileColumns(p, s.compileCones(p, place))

	assembly := make([]float64, len(p.Parent))
	for k := range s.cones {
		assembly[s.cones[k].node] += s.cones[k].assemblyTime()
	}
	for _, c := range s.columns {
		assembly[c.node] += float64(len(c.coefs) * len(c.coefs))
	}
	s.layout = frontal.NewLayout(tree, opt.Team, assembly)
	s.layout.Pack()
	s.b, s.y = numbers(len(tree.Rows)), numbers(len(tree.Rows))
	s.eachRow(func(row, slot int32) { s.b[slot] = p.B[row] })
	s.krylov.steps = s.conjugateSteps(assembly)
	s.divide()
	s.measureData()
	s.workers = make([]worker, opt.Team.Size())
	s.startedFeasible = p.Start != nil && s.takeStart(p.Start)
	return s, nil
}

// touches lists the rows of every block, and then of every scalar.
func touches(p *block.Program) []frontal.Touch {
	count := 0
	for k := range p.Blocks {
		count += len(p.Blocks[k].Terms)
	}
	for j := range p.Scalars {
		count += len(p.Scalars[j].Coefs)
	}
	list := memory.Make[frontal.Touch](count)[:0]
	for _, b := range p.Blocks {
		for _, t := range b.Terms {
			list = append(list, frontal.Touch{Row: t.Row, Node: b.Node})
		}
	}
	for _, v := range p.Scalars {
		for _, c := range v.Coefs {
			list = append(list, frontal.Touch{Row: c.Row, Node: v.Node})
		}
	}
	return list
}

func (s *solver) compileColumns(p *block.Program, place []int32) {
	placeStart := make([]int, len(p.Scalars)+1)
	for j := range p.Scalars {
		placeStart[j+1] = placeStart[j] + len(p.Scalars[j].Coefs)
	}
	arena := make([]block.Coef, 0, len(place))
	s.columns = make([]column, len(p.Scalars))
	for j, source := range s.columnSource {
		v, from := &p.Scalars[source], len(arena)
		for i, c := range v.Coefs {
			arena = append(arena, block.Coef{Row: place[placeStart[source]+i], Value: c.Value})
		}
		c := column{node: v.Node, free: v.Free, upper: v.Upper, cost: v.Cost, coefs: arena[from:]}
		slices.SortFunc(c.coefs, func(a, b block.Coef) int { return cmp.Compare(a.Row, b.Row) })
		s.columns[j] = c
		if !c.free {
			s.degree++
		}
		if c.boxed() {
			s.degree++
		}
	}
	s.degree = max(s.degree, 1)
}

// divide cuts the nodes into chunks of about equal work.
func (s *solver) divide() {
	cost, shared := make([]float64, len(s.layout.Parent)), make([]bool, len(s.layout.Parent))
	total := 0.0
	for k := range cost {
		cost[k] = float64(5*s.layout.Size(k)) + float64(60*(s.columnStart[k+1]-s.columnStart[k]))
		for _, c := range s.cones[s.coneStart[k]:s.coneStart[k+1]] {
			cost[k] += block.Time(float64(c.order))
			shared[k] = shared[k] || c.order >= sharedOrder
		}
		if !shared[k] {
			total += cost[k]
		}
	}
	var alone []chunk
	first, load := 0, 0.0
	for k := range cost {
		load += cost[k]
		if load < max(total/maxChunks, minChunkTime) && k+1 < len(cost) && !shared[k] && !shared[k+1] {
			continue
		}
		c := chunk{
			cones:   span{s.coneStart[first], s.coneStart[k+1]},
			columns: span{s.columnStart[first], s.columnStart[k+1]},
			slots:   span{s.layout.Start[first], s.layout.Start[k+1]},
		}
		for _, cone := range s.cones[c.cones.from:c.cones.to] {
			if last := len(c.runs) - 1; last < 0 || c.runs[last].to != cone.offset {
				c.runs = append(c.runs, run{from: cone.offset})
			}
			c.runs[len(c.runs)-1].to = cone.offset + cone.size()
		}
		if shared[k] {
			alone = append(alone, c)
		} else {
			s.chunks = append(s.chunks, c)
		}
		first, load = k+1, 0
	}
	s.concurrent = len(s.chunks)
	s.chunks = append(s.chunks, alone...)
}
