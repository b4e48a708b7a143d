//go:build !unix

package main

import "os"

// peakMemory is not known here, and prints as zero.
func peakMemory(*os.ProcessState) int64 { return 0 }
