package lowrank

import (
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core/internal/approach"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/frontal"
	"github.com/bramble-sdp/bramble/internal/kernel"
)

// fewEntries is the most coefficients, for each constraint and row of a block,
// of a program that has the structure for this method.
const fewEntries = 8

// Patience is the steps for which the gap may fail to halve.
const Patience = 6000

// Obstacle says why the method cannot take a model, or returns "".
func Obstacle(m *model.Model) string {
	switch {
	case len(m.Blocks) == 0:
		return "it has no semidefinite block"
	case slices.ContainsFunc(m.Scalars, model.Range.IsFree):
		return "it has a free variable"
	case len(m.Coefs) > fewEntries*(len(m.Rows)+vertices(m)):
		return "its constraints touch more than a few entries each"
	}
	return ""
}

func vertices(m *model.Model) int { return int(m.Vertices()[len(m.Blocks)]) + len(m.Scalars) }

// The nanoseconds that a step spends on an arc or a pair, and on a row.
func arcTime(rank int) float64 { return 1 + 0.1*float64(rank) }
func rowTime(rank int) float64 { return 20 + 2*float64(rank) }

func stepTime(vertices, pairs, cells, rank int) float64 {
	const cellTime, overhead = 2.5, 500
	return rowTime(rank)*float64(vertices) + 3*arcTime(rank)*float64(pairs) + cellTime*float64(cells) + overhead
}

func roundedRank(rank int) int {
	return max(rank+kernel.Step-1, kernel.Step) / kernel.Step * kernel.Step
}

// enoughRank is a rank at which some optimum always exists (Barvinok, Pataki),
// with a column to spare.
func enoughRank(m *model.Model) int {
	return roundedRank(min(int(math.Sqrt(2*float64(len(m.Rows)+len(m.Scalars)))), vertices(m)) + 1)
}

// bytesAt returns the memory of a solver at a rank, an offer included.
func bytesAt(m *model.Model, rank int) int64 {
	const (
		elementBytes = 6*8 + (kernel.Basis+3)*4 + 3*8/2 // six factors, the history, and probes for half of the columns
		rowBytes     = 120 + 3*8*kernel.Step
		entryBytes   = 9*8 + 3*8 + 16 + 16
	)
	n := int64(vertices(m))
	return n*(elementBytes*int64(rank)+rowBytes) + entryBytes*(n+int64(max(len(m.Coefs), len(m.Objective)))) + 8*8*int64(rank*rank)
}

// firstRank is below what most optima need, and soon grows.
func firstRank(m *model.Model) int {
	const least, most = 16, 32
	if m.Start.Rank > 0 {
		return roundedRank(m.Start.Rank)
	}
	return min(max(roundedRank(enoughRank(m)/3), least), most, enoughRank(m))
}

// Memory returns the bytes that the method starts with, and room for its rank to double.
func Memory(m *model.Model) int64 {
	return bytesAt(m, max(min(2*firstRank(m), enoughRank(m)), firstRank(m)))
}

// solveTime predicts the nanoseconds of a solve. The steps grow with the share of the
// rank in the order, and with the depth of the pattern, which news has to cross.
func solveTime(vertices, pairs, cells, rank, depth int) float64 {
	const baseSteps, crowding, stepsPerLevel = 800, 5, 50
	crowded := crowding * min(float64(rank)/float64(vertices), 0.5)
	return (baseSteps*(1+crowded*crowded) + stepsPerLevel*float64(depth)) * stepTime(vertices, pairs, cells, rank)
}

func timeAtDepth(m *model.Model, depth int) float64 {
	return solveTime(vertices(m), max(len(m.Objective), len(m.Rows)), len(m.Coefs)-len(m.Rows), firstRank(m), depth)
}

// LeastTime is a quick lower bound on Time.
func LeastTime(m *model.Model) float64 { return timeAtDepth(m, 0) }

// Time predicts the nanoseconds of a solve whose optimum has a low rank. A row that
// meets all others, like the added one of the Lovász number, carries no news.
func Time(m *model.Model) float64 {
	pairs, n := m.Index().Pairs, vertices(m)
	start, ends := frontal.Group(n, 2*len(pairs), func(end int) int32 { return pairs[end/2][end%2] })
	for a, end := range ends {
		ends[a] = pairs[end/2][1-end%2]
	}
	return timeAtDepth(m, approach.NewSearch(n, func(v int) []int32 {
		if around := ends[start[v]:start[v+1]]; len(around) < n-1 {
			return around
		}
		return nil
	}).Depth)
}
