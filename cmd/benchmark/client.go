package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"time"
)

// client times the Python client of this checkout: in CVXPY, and beside the command.
func (b *bench) client() error {
	source, err := filepath.Abs("python/src")
	if err != nil {
		return err
	}
	for name, value := range map[string]string{"PYTHONPATH": source, "BRAMBLE_COMMAND": b.binary} {
		if err := os.Setenv(name, value); err != nil {
			return err
		}
	}
	if err := b.inCVXPY(); err != nil {
		return err
	}
	fmt.Println()
	return b.overhead()
}

func (b *bench) inCVXPY() error {
	files, err := b.public("powergrids/case118.txt", "powergrids/case300.txt")
	if err != nil {
		return err
	}
	printHeader("Graph", "Bramble", "SCS", "Clarabel", "Times faster than the better")
	for _, file := range files {
		var all [3]rival
		for i, solver := range []string{"BRAMBLE", "SCS", "CLARABEL"} {
			if all[i], err = b.scripted(0, time.Minute, "client.py", "cvxpy", solver, file); err != nil {
				return err
			}
			const loosely = 1e-3 // SCS's default tolerance is coarser than ours
			if all[0].ending != solved || all[i].ending == solved && math.Abs(all[i].optima[0]/all[0].optima[0]-1) > loosely {
				return fmt.Errorf("%s: we have %v (%s), and %s has %v", file, all[0].optima, all[0].ending, solver, all[i].optima)
			}
		}
		ours, theirs := all[0], all[1:]
		printRow(shortName(file), ours.String(), theirs[0].String(), theirs[1].String(), theirs[fastest(theirs)].ratio(ours.sample))
	}
	return nil
}

func (b *bench) overhead() error {
	const rounds = "3"
	printHeader("SciPy matrix", "Edges", "Command, before it writes", "Call", "Call over command")
	for i, generator := range []string{"ktree -n 200003 --width 5 --keep 1", "gnp -n 2000 --probability 0.5"} {
		file, err := b.generate(fmt.Sprintf("client%d.txt", i), generator+" --format edgelist")
		if err != nil {
			return err
		}
		s, err := b.python("client.py", "overhead", file, rounds)
		if err != nil {
			return err
		}
		var t struct {
			Edges         int
			Command, Call float64
		}
		if err := json.Unmarshal(s.output, &t); err != nil {
			return err
		}
		printRow(code(generator), count(t.Edges), fmt.Sprintf("%.3g s", t.Command), fmt.Sprintf("%.3g s", t.Call), fmt.Sprintf("%.2f", t.Call/t.Command))
	}
	return nil
}
