package machine

import (
	"math"
	"os"
	"path"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

const unlimited = math.MaxInt64

// FreeMemory returns the bytes that this process can still take: the least of
// what the machine, its control groups and its resource limits leave. It is 0
// if none of them is known.
func FreeMemory() int64 {
	free := min(system("/").free(), underLimit(unix.RLIMIT_AS, "VmSize:"), underLimit(unix.RLIMIT_DATA, "VmData:"))
	if free == unlimited {
		return 0
	}
	return max(free, 1)
}

// underLimit returns what a limit on address space leaves for the heap.
func underLimit(resource int, used string) int64 {
	// The heap grows by arenas of this size, and seldom fits a large array into
	// the addresses of those that it has freed.
	const arena, usable = 64 << 20, 0.75
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil || limit.Cur >= unlimited {
		return unlimited
	}
	kB, _ := field(system("/").read("proc/self/status"), used)
	return max(int64(usable*float64(int64(limit.Cur)-kB<<10-arena)), arena/4)
}

// system is the root of a file system that has proc and sys.
type system string

func (s system) read(name string) string {
	content, _ := os.ReadFile(path.Join(string(s), name)) // a missing file sets no limit
	return string(content)
}

// field returns the number that follows key at the start of a line.
func field(content, key string) (int64, bool) {
	for line := range strings.Lines(content) {
		if rest, ok := strings.CutPrefix(line, key); ok {
			number, err := strconv.ParseInt(strings.TrimSpace(strings.TrimSuffix(rest, "kB\n")), 10, 64)
			return number, err == nil
		}
	}
	return 0, false
}

// hierarchy names the files of one version of control groups.
type hierarchy struct{ mount, limit, usage, cache string }

var (
	cgroup1 = hierarchy{"sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_"}
	cgroup2 = hierarchy{"sys/fs/cgroup", "memory.max", "memory.current", ""}
)

func (s system) free() int64 {
	free := int64(unlimited)
	if kB, ok := field(s.read("proc/meminfo"), "MemAvailable:"); ok {
		free = kB << 10
	}
	for line := range strings.Lines(s.read("proc/self/cgroup")) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		switch controllers, group, _ := strings.Cut(rest, ":"); {
		case controllers == "":
			free = s.inGroup(cgroup2, group, free)
		case strings.Contains(controllers, "memory"):
			free = s.inGroup(cgroup1, group, free)
		}
	}
	return free
}

// inGroup lowers free to what a group and those above it leave. Cached files
// count as free, since the kernel drops them before it kills.
func (s system) inGroup(h hierarchy, group string, free int64) int64 {
	const noLimit = 1 << 62 // version 1 writes a huge number
	for group = path.Clean("/" + group); ; group = path.Dir(group) {
		folder := path.Join(h.mount, group) + "/"
		if limit, ok := field(s.read(folder+h.limit), ""); ok && limit < noLimit {
			if used, _ := field(s.read(folder+h.usage), ""); limit-used < free {
				stat := s.read(folder + "memory.stat")
				inactive, _ := field(stat, h.cache+"inactive_file ")
				active, _ := field(stat, h.cache+"active_file ")
				free = min(free, limit-max(used-inactive-active, 0))
			}
		}
		if group == "/" {
			return free
		}
	}
}
