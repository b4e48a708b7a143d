package convert

import (
	"math"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/core/internal/model"
	"github.com/bramble-sdp/bramble/internal/chordal"
	"github.com/bramble-sdp/bramble/internal/frontal"
)

// Cost is the forecast for the predictor-corrector method.
type Cost struct {
	Time     float64 // nanoseconds for one iteration on one core
	Bytes    float64 // at the peak
	Factor   float64 // the part of Bytes that holds the factor of the normal matrix
	MaxOrder int     // of a bag, after merging

	blockTime float64 // the part of Time that is not spent on fronts
}

// mostlyBlocks reports that the fronts are too cheap for another form to gain.
func (c Cost) mostlyBlocks() bool { return c.Time < 2*c.blockTime }

func (c *Cost) add(other Cost) {
	c.Time += other.Time
	c.Bytes += other.Bytes
	c.Factor += other.Factor
	c.blockTime += other.blockTime
	c.MaxOrder = max(c.MaxOrder, other.MaxOrder)
}

// shape is all that the cost of a bag depends on.
type shape struct {
	own, shared    float64 // vertices
	pivots, passed float64 // rows of its front
}

func (s *shape) order() float64 { return s.own + s.shared }

// normalTime is the nanoseconds for each element of a front's square that it
// takes to compute its triangle from X and S⁻¹.
const normalTime = 0.35

// panelTime is the nanoseconds that merging counts for each number of the factor.
// It is written once and read three times in an iteration, and is the largest array.
const panelTime = 4

func (s *shape) panel() float64 {
	if rows := s.pivots + s.passed; rows > math.MaxInt32 {
		return s.pivots * rows
	}
	return float64(frontal.PackedLength(int(s.pivots), int(s.pivots+s.passed)))
}

// burden is what merging lowers.
func (s *shape) burden() float64 { return s.time() + panelTime*s.panel() }

func (s *shape) time() float64 {
	rows := s.pivots + s.passed
	return block.Time(s.order()) + frontal.FrontTime(s.pivots, s.passed) + normalTime*rows*rows
}

// footprint is the bytes for each element of a block and each row of a front.
type footprint struct{ element, slot float64 }

// The entry form starts feasible, and so stores less. Its blocks share their
// coefficients, unless they are told apart by what is pinned off the diagonal.
var (
	bagFootprint    = footprint{element: 5*8 + 8, slot: 5*8 + 8 + 16 + 24}
	entryFootprint  = footprint{element: 3*8 + 4, slot: 4*8 + 8 + 8}
	pinnedFootprint = footprint{element: 3*8 + 28, slot: entryFootprint.slot}
)

const (
	bagBytes = 240

	// liveUpdates is how many of the largest update matrices exist at once.
	liveUpdates = 5
)

func (f footprint) total(shapes []shape) Cost {
	var c Cost
	largestUpdate := 0.0
	for i := range shapes {
		s := &shapes[i]
		n, rows := s.order(), s.pivots+s.passed
		c.Time += s.time()
		c.blockTime += block.Time(n)
		c.Bytes += f.element*n*n + f.slot*rows + 8*s.panel() + bagBytes
		c.Factor += 8 * s.panel()
		c.MaxOrder = max(c.MaxOrder, int(n))
		largestUpdate = max(largestUpdate, s.passed*s.passed)
	}
	c.Bytes += 8 * (liveUpdates*largestUpdate + 4*float64(c.MaxOrder)*float64(c.MaxOrder))
	c.Factor += 8 * liveUpdates * largestUpdate
	return c
}

// merge contracts the tree while that lowers the predicted time.
func (f footprint) merge(t *chordal.Tree, shapes []shape, opt Options, join func(child, parent *shape) shape) (*chordal.Tree, Cost) {
	if opt.Unmerged {
		return t, f.total(shapes)
	}
	group, parent, shapes := frontal.Amalgamate(t.Parent, shapes, join, (*shape).burden)
	if len(parent) < t.Len() {
		t = t.Contract(group, parent)
	}
	return t, f.total(shapes)
}

// triangle is the number of distinct entries of a symmetric matrix of order n.
func triangle(n float64) float64 { return n * (n + 1) / 2 }

// countEntries returns how many of the given entries each node owns, and how
// many lie within its separator.
func countEntries(t *chordal.Tree, entries []model.Coef) (owned, shared []int32) {
	ends := func(e int) (low, high int32) {
		p, q := t.Position[entries[e].I], t.Position[entries[e].J]
		return min(p, q), max(p, q)
	}
	start, later := frontal.Group(len(t.Vertex), len(entries), func(e int) int32 { low, _ := ends(e); return low })
	for i, e := range later {
		_, later[i] = ends(int(e))
	}
	owned, shared = make([]int32, t.Len()), make([]int32, t.Len())
	inSeparator := make([]int32, len(t.Vertex))
	for k := range t.Parent {
		owned[k] = start[t.First[k+1]] - start[t.First[k]]
		for _, p := range t.Separator(k) {
			inSeparator[p] = int32(k + 1)
		}
		for _, p := range t.Separator(k) {
			for _, q := range later[start[p]:start[p+1]] {
				if inSeparator[q] == int32(k+1) {
					shared[k]++
				}
			}
		}
	}
	return owned, shared
}
