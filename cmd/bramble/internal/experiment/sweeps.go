package experiment

import (
	"math"
	"slices"

	"github.com/bramble-sdp/bramble/core"
)

// The two sweeps of "scaling". Files belong to the first.
const bySize, byWidth = "n", "width"

// sweep is the ground that a method covers on one problem.
type sweep struct {
	input string
	// largest is the greatest n, as a share of the plan's size, at the given width.
	largest float64
	width   int
	// widths are all tried at one n, which is length.
	widths []int
	length int
}

// halvings is how often the sweep by size halves the greatest n.
const halvings = 4

func (s sweep) smallest(size int) int { return max(int(s.largest*float64(size))>>halvings, s.width+2) }

// quickSweep takes a few seconds at the default size. Its widest bands are only
// a few blocks long.
func quickSweep(p *Plan, method core.Method) sweep {
	s := sweep{input: gaussianBand, largest: 1, width: 4, widths: []int{4, 6, 8, 12, 16, 24}}
	switch method {
	case core.Robust:
		s.largest, s.width, s.widths = 1.0/16, 2, []int{2, 3, 4, 6, 8}
	case core.ADMM:
		s.largest, s.widths = 1.0/64, []int{2, 4, 8}
	case core.LowRank:
		s.largest, s.widths = 1.0/8, []int{2, 4, 8, 16, 32}
	}
	s.length = max(s.smallest(p.Size), 4*slices.Max(s.widths))
	return s
}

// longSweep tries the widths on a band that has many blocks at the widest of them.
// Unless the plan lists widths, it takes those that its size allows.
func longSweep(p *Plan, problem Problem, method core.Method) sweep {
	s := quickSweep(p, method)
	s.length = int(min(s.largest/2, 0.25) * float64(p.Size))
	if problem == LP {
		s.input, s.width = bandLP, 8
	}
	if s.widths = p.Widths; len(s.widths) == 0 {
		for i, width := range problem.usualWidths() {
			if i < 2 || problem.manyBlocks(width) <= s.length {
				s.widths = append(s.widths, width)
			}
		}
	}
	s.length = max(s.length, problem.manyBlocks(slices.Max(s.widths)))
	return s
}

func (p Problem) usualWidths() []int {
	if p == LP {
		return []int{4, 8, 16, 32, 64, 128}
	}
	return []int{2, 3, 4, 6, 8, 12, 16, 24}
}

// manyBlocks is the n from which a band has some fifteen blocks or more. A front
// of an LP has about τ rows. The bags of an SDP may be merged into blocks of
// about τ² vertices, as a cut between two blocks costs τ²/2 constraints.
func (p Problem) manyBlocks(width int) int {
	if p == LP {
		return 15 * width
	}
	return 15 * width * width
}

// scalingCases uses bands, whose treewidth is known and which no reduction shrinks.
func scalingCases(p *Plan) []scalingCase {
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
		var sweeps []sweep
		for _, problem := range p.Problems {
			sweeps = append(sweeps, longSweep(p, problem, method))
		}
		if len(p.Files)+len(p.Problems) == 0 {
			sweeps = append(sweeps, quickSweep(p, method))
		}
		for _, s := range sweeps {
			for i := range halvings + 1 {
				add(s.input, bySize, float64(s.smallest(p.Size)<<i), float64(s.width))
			}
			for _, width := range s.widths {
				add(s.input, byWidth, float64(s.length), float64(width))
			}
		}
	}
	return cases
}
