// Command benchmark times whole runs of bramble, beside other solvers and
// against itself, and prints each suite as a Markdown table. Every ratio comes
// from one run of it. From the root of the repository:
//
//	go run ./cmd/benchmark [SUITE...]
//
// It reads the public files from the folder that BRAMBLE_DATA names. Without
// them, the peers suite runs on generated graphs.
package main

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

var suites = map[string]func(*bench) error{
	"peers":    (*bench).peers,
	"dense":    (*bench).dense,
	"sdplib":   (*bench).sdplib,
	"netlib":   (*bench).netlib,
	"methods":  (*bench).methods,
	"wide":     (*bench).wide,
	"narrow":   (*bench).narrow,
	"likely":   (*bench).likely,
	"prove":    (*bench).prove,
	"noisy":    (*bench).noisy,
	"scale":    (*bench).scale,
	"huge":     (*bench).huge,
	"release":  (*bench).release,
	"threads":  (*bench).threads,
	"forecast": (*bench).forecast,
	"python":   (*bench).client,
	"reading":  (*bench).reading,
}

// bench is one run of the benchmark.
type bench struct {
	data    string // empty without the public files
	scratch string
	binary  string
}

func main() {
	names := os.Args[1:]
	if len(names) == 0 {
		names = []string{"peers"}
	}
	if err := run(names); err != nil {
		fmt.Fprintln(os.Stderr, "benchmark:", err)
		os.Exit(1)
	}
}

func run(names []string) error {
	for _, name := range names {
		if suites[name] == nil {
			return fmt.Errorf("there is no suite %q: choose from %s", name, strings.Join(slices.Sorted(maps.Keys(suites)), ", "))
		}
	}
	// Reading makes this process large, which would count in the peaks of later suites.
	if i := slices.Index(names, "reading"); i >= 0 {
		names = slices.Concat(names[:i], names[i+1:], names[i:i+1])
	}
	scratch, err := os.MkdirTemp("", "bramble-benchmark")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch) //nolint:errcheck // only a temporary folder is left
	b := &bench{scratch: scratch, binary: filepath.Join(scratch, "bramble")}
	if dir := os.Getenv("BRAMBLE_DATA"); dir != "" {
		if b.data, err = filepath.Abs(dir); err != nil {
			return err
		}
	}
	if output, err := exec.Command("go", "build", "-o", b.binary, "github.com/bramble-sdp/bramble/cmd/bramble").CombinedOutput(); err != nil {
		return fmt.Errorf("building bramble: %w\n%s", err, output)
	}
	fmt.Printf("%s on %s/%s with %d processors\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	for _, name := range names {
		fmt.Printf("\n## %s\n\n", name)
		if err := suites[name](b); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}
