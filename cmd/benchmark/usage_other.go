//go:build !unix

package main

import (
	"os"
	"time"
)

// peakMemory is not known here, and prints as zero.
func peakMemory(*os.ProcessState) int64 { return 0 }

var started = time.Now()

// processorTime is not known here, and the clock stands in for it.
func processorTime() time.Duration { return time.Since(started) }
