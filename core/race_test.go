package core

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/bramble-sdp/bramble/core/internal/approach"
)

// The rows are short enough for LowRank only while their slacks count as variables.
// There are so many that IPM does not go first without a look at the others.
func TestAutoIsNotStoppedByAMethodThatCannotTakeTheProgram(t *testing.T) {
	const order, rows, entries = 100, 2200, 12
	random := rand.New(rand.NewPCG(1, 2))
	p := &Problem{Blocks: []Block{{Order: order}}}
	for i := range order {
		p.Objective.Entries = append(p.Objective.Entries, Entry{Row: i, Col: i, Value: 1})
	}
	for slack := range rows {
		f := Form{Terms: []Term{{Scalar: slack, Value: -1}}}
		for range entries {
			f.Entries = append(f.Entries, Entry{Row: random.IntN(order), Col: random.IntN(order), Value: 1})
		}
		p.Scalars, p.Constraints = append(p.Scalars, AtLeast(0)), append(p.Constraints, Constraint{Form: f, Range: Equal(1)})
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	res, err := Solve(ctx, p, &Settings{Threads: 1, Progress: func(Iterate) { cancel() }})
	if err != nil || res.Method != IPM {
		t.Errorf("got %+v, %v; want a start of ipm", res, err)
	}
}

// A method waits for some room in the tolerance before it makes an offer. So the
// point at which it gives way may be good enough, and then no other method follows.
func TestAMethodThatGivesWayWithinTheToleranceIsOptimal(t *testing.T) {
	const order = 30
	random := rand.New(rand.NewPCG(3, 4))
	p := &Problem{Blocks: []Block{{Order: order}}}
	for i := range order {
		p.Constraints = append(p.Constraints, Constraint{Form: Form{Entries: []Entry{{Row: i, Col: i, Value: 1}}}, Range: Equal(1)})
		for j := range i {
			p.Objective.Entries = append(p.Objective.Entries, Entry{Row: j, Col: i, Value: random.NormFloat64()})
		}
	}
	m, err := p.flatten()
	if err == nil {
		_, err = decompose(t.Context(), nil, m, &Settings{Threads: 1})
	}
	if err != nil {
		t.Fatal(err)
	}
	within := 0
	for tolerance := 1.0; tolerance > 0.01; tolerance /= 1.2 {
		o, gaveWay := &ownData{run: &run{Settings: Settings{Tolerance: tolerance}, sense: 1}, m: m}, false
		c, err := o.contender(m, ADMM)
		if err == nil {
			err = o.approach(t.Context(), o, c, func(e approach.Estimate, _ float64) bool {
				gaveWay = e.Steps >= 30
				return gaveWay
			})
		}
		if met := o.verdict().Met; err != nil || met != (o.result.Status == Optimal) {
			t.Errorf("at %.2g: %v with a miss of %.2g; %v", tolerance, o.result.Status, o.verdict().Gap, err)
		} else if met && gaveWay {
			within++
		}
	}
	if within == 0 {
		t.Error("the method never gave way within the tolerance")
	}
}
