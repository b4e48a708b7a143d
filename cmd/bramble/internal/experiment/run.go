package experiment

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/observed"
	"github.com/bramble-sdp/bramble/plots"
)

// Options say how to work through a plan. None of them changes a result,
// except that MaxMemory may refuse a run.
type Options struct {
	Shard Shard
	// RetryFailed makes the runs that failed again. Otherwise they are kept.
	RetryFailed bool
	// Threads and MaxMemory are those of each solve.
	Threads   int
	MaxMemory int64
	// ReadGraph and ReadMatrix load one of the plan's files. Number picks one of
	// several graphs, from 1, or is 0.
	ReadGraph  func(ctx context.Context, name string, number int) (*graph.Graph, error)
	ReadMatrix func(ctx context.Context, name string) (*observed.Matrix, error)
	// Reference is what the plan's table holds.
	Reference *Reference
	// Command and Version go on the page.
	Command, Version string
	// Format is that of the figures' files.
	Format plots.Format
	// Progress, if set, gets the counts before the first run and after each.
	Progress func(Outcome)
}

// Outcome counts the runs of a batch, or of one shard.
type Outcome struct {
	Name string `json:"experiment"`
	Runs int    `json:"runs"`
	// Finished includes the runs that Failed, those that stopped Short of the
	// tolerance, and those Resumed from an earlier process.
	Finished int `json:"finished"`
	Failed   int `json:"failed"`
	Short    int `json:"stopped_short"`
	Resumed  int `json:"resumed"`
	// Findings are the page's opening paragraphs. A shard has none.
	Findings []string `json:"findings"`
	Warnings []string `json:"warnings"`
	// Typeset says that there are tables in Markdown and LaTeX. Tables has them as
	// plain text, unless they are long.
	Typeset bool     `json:"-"`
	Tables  []string `json:"-"`
}

func (o *Outcome) count(r *record) {
	o.Finished++
	if r.Error != "" {
		o.Failed++
	} else if r.Measures["status"] != "optimal" {
		o.Short++
	}
}

// Run makes the runs of the plan that dir lacks. Unless it is given a shard, it
// then writes the table, the figures and the page. If ctx ends, it does so with
// what has finished, and that is no error.
func Run(ctx context.Context, plan Plan, dir string, opts Options) (*Outcome, error) {
	plan, err := plan.Resolved()
	if err != nil {
		return nil, err
	}
	e, err := find(plan.Name)
	if err != nil {
		return nil, err
	}
	runs, jobOf := e.jobs(&plan)
	f, err := joinFolder(dir, manifest{Schema: schema, Plan: plan, Command: opts.Command, Runs: runs, Digest: digest(&plan, runs, jobOf)})
	if err != nil {
		return nil, err
	}
	outcome := &Outcome{Name: plan.Name, Findings: []string{}}
	pending, err := f.pending(&opts, outcome)
	if err != nil {
		return nil, err
	}
	l := &lab{plan: &plan, opts: &opts}
	for i := 0; ; i++ {
		if opts.Progress != nil {
			opts.Progress(*outcome)
		}
		if i == len(pending) || ctx.Err() != nil {
			break
		}
		if err := f.make(ctx, l, pending[i], jobOf(pending[i]), outcome); err != nil {
			return nil, err
		}
	}
	if opts.Shard.Count > 0 {
		outcome.Warnings = append(outcome.Warnings, outcome.shortfalls()...)
		return outcome, nil
	}
	summary, err := f.summarise(opts.Format, outcome.Warnings)
	if err != nil {
		return nil, err
	}
	summary.Resumed = outcome.Resumed
	return summary, nil
}

func digest(plan *Plan, runs int, jobOf func(int) job) string {
	hash := sha256.New()
	encoder := json.NewEncoder(hash)
	_ = encoder.Encode(plan) // a hash takes every write, and a resolved plan has no NaN
	for run := 1; run <= runs; run++ {
		_ = encoder.Encode(jobOf(run).inputs)
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:16])
}

// pending counts the finished runs of the shard, and lists the others. A run
// that an earlier process died in comes last, for it may have been the cause.
func (f *folder) pending(opts *Options, outcome *Outcome) ([]int, error) {
	stored, err := f.list()
	if err != nil {
		return nil, err
	}
	var fresh, suspect []int
	for run := 1; run <= f.Runs; run++ {
		if !opts.Shard.has(run) {
			continue
		}
		outcome.Runs++
		r, err := stored.read(run)
		if errors.Is(err, errDamaged) {
			outcome.Warnings = append(outcome.Warnings, fmt.Sprintf("The file %v, so that run was started again.", err))
		} else if err != nil {
			return nil, err
		}
		if r != nil && (r.Error == "" || !opts.RetryFailed) {
			outcome.count(r)
			outcome.Resumed++
		} else if stored.started[run] {
			suspect = append(suspect, run)
		} else {
			fresh = append(fresh, run)
		}
	}
	return append(fresh, suspect...), nil
}

// make does one run and stores it. Its error is one of storage. A run that ctx
// cut short is not stored, so that the batch ends the same as an unbroken one.
func (f *folder) make(ctx context.Context, l *lab, run int, j job, outcome *Outcome) error {
	marker := f.runFile(run, "started")
	if err := os.WriteFile(marker, nil, 0o666); err != nil {
		return err
	}
	r := &record{Schema: schema, Digest: f.Digest, Version: l.opts.Version, Run: run, Case: j.inputs}
	if measures, err := attempt(ctx, l, j); err != nil {
		r.Error = err.Error()
	} else {
		r.Measures = measures
	}
	if ctx.Err() == nil {
		if err := f.write(r); err != nil {
			return err
		}
		outcome.count(r)
	}
	if err := os.Remove(marker); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// attempt turns a panic into an error, so that one run cannot end a long batch.
func attempt(ctx context.Context, l *lab, j job) (measures cells, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	// A solver that saw the batch's deadline would stop early to meet it, and that
	// would be stored as the result of the run.
	batch := ctx
	ctx, cancel := context.WithCancel(context.WithoutCancel(batch))
	defer cancel()
	defer context.AfterFunc(batch, cancel)()
	if l.plan.TimeLimit > 0 {
		ctx, cancel = context.WithTimeout(ctx, l.plan.TimeLimit)
		defer cancel()
	}
	if measures, err = j.measure(ctx, l); ctx.Err() != nil {
		measures["status"] = core.TimeLimit.String() // even if the solve was done, its rounding was not
	}
	return measures, err
}
