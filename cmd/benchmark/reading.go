package main

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	sdpafile "github.com/bramble-sdp/bramble/core/sdpa"
	"github.com/bramble-sdp/bramble/graph/graphio"
)

// reading compares the processor time of reading 10⁶ edges with that of 10⁵, in
// each format. No command only reads, so it calls the library, on one thread.
func (b *bench) reading() error {
	const edges, rounds = 100_000, 5
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	printHeader("Format", "10⁵ edges", "10⁶ edges", "Growth in time")
	for _, format := range readFormats {
		files, counts := [2]string{format.spell(edges), format.spell(10 * edges)}, [2]int{}
		least := [2]time.Duration{time.Hour, time.Hour}
		for range rounds {
			for k, file := range files {
				debug.FreeOSMemory()
				start := processorTime()
				read, err := format.read(file)
				if err != nil {
					return fmt.Errorf("%s: %w", format.name, err)
				}
				least[k], counts[k] = min(least[k], processorTime()-start), read
			}
		}
		// A complete graph has only about as many edges as were asked for.
		if 10*counts[0] < 9*edges || counts[1] < 9*edges {
			return fmt.Errorf("%s: only %d and %d edges were read", format.name, counts[0], counts[1])
		}
		small, large := sample{wall: least[0] * edges / time.Duration(counts[0])}, sample{wall: least[1] * 10 * edges / time.Duration(counts[1])}
		printRow(format.name, small.time(), large.time(), fmt.Sprintf("%.1f", large.over(small)))
	}
	return nil
}

func countEdges(file string) (int, error) {
	g, _, err := graphio.Read(context.Background(), strings.NewReader(file), nil)
	if err != nil {
		return 0, err
	}
	return g.NumEdges(), nil
}

// countPairs returns the entries above the diagonal of a program's one block.
func countPairs(file string) (int, error) {
	program, err := sdpafile.Read(context.Background(), strings.NewReader(file), nil)
	if err != nil {
		return 0, err
	}
	return program.Sizes[0] * (program.Sizes[0] - 1) / 2, nil
}
