package convert

import (
	"math"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/internal/frontal"
)

// front is the rows that a node eliminates and passes on, and the nanoseconds
// that its blocks take apart from them.
type front struct{ pivots, passed, blocks float64 }

// sharedTime is the work of blocks up to which nodes may merge. Threads share
// out nodes, so merging more would leave them idle.
const sharedTime = 50e3

func (f *front) time() float64 { return frontal.FrontTime(f.pivots, f.passed) }

// price finds the fronts of an arrangement, merges those that are cheaper
// together, and sets its cost.
func (in *incidence) price(a *arrangement, opt Options) *arrangement {
	touches := make([]frontal.Touch, 0, len(in.groups)+len(in.weight))
	for factor, node := range a.node {
		for _, g := range in.of(factor) {
			touches = append(touches, frontal.Touch{Row: g, Node: node})
		}
	}
	for g, node := range a.groupNode {
		touches = append(touches, frontal.Touch{Row: int32(g), Node: node})
	}
	tree, _, err := frontal.Analyze(a.parent, len(in.weight), touches)
	if err != nil {
		a.cost = Cost{Time: math.MaxFloat32, Bytes: math.MaxFloat32}
		return a
	}
	fronts := make([]front, len(a.parent))
	for k := range fronts {
		for i, g := range tree.Rows[tree.Start[k]:tree.Start[k+1]] {
			if i < int(tree.Pivots[k]) {
				fronts[k].pivots += in.weight[g]
			} else {
				fronts[k].passed += in.weight[g]
			}
		}
	}
	for bag, order := range in.orders {
		fronts[a.node[bag]].blocks += block.Time(order)
	}
	if !opt.Unmerged {
		fronts = a.amalgamate(fronts)
	}
	largestUpdate := 0.0
	for _, f := range fronts {
		rows := f.pivots + f.passed
		a.cost.Time += f.time()
		a.cost.Bytes += bagFootprint.slot*rows + 8*f.pivots*rows + nodeBytes
		largestUpdate = max(largestUpdate, f.passed*f.passed)
	}
	a.cost.Bytes += 8 * liveUpdates * largestUpdate
	return a
}

const nodeBytes = 80

func (a *arrangement) amalgamate(fronts []front) []front {
	group, parent, fronts := frontal.Amalgamate(a.parent, fronts, func(child, parent *front) front {
		if min(child.blocks, parent.blocks) > 0 && child.blocks+parent.blocks > sharedTime {
			return front{pivots: math.MaxFloat32}
		}
		return front{pivots: child.pivots + parent.pivots, passed: parent.passed, blocks: child.blocks + parent.blocks}
	}, (*front).time)
	a.parent = parent
	for _, nodes := range [...][]int32{a.node, a.groupNode} {
		for i, k := range nodes {
			nodes[i] = group[k]
		}
	}
	return fronts
}

// factorCost is the cost of the bags and of the scalars' coefficients, on any tree.
func (in *incidence) factorCost() Cost {
	const productTime, coefTime, coefBytes = 0.8, 15, 64
	var c Cost
	for factor := range in.factors() {
		rows := 0.0
		for _, g := range in.of(factor) {
			rows += in.weight[g]
		}
		if factor >= in.bags {
			c.Time += productTime*triangle(rows) + coefTime*rows
			c.Bytes += coefBytes * rows
			continue
		}
		n := in.orders[factor]
		c.add(Cost{Time: block.Time(n) + normalTime*rows*rows, Bytes: bagFootprint.element*n*n + coefBytes*rows + bagBytes, MaxOrder: int(n)})
	}
	c.Bytes += 8 * 4 * float64(c.MaxOrder) * float64(c.MaxOrder)
	return c
}
