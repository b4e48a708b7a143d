//go:build !unix

package experiment

import "math"

// processorSeconds is NaN, as no clock here is fine enough for a short run.
func processorSeconds() float64 { return math.NaN() }
