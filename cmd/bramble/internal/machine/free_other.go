//go:build !linux && !darwin && !windows

package machine

// FreeMemory returns 0, since on this system it is not known.
func FreeMemory() int64 { return 0 }
