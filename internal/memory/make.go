package memory

import (
	"runtime/debug"
	"unsafe"
)

// tidyBytes is the size of work that takes far longer than a collection.
const tidyBytes = 1 << 28

// Tidy comes before and after the life of arrays of so many bytes in all. If that is
// much, it returns the garbage to the system, since what comes next would not fit in
// its gaps, and would add to the peak.
func Tidy(bytes int64) {
	if bytes >= tidyBytes {
		debug.FreeOSMemory()
	}
}

// hugePage is the size of one on most Linux systems.
const hugePage = 2 << 20

// Make is make for a large array that will be used in full.
// It asks the system for huge pages, which makes the first touch and every
// later miss of the address cache several times cheaper.
func Make[T any](n int) []T {
	array := make([]T, n)
	if size := n * int(unsafe.Sizeof(array[0])); size >= hugePage {
		adviseHugePages(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(array))), size))
	}
	return array
}
