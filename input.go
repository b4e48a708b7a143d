package bramble

import (
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
)

// Input describes what was solved. Of its sizes, only that of its kind is not
// nil. A command that was stopped while reading gives none.
type Input struct {
	// Name, Format and Description say how the input was read. They are left
	// for the caller who read it.
	Name        string `json:"name"`
	Format      string `json:"format,omitzero"`
	Description string `json:"description,omitzero"`
	*GraphSize
	*MatrixSize
	*ProgramSize
	*FormSize
}

// GraphSize is the size of a graph.
type GraphSize struct {
	Vertices int `json:"vertices"`
	Edges    int `json:"edges"`
}

// MatrixSize is the size of a partly observed matrix.
type MatrixSize struct {
	Rows         int `json:"rows"`
	Columns      int `json:"columns"`
	Observations int `json:"observations"`
}

// ProgramSize is the size of a semidefinite or linear program.
type ProgramSize struct {
	Constraints  int  `json:"constraints"`
	Blocks       int  `json:"blocks"`
	LargestBlock int  `json:"largest_block"`
	Scalars      int  `json:"scalars"`
	Maximize     bool `json:"maximize"`
}

func graphInput(g *graph.Graph) Input {
	return Input{GraphSize: &GraphSize{Vertices: g.NumVertices(), Edges: g.NumEdges()}}
}

func programInput(p *core.Problem) Input {
	size := &ProgramSize{Constraints: len(p.Constraints), Blocks: len(p.Blocks), Scalars: len(p.Scalars), Maximize: p.Maximize}
	for _, block := range p.Blocks {
		size.LargestBlock = max(size.LargestBlock, block.Order)
	}
	return Input{ProgramSize: size}
}
