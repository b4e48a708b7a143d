package main

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
)

//go:embed client.py
var clientScript string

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
	printHeader("MaxCut in CVXPY", "Bramble", "SCS", "Clarabel", "Times faster than SCS", "Clarabel")
	for _, file := range files {
		var all [3]rival
		for i, solver := range []string{"BRAMBLE", "SCS", "CLARABEL"} {
			s, err := b.python(clientScript, "cvxpy", solver, file, fmt.Sprint(scsLimit.Seconds()))
			switch {
			case err == nil:
				err = json.Unmarshal(s.output, &all[i])
			case strings.Contains(err.Error(), "signal: alarm clock"):
				all[i].Seconds, err = scsLimit.Seconds(), nil
			case strings.Contains(err.Error(), "memory allocation of"):
				all[i].refused, err = true, nil
			}
			if err != nil {
				return err
			}
			const loosely = 1e-3 // SCS's default tolerance is coarser than ours
			if !all[0].Optimal || all[i].Optimal && max(all[i].Value/all[0].Value, all[0].Value/all[i].Value) > 1+loosely {
				return fmt.Errorf("%s: we have %+v, and %s has %+v", file, all[0], solver, all[i])
			}
		}
		ours := answer{sample: sample{wall: time.Duration(all[0].Seconds * float64(time.Second))}}
		printRow(shortName(file), all[0].time(), all[1].time(), all[2].time(), all[1].over(ours), all[2].over(ours))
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
		s, err := b.python(clientScript, "overhead", file, rounds)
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
		printRow(generator, fmt.Sprint(t.Edges), fmt.Sprintf("%.3g s", t.Command), fmt.Sprintf("%.3g s", t.Call), fmt.Sprintf("%.2f", t.Call/t.Command))
	}
	return nil
}
