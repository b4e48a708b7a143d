package sweeps

import "math"

// Memory returns the bytes that a solver starts with, an offer included.
func (p *Program) Memory() int64 {
	return int64(p.graph.vertices())*int64((8+8+4)*p.startRank()+48) + int64(p.graph.edges())*64
}

// sweepTime predicts the nanoseconds of one sweep.
func sweepTime(vertices, edges, rank int, single bool) float64 {
	n, m, r := float64(vertices), float64(edges), float64(rank)
	if single {
		return n*(3+r/5) + m*r/12
	}
	return n*(8+r/2) + m*r/5
}

func (p *Program) sweepTime(rank int, single bool) float64 {
	return sweepTime(p.graph.vertices(), p.graph.edges(), rank, single)
}

func (p *Program) measureTime(rank int) float64 {
	return p.sweepTime(rank, false) + float64(p.graph.vertices()*(60+rank*rank/6))
}

// Time predicts the nanoseconds of a solve. News crosses a graph at about one
// edge in each sweep, so their number grows with its diameter. But the tolerance is
// relative, and on a deep graph it is met before news has come from afar, if
// the proofs are mended.
func (p *Program) Time(tolerance float64, mended bool) float64 {
	const (
		baseSweeps, sweepsPerStep = 100, 20
		deepSweeps, deepTolerance = 2500, 1e-6
		deepExponent              = 0.7 // the gap falls like the sweeps to the power −1.4
		oddSlowness               = 50  // triangles make the optimum degenerate
		measures                  = 25
	)
	sweeps, rank := float64(baseSweeps+sweepsPerStep*p.search.Depth), p.startRank()
	if p.Deep() && mended {
		// Once news has crossed a graph without triangles, the gap falls faster than any power.
		byPower := deepSweeps * math.Pow(deepTolerance/tolerance, deepExponent)
		crossed := max(deepSweeps, sweeps*math.Log(tolerance)/math.Log(deepTolerance))
		sweeps = min(byPower, crossed) + oddSlowness*p.oddShare*p.oddShare*byPower
	}
	return sweeps*p.sweepTime(rank, hasSingle(rank)) + measures*p.measureTime(rank)
}
