package main

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/experiment"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/outfile"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph/graphio"
	"github.com/bramble-sdp/bramble/observed"
)

// mergeWord stands where the name of an experiment would.
const mergeWord = "merge"

func experimentCommand() *cobra.Command {
	c := &batch{noted: map[string]bool{}}
	names := append(experiment.Names(), mergeWord)
	cmd := &cobra.Command{
		Use:   "experiment NAME [FILE...] --out DIR",
		Short: "Run a batch of solves, with its table, figures and page",
		Long: `Run an experiment on generated inputs, or on each graph in the files.

  rounding    plain and improved cuts against the bound, the optimum and 0.878
  kcut        k from 2 to 5, against 1 - 1/k and the Frieze-Jerrum guarantee
  theta       theta between an independent set and a clique cover
  completion  recovery over rank and the share observed
  scaling     time, memory and iterations against size and width, for SDPs and LPs
  published   Gset, Biq Mac and DIMACS files against the published values
  worst-case  the graphs on which 0.878 is tight, against their closed forms

DIR gets results.csv, report.html and figures, and from the last two also
results.md and results.tex. Repeat the command to resume it.
After --shard, "bramble experiment merge DIR..." gathers the runs.`,
		Example: `  bramble experiment rounding --out rounding
  bramble experiment kcut grid.txt roads.gr --out mine
  bramble experiment scaling --problem sdp,lp --out exponents
  bramble experiment published G1 G11 keller4.clq --reference known.tsv --out table
  parallel bramble experiment theta --out theta --shard {}/4 ::: 1 2 3 4
  bramble experiment merge theta`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("missing NAME: use one of " + strings.Join(names, ", "))
			}
			return nil
		},
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
			if len(args) == 0 {
				return names, cobra.ShellCompDirectiveNoFileComp
			}
			return nil, cobra.ShellCompDirectiveDefault
		},
		RunE: c.run,
	}
	c.addFlags(cmd)
	return cmd
}

type batch struct {
	invocation
	input    reading
	plan     experiment.Plan
	options  experiment.Options
	folder   string
	methods  []string
	problems []string
	noted    map[string]bool // the notes that have been shown
	listed   graphLines      // of the last file with several graphs
}

func (c *batch) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(fileName(&c.folder), "out", "keep the batch in the folder `DIR`")
	flags.Uint64Var(&c.plan.Seed, "seed", 0, "start the random choices from `N`")
	flags.Var(within(&c.plan.Size, 1, math.MaxInt), "size", "generate graphs of `N` vertices, or matrices of that side")
	flags.Var(within(&c.plan.Repeats, 1, math.MaxInt), "repeats", "run each case with `N` seeds")
	flags.Var(within(&c.plan.Trials, 2, mostTrials), "trials", "round `N` times in each run")
	flags.Var(tolerance(&c.plan.Tolerance), "tol", "stop each solve at this relative `GAP`")
	flags.StringSliceVar(&c.methods, "method", nil, "the `METHOD`, or a list for scaling: auto, ipm, lowrank, admm, robust")
	flags.StringSliceVar(&c.problems, "problem", nil, "a `LIST`: sdp, lp for scaling; maxcut, clique, independent-set for published")
	flags.IntSliceVar(&c.plan.Widths, "widths", nil, "the `LIST` of widths that scaling tries, such as 8,16,32")
	flags.Var(fileName(&c.plan.Reference.Name), "reference", "take the values for published from `TABLE`, a CSV or TSV")
	// Registering fails only for a flag that is missing or has been registered.
	_ = cmd.RegisterFlagCompletionFunc("problem", func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		return experiment.Problems(append(args, "")[0]), cobra.ShellCompDirectiveNoFileComp
	})
	flags.Var(duration(&c.plan.TimeLimit), "run-limit", "stop each run after `DURATION`")
	flags.Var(choice{&c.options.Shard}, "shard", "make only part `I/N` of the runs")
	flags.BoolVar(&c.options.RetryFailed, "retry-failed", false, "make the runs that failed again")
	addChoice(cmd, &c.options.Format, "plot-format", "the `FORMAT` of the figures", "svg png pdf")
	c.invocation.addFlags(cmd)
	c.input.addFlags(cmd, inputFormats)
}

func (c *batch) run(cmd *cobra.Command, args []string) error {
	name, files := args[0], args[1:]
	work := func(ctx context.Context) (*experiment.Outcome, error) { return c.runPlan(ctx, name, files) }
	if name == mergeWord {
		if stray := strayFlag(cmd, "out", "plot-format", "json", "quiet", "threads", "max-memory", "time-limit"); stray != "" {
			return usagef("--%s does not apply to merge, which takes the settings from the folders", stray)
		}
		if len(files) == 0 {
			return usagef("missing DIR: name the folders to merge")
		} else if len(files) == 1 {
			c.folder = cmp.Or(c.folder, files[0])
		}
		work = func(context.Context) (*experiment.Outcome, error) {
			return experiment.Merge(files, c.folder, c.options.Format)
		}
	}
	if c.folder == "" || c.folder == outfile.Standard {
		return usagef("missing --out: name a folder for the results")
	}
	return c.invocation.run(cmd.Context(), new(bramble.Header), []string{builtIn}, func(ctx context.Context) error {
		if err := outfile.CheckFolder("--out", c.folder); err != nil {
			return err
		}
		outcome, err := work(ctx)
		if err != nil {
			return err
		}
		return c.conclude(outcome)
	})
}

func (c *batch) runPlan(ctx context.Context, name string, files []string) (*experiment.Outcome, error) {
	c.plan.Name, c.plan.Methods = name, make([]core.Method, len(c.methods))
	for i, method := range c.methods {
		if err := c.plan.Methods[i].UnmarshalText([]byte(method)); err != nil {
			return nil, usageError{err}
		}
	}
	for _, problem := range c.problems {
		c.plan.Problems = append(c.plan.Problems, experiment.Problem(strings.ToLower(problem)))
	}
	given := c.input.given()
	for _, flag := range slices.Sorted(maps.Keys(given)) {
		c.plan.Reading = strings.TrimSpace(c.plan.Reading + " --" + flag + "=" + given[flag])
	}
	if name == experiment.Published && c.plan.Reference.Name != "" {
		var err error
		if files, err = c.readReference(ctx, files); err != nil {
			return nil, err
		}
	}
	c.plan.Files = make([]experiment.File, len(files))
	if _, err := c.plan.Resolved(); err != nil {
		return nil, usageError{err}
	}
	for i, path := range files {
		var err error
		if c.plan.Files[i], err = identify(ctx, path); err != nil {
			return nil, err
		}
		if err := c.inspect(ctx, &c.plan.Files[i]); err != nil {
			return nil, err
		}
	}
	o := c.options
	o.Threads, o.MaxMemory, o.Version = c.threads, c.maxMemory, version()
	// The page gives the command for the whole batch, whichever process began it.
	o.Command = regexp.MustCompile(` --(shard|time-limit)[ =]\S+`).ReplaceAllString(commandLine(), "")
	o.ReadGraph = c.readGraph
	o.ReadMatrix = func(ctx context.Context, path string) (*observed.Matrix, error) {
		return readInBatch(ctx, c, path, 0, graphio.ReadMatrix)
	}
	o.Progress = func(done experiment.Outcome) { c.line.Set("%s: %d of %d runs", name, done.Finished, done.Runs) }
	return experiment.Run(ctx, c.plan, c.folder, o)
}

func readInBatch[T any](ctx context.Context, c *batch, path string, number int, read reader[T]) (T, error) {
	options := c.input.options
	options.Graph = cmp.Or(number, options.Graph)
	content, info, err := readFile(ctx, path, options, c.maxMemory, read)
	if err == nil {
		c.noteOnce(path, info)
	}
	return content, err
}

// noteOnce shows each of a file's notes once, however many runs read it.
func (c *batch) noteOnce(path string, info *graphio.Info) {
	for _, note := range info.Notes {
		if note = path + ": " + note; !c.noted[note] {
			c.noted[note] = true
			c.note(note)
		}
	}
}
