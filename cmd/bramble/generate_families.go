package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/tight"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
	"github.com/bramble-sdp/bramble/internal/text"
	"github.com/bramble-sdp/bramble/observed"
)

// sizes are the parameters of all the families.
type sizes struct {
	vertices, rows, cols, width, degree, rank, band int
	elements, shared, dimension                     int
	keep, probability, across, within, share, angle float64
}

func defaultSizes() sizes {
	return sizes{
		vertices: 100, rows: 20, cols: 20, width: 5, degree: 3, rank: 2,
		keep: 0.6, probability: 0.05, across: 0.1, within: 0.02, share: 0.6,
		elements: 12, shared: 1, dimension: 3, angle: tight.WorstAngle,
	}
}

// generated is a matrix, or a graph with whatever its family knows about it.
type generated struct {
	matrix        *observed.Matrix
	graph         *graph.Graph
	decomposition *treedec.Decomposition
	sides         []int
}

func justGraph(g *graph.Graph, err error) (generated, error) { return generated{graph: g}, err }

func embedded(e tight.Embedded, err error) (generated, error) { return justGraph(e.Graph, err) }

type family struct {
	name       string
	parameters string // the names of its flags
	generate   func(*generator) (generated, error)
}

// weightless are the families that take no --weights.
var weightless = []string{"johnson", "sphere", "600-cell", "low-rank"}

func (f family) flags() []string {
	if slices.Contains(weightless, f.name) {
		return strings.Fields(f.parameters)
	}
	return strings.Fields(f.parameters + " weights")
}

func families() []family {
	return []family{
		{"cycle", "vertices", func(c *generator) (generated, error) { return justGraph(datasets.Cycle(c.vertices, &c.options)) }},
		{"path", "vertices", func(c *generator) (generated, error) { return justGraph(datasets.Band(c.vertices, 1, &c.options)) }},
		{"complete", "vertices", func(c *generator) (generated, error) {
			return justGraph(datasets.Band(c.vertices, c.vertices, &c.options))
		}},
		{"grid", "rows cols", func(c *generator) (generated, error) { return justGraph(datasets.Grid(c.rows, c.cols, &c.options)) }},
		{"torus", "rows cols", func(c *generator) (generated, error) { return justGraph(datasets.Torus(c.rows, c.cols, &c.options)) }},
		{"band", "vertices width", func(c *generator) (generated, error) {
			return justGraph(datasets.Band(c.vertices, c.width, &c.options))
		}},
		{"ktree", "vertices width keep td", (*generator).partialKTree},
		{"series-parallel", "vertices", func(c *generator) (generated, error) {
			return justGraph(datasets.SeriesParallel(c.vertices, &c.options))
		}},
		{"gnp", "vertices probability", func(c *generator) (generated, error) {
			return justGraph(datasets.GNP(c.vertices, c.probability, &c.options))
		}},
		{"regular", "vertices degree", func(c *generator) (generated, error) {
			return justGraph(datasets.Regular(c.vertices, c.degree, &c.options))
		}},
		{"planted-cut", "vertices across within planted", func(c *generator) (made generated, err error) {
			made.graph, made.sides, err = datasets.PlantedCut(c.vertices, c.across, c.within, &c.options)
			return made, err
		}},
		{"johnson", "elements shared", func(c *generator) (generated, error) { return embedded(tight.Johnson(c.elements, c.shared)) }},
		{"sphere", "vertices dimension angle", func(c *generator) (generated, error) {
			return embedded(tight.Sphere(c.vertices, c.dimension, c.angle, c.options.Seed))
		}},
		{"600-cell", "angle", func(c *generator) (generated, error) { return embedded(tight.Cell600(c.angle)) }},
		{"low-rank", "rows cols rank share band", (*generator).lowRank},
	}
}

func (c *generator) partialKTree() (made generated, err error) {
	if c.td.File == nil {
		return justGraph(datasets.PartialKTree(c.vertices, c.width, c.keep, &c.options))
	}
	made.graph, made.decomposition, err = datasets.DecomposedPartialKTree(c.vertices, c.width, c.keep, &c.options)
	return made, err
}

func (c *generator) lowRank() (generated, error) {
	planted, err := datasets.LowRank(c.rows, c.cols, c.rank, c.share, &datasets.MatrixOptions{Seed: c.options.Seed, Band: c.band})
	if err != nil {
		return generated{}, err
	}
	return generated{matrix: planted.Observed}, nil
}

func findFamily(name string) (family, error) {
	for _, f := range families() {
		if strings.EqualFold(f.name, name) {
			return f, nil
		}
	}
	if _, err := datasets.Named(name, nil); err != nil {
		return family{}, fmt.Errorf("unknown family %s; use one of %s", text.Quote(name), strings.Join(familyNames(), ", "))
	}
	return family{name: name, generate: func(c *generator) (generated, error) { return justGraph(datasets.Named(name, &c.options)) }}, nil
}

func familyNames() []string {
	var names []string
	for _, f := range families() {
		names = append(names, f.name)
	}
	return append(names, datasets.Names()...)
}

func familyHelp() string {
	help := "The families and their flags:\n"
	for _, f := range families() {
		help += fmt.Sprintf("  %-16s --%s\n", f.name, strings.ReplaceAll(f.parameters, " ", " --"))
	}
	names := datasets.Names()
	half := len(names) / 2
	return help + "\nThe named graphs:\n  " + strings.Join(names[:half], " ") + "\n  " + strings.Join(names[half:], " ")
}
