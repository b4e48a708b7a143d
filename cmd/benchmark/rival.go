package main

import (
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"time"
)

// ending is how a run of another solver ended. All but solved are also its cell in a table.
type ending string

const (
	solved      ending = "Solved"
	stopped     ending = "Over"
	inaccurate  ending = "Inaccurate"
	outOfMemory ending = "Out of memory"
	failed      ending = "Failed"
)

// rival is a run of another solver. If it was stopped, its time is the limit.
type rival struct {
	sample
	ending ending
	optima []float64 // all that it gave: the primal one, and perhaps the dual
}

func stoppedAt(limit time.Duration) rival { return rival{sample: sample{wall: limit}, ending: stopped} }

var memoryPattern = regexp.MustCompile(`memory allocation of|MemoryError|ScsWork allocation|Storage allocation failed|Memory Exhausted|insufficient memory`)

// aborted tells why a solver's process ended with an error, and shows an error that it cannot name.
func aborted(s sample, err error, limit time.Duration) rival {
	switch {
	case timedOut(err):
		return stoppedAt(limit)
	case memoryPattern.Match(s.output), memoryPattern.Match(s.complaints):
		return rival{ending: outOfMemory}
	}
	fmt.Fprintln(os.Stderr, err)
	return rival{ending: failed}
}

// agreement is the relative distance within which two optima are the same.
const agreement = 1e-5

// agree compares sizes, as solvers differ in the sign.
func agree(ours, theirs float64) bool {
	return math.Abs(math.Abs(ours)-math.Abs(theirs)) <= agreement*max(math.Abs(ours), 1)
}

func (r rival) contradicts(optimum float64) bool {
	return r.ending == solved && slices.ContainsFunc(r.optima, func(theirs float64) bool { return !agree(optimum, theirs) })
}

// String gives the memory too, where that is the solver's own.
func (r rival) String() string {
	switch {
	case r.ending == stopped:
		return string(stopped) + " " + r.time()
	case r.ending != solved:
		return string(r.ending)
	case r.peak == 0:
		return r.time()
	}
	return r.sample.String()
}

// ratio returns the cell for how many times faster we were.
func (r rival) ratio(ours sample) string {
	switch r.ending {
	case solved:
		return times(r.over(ours))
	case stopped:
		return string(stopped) + " " + times(r.over(ours))
	}
	return ""
}

// fastest returns the index of the quickest that solved or was stopped, or 0 without any. One
// that was stopped comes first only if it could have won, and then the ratio is a lower bound.
func fastest(rivals []rival) int {
	rank := func(r rival) time.Duration {
		if r.ending == solved || r.ending == stopped {
			return r.wall
		}
		return math.MaxInt64
	}
	best := 0
	for i, r := range rivals {
		if rank(r) < rank(rivals[best]) {
			best = i
		}
	}
	return best
}
