// Package convert turns a sparse conic program into a block program, and the
// solution back.
//
// The bag form has a matrix variable for each bag and equalities on the
// overlaps. It takes any constraint, and with one bag it is the classical dense
// method. The entry form, after Richard Zhang (arXiv 2306.15288), has the free
// entries of the chordal pattern as unknowns, and asks each bag to be PSD. It
// is the dual side of a block program. Neither is always the cheaper.
package convert

import (
	"context"
	"fmt"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/chordal"
	"github.com/bramble-sdp/bramble/internal/dense"
	"github.com/bramble-sdp/bramble/internal/par"
)

// Form names a conversion.
type Form int

// The forms. Cheapest leaves the choice to the predicted cost.
const (
	Cheapest Form = iota
	BagForm
	EntryForm
)

// Options narrows the choice. The zero value leaves it open.
type Options struct {
	Form     Form // EntryForm falls back to BagForm where it does not apply
	Unmerged bool // keep the bags of the decomposition

	// Threads and MaxMemory limit the search for an ordering of the rows.
	Threads   int
	MaxMemory int64
}

// Plan is a chosen conversion. Making one allocates nothing large.
type Plan struct {
	Form Form
	Cost

	fine       []*chordal.Tree // each block's decomposition, before merging
	conversion conversion
}

type conversion interface {
	build(team *par.Team) *block.Program

	// read returns the blocks on their patterns, and the point without them.
	read(team *par.Team, sol *block.Solution) ([]*chordal.Partial, *model.Point)
}

// bagFormMargin is how much cheaper the bag form must look to be taken. The
// entry form keeps X feasible throughout and needs fewer iterations.
const bagFormMargin = 0.75

// Choose plans the conversion of a model whose blocks all have decompositions.
// It stops looking for a better tree once ctx ends.
func Choose(ctx context.Context, m *model.Model, opt Options) *Plan {
	p := &Plan{}
	for _, b := range m.Blocks {
		p.fine = append(p.fine, chordal.Centred(b.Decomposition))
	}
	if opt.Form != BagForm && len(m.Blocks) == 1 {
		if entries, cost := planEntries(m, p.fine[0], opt); entries != nil {
			p.Form, p.Cost, p.conversion = EntryForm, cost, entries
			if opt.Form == EntryForm || cost.mostlyBlocks() {
				return p
			}
		}
	}
	if bags, cost := planBags(ctx, m, p.fine, opt); p.conversion == nil || cost.Time < bagFormMargin*p.Time {
		p.Form, p.Cost, p.conversion = BagForm, cost, bags
	}
	return p
}

// Build returns the block program.
func (p *Plan) Build(team *par.Team) (*block.Program, error) {
	if p.MaxOrder > block.MaxOrder {
		return nil, fmt.Errorf("a bag has %d rows, and the most that a block can have is %d", p.MaxOrder, block.MaxOrder)
	}
	return p.conversion.build(team), nil
}

// A completion on the unmerged bags has the fewest columns, but on a wide
// graph it could take longer than the solve. It may take thinIterations, or
// thinTime nanoseconds, before the merged bags are used instead.
const (
	thinIterations = 8
	thinTime       = 200e6
)

// Recover maps a solution of the block program back to the model. If ctx ends
// first, the point has no Factors.
func (p *Plan) Recover(ctx context.Context, team *par.Team, sol *block.Solution) *model.Point {
	point, complete := p.Read(team, sol)
	point.Factors = complete(ctx, team)
	return point
}

// Read is Recover, but leaves the factors to a function. That does not keep sol.
func (p *Plan) Read(team *par.Team, sol *block.Solution) (*model.Point, func(context.Context, *par.Team) []model.Factor) {
	partials, point := p.conversion.read(team, sol)
	precise := sol.Precise
	return point, func(ctx context.Context, team *par.Team) (factors []model.Factor) {
		for b, x := range partials {
			if ctx.Err() != nil {
				return nil
			}
			if precise && x.Len() == 1 {
				if u, ok := plainFactor(team, x); ok {
					factors = append(factors, u)
					continue
				}
			}
			if chordal.CompletionTime(p.fine[b]) <= max(thinIterations*p.Time, thinTime, chordal.CompletionTime(x.Tree)) {
				x = x.On(team, p.fine[b])
			}
			u, err := chordal.Complete(ctx, team, x)
			if err != nil {
				return nil
			}
			factors = append(factors, model.Factor{Rank: u.Cols, Data: u.Data})
		}
		return factors
	}
}

// plainFactor is the Cholesky factor of a matrix in one bag, if it has one. Unlike a
// completion it does not raise the diagonal, which huge multipliers would magnify.
func plainFactor(team *par.Team, x *chordal.Partial) (model.Factor, bool) {
	n := len(x.Vertex)
	upper := dense.Matrix{Rows: n, Cols: n, Stride: n, Data: slices.Clone(x.Panel(0))}
	if !dense.Cholesky(team, upper) {
		return model.Factor{}, false
	}
	u := model.Factor{Rank: n, Data: make([]float64, n*n)}
	for j, v := range x.Vertex {
		for i := range j + 1 {
			u.Row(v)[i] = upper.Data[i*n+j]
		}
	}
	return u, true
}

// readPartial takes each entry from the topmost of the blocks that hold it,
// and returns the blocks that follow.
func readPartial(pattern *chordal.Pattern, blocks []float64) (*chordal.Partial, []float64) {
	x := chordal.NewPartial(pattern)
	for k := range pattern.Parent {
		copy(x.Panel(k), blocks)
		blocks = blocks[pattern.Order(k)*pattern.Order(k):]
	}
	return x, blocks
}
