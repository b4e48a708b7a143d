package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// task is a command on public files, or on an input that generate writes.
type task struct{ command, files, generator string }

const (
	sparseMatrix = "low-rank --rows 200 --cols 200 --rank 5 --share 0.3"
	fullMatrix   = "low-rank --rows 120 --cols 120 --rank 3 --share 0.9"
	largeMatrix  = "low-rank --rows 5000 --cols 5000 --rank 10 --share 0.02"
)

// inputs returns the files of a task.
func (b *bench) inputs(t task) ([]string, error) {
	if t.generator == "" {
		return b.public(strings.Fields(t.files)...)
	}
	path, err := b.generate(t.files, t.generator)
	return []string{path}, err
}

// input returns the file of a task that has only one.
func (b *bench) input(t task) (string, error) {
	files, err := b.inputs(t)
	if err != nil {
		return "", err
	}
	return files[0], nil
}

// byDefault returns the arguments for default settings.
func (t task) byDefault(file string) []string { return append(strings.Fields(t.command), file) }

// on returns the arguments that solve the relaxation alone.
func (t task) on(file string) []string {
	if t.command == "complete" {
		return t.byDefault(file)
	}
	return append(t.byDefault(file), "--improve", "none")
}

// family is a problem on generated inputs of any size.
type family struct {
	name, command, file string
	generator           string // with %[1]d for the size over the unit
	unit                int
}

var (
	cutFamily        = family{"MaxCut, partial 5-tree with 60% of its edges", "maxcut", "5-tree.txt", "ktree -n %[1]d --width 5 --keep 0.6", 1}
	thetaFamily      = family{"Theta, partial 34-tree with 1.5 edges a vertex", "theta", "34-tree.txt", "ktree -n %[1]d --width 34 --keep 0.04412", 1}
	completionFamily = family{"Completion, banded, by rows", "complete", "banded.mtx", "low-rank --rows %[1]d --cols %[1]d --rank 2 --share 0.6 --band 3", 1}
	cubicFamily      = family{"MaxCut, random cubic graph", "maxcut", "cubic.txt", "regular -n %[1]d --degree 3", 1}

	// This torus has no triangle and no leaf, so the reductions remove no vertex. Its rings
	// are pentagons, so theta is not the size of an independent set.
	torusFamily = family{"Theta, torus of 5 rows", "theta", "torus.txt", "torus --rows 5 --cols %[1]d", 5}
)

func (f family) of(size int) task {
	return task{f.command, strconv.Itoa(size) + "-" + f.file, fmt.Sprintf(f.generator, size/f.unit)}
}

// public returns the public files that match the patterns.
func (b *bench) public(patterns ...string) ([]string, error) {
	var all []string
	for _, pattern := range patterns {
		found, err := filepath.Glob(filepath.Join(b.data, pattern))
		if err != nil || b.data == "" || len(found) == 0 {
			return nil, fmt.Errorf("this suite needs %s in the folder that BRAMBLE_DATA names", pattern)
		}
		all = append(all, found...)
	}
	return all, nil
}

// generate writes an input with bramble itself, so that this process stays
// small: Linux counts a parent's memory into the peak of its child.
func (b *bench) generate(name, arguments string) (string, error) {
	path := filepath.Join(b.scratch, name)
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	_, err := b.once(slices.Concat([]string{b.binary, "generate"}, strings.Fields(arguments), []string{"--out", path}))
	return path, err
}
