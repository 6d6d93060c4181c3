package memory

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

func adviseHuge([]byte) {}

func system(b Budget) Budget {
	var status struct { // MEMORYSTATUSEX
		length, load        uint32
		physical, available uint64
		_                   [5]uint64
	}
	status.length = uint32(unsafe.Sizeof(status))
	query := windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")
	if ok, _, _ := query.Call(uintptr(unsafe.Pointer(&status))); ok != 0 {
		return b.least(int64(status.available), "the machine's free memory")
	}
	return b
}
