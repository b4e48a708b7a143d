package experiment

import (
	"context"
	"fmt"
	"math"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/tight"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/rounding"
)

// worstCase has NaN for the parameters of other families.
type worstCase struct {
	Input     string  `csv:"input"`
	Size      float64 `csv:"n"`
	Elements  float64 `csv:"elements"`
	Shared    float64 `csv:"shared"`
	Dimension float64 `csv:"dimension"`
	Angle     float64 `csv:"angle"`
	Seed      uint64  `csv:"seed"`
}

// closedForms is what theory says of a graph, with NaN where it says nothing.
type closedForms struct {
	ClosedBound   float64 `csv:"closed_bound"`
	ClosedMean    float64 `csv:"closed_mean"`
	ClosedOptimum float64 `csv:"closed_optimum"`
	// Random points are feasible and not optimal. These are their value and mean cut.
	PointsValue float64 `csv:"points_value"`
	PointsMean  float64 `csv:"points_mean"`
}

type worstMeasures struct {
	cutMeasures
	Expected float64 `csv:"expected"`
	closedForms
}

type worstRow = row[worstCase, worstMeasures]

// worstCaseStudy asks for IPM because a Johnson graph has many optima. Its closed
// mean is that of the symmetric one, which is their centre and so ends the central path.
// The tolerance is tight because an edge of 180° is off by its square root, and that would
// show on the 600-cell, where every hyperplane cuts the same number of edges.
func worstCaseStudy() experiment {
	return study[worstCase, worstMeasures]{
		usual:    Plan{Name: WorstCase, Size: 1000, Repeats: 1, Trials: 2000, Tolerance: 1e-9, Methods: []core.Method{core.IPM}},
		cases:    worstCases,
		measure:  measureWorstCase,
		present:  presentWorstCase,
		forPaper: true,
	}
}

// worstCases leaves out the graphs that have more vertices than the plan's size.
func worstCases(p *Plan) []worstCase {
	none := math.NaN()
	var graphs []worstCase
	for _, n := range []float64{3, 5, 7, 9, 15, 25} {
		graphs = append(graphs, worstCase{oddCycle, n, none, none, none, none, 0})
	}
	for _, j := range [][3]float64{{20, 6, 1}, {70, 8, 1}, {252, 10, 1}, {924, 12, 1}} {
		graphs = append(graphs, worstCase{johnson, j[0], j[1], j[2], none, none, 0})
	}
	for _, angle := range []float64{120, 144} {
		graphs = append(graphs, worstCase{cell600, 120, none, none, 4, angle, 0})
	}
	for _, dimension := range []float64{3, 4, 6} {
		graphs = append(graphs, worstCase{sphere, float64(max(p.Size/2, smallestSize)), none, none, dimension, tight.WorstAngle, 0})
	}
	var cases []worstCase
	for _, c := range filter(graphs, func(c worstCase) bool { return c.Size <= float64(p.Size) }) {
		for _, c.Seed = range p.seeds() {
			cases = append(cases, c)
		}
	}
	return cases
}

func (c worstCase) label() string {
	switch c.Input {
	case oddCycle:
		return fmt.Sprintf("%v-cycle", c.Size)
	case johnson:
		return fmt.Sprintf("J(%v, %v, %v)", c.Elements, c.Elements/2, c.Shared)
	case cell600:
		return fmt.Sprintf("600-cell, %v°", c.Angle)
	}
	return fmt.Sprintf("sphere, d = %v", c.Dimension)
}

func (c worstCase) graph() (e tight.Embedded, forms closedForms, err error) {
	none := math.NaN()
	switch c.Input {
	case oddCycle:
		// The vectors lie in a plane, with π − π/n between neighbours, and every
		// hyperplane cuts all the edges but one.
		e.Graph, err = datasets.Cycle(int(c.Size), nil)
		forms = closedForms{c.Size * (1 + math.Cos(math.Pi/c.Size)) / 2, c.Size - 1, c.Size - 1, none, none}
	case johnson:
		e, err = tight.Johnson(int(c.Elements), int(c.Shared))
		forms = closedForms{e.Value, e.Mean, math.Round(e.Value), none, none}
	case cell600:
		e, err = tight.Cell600(c.Angle)
		forms = closedForms{e.Value, e.Mean, none, none, none}
	default:
		e, err = tight.Sphere(int(c.Size), int(c.Dimension), c.Angle, c.Seed)
		forms = closedForms{none, none, none, e.Value, e.Mean}
	}
	return e, forms, err
}

func measureWorstCase(ctx context.Context, l *lab, c worstCase) (m worstMeasures, err error) {
	e, forms, err := c.graph()
	if err != nil {
		return m, err
	}
	res, err := bramble.MaxCut(ctx, e.Graph, l.options(c.Seed, rounding.Local))
	if err != nil {
		return m, err
	}
	return worstMeasures{cutMeasuresOf(e.Graph, 2, res), float64(*res.Cut.Expected), forms}, nil
}
