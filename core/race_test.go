package core

import (
	"context"
	"math/rand/v2"
	"testing"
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
