// Package bramble solves semidefinite programs on graphs, and proves its bounds.
//
// It has one function for each problem, which does all that the command of that
// name does between reading and writing:
//
//	g, err := graphio.ReadFile("grid.txt")
//	res, err := bramble.MaxCut(ctx, g, nil)
//
// The [Result] holds the answer and its bound, marshals to the command's JSON,
// and gives a certificate that can be verified without a solver.
//
// An error means bad input or a refusal for size, such as a [*core.MemoryError].
// A run whose context ends is not an error. It returns within about a second,
// with the best answer and a valid bound, and its status says that it stopped.
//
// The steps can also be taken one by one, with the packages relax and rounding.
package bramble
