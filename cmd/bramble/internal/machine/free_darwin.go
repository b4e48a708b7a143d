package machine

import "golang.org/x/sys/unix"

// FreeMemory returns the bytes that this process can still take, or 0 if that
// is not known. macOS keeps few pages free, and reports instead the percentage
// that it could hand out without swapping.
func FreeMemory() int64 {
	total, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return 0
	}
	if percent, err := unix.SysctlUint32("kern.memorystatus_level"); err == nil && percent > 0 {
		return int64(total / 100 * uint64(percent))
	}
	return int64(total)
}
