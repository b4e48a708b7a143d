package graphio

import (
	"bytes"
	"math/rand/v2"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"testing"
	"time"

	"github.com/bramble-sdp/bramble/internal/publicdata"
)

func BenchmarkRead(b *testing.B) {
	for _, name := range []string{
		"gset/G1", "gset/G81", "powergrids/case13659pegase.txt", "pace/road/BAY.gr", "dimacs/keller4.clq",
		"wild/snap-as20graph.txt", "wild/got-edges.csv", "wild/494_bus.mtx",
	} {
		b.Run(name, func(b *testing.B) {
			file, err := os.ReadFile(publicdata.Path(b, name))
			if err != nil {
				b.Fatal(err)
			}
			b.ReportAllocs()
			b.SetBytes(int64(len(file)))
			for b.Loop() {
				if _, _, err := Read(b.Context(), bytes.NewReader(file), nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// edgeFile lists four edges from each vertex to earlier ones within reach.
func edgeFile(edges, reach int) []byte {
	random := rand.New(rand.NewPCG(1, 1))
	file := make([]byte, 0, 18*edges)
	for i := range edges {
		u := i/4 + 1
		v := u - 1 - random.IntN(min(u, reach))
		file = append(strconv.AppendInt(file, int64(u), 10), ' ')
		file = append(strconv.AppendInt(file, int64(v), 10), '\n')
	}
	return file
}

// costOfReading returns the least time of three reads from a cold heap, and
// the bytes that one allocates.
func costOfReading(b *testing.B, file []byte) (seconds, allocated float64) {
	least := time.Hour
	var before, after runtime.MemStats
	for range 3 {
		debug.FreeOSMemory()
		runtime.ReadMemStats(&before)
		start := time.Now()
		if _, _, err := Read(b.Context(), bytes.NewReader(file), nil); err != nil {
			b.Fatal(err)
		}
		least = min(least, time.Since(start))
		runtime.ReadMemStats(&after)
	}
	return least.Seconds(), float64(after.TotalAlloc - before.TotalAlloc)
}

// BenchmarkScaling reports what 10⁷ edges cost over 10⁶. It takes 1.5 GB; run
// it with -benchtime 1x. Scattered edges also measure the processor's caches.
func BenchmarkScaling(b *testing.B) {
	for _, family := range []struct {
		name  string
		reach int
	}{{"banded", 1000}, {"scattered", 1 << 30}} {
		b.Run(family.name, func(b *testing.B) {
			for b.Loop() {
				smallTime, smallMemory := costOfReading(b, edgeFile(1e6, family.reach))
				largeTime, largeMemory := costOfReading(b, edgeFile(1e7, family.reach))
				b.ReportMetric(largeTime/smallTime, "time-ratio")
				b.ReportMetric(largeMemory/smallMemory, "memory-ratio")
				b.ReportMetric(largeTime, "s/1e7-edges")
				b.ReportMetric(largeMemory/1e6, "MB/1e7-edges")
			}
		})
	}
}
