package graphio

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"math/bits"
	"math/rand/v2"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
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

// spelledBand returns the edges of a band, each spelled by a pattern of its two
// ends, and its vertices spelled by another. They count from 1.
func spelledBand(edges int, vertex, edge string) (vertices int, vertexLines, edgeLines string) {
	var vs, es strings.Builder
	for v := 1; v <= edges/4+4 && vertex != ""; v++ {
		fmt.Fprintf(&vs, vertex, v)
	}
	for i := range edges {
		fmt.Fprintf(&es, edge, i/4+1, i/4+2+i%4)
	}
	return edges/4 + 4, vs.String(), es.String()
}

// byEdges makes a file from a template with the marks $N, $M, $V and $E.
func byEdges(template, vertex, edge string) func(int) string {
	return func(edges int) string {
		n, vs, es := spelledBand(edges, vertex, edge)
		return strings.NewReplacer("$N", strconv.Itoa(n), "$M", strconv.Itoa(edges), "$V", vs, "$E", es).Replace(template)
	}
}

// byVertices spells each vertex with its next four, and then the last four alone.
func byVertices(head, row, last string) func(int) string {
	return func(edges int) string {
		var out strings.Builder
		out.WriteString(head)
		for v := 1; v <= edges/4; v++ {
			fmt.Fprintf(&out, row, v, v+1, v+2, v+3, v+4)
		}
		for k := range 4 {
			fmt.Fprintf(&out, last, edges/4+k+1)
		}
		return out.String()
	}
}

// complete spells a graph with about so many edges from its order, a multiple of 12.
func complete(spell func(n int) string) func(int) string {
	return func(edges int) string { return spell(12 * int(math.Round(math.Sqrt(2*float64(edges))/12))) }
}

func nautyOrder(n int) string {
	return string([]byte{'~', '~', '?', '?', byte(n>>18&63 + 63), byte(n>>12&63 + 63), byte(n>>6&63 + 63), byte(n&63 + 63)})
}

// sparse6Star has an edge from each vertex to the first, as a one and the number 0.
func sparse6Star(edges int) string {
	k := bits.Len(uint(edges))
	body := make([]byte, (edges*(k+1)+5)/6)
	for at := range 6 * len(body) {
		if at%(k+1) == 0 || at >= edges*(k+1) {
			body[at/6] |= 32 >> (at % 6)
		}
	}
	for i := range body {
		body[i] += 63
	}
	return ":" + nautyOrder(edges+1) + string(body)
}

func sparseBand(edges int) string {
	rows, cols := make([]int32, edges), make([]int32, edges)
	for i := range int32(edges) {
		rows[i], cols[i] = i/4+1+i%4, i/4
	}
	n := int32(edges/4 + 4)
	return sparseOf("coo", "row", indicesOf(rows...), "col", indicesOf(cols...), "data", indicesOf(rows...), "shape", indicesOf(n, n))
}

var fileMakers = map[string]func(edges int) string{
	"colons":    byEdges("$E", "", "%d::%d::1.5\n"),
	"csdp":      byEdges("$N\n$M\n$E", "", "%d %d\n"),
	"pajek":     byEdges("*Vertices $N\n$V*Edges\n$E", "%d \"v%[1]d\"\n", "%d %d 1.5\n"),
	"json":      byEdges(`{"nodes": [$V 0], "edges": [$E {"source": 0, "target": 1}]}`, `{"id": %d},`, `{"source": %d, "target": %d, "weight": 1.5},`),
	"gexf":      byEdges("<gexf><graph><nodes>$V</nodes><edges>$E</edges></graph></gexf>", `<node id="%d"/>`, `<edge source="%d" target="%d"/>`),
	"graphml":   byEdges("<graphml><graph>$V$E</graph></graphml>", `<node id="%d"/>`, `<edge source="%d" target="%d"/>`),
	"gml":       byEdges("graph [$V$E]", " node [id %d]", " edge [source %d target %d]"),
	"dot":       byEdges("strict graph {$E}", "", "subgraph cluster {%d -- %d}\n"),
	"adjlist":   byVertices(stamp, "%d %d %d %d %d\n", "%d\n"),
	"multiline": byVertices(stamp, "%d 4\n%d {}\n%d {}\n%d {}\n%d {'weight': 2}\n", "%d 0\n"),
	"sif":       byVertices("", "%d pp %d %d %d %d\n", "%d\n"),
	"lgl":       byVertices("", "# %d\n%d\n%d\n%d\n%d\n", "# %d\n"),
	"xlsx": func(edges int) string {
		return workbookOf(byEdges("$E", "", "<row><c><v>%d</v></c><c><v>%d</v></c></row>")(edges))
	},
	"npz":      sparseBand,
	"sparse6":  sparse6Star,
	"digraph6": complete(func(n int) string { return "&" + nautyOrder(n) + strings.Repeat("~", n*n/6) }),
	"npy": complete(func(n int) string {
		return arrayOf("<f8", fmt.Sprintf("(%d, %[1]d)", n), slices.Repeat([]float64{1}, n*n))
	}),
	"tsplib": complete(func(n int) string {
		_, cities, _ := spelledBand(4*(n-4), "%d %[1]d 7\n", "%d%d")
		return fmt.Sprintf("DIMENSION: %d\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n%s", n, cities)
	}),
	"binary-dimacs": complete(func(n int) string {
		head := fmt.Sprintf("p edge %d %d\n", n, n*(n-1)/2)
		var rows strings.Builder
		for i := range n {
			rows.WriteString(strings.Repeat("\xff", i/8) + string([]byte{^byte(0xff >> (i % 8))}))
		}
		return fmt.Sprintf("%d\n%s%s", len(head), head, &rows)
	}),
}

// BenchmarkReaders reports what 10⁶ edges cost over 10⁵ in each format. Run it
// with -benchtime 1x.
func BenchmarkReaders(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(fileMakers)) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				small, _ := costOfReading(b, []byte(fileMakers[name](1e5)))
				large, _ := costOfReading(b, []byte(fileMakers[name](1e6)))
				b.ReportMetric(large/small, "time-ratio")
				b.ReportMetric(large, "s/1e6-edges")
			}
		})
	}
}
