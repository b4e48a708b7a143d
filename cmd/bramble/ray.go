package main

import (
	"io"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/core/mps"
	"github.com/bramble-sdp/bramble/core/sdpa"
	"github.com/bramble-sdp/bramble/internal/text"
)

// sdpaRay writes a ray as a solution of the file without F0, whose other side is zero.
func sdpaRay(f *sdpa.File) func(io.Writer, *core.Ray) error {
	return func(w io.Writer, ray *core.Ray) error {
		p := *f.Problem
		p.Objective = core.Form{}
		point := core.Result{Factors: ray.Factors, Scalars: ray.Scalars, Multipliers: make([]float64, len(p.Constraints))}
		if ray.Multipliers != nil {
			floats.SubTo(point.Multipliers, point.Multipliers, ray.Multipliers) // the program in x descends
			point.Factors, point.Scalars = nil, make([]float64, len(p.Scalars))
			for _, block := range p.Blocks {
				point.Factors = append(point.Factors, mat.NewDense(block.Order, 1, nil))
			}
		}
		return (&sdpa.File{Problem: &p, Sizes: f.Sizes}).WriteSolution(w, &point)
	}
}

// mpsRay writes a direction as a solution is written, and multipliers by their rows.
func mpsRay(f *mps.File) func(io.Writer, *core.Ray) error {
	return func(w io.Writer, ray *core.Ray) error {
		if ray.Multipliers == nil {
			return f.WriteSolution(w, &core.Result{Scalars: ray.Scalars})
		}
		return writeTable(w, []string{"row", "multiplier"}, len(f.Constraints), func(cells []string, i int) []string {
			return append(cells, text.CSVSafe(f.Constraints[i]), cell(ray.Multipliers[i]))
		})
	}
}
