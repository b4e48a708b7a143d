package core

import (
	"fmt"
	"math"
	"slices"
)

// DefaultTolerance is the tolerance of the zero Settings.
const DefaultTolerance = 1e-6

// Settings steers Solve. A nil pointer means the zero value, in which every
// field has its default.
type Settings struct {
	// Tolerance is the relative accuracy at which a solve is Optimal. Zero
	// means DefaultTolerance.
	Tolerance float64

	// Method is the algorithm. The zero value is Auto.
	Method Method

	// MaxIterations limits the iterations. Zero leaves that to the method.
	MaxIterations int

	// Threads limits the threads, which never change the answer. Zero means
	// one for each processor.
	Threads int

	// MaxMemory is the number of bytes over which a solve is refused with a
	// *MemoryError, before anything large is allocated. Zero means no limit.
	MaxMemory int64

	// Seed starts the random choices of the methods that make any.
	Seed uint64

	// Raw solves the program as it is stated, for a caller that has scaled it
	// and checks the answer itself. There is no presolve, scaling or proof, and
	// the status and residuals are the method's own. Auto is then IPM, and LowRank
	// and ADMM are checked all the same.
	Raw bool

	// Progress, if not nil, is called on the caller's goroutine with each
	// iterate.
	Progress func(Iterate)
}

// Iterate describes one step of a solve. Its objectives are estimates, not
// bounds.
type Iterate struct {
	Iteration                    int
	Primal, Dual                 float64 // the objectives
	PrimalResidual, DualResidual float64 // relative
}

// withDefaults returns a checked copy with the defaults filled in.
func (s *Settings) withDefaults() (Settings, error) {
	var filled Settings
	if s != nil {
		filled = *s
	}
	if filled.Tolerance == 0 {
		filled.Tolerance = DefaultTolerance
	}
	if filled.Tolerance < 0 || math.IsNaN(filled.Tolerance) || math.IsInf(filled.Tolerance, 0) {
		return filled, fmt.Errorf("the tolerance is %v, and must be a positive number", filled.Tolerance)
	}
	return filled, nil
}

// Method is an algorithm.
type Method int

const (
	// Auto chooses by predicted cost. It never chooses Robust.
	Auto Method = iota
	// IPM is the primal-dual predictor-corrector method along the tree.
	IPM
	// LowRank works on a thin factor of X. It takes programs whose constraints
	// each touch a few entries, at any treewidth.
	LowRank
	// Robust is the robust interior-point method of Gu and Song. It is slower
	// than IPM at every size that fits a machine.
	Robust
	// ADMM holds each block in full, and takes an eigendecomposition a step. It
	// suits optima of high rank, in blocks of up to a few thousand rows.
	ADMM
)

var methodNames = []string{"auto", "ipm", "lowrank", "robust", "admm"}

// String returns the name that the command line and JSON use.
func (m Method) String() string { return nameOf(methodNames, int(m)) }

// MarshalText implements [encoding.TextMarshaler].
func (m Method) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (m *Method) UnmarshalText(text []byte) error {
	i := slices.Index(methodNames, string(text))
	if i < 0 {
		return fmt.Errorf("unknown method %q: use auto, ipm, lowrank, admm or robust", text)
	}
	*m = Method(i)
	return nil
}

func nameOf(names []string, i int) string {
	if i < 0 || i >= len(names) {
		return fmt.Sprintf("unknown(%d)", i)
	}
	return names[i]
}
