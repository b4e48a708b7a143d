package main

import (
	"fmt"
	"slices"
	"time"
)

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
	const span = 300 * time.Millisecond // as there are hundreds of commands
	printHeader("Problem", "`auto`", "Its choice", "`ipm`", "`lowrank`", "`admm`", "`auto` over the best")
	for _, t := range choices {
		files, err := b.inputs(t)
		if err != nil {
			return err
		}
		for _, file := range files {
			auto, err := certified(b.ask(b.binary, span, t.on(file)))
			if err != nil {
				return err
			}
			row, best := []string{t.command + ", " + shortName(file), auto.String(), code(auto.Method)}, auto.sample
			for _, method := range []string{"ipm", "lowrank", "admm"} {
				limit := auto.wall + auto.wall/5 + 50*time.Millisecond
				a, err := certified(b.ask(b.binary, span, slices.Concat(t.on(file), []string{"--method", method, "--time-limit", limit.String(), "--max-memory", "2GB"})))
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
