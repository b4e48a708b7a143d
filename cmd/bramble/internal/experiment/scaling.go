package experiment

import (
	"context"
	"math"
	"runtime"
	"time"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/rounding"
)

// The two sweeps. Files belong to the first.
const bySize, byWidth = "n", "width"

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
}

type scalingRow = row[scalingCase, scalingMeasures]

func scalingStudy() experiment {
	return study[scalingCase, scalingMeasures]{
		usual:   Plan{Name: "scaling", Size: 32000, Repeats: 1, Methods: []core.Method{core.IPM, core.Robust}},
		cases:   scalingCases,
		measure: measureScaling,
		present: presentScaling,
	}
}

// sweep is the ground that a method covers in a few seconds at the default size.
type sweep struct {
	// largest is the most vertices, as a share of the plan's size, at the given width.
	largest float64
	width   int
	// widths are tried at the smallest size.
	widths []int
}

func sweepOf(method core.Method) sweep {
	switch method {
	case core.Robust:
		return sweep{1.0 / 16, 2, []int{2, 3, 4, 6, 8}}
	case core.ADMM:
		return sweep{1.0 / 64, 4, []int{2, 4, 8}}
	case core.LowRank:
		return sweep{1.0 / 8, 4, []int{2, 4, 8, 16, 32}}
	}
	return sweep{1, 4, []int{4, 6, 8, 12, 16, 24}}
}

// scalingCases uses bands, whose treewidth is known and which no reduction shrinks.
func scalingCases(p *Plan) []scalingCase {
	const halvings = 4
	var cases []scalingCase
	for _, method := range p.Methods {
		add := func(input, sweep string, n, width float64) {
			for _, seed := range p.seeds() {
				cases = append(cases, scalingCase{input, sweep, method.String(), n, width, seed})
			}
		}
		for _, input := range p.inputs() {
			add(input, bySize, math.NaN(), math.NaN())
		}
		if len(p.Files) > 0 {
			continue
		}
		s := sweepOf(method)
		smallest := max(int(s.largest*float64(p.Size))>>halvings, s.width+2)
		for i := range halvings + 1 {
			add(gaussianBand, bySize, float64(smallest<<i), float64(s.width))
		}
		for _, width := range s.widths {
			add(gaussianBand, byWidth, float64(max(smallest, 4*s.widths[len(s.widths)-1])), float64(width))
		}
	}
	return cases
}

// measureScaling takes as the memory what the solve holds at its first iterate.
// Unlike the peak of the process, that does not depend on earlier runs or on
// when the collector last ran.
func measureScaling(ctx context.Context, l *lab, c scalingCase) (m scalingMeasures, err error) {
	g, err := l.graph(ctx, c.Input, int(c.Size), c.Band, c.Seed)
	if err != nil {
		return m, err
	}
	options := l.options(c.Seed, rounding.None)
	options.Trials = 1 // only the solve is measured
	if err := options.Method.UnmarshalText([]byte(c.Requested)); err != nil {
		return m, err
	}
	before, held := liveBytes(), math.NaN()
	var measuring time.Duration
	options.OnIterate = func(bramble.Iterate) {
		if math.IsNaN(held) {
			start := time.Now()
			held = liveBytes() - before
			measuring = time.Since(start)
		}
	}
	res, err := bramble.MaxCut(ctx, g, options)
	if err != nil {
		return m, err
	}
	m.graphMeasures = graphMeasuresOf(res)
	m.Memory, m.Seconds = held, math.Round(1e6*(m.Seconds-measuring.Seconds()))/1e6
	return m, nil
}

func liveBytes() float64 {
	runtime.GC()
	runtime.GC() // pools empty over two collections
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}
