// Package relax builds the semidefinite relaxations of MaxCut, Max-k-Cut, the
// Lovász number and matrix completion, solves them, and proves their bounds.
//
// A solve that is stopped by its context is not an error. It returns within
// about a second, with the best valid bound that it has.
package relax

import (
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/treedec"
)

// Settings steers a solve. A nil pointer means the zero value, in which every
// field has its default.
type Settings struct {
	// Tolerance is the Gap at which a solve is optimal. Zero means
	// core.DefaultTolerance.
	Tolerance float64

	// Method is the algorithm. The zero value is core.Auto.
	Method core.Method

	// Bound is the kind of bound that the tolerance is met against. The zero
	// value is Proved.
	Bound BoundKind

	// Decomposition, if not nil, is validated and then used in place of one
	// that Solve would find. It decomposes the graph that was given. For a
	// completion, that is the bipartite graph of the rows and then the columns.
	Decomposition *treedec.Decomposition

	// MaxIterations limits the iterations. Zero leaves that to the method.
	MaxIterations int

	// Threads limits the threads, which never change the answer. Zero means
	// one for each processor.
	Threads int

	// MaxMemory is the number of bytes over which a solve is refused with a
	// *core.MemoryError. Zero means no limit.
	MaxMemory int64

	// Seed starts the random choices of the methods that make any.
	Seed uint64

	// Progress, if not nil, is called on the caller's goroutine with each
	// iterate, in the units of Solution.Value.
	Progress func(core.Iterate)
}

// Solution is a solved relaxation.
type Solution struct {
	// Status is core.Optimal only if Gap meets the tolerance, and the bound is
	// certified or Settings.Bound asked for a likely one.
	Status     core.Status
	Method     core.Method // the one that ran, never core.Auto
	Iterations int

	// Value is the relaxation's objective at a feasible point, and Bound lies
	// on the other side of its optimum: above for cuts and theta, and below for
	// a completion. Bound holds in exact arithmetic whatever the Status.
	Value, Bound float64

	// Gap is the distance from Value to Bound, over the larger of the bound's
	// size and, for a cut, a typical weight: the median positive one, or the median
	// absolute one if that is less. Where Settings.Bound is Likely, it is the
	// distance to that bound.
	Gap float64

	// Certified says that Bound has a Proof. If it is false, Bound is the
	// trivial one, such as the sum of the positive weights.
	Certified bool
	Proof     *Proof

	// Likely is there if it was asked for, or if no proof fits in memory.
	Likely *LikelyBound

	// Vectors has a row for each vertex, and is nil only if there is none. For
	// a cut they are unit vectors with X = UUᵀ. For theta, the squared length
	// of a row is that vertex's fractional membership of the set.
	Vectors *mat.Dense

	// Width is that of the decomposition along which the program was solved or
	// its bound proved, or -1 if the solve ended without one. BagSizes counts
	// its bags by size.
	Width    int
	BagSizes []int

	// Decomposition is that decomposition if it is one of the whole graph, and
	// else nil.
	Decomposition *treedec.Decomposition

	// Robust counts the work of core.Robust, and is nil for any other method.
	Robust *core.RobustStats

	// Notes says in plain words what a reader of the result should know.
	Notes []string
}

// Proof is the data from which a bound can be checked without a solver. The
// page on certificates gives the slack matrix and the bound for each problem.
type Proof struct {
	// Vertex has a multiplier for each row of the slack matrix, and Order lists
	// those rows in an order that keeps its Cholesky factor sparse.
	Vertex []float64
	Order  []int32

	// Edge has a multiplier for each edge of Graph, or for each observation of
	// a completion. For MaxCut it is empty, unless the proof leaves edges out
	// to fit in memory.
	Edge []float64

	// Graph is the input or, for theta, the sparser of it and its complement.
	// It is nil for a completion.
	Graph *graph.Graph

	// Factor takes the place of the multipliers where the bound is on ϑ of the
	// complement of Graph. It is nil otherwise.
	Factor *mat.Dense
}
