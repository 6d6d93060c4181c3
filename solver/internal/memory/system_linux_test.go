package memory

import (
	"math"
	"testing"
	"testing/fstest"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
)

func TestMemory(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "memory")
}

var _ = DescribeTable("the budget", func(want int64, source string, files ...string) {
	root := fstest.MapFS{"proc/meminfo": {Data: []byte("MemTotal: 9000 kB\nMemAvailable:    1000 kB\n")}}
	for i := 0; i < len(files); i += 2 {
		root[files[i]] = &fstest.MapFile{Data: []byte(files[i+1])}
	}
	budget := fromFiles(root, Budget{Bytes: math.MaxInt64})
	Expect(budget.Bytes).To(Equal(want))
	Expect(budget.Source).To(ContainSubstring(source))
},
	Entry("is the machine's where no group limits it", int64(1024000), "machine",
		"proc/self/cgroup", "0::/\n", "sys/fs/cgroup/memory.max", "max\n"),
	Entry("is a parent group's limit, less what is used but for cached files", int64(4300), "container",
		"proc/self/cgroup", "0::/job/step\n", "sys/fs/cgroup/job/step/memory.max", "max\n",
		"sys/fs/cgroup/job/memory.max", "5000\n", "sys/fs/cgroup/job/memory.current", "1000\n",
		"sys/fs/cgroup/job/memory.stat", "anon 700\ninactive_file 200\nactive_file 100\n"),
	Entry("is found where a version 1 container mounts its own group as the root", int64(6000), "container",
		"proc/self/cgroup", "5:cpu:/a\n4:memory:/docker/abc\n", "sys/fs/cgroup/memory/memory.limit_in_bytes", "7000\n",
		"sys/fs/cgroup/memory/memory.usage_in_bytes", "1000\n"),
)
