package main

import (
	"cmp"
	"context"
	"io"
	"os"
	"runtime/debug"
	"runtime/pprof"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/outfile"
)

// commands returns the one that a command line starts with, or else all of them.
// Making every command's flags would take a tenth of a short run.
func commands(args []string) (all []*cobra.Command) {
	table := []struct {
		name string
		make func() *cobra.Command
	}{
		{"maxcut", maxCutCommand},
		{"maxkcut", maxKCutCommand},
		{"qubo", quboCommand},
		{"theta", thetaCommand},
		{"complete", completeCommand},
		{"solve", solveCommand},
		{"decompose", decomposeCommand},
		{"verify", verifyCommand},
		{"generate", generateCommand},
		{"experiment", experimentCommand},
	}
	for _, c := range table {
		if len(args) > 0 && args[0] == c.name {
			return []*cobra.Command{c.make()}
		}
	}
	for _, c := range table {
		all = append(all, c.make())
	}
	return all
}

// execute runs a command line and returns its exit code.
func execute(ctx context.Context, args []string) int {
	root := &cobra.Command{
		Use:   "bramble",
		Short: "Semidefinite programs on graphs, with proved bounds",
		Long: `Bramble solves semidefinite programs on graphs, and proves its bounds.
It is fastest where the graph has small treewidth. To see a result, run
"bramble maxcut", which has an example built in. docs/tutorial.md explains it.

Exit codes: 0 solved; 1 bad input, a refusal for size, a failed write or a
false certificate; 2 wrong usage; 3 stopped short; 4 infeasible or unbounded.`,
		Example: `  bramble maxcut
  bramble maxcut grid.txt --out cut.csv --certificate proof.json
  bramble verify grid.txt proof.json`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	cobra.EnableCommandSorting = false
	root.SetUsageFunc(usage(root.UsageFunc()))
	profile := root.PersistentFlags().String("cpuprofile", "", "write a CPU profile to `FILE`")
	root.PersistentFlags().Lookup("cpuprofile").Hidden = true

	// Whatever fails before a command starts is a fault in the command line.
	started := false
	for _, cmd := range commands(args) {
		run := cmd.RunE
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			started = true
			return profiled(*profile, func() error { return run(cmd, args) })
		}
		root.AddCommand(cmd)
	}
	if len(root.Commands()) > 1 {
		refuseUnknownTopics(root)
	}
	root.SetArgs(args)
	cmd, err := root.ExecuteContextC(ctx)
	if err != nil && !started {
		err = usageError{err}
	}
	return int(conclude(os.Stderr, cmd, err))
}

// profiled calls run, under the CPU profiler if path is set.
func profiled(path string, run func() error) error {
	if path == "" {
		return run()
	}
	file, err := new(outfile.Set).Add("--cpuprofile", path)
	if err != nil {
		return err
	}
	var outcome error
	err = file.Write(func(w io.Writer) error {
		if err := pprof.StartCPUProfile(w); err != nil {
			return err
		}
		defer pprof.StopCPUProfile()
		outcome = run()
		return nil
	})
	return cmp.Or(err, outcome)
}

// version is that of the module, which the Go tool takes from the repository.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "devel"
}

// commandLine returns the words that started the process, quoted for a shell.
func commandLine() string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_./=,:+@%"
	line := "bramble"
	for _, word := range os.Args[1:] {
		if word == "" || strings.Trim(word, plain) != "" {
			word = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
		line += " " + word
	}
	return line
}
