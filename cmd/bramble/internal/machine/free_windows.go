package machine

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

// FreeMemory returns the bytes that this process can still take, or 0 if that
// is not known.
func FreeMemory() int64 {
	var status struct { // MEMORYSTATUSEX
		length, _       uint32
		_, freePhysical uint64
		_, freeToCommit uint64
		_               [3]uint64
	}
	status.length = uint32(unsafe.Sizeof(status))
	query := windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")
	if ok, _, _ := query.Call(uintptr(unsafe.Pointer(&status))); ok == 0 {
		return 0
	}
	return int64(min(status.freePhysical, status.freeToCommit))
}
