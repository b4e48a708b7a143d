package memory

import (
	"runtime"
	"runtime/debug"
	"unsafe"
)

// tidyBytes is the size of work that takes far longer than a collection.
const tidyBytes = 1 << 28

// MakeRoom comes before arrays of so many bytes in all. If that is much, it
// returns the garbage to the system, since they would not fit in its gaps.
func MakeRoom(bytes int64) {
	if bytes >= tidyBytes {
		debug.FreeOSMemory()
	}
}

// Recycle comes after arrays of so many bytes have become garbage. If that is
// much, it collects them, so that what follows does not add to the peak.
func Recycle(bytes int64) {
	if bytes >= tidyBytes {
		runtime.GC()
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
