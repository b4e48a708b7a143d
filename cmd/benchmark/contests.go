package main

import (
	"strings"
)

// contest is one row of a comparison.
type contest struct {
	name string
	task
	favourite string // the peer that is likely to be the fastest
	standIn   string // what to generate without the public files
}

func onFile(command, file string) task { return task{command: command, files: file} }

const largeGrid = "powergrids/case13659pegase.txt"

// smallContests are in reach of every dense solver.
var smallContests = []contest{
	{"MaxCut, case2869pegase", onFile("maxcut", "powergrids/case2869pegase.txt"), "Clarabel", "ktree -n 2000 --width 8 --keep 0.25"},
	{"3-cut, case1354pegase", onFile("maxkcut -k 3", "powergrids/case1354pegase.txt"), "Clarabel", "ktree -n 800 --width 5 --keep 0.4"},
	{"Theta, case1354pegase", onFile("theta", "powergrids/case1354pegase.txt"), "Clarabel", "torus --rows 5 --cols 151"},
	{"MaxCut, G11", onFile("maxcut", "gset/G11"), "DSDP", "torus --rows 8 --cols 100 --weights signs"},
	{"MaxCut, G1", onFile("maxcut", "gset/G1"), "SDPA", "gnp -n 800 --probability 0.06"},
}

// wideContests have no small treewidth.
var wideContests = []contest{
	{name: "3-cut, G14", task: onFile("maxkcut -k 3", "gset/G14"), favourite: "SDPA"},
	{name: "Theta, complement of keller4", task: onFile("theta --complement", "dimacs/keller4.clq"), favourite: "SCS"},
	{name: "Theta, complement of brock400_1", task: onFile("theta --complement", "cliques/brock400_1.clq.b"), favourite: "SCS"},
	{name: "Completion, 200×200 of rank 5, 30% observed", task: task{"complete", "200x200.mtx", sparseMatrix}, favourite: "SCS"},
}

var (
	largeCut  = contest{name: "MaxCut, case13659pegase", task: onFile("maxcut", largeGrid), favourite: "Clarabel"}
	banded    = contest{name: "Completion, banded, 1,000 rows", task: completionFamily.of(1000), favourite: "Clarabel"}
	roads     = contest{name: "MaxCut, road network BAY", task: onFile("maxcut", "pace/road/BAY.gr")}
	spinGlass = contest{name: "MaxCut, 300×300 torus with ±1 weights", task: task{"maxcut", "300x300.txt", "torus --rows 300 --cols 300 --weights signs"}}

	largeGridContests = []contest{
		largeCut,
		{name: "3-cut, case13659pegase", task: onFile("maxkcut -k 3", largeGrid)},
		{name: "Theta, case13659pegase", task: onFile("theta", largeGrid)},
	}
)

func (f family) contest(size int) contest {
	return contest{name: f.name + ", " + count(size), task: f.of(size)}
}

// available puts stand-ins in the place of missing public files, and drops the contests that have none.
func (b *bench) available(contests []contest) (all []contest) {
	for _, c := range contests {
		switch {
		case b.data != "" || c.generator != "":
			all = append(all, c)
		case c.standIn != "":
			problem, _, _ := strings.Cut(c.name, ",")
			c.name, c.files, c.generator = problem+", "+code(c.standIn), strings.ReplaceAll(c.standIn, " ", "")+".txt", c.standIn
			all = append(all, c)
		}
	}
	return all
}
