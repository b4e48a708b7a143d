package main

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"
)

// firstRelease is the commit to compare with, unless BRAMBLE_BASELINE names another.
const firstRelease = "43c4bdd"

// baseline builds an earlier commit of this repository.
func (b *bench) baseline() (string, error) {
	source := filepath.Join(b.scratch, "baseline")
	binary := filepath.Join(source, "bramble")
	if _, err := os.Stat(binary); err == nil {
		return binary, nil
	}
	for _, command := range [][]string{
		{"git", "clone", "--quiet", "--no-checkout", ".", source},
		{"git", "-C", source, "checkout", "--quiet", cmp.Or(os.Getenv("BRAMBLE_BASELINE"), firstRelease)},
		{"go", "build", "-C", source, "-o", binary, "./cmd/bramble"},
	} {
		if output, err := exec.Command(command[0], command[1:]...).CombinedOutput(); err != nil {
			return "", fmt.Errorf("building the baseline: %w\n%s", err, output)
		}
	}
	return binary, nil
}

// narrow compares with the baseline on inputs that both solve well.
func (b *bench) narrow() error {
	generated := []contest{cutFamily.contest(100_000), thetaFamily.contest(100_000), completionFamily.contest(10_000)}
	return b.alternate(slices.Concat(generated, largeGridContests, smallContests), 11, 100*time.Millisecond, task.on)
}

// release compares with the baseline on large inputs, at default settings.
func (b *bench) release() error {
	return b.alternate([]contest{cutFamily.contest(1_000_000), roads, spinGlass}, 3, 0, task.byDefault)
}

// alternate takes turns with the baseline, so that a drift in the machine's speed falls on both.
func (b *bench) alternate(contests []contest, rounds int, span time.Duration, arguments func(task, string) []string) error {
	baseline, err := b.baseline()
	if err != nil {
		return err
	}
	printHeader("Problem", "Bramble", "Baseline", "Times faster", "Memory over the baseline's")
	for _, c := range contests {
		input, err := b.input(c.task)
		if err != nil {
			return err
		}
		var now, before []sample
		for range rounds {
			ours, err := certified(b.ask(b.binary, span, arguments(c.task, input)))
			if err != nil {
				return err
			}
			theirs, err := certified(b.ask(baseline, span, arguments(c.task, input)))
			if err := cmp.Or(err, sameOptimum(ours, theirs)); err != nil {
				return err
			}
			now, before = append(now, ours.sample), append(before, theirs.sample)
		}
		ours, theirs := middle(now), middle(before)
		printRow(c.name, ours.String(), theirs.String(), fmt.Sprintf("%.2f", theirs.over(ours)), fmt.Sprintf("%.2f", float64(ours.peak)/float64(theirs.peak)))
	}
	return nil
}

// wide compares with the baseline on inputs that it may not finish, or even read.
func (b *bench) wide() error {
	const limit = 40 * time.Second
	baseline, err := b.baseline()
	if err != nil {
		return err
	}
	printHeader("Problem", "Bramble", "Method", "Baseline", "Times faster")
	for _, c := range wideContests {
		input, err := b.input(c.task)
		if err != nil {
			return err
		}
		ours, err := certified(b.bramble(c.on(input)...))
		if err != nil {
			return err
		}
		old, err := b.ask(baseline, usualSpan, append(c.on(input), "--time-limit", limit.String()))
		before := rival{ending: inaccurate}
		switch {
		case err != nil:
			before = aborted(old.sample, err, limit)
		case old.Status == "optimal":
			if err := sameOptimum(ours, old); err != nil {
				return err
			}
			before = rival{sample: old.sample, ending: solved}
		case old.wall >= limit:
			before = stoppedAt(limit)
		}
		printRow(c.name, ours.String(), code(ours.Method), before.String(), before.ratio(ours.sample))
	}
	return nil
}

func sameOptimum(a, b answer) error {
	if !agree(a.Value, b.Value) {
		return fmt.Errorf("%s has %.9g, and %s has %.9g", a.command, a.Value, b.command, b.Value)
	}
	return nil
}
