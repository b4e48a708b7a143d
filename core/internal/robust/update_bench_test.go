//go:build unix

package robust

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/bramble-sdp/bramble/core/internal/block"
)

var updateWidths = []int{16, 24, 32, 48, 64, 96, 128}

// timedUpdates is the changes of one scalar over which a time is averaged.
const timedUpdates = 128

// updateBand has rows in proportion to its width. Every width then has a tree of
// the same depth, where a fixed length would give the wide ones shorter paths.
func updateBand(width int) *block.Program {
	return bandLP(rand.New(rand.NewPCG(1, 1)), 32*width, width)
}

// BenchmarkBlockUpdate times all that follows the change of one scalar of a
// linear program: its own values, the factor, h, ε and the sketches, with their
// old versions.
func BenchmarkBlockUpdate(b *testing.B) {
	compareUpdates(b, func(width int) (*updatePlan, func() float64) {
		f := newFixture(b, newProgram(updateBand(width)))
		f.alpha /= timedUpdates // so that the blocks which are not renewed stay near x̄
		sketches, changes := newBatchSketch(f.ExactDS, 1), f.singleChanges(timedUpdates)
		return &f.plan, func() float64 {
			must(b, f.Initialize(b.Context(), f.start, f.tBar))
			sketches.Initialize()
			return timeChanges(b, changes, func(c *change) error {
				f.Move()
				sketches.Move()
				err := f.Update(b.Context(), c)
				sketches.Update(c)
				return err
			})
		}
	})
}

// BenchmarkFactorUpdate times the factor's part alone, without old versions. It
// also reports the mean over the widths of what blockedSpeed stands for.
func BenchmarkFactorUpdate(b *testing.B) {
	gains := compareUpdates(b, func(width int) (*updatePlan, func() float64) {
		l, random := factorAt(b, updateBand(width)), rand.New(rand.NewPCG(3, 3))
		changes := l.singleChanges(timedUpdates)
		return &l.plan, func() float64 {
			return timeChanges(b, changes, func(c *change) error {
				l.set(&l.blocks[c.blocks[0]], []float64{1 + random.Float64()/4})
				return l.Update(b.Context(), c)
			})
		}
	})
	speed := 0.0
	for k, width := range updateWidths {
		p := newProgram(updateBand(width))
		var rankOne, elimination float64
		for _, c := range p.singleChanges(timedUpdates) {
			for _, at := range c.vertices {
				rankOne += rankOneWork(&p.tree.vertices[at])
				elimination += p.eliminationWork(&p.tree.vertices[at])
			}
		}
		speed += elimination / rankOne / gains[k]
	}
	b.ReportMetric(speed/float64(len(gains)), "blocked-speed")
}

// compareUpdates fits the exponent in the width of a time that prepare sets up: as
// Solve plans the update, and with the whole path eliminated afresh. With
// -benchtime Nx it takes the least of N times. It returns how many times as long the
// second took, for each width.
func compareUpdates(b *testing.B, prepare func(width int) (plan *updatePlan, seconds func() float64)) (gains []float64) {
	n := len(updateWidths)
	plans, timers := make([]*updatePlan, n), make([]func() float64, n)
	planned, afresh := make([]float64, n), make([]float64, n)
	for k, width := range updateWidths {
		plans[k], timers[k] = prepare(width)
		timers[k]() // allocates the old versions
		planned[k], afresh[k] = math.Inf(1), math.Inf(1)
	}
	for b.Loop() {
		for k, plan := range plans {
			*plan = newUpdatePlan(plan.program)
			planned[k] = min(planned[k], timers[k]())
			clear(plan.breakEven)
			afresh[k] = min(afresh[k], timers[k]())
		}
	}
	var table strings.Builder
	for k, plan := range plans {
		fmt.Fprintf(&table, "\nwidth %3d  %4d scalars  %3d vertices  %7.1f µs  afresh %7.1f µs",
			updateWidths[k], len(plan.blocks), len(plan.tree.vertices), 1e6*planned[k], 1e6*afresh[k])
	}
	b.Log(table.String())
	b.ReportMetric(exponent(updateWidths, planned), "exponent")
	b.ReportMetric(exponent(updateWidths, afresh), "afresh-exponent")
	return floats.DivTo(make([]float64, n), afresh, planned)
}

// timeChanges returns the mean processor time of an update.
func timeChanges(b *testing.B, changes []*change, update func(*change) error) float64 {
	runtime.GC()
	before := cpuSeconds(b)
	for _, c := range changes {
		if err := update(c); err != nil {
			b.Fatal(err)
		}
	}
	return (cpuSeconds(b) - before) / float64(len(changes))
}
