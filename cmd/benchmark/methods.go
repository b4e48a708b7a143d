package main

import (
	"fmt"
	"slices"
	"strings"
	"time"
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

// on returns the arguments that solve the relaxation alone.
func (t task) on(file string) []string {
	arguments := append(strings.Fields(t.command), file)
	if t.command == "complete" {
		return arguments
	}
	return append(arguments, "--improve", "none")
}

var choices = []task{
	{command: "maxcut", files: "gset/G* powergrids/*.txt"},
	{command: "maxkcut -k 3", files: "gset/G1 gset/G6 gset/G14 gset/G22 gset/G32 powergrids/*.txt wild/inf-openflights.edges wild/snap-as20graph.txt"},
	{command: "maxkcut -k 5", files: "cliques/DSJC500.1.col"},
	{command: "theta", files: "gset/G22 gset/G32 gset/G43 powergrids/*.txt"},
	{command: "theta --complement", files: "dimacs/keller4.clq cliques/*.clq.b"},
	{"complete", "200x200.mtx", sparseMatrix},
	{"complete", "120x120.mtx", fullMatrix},
	{"complete", "5000x5000.mtx", largeMatrix},
}

// methods compares auto with the best of the methods. Each of those is stopped
// once it has lost, and gets no more memory than a first-order method could want.
func (b *bench) methods() error {
	defer func(usual time.Duration) { b.repeatFor = usual }(b.repeatFor)
	b.repeatFor = 300 * time.Millisecond // as there are hundreds of commands
	printHeader("Problem", "auto", "Its choice", "ipm", "lowrank", "admm", "auto over the best")
	for _, t := range choices {
		files, err := b.inputs(t)
		if err != nil {
			return err
		}
		for _, file := range files {
			auto, err := b.certified(t.on(file)...)
			if err != nil {
				return err
			}
			row, best := []string{t.command + ", " + shortName(file), auto.String(), auto.Method}, auto.sample
			for _, method := range []string{"ipm", "lowrank", "admm"} {
				limit := auto.wall + auto.wall/5 + 50*time.Millisecond
				a, err := b.certified(slices.Concat(t.on(file), []string{"--method", method, "--time-limit", limit.String(), "--max-memory", "2GB"})...)
				if err != nil {
					row = append(row, "loses")
					continue
				}
				row, best.wall = append(row, a.time()), min(best.wall, a.wall)
			}
			printRow(append(row, fmt.Sprintf("%.2f", auto.over(best)))...)
		}
	}
	return nil
}
