package convert

import (
	"math"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/chordal"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/par"
)

// affine is constant + slope·y[unknown]. The slope may be zero.
type affine struct {
	constant, slope float64
	unknown         int32
}

// entry expresses an entry of X in the unknowns.
func (f *entryForm) entry(e int) affine {
	u := f.unknown[e]
	if u >= 0 {
		return affine{slope: 1, unknown: u}
	}
	return f.pinned(int(^u))
}

// pinned expresses the entry that row r pins.
func (f *entryForm) pinned(r int) affine {
	row := f.m.Row(r)
	w := row[len(row)-1].Weight()
	a := affine{constant: f.m.Rows[r].Lower / w}
	if len(row) == 2 {
		a.slope, a.unknown = -row[0].Value/w, row[0].I
	}
	return a
}

// term expresses a coefficient times its variable in the unknowns.
func (f *entryForm) term(c model.Coef) affine {
	if c.Block == model.Scalar {
		return affine{slope: c.Value, unknown: c.I}
	}
	a, w := f.entry(f.pattern.Entry(c.I, c.J)), c.Weight()
	return affine{constant: w * a.constant, slope: w * a.slope, unknown: a.unknown}
}

func (f *entryForm) entriesOf(coefs []model.Coef) []int {
	return f.pattern.Entries(len(coefs), func(i int) (u, v int32) { return coefs[i].I, coefs[i].J })
}

// number gives each free entry its unknown, in elimination order, and returns
// how many unknowns there are.
func (f *entryForm) number(team *par.Team) int {
	f.pattern = chordal.NewPattern(f.tree)
	f.unknown = memory.Make[int32](f.pattern.Size())
	team.RunSpans(len(f.m.Rows), func(_, _, from, to int) {
		coefs, rows := make([]model.Coef, 0, to-from), make([]int32, 0, to-from)
		for r := from; r < to; r++ {
			if f.m.Rows[r].IsPoint() {
				c, _ := pinnedBy(f.m.Row(r))
				coefs, rows = append(coefs, c), append(rows, int32(r))
			}
		}
		for i, e := range f.entriesOf(coefs) {
			f.unknown[e] = ^rows[i]
		}
	})
	count, e := int32(len(f.m.Scalars)), 0
	for k := range f.tree.Parent {
		order := f.tree.Order(k)
		for i := range f.tree.Own(k) {
			for j := i; j < order; j++ {
				if f.unknown[e+j] == 0 {
					f.unknown[e+j] = count
					count++
				}
			}
			e += order
		}
	}
	return int(count)
}

// build writes min c·v as max b·y with S = X[J,J] for each bag J.
func (f *entryForm) build(team *par.Team) *block.Program {
	p := &block.Program{Parent: f.tree.Parent, B: memory.Make[float64](f.number(team)), Offset: -f.m.Offset}
	f.buildSide(team, p)
	f.buildBlocks(team, p)
	f.buildLimits(p)
	p.Start = dominantStart(p)
	return p
}

// buildSide turns the objective into b.
func (f *entryForm) buildSide(team *par.Team, p *block.Program) {
	// No two coefficients have one entry, and no two entries one row or free unknown.
	f.pinnedCost = make([]float64, len(f.m.Rows))
	onEntries := f.m.Objective
	for ; len(onEntries) > 0 && onEntries[0].Block == model.Scalar; onEntries = onEntries[1:] {
		p.B[onEntries[0].I] = -onEntries[0].Value
	}
	team.RunSpans(len(onEntries), func(_, _, from, to int) {
		coefs := onEntries[from:to]
		for i, e := range f.entriesOf(coefs) {
			if c, u := coefs[i], f.unknown[e]; u >= 0 {
				p.B[u] = -c.Weight()
			} else {
				f.pinnedCost[^u] = c.Value
			}
		}
	})
	for r, cost := range f.pinnedCost {
		if cost != 0 {
			c, _ := pinnedBy(f.m.Row(r))
			c.Value = cost
			a, w := f.pinned(r), c.Weight()
			if p.Offset -= w * a.constant; a.slope != 0 {
				p.B[a.unknown] -= w * a.slope
			}
		}
	}
}

// bagStarts returns where each bag starts in an array that gives it size(order) places.
func (f *entryForm) bagStarts(size func(order int) int) []int {
	start := make([]int, f.tree.Len()+1)
	for k := range f.tree.Parent {
		start[k+1] = start[k] + size(f.tree.Order(k))
	}
	return start
}

func (f *entryForm) buildBlocks(team *par.Team, p *block.Program) {
	// An entry is a term or a cost, but both if it is tied to a scalar, as a
	// diagonal may be. A bag with more such entries outgrows its room, harmlessly.
	tied := min(len(f.m.Scalars), 1)
	start := f.bagStarts(func(order int) int { return order*(order+1)/2 + tied*order })
	arena := memory.Make[block.Term](start[f.tree.Len()])
	p.Blocks = memory.Make[block.Block](f.tree.Len())
	team.RunSpans(len(p.Blocks), func(_, _, from, to int) {
		var entries []int
		var cost []block.Term
		for k := from; k < to; k++ {
			order, terms := f.tree.Order(k), arena[start[k]:start[k]:start[k+1]]
			entries, cost = f.pattern.BagEntries(k, entries[:0]), cost[:0]
			next := 0
			for i := range uint16(order) {
				for j := i; int(j) < order; j++ {
					a := f.entry(entries[next])
					next++
					if a.slope != 0 {
						terms = append(terms, block.Term{Row: a.unknown, I: i, J: j, Value: -a.slope})
					}
					if a.constant != 0 {
						cost = append(cost, block.Term{I: i, J: j, Value: a.constant})
					}
				}
			}
			both := append(terms, cost...)
			p.Blocks[k] = block.Block{Order: int32(order), Node: int32(k), Terms: both[:len(terms)], Cost: both[len(terms):]}
		}
	})
}

// buildLimits adds a nonnegative scalar, the multiplier, for each finite end.
func (f *entryForm) buildLimits(p *block.Program) {
	var arena []block.Coef
	f.limits = nil
	add := func(row int32, c model.Coef, bounds model.Range) {
		a, node := f.term(c), f.tree.Len()-1
		if c.Block != model.Scalar {
			node, _, _ = f.tree.Locate(c.I, c.J)
		}
		for _, end := range [...]struct{ sign, at float64 }{{1, bounds.Lower}, {-1, bounds.Upper}} {
			if model.Finite(end.at) {
				arena = append(arena, block.Coef{Row: a.unknown, Value: -end.sign * a.slope})
				p.Scalars = append(p.Scalars, block.Scalar{Node: int32(node), Upper: math.Inf(1), Cost: end.sign * (a.constant - end.at)})
				f.limits = append(f.limits, limit{row: row, sign: end.sign})
			}
		}
	}
	for r, bounds := range f.m.Rows {
		if !bounds.IsPoint() {
			add(int32(r), f.m.Row(r)[0], bounds)
		}
	}
	for j, bounds := range f.m.Scalars {
		add(-1, model.Coef{Block: model.Scalar, I: int32(j), J: int32(j), Value: 1}, bounds)
	}
	for j := range p.Scalars {
		p.Scalars[j].Coefs = arena[j : j+1]
	}
}

// dominantStart raises the unknowns on the diagonal until their rows dominate,
// and leaves the others at zero. With nothing pinned off the diagonal, X = I.
func dominantStart(p *block.Program) []float64 {
	y := make([]float64, len(p.B))
	var lack []float64
	for _, b := range p.Blocks {
		lack = append(lack[:0], make([]float64, b.Order)...)
		for _, t := range b.Cost {
			if t.I == t.J {
				lack[t.I] -= t.Value
			} else {
				lack[t.I] += math.Abs(t.Value)
				lack[t.J] += math.Abs(t.Value)
			}
		}
		for _, t := range b.Terms {
			if t.I != t.J {
				continue
			}
			if wanted := -(lack[t.I] + 1) / t.Value; math.Abs(wanted) > math.Abs(y[t.Row]) {
				y[t.Row] = wanted
			}
		}
	}
	return y
}
