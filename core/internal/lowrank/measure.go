package lowrank

import (
	"context"
	"math"

	"github.com/bramble-sdp/bramble/core/internal/approach"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/memory"
)

// noisyShare is how many times the defect the slack's errors may be worth. Beyond
// that the penalties are amplifying the errors of the rounds, and must fall. Off the
// span of the factor, where a missing column looks the same, wildShare is allowed.
const (
	noisyShare = 3
	wildShare  = 1000
)

// incumbent is the factor with the best price so far. On a degenerate program the
// two sides of the gap are seldom at their best together.
type incumbent struct {
	model.Factor
	value float64
}

// measure describes the point after a batch.
func (s *Solver) measure(ctx context.Context) approach.Estimate {
	tally := approach.Tally{Softness: s.softness}
	for e, cost := range s.Cost {
		tally.Objective += cost * s.x[e]
	}
	s.eachConstraint(func(c constraint) { tally.Add(c.Range, c.value, c.multiplier) })
	u := model.Factor{Rank: s.rank, Data: s.u[:s.firstScalar()*s.rank]}
	e := tally.Estimate(s.constant, s.unit, s.Price, u)

	sp := s.examine(ctx)
	s.spectrum, s.error = sp, min(max(sp.blur, -sp.least), 1)
	e.Steps, e.Work, e.Excess, e.Wanted = s.steps, s.work, s.unit*sp.trace*max(-sp.least, 0), s.wanted
	e.Forecast = solveTime(s.vertices, len(s.pairs), len(s.cells), min(s.rank+2*s.worthy, enoughRank(s.m)), 0)
	if s.levelCap = math.Inf(1); s.unit*sp.trace*sp.blur > noisyShare*math.Abs(e.Defect) || e.Excess > wildShare*math.Abs(e.Defect) {
		s.levelCap = s.level / 2
	}
	if s.Price != nil {
		if s.best.Data == nil || e.Value <= s.best.value {
			s.best = incumbent{model.Factor{Rank: u.Rank, Data: append(s.best.Data[:0], u.Data...)}, e.Value}
		}
		e.Value, e.Defect = s.best.value, e.Defect-(e.Value-s.best.value)
	}
	return e
}

// point returns a copy of the multipliers, and of the incumbent if there is one.
func (s *Solver) point() *model.Point {
	p, u := &model.Point{Y: make([]float64, len(s.m.Rows))}, s.best.Factor
	if u.Data == nil {
		u = model.Factor{Rank: s.rank, Data: s.u}
	}
	for _, b := range s.m.Blocks {
		rows := memory.Make[float64](b.Order * u.Rank)
		p.Factors, u.Data = append(p.Factors, model.Factor{Rank: u.Rank, Data: rows}), u.Data[copy(rows, u.Data):]
	}
	for j, bounds := range s.m.Scalars {
		end, sign := anchor(bounds)
		p.Scalars = append(p.Scalars, end+sign*s.x[s.firstScalar()+j])
	}
	s.eachConstraint(func(c constraint) {
		if c.coefficient != 0 {
			p.Y[c.row] = s.unit * c.multiplier / c.coefficient
		}
	})
	return p
}
