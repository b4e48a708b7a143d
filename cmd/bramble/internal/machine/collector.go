package machine

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// headroom is the garbage that any run may hold. A small run never makes
	// that much, and so never collects.
	headroom = 32 << 20

	// leastPercent is the garbage that a large run may hold, as a share of its
	// live heap. That heap is mostly arrays of numbers, which cost nothing to scan.
	leastPercent = 10

	// smallestHeap is the live heap that the runtime assumes at the start.
	smallestHeap = 4 << 20
)

// PaceCollector makes the garbage collector run rarely on a small heap and
// keep close to a large one. It defers to GOGC where that is set.
func PaceCollector() {
	if os.Getenv("GOGC") == "" {
		pace(0)
	}
}

// pace sets the growth that is allowed until the next collection, and has
// itself called again after it.
func pace(live uint64) {
	debug.SetGCPercent(max(int(100*headroom/max(live, smallestHeap)), leastPercent))
	runtime.AddCleanup(new(*byte), func(struct{}) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		pace(sample[0].Value.Uint64())
	}, struct{}{})
}

// LimitHeap has the collector work harder, and return memory to the system, as
// the process nears a positive limit. It defers to GOMEMLIMIT where that is set.
func LimitHeap(limit int64) {
	const overhead = 0.05 // what the runtime does not count, such as the program itself
	if limit > 0 && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(max(int64((1-overhead)*float64(limit)), headroom))
	}
}
