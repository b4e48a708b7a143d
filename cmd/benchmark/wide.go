package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// The time limits of the baseline and of SCS.
const baselineLimit, scsLimit = 40 * time.Second, 60 * time.Second

// wide times inputs without small treewidth, beside the baseline and SCS.
func (b *bench) wide() error {
	baseline, err := b.baseline()
	if err != nil {
		return err
	}
	printHeader("Problem", "Bramble", "Method", "Baseline", "SCS", "Times faster than the baseline", "SCS")
	for _, t := range []task{
		{command: "maxkcut -k 3", files: "gset/G14"},
		{command: "theta --complement", files: "dimacs/keller4.clq"},
		{command: "theta --complement", files: "cliques/brock400_1.clq.b"},
		{"complete", "200x200.mtx", sparseMatrix},
	} {
		files, err := b.inputs(t)
		if err != nil {
			return err
		}
		ours, err := b.certified(t.on(files[0])...)
		if err != nil {
			return err
		}
		old, err := b.ask(baseline, append(t.on(files[0]), "--time-limit", baselineLimit.String()))
		before := rival{Seconds: old.wall.Seconds(), Optimal: old.Status == "optimal", Value: old.Value, refused: err != nil}
		scs, err := b.scs(t, files[0])
		if err != nil {
			return err
		}
		for _, r := range []rival{before, scs} {
			if r.Optimal && !agree(ours.Value, r.Value) {
				return fmt.Errorf("%s: we have %.9g, and another has %.9g", files[0], ours.Value, r.Value)
			}
		}
		printRow(t.command+", "+shortName(files[0]), ours.String(), ours.Method, before.time(), scs.time(), before.over(ours), scs.over(ours))
	}
	return nil
}

// rival is a run of another solver, which may have been stopped.
type rival struct {
	Seconds, Value float64
	Optimal        bool
	refused        bool
}

func (r rival) time() string {
	switch {
	case r.refused:
		return "refused"
	case !r.Optimal:
		return fmt.Sprintf("unfinished at %.0f s", r.Seconds)
	}
	return fmt.Sprintf("%.3g s", r.Seconds)
}

func (r rival) over(ours answer) string {
	times := r.Seconds / ours.wall.Seconds()
	switch {
	case r.refused:
		return ""
	case !r.Optimal:
		return fmt.Sprintf("over %.0f", math.Floor(times))
	}
	return fmt.Sprintf("%.0f", times)
}

// likely runs MaxCut on random cubic graphs, which are too large for any factor.
func (b *bench) likely() error {
	printHeader("Vertices", "Flags", "Status", "Iterations", "Time and memory", "Growth in time", "In memory")
	var smallest answer
	for i, c := range []struct {
		size  int
		flags string
	}{{200_000, " --bound likely --tol 1e-3"}, {2_000_000, " --bound likely --tol 1e-3"}, {200_000, ""}} {
		input, err := b.input(family{command: "cubic", extension: ".txt", generator: "regular -n %[1]d --degree 3"}, c.size)
		if err != nil {
			return err
		}
		a, err := b.bramble(append(strings.Fields("maxcut"+c.flags), input)...)
		if err != nil {
			return err
		}
		growth := []string{"", ""}
		switch i {
		case 0:
			smallest = a
		case 1:
			growth = a.growth(smallest.sample)
		}
		printRow(append([]string{strconv.Itoa(c.size), c.flags, a.Status, strconv.Itoa(a.Iterations), a.String()}, growth...)...)
	}
	return nil
}
