package machine

import (
	"os"
	"testing"
	"testing/fstest"
)

func TestFreeMemoryOfASystem(t *testing.T) {
	const meminfo = "MemTotal:  9000 kB\nMemFree:  10 kB\nMemAvailable:   1000 kB\n"
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"no limit": {map[string]string{"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "max\n"}, 1000 << 10},
		"a parent's limit, less what is not cache": {map[string]string{
			"proc/self/cgroup":               "0::/a/b\n",
			"sys/fs/cgroup/a/b/memory.max":   "900000\n",
			"sys/fs/cgroup/a/memory.max":     "500000\n",
			"sys/fs/cgroup/a/memory.current": "400000\n",
			"sys/fs/cgroup/a/memory.stat":    "anon 100000\ninactive_file 200000\nactive_file 100000\n",
		}, 400000},
		"version 1 in a container": {map[string]string{
			"proc/self/cgroup":                           "5:cpu:/x\n4:memory:/docker/abc\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "300000\n",
			"sys/fs/cgroup/memory/memory.usage_in_bytes": "100000\n",
		}, 200000},
	} {
		files, root := fstest.MapFS{"proc/meminfo": {Data: []byte(meminfo)}}, t.TempDir()
		for path, content := range c.files {
			files[path] = &fstest.MapFile{Data: []byte(content)}
		}
		if err := os.CopyFS(root, files); err != nil {
			t.Fatal(err)
		}
		if got := system(root).free(); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}
