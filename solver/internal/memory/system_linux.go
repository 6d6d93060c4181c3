package memory

import (
	"io/fs"
	"math"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// adviseHuge is only advice, so a refusal is no error.
func adviseHuge(b []byte) { _ = unix.Madvise(b, unix.MADV_HUGEPAGE) }

// system tightens a budget by the limits of the process, its container and the machine.
func system(b Budget) Budget {
	root := os.DirFS("/")
	for _, limit := range []struct {
		resource     int
		used, source string
	}{
		{resource: unix.RLIMIT_AS, used: "VmSize:", source: "the limit of ulimit -v"},
		{resource: unix.RLIMIT_DATA, used: "VmData:", source: "the limit of ulimit -d"},
	} {
		var r unix.Rlimit
		if unix.Getrlimit(limit.resource, &r) == nil && r.Cur < math.MaxInt64 {
			used, _ := number(root, "proc/self/status", limit.used)
			b = b.least(int64(r.Cur)-1024*used, limit.source)
		}
	}
	return fromFiles(root, b)
}

// controller names the files of one version of control groups.
type controller struct{ mount, limit, usage, statPrefix string }

var (
	cgroup1 = controller{mount: "sys/fs/cgroup/memory", limit: "memory.limit_in_bytes", usage: "memory.usage_in_bytes", statPrefix: "total_"}
	cgroup2 = controller{mount: "sys/fs/cgroup", limit: "memory.max", usage: "memory.current"}
)

// fromFiles applies the limits that /proc and the control groups state.
func fromFiles(root fs.FS, b Budget) Budget {
	if kib, ok := number(root, "proc/meminfo", "MemAvailable:"); ok {
		b = b.least(1024*kib, "the machine's free memory")
	}
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		switch {
		case len(fields) < 3:
		case fields[1] == "":
			b = cgroup2.tighten(root, fields[2], b)
		case slices.Contains(strings.Split(fields[1], ","), "memory"):
			b = cgroup1.tighten(root, fields[2], b)
		}
	}
	return b
}

// tighten applies the limits of a group and of all above it. Cached files count
// as free, since the kernel drops them first.
func (c controller) tighten(root fs.FS, group string, b Budget) Budget {
	for group = path.Join("/", group); ; group = path.Dir(group) {
		dir := path.Join(c.mount, group)
		if limit, ok := number(root, path.Join(dir, c.limit), ""); ok {
			used, _ := number(root, path.Join(dir, c.usage), "")
			active, _ := number(root, path.Join(dir, "memory.stat"), c.statPrefix+"active_file ")
			inactive, _ := number(root, path.Join(dir, "memory.stat"), c.statPrefix+"inactive_file ")
			b = b.least(limit-max(0, used-active-inactive), "the container's memory limit")
		}
		if group == "/" {
			return b
		}
	}
}

// number returns the integer that follows key at the start of a line.
func number(root fs.FS, file, key string) (int64, bool) {
	text, _ := fs.ReadFile(root, file)
	for line := range strings.Lines(string(text)) {
		if rest, ok := strings.CutPrefix(line, key); ok {
			digits, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			n, err := strconv.ParseInt(digits, 10, 64)
			return n, err == nil
		}
	}
	return 0, false
}
