//go:build unix

package experiment

import (
	"math"
	"syscall"
)

// processorSeconds returns the time that all threads of the process have run for, or NaN.
func processorSeconds() float64 {
	var usage syscall.Rusage
	if syscall.Getrusage(syscall.RUSAGE_SELF, &usage) != nil {
		return math.NaN()
	}
	return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
}
