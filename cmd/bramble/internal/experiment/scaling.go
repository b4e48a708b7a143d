package experiment

import (
	"context"
	"math"
	"runtime"
	"time"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/rounding"
)

type scalingCase struct {
	Input     string  `csv:"input"`
	Sweep     string  `csv:"sweep"`
	Requested string  `csv:"requested_method"`
	Size      float64 `csv:"n"`         // NaN for a file
	Band      float64 `csv:"treewidth"` // NaN for a file
	Seed      uint64  `csv:"seed"`
}

type scalingMeasures struct {
	graphMeasures
	Memory float64 `csv:"memory_bytes"`
	// Processor is the time that the threads ran for, which other work on the
	// machine changes little. Only the long sweeps have it.
	Processor float64 `csv:"cpu_seconds"`
	// Only the robust method counts these.
	Blocks  float64 `csv:"blocks"`
	Updates float64 `csv:"block_updates"`
}

type scalingRow = row[scalingCase, scalingMeasures]

func scalingStudy() experiment {
	return study[scalingCase, scalingMeasures]{
		usual:   Plan{Name: Scaling, Size: 32000, Repeats: 1, Methods: []core.Method{core.IPM, core.Robust}},
		cases:   scalingCases,
		measure: measureScaling,
		present: presentScaling,
	}
}

// measureScaling takes as the memory what the solve holds at its first iterate.
// Unlike the peak of the process, that does not depend on earlier runs or on
// when the collector last ran.
func measureScaling(ctx context.Context, l *lab, c scalingCase) (m scalingMeasures, err error) {
	options := l.options(c.Seed, rounding.None)
	options.Trials = 1 // only the solve is measured
	if err := options.Method.UnmarshalText([]byte(c.Requested)); err != nil {
		return m, err
	}
	var solve func() (scalingMeasures, error)
	if problemOf(l.plan, c) == LP {
		program := bandProgram(int(c.Size), int(c.Band), c.Seed)
		solve = func() (scalingMeasures, error) { return measureLP(ctx, program, int(c.Band), options) }
	} else {
		g, err := l.graph(ctx, c.Input, int(c.Size), c.Band, c.Seed)
		if err != nil {
			return m, err
		}
		solve = func() (scalingMeasures, error) { return measureSDP(ctx, g, options) }
	}
	before, held := liveBytes(), math.NaN()
	var measuring time.Duration
	started := processorSeconds()
	options.OnIterate = func(bramble.Iterate) {
		if math.IsNaN(held) {
			start, processor := time.Now(), processorSeconds()
			held = liveBytes() - before
			measuring, started = time.Since(start), started+processorSeconds()-processor
		}
	}
	if m, err = solve(); err != nil {
		return m, err
	}
	if m.Processor = toMicrosecond(processorSeconds() - started); len(l.plan.Problems) == 0 {
		m.Processor = math.NaN()
	}
	m.Memory, m.Seconds = held, toMicrosecond(m.Seconds-measuring.Seconds())
	return m, nil
}

func problemOf(p *Plan, c scalingCase) Problem {
	if len(p.Files) == 0 && c.Input == bandLP {
		return LP
	}
	return SDP
}

func measureSDP(ctx context.Context, g *graph.Graph, options *bramble.Options) (scalingMeasures, error) {
	res, err := bramble.MaxCut(ctx, g, options)
	if err != nil {
		return scalingMeasures{}, err
	}
	m := scalingMeasures{graphMeasures: graphMeasuresOf(res), Blocks: math.NaN(), Updates: math.NaN()}
	if res.Robust != nil {
		m.Blocks, m.Updates = float64(res.Robust.Blocks), float64(res.Robust.BlockUpdates)
	}
	return m, nil
}

// measureLP solves the program as it is stated. Presolve could change its width,
// and the check of a status would add the time of another method. The vertices and
// edges are those of the band that its rows form.
func measureLP(ctx context.Context, program *core.Problem, width int, o *bramble.Options) (scalingMeasures, error) {
	start := time.Now()
	res, err := core.Solve(ctx, program, &core.Settings{
		Tolerance: o.Tolerance, Method: o.Method, Threads: o.Threads, MaxMemory: o.MaxMemory, Seed: o.Seed, Raw: true,
		Progress: func(at core.Iterate) { o.OnIterate(bramble.Iterate{Iterate: at}) },
	})
	if err != nil {
		return scalingMeasures{}, err
	}
	n := len(program.Constraints)
	solved := solveMeasures{res.Status.String(), res.Method.String(), width, res.Iterations, time.Since(start).Seconds(), res.Value, res.Bound, res.Certified}
	m := scalingMeasures{graphMeasures: graphMeasures{n, n*width - width*(width+1)/2, solved}, Blocks: math.NaN(), Updates: math.NaN()}
	if res.Robust != nil {
		m.Blocks, m.Updates = float64(res.Robust.Blocks), float64(res.Robust.BlockUpdates)
	}
	return m, nil
}

func liveBytes() float64 {
	runtime.GC()
	runtime.GC() // pools empty over two collections
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}
