package machine

import (
	"runtime"
	"runtime/metrics"
	"testing"
	"time"
)

func TestParseSize(t *testing.T) {
	for text, want := range map[string]int64{
		"2GB": 2e9, "1.5 GiB": 3 << 29, "500m": 5e8, "64KiB": 1 << 16, "1e6": 1e6, "12B": 12, "1e30TB": 1 << 62,
		"": 0, "0": 0, "-1GB": 0, "GB": 0, "NaN": 0, "2iB": 0, "2 gigs": 0,
	} {
		if got, err := ParseSize(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q: got %d, %v, want %d", text, got, err, want)
		}
	}
}

func TestPaceFollowsTheLiveHeap(t *testing.T) {
	t.Setenv("GOGC", "")
	await := func(want uint64) {
		sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
		for range 1000 {
			runtime.GC()
			if metrics.Read(sample); sample[0].Value.Uint64() == want {
				return
			}
			time.Sleep(5 * time.Millisecond)
		}
		t.Fatalf("the heap may grow by %d%%, want %d%%", sample[0].Value.Uint64(), want)
	}
	PaceCollector()
	large := make([]byte, 400<<20) // never touched
	await(leastPercent)
	runtime.KeepAlive(large)
	await(100 * headroom / smallestHeap)
}
