package memory

import "golang.org/x/sys/unix"

func adviseHuge([]byte) {}

func system(b Budget) Budget {
	if size, err := unix.SysctlUint64("hw.memsize"); err == nil {
		return b.least(int64(size), "the machine's memory")
	}
	return b
}
