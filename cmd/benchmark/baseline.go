package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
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

// narrow alternates with the baseline on inputs that both solve well.
func (b *bench) narrow() error {
	const rounds = 11
	baseline, err := b.baseline()
	if err != nil {
		return err
	}
	tasks := []task{
		{cutFamily.command, "5-tree.txt", fmt.Sprintf(cutFamily.generator, 100_000)},
		{thetaFamily.command, "34-tree.txt", fmt.Sprintf(thetaFamily.generator, 100_000)},
		{completionFamily.command, "banded.mtx", fmt.Sprintf(completionFamily.generator, 10_000)},
	}
	for _, command := range []string{"maxcut", "maxkcut -k 3", "theta"} {
		tasks = append(tasks, task{command: command, files: "powergrids/case13659pegase.txt"})
	}
	for _, c := range contests {
		tasks = append(tasks, task{command: c.command, files: c.file})
	}
	defer func(usual time.Duration) { b.repeatFor = usual }(b.repeatFor)
	b.repeatFor = 100 * time.Millisecond
	printHeader("Problem", "Bramble", "Baseline", "Time over the baseline's")
	for _, t := range tasks {
		files, err := b.inputs(t)
		if err != nil {
			return err
		}
		var samples [2][]sample
		for i := range 2 * rounds {
			a, err := b.ask([]string{b.binary, baseline}[i%2], t.on(files[0]))
			if err != nil || a.Status != "optimal" {
				return errors.Join(fmt.Errorf("%s on %s is not optimal", t.command, files[0]), err)
			}
			samples[i%2] = append(samples[i%2], a.sample)
		}
		ours, theirs := middle(samples[0]), middle(samples[1])
		printRow(t.command+", "+shortName(files[0]), ours.String(), theirs.String(), fmt.Sprintf("%.2f", ours.over(theirs)))
	}
	return nil
}
