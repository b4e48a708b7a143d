package core

import (
	"context"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/core/internal/check"
	"github.com/bramble-sdp/bramble/core/internal/entrywise"
	"github.com/bramble-sdp/bramble/core/internal/model"
)

// auxiliaryTolerance is where an auxiliary solve starts to offer its iterates.
const auxiliaryTolerance = 1e-9

// steepness is the share of its descent to which a direction must have converged.
const steepness = 1e-3

// ray is a direction that passed its check: Y for Infeasible, the rest for Unbounded.
type ray struct {
	*model.Point
	violation float64
}

func (r *ray) export() *Ray {
	if r == nil {
		return nil
	}
	return &Ray{Multipliers: r.Y, Factors: matrices(r.Factors), Scalars: r.Scalars, Violation: r.violation}
}

// separates keeps a Farkas ray near y, if there is one.
func (q *inquiry) separates(ctx context.Context, y []float64) bool {
	if y, violation := q.best.checker.Infeasibility(ctx, y); y != nil && q.allow(0, violation) {
		q.ray = &ray{&model.Point{Y: y}, violation}
	}
	return q.ray != nil
}

// descends keeps a direction of descent near p, if there is one.
func (q *inquiry) descends(p *model.Point) bool {
	if p, violation := q.best.checker.Unboundedness(p); p != nil && q.allow(violation, 0) {
		q.ray = &ray{p, violation}
	}
	return q.ray != nil
}

// diagnose returns Infeasible or Unbounded if it finds a ray that passes its
// check, and else Inaccurate. A diverging iterate is often a ray already. If
// not, the auxiliary programs have one for their solution.
//
// A program with no feasible point is Infeasible, even if its objective has a
// direction of descent, so that is settled first.
func (q *inquiry) diagnose(ctx context.Context, end ending, t tactic) (Status, error) {
	if end.conflict != nil && q.separates(ctx, end.conflict) || q.best.latest != nil && q.separates(ctx, q.best.latest.Y) {
		return q.confirmRay(ctx)
	}
	t.silent, t.tolerance, t.resume = true, auxiliaryTolerance, nil
	if !q.feasible && (!q.interior.Primal || !q.best.checker.Linear() && q.best.report.ScalarBackward > scalarStall) {
		if err := q.seekPoint(ctx, t); q.ray != nil {
			return q.confirmRay(ctx)
		} else if !q.feasible {
			return Inaccurate, err
		}
	}
	if !end.diverged() && q.best.miss() <= nearlySolved && q.best.report.DualBackward <= q.best.checker.Rounding() {
		return Inaccurate, nil
	}
	if q.best.checker.Linear() || q.interior.Primal {
		if q.best.latest != nil && q.descends(q.best.latest) {
			return Unbounded, nil
		}
		t.visit = until(func(_ context.Context, p *model.Point) bool { return q.descends(p) })
		_, err := q.attempt(ctx, directions(q.m), t)
		return statusIf(q.ray != nil, Unbounded), err
	}

	// Without an interior, a direction can owe all its descent to a violation at
	// rounding level, and a point may be only nearly feasible.
	cone, descent := q.inquire(directions(q.m)), 0.0
	t.visit = until(func(ctx context.Context, p *model.Point) bool {
		report, _ := cone.best.checker.Measure(ctx, p, q.Tolerance) // if it fails, the miss is infinite
		descent = -report.Value
		return report.Miss()*max(1, descent) <= steepness*descent && q.descends(p)
	})
	if _, err := q.attempt(ctx, cone.m, t); q.ray == nil {
		return Inaccurate, err
	}
	if len(q.m.Coefs) <= modestProgram {
		attained, skipped, err := cone.attains(ctx, closeLook, block.Slowing)
		if err != nil || !skipped && (!attained || -cone.best.report.Value < descent/2) {
			q.ray = nil
			return Inaccurate, err
		}
	}
	reached, err := q.inquire(withoutObjective(q.m)).reaches(ctx)
	if !reached {
		q.ray = nil
	}
	return statusIf(reached, Unbounded), err
}

// confirmRay takes the last look at a Farkas ray. Where faces of the dual hide behind one
// another, a ray can hold to rounding though the program has points, all of them huge.
// So in an SDP of modest size it must be strictly inside its cone, or else the multipliers of least
// total violation must come to rest, at a positive one.
func (q *inquiry) confirmRay(ctx context.Context) (Status, error) {
	if len(q.m.Coefs) > modestProgram || q.best.checker.Linear() {
		return Infeasible, nil
	}
	if y, _ := q.best.checker.Infeasibility(ctx, linearPart(q.m, q.ray.Y)); y != nil || check.New(withoutObjective(q.m), q.team).InsideDual(ctx, q.ray.Y) {
		return Infeasible, nil
	}
	violation := q.inquire(elastic(q.m))
	violation.interior.Primal = true
	attained, skipped, err := violation.attains(ctx, closeLook, block.Slowing)
	if !skipped && (!attained || violation.best.report.Value <= violation.best.miss()) {
		q.ray = nil
	}
	return statusIf(q.ray != nil, Infeasible), err
}

// linearPart returns y without the multipliers of rows that have an entry off the diagonal of a block.
func linearPart(m *model.Model, y []float64) []float64 {
	y = slices.Clone(y)
	for r := range m.Rows {
		if slices.ContainsFunc(m.Row(r), func(c model.Coef) bool { return c.I != c.J }) {
			y[r] = 0
		}
	}
	return y
}

// seekPoint looks for a point that is feasible to rounding, or a ray that shows there is none.
func (q *inquiry) seekPoint(ctx context.Context, t tactic) error {
	t.visit = until(func(ctx context.Context, p *model.Point) bool {
		p.Scalars = p.Scalars[:len(q.m.Scalars)]
		if q.separates(ctx, p.Y) {
			return true
		}
		report, _ := q.best.checker.Measure(ctx, p, q.Tolerance) // the primal half never fails
		q.feasible = report.PrimalBackward <= q.best.checker.Rounding() && q.allow(report.PrimalBackward, 0)
		return q.feasible
	})
	_, err := q.attempt(ctx, elastic(q.m), t)
	return err
}

// until returns a visitor that takes the first point for which done holds.
func until(done func(context.Context, *model.Point) bool) func(context.Context, *model.Point) block.Verdict {
	return func(ctx context.Context, p *model.Point) block.Verdict {
		if done(ctx, p) {
			return block.Taken
		}
		return block.Unsettled
	}
}

func withoutObjective(m *model.Model) *model.Model {
	out := *m
	out.Objective, out.Offset = nil, 0
	return &out
}

// elastic returns the program that minimises the sum of the rows' violations.
// If that is positive, its multipliers are a Farkas ray of m.
//
// In a program that is written entry by entry, the row of an entry off the diagonal
// stays rigid, which keeps the sparsity. A larger diagonal can always make room for it.
func elastic(m *model.Model) *model.Model {
	out := &model.Model{Blocks: m.Blocks, Scalars: append([]model.Range(nil), m.Scalars...), RowStart: []int{0}}
	byEntry, taken := entrywise.Applies(m), map[[3]int32]bool{}
	for r, bounds := range m.Rows {
		row := m.Row(r)
		c, lone := entrywise.LoneEntry(row)
		rigid := byEntry && lone && !taken[[3]int32{c.Block, c.I, c.J}]
		if rigid {
			taken[[3]int32{c.Block, c.I, c.J}] = true
		}
		for ; len(row) > 0 && row[0].Block == model.Scalar; row = row[1:] {
			out.Coefs = append(out.Coefs, row[0])
		}
		for _, sign := range [...]float64{1, -1} {
			if !rigid && model.Finite(bounds.Pressed(sign)) {
				out.Coefs = append(out.Coefs, model.OnScalar(len(out.Scalars), sign*m.RowSize(r)))
				out.Objective = append(out.Objective, model.OnScalar(len(out.Scalars), 1))
				out.Scalars = append(out.Scalars, model.Nonnegative())
			}
		}
		out.Coefs = append(out.Coefs, row...)
		out.EndRow(bounds)
	}
	return out
}

// recessionCone returns the program on the directions that lead out of no range. Its
// dual has the same feasible points as that of m, and no objective.
func recessionCone(m *model.Model) *model.Model {
	out := &model.Model{Blocks: m.Blocks, Objective: m.Objective, RowStart: []int{0}}
	for _, bounds := range m.Scalars {
		out.Scalars = append(out.Scalars, bounds.Directions())
	}
	for r, bounds := range m.Rows {
		out.Coefs = append(out.Coefs, m.Row(r)...)
		out.EndRow(bounds.Directions())
	}
	return out
}

// directions returns the program that seeks the steepest descent in the recession
// cone, with no scalar or entry beyond 1.
func directions(m *model.Model) *model.Model {
	out := recessionCone(m)
	for j, cone := range out.Scalars {
		out.Scalars[j] = model.Range{Lower: cone.Nearest(-1), Upper: cone.Nearest(1)}
	}
	for b, block := range m.Blocks {
		for i := range int32(block.Order) {
			out.Coefs = append(out.Coefs, model.Coef{Block: int32(b), I: i, J: i, Value: 1})
			out.EndRow(model.Range(AtMost(1)))
		}
	}
	return out
}
