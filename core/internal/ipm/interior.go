package ipm

import "github.com/bramble-sdp/bramble/internal/dense"

// clearance is how many times its residual an iterate must be from the boundary to
// show that its side has an interior. Without one, the distance is at most the
// residual times the size of the multipliers that prove as much.
const clearance = 1e6

// The normal matrix squares the angle between rows, so it loses what tells nearly
// parallel ones apart, and leaves a residual as small as that angle. The first such
// matrix is well scaled, and shows them by a pivot under parallelPivot. They do no
// harm if the relative residual later falls to metToRounding.
const parallelPivot, metToRounding = 1e-10, 1e-14

// seekInterior records the sides on which the iterate is strictly feasible.
func (s *solver) seekInterior(now measures) {
	if !s.interior.Primal {
		s.interior.Primal = s.clears(s.x, max(now.primalResidual, now.boundResidual), func(v scalar) (float64, float64) { return v.x, v.w })
	}
	if !s.interior.Dual {
		s.interior.Dual = s.startedFeasible || s.clears(s.s, now.dualResidual, func(v scalar) (float64, float64) { return v.s, v.z })
	}
}

// clears reports whether the blocks and scalars of one side are far enough inside
// their cones for a residual, which is taken to be no less than their rounding.
func (s *solver) clears(blocks []float64, residual float64, ends func(scalar) (lower, upper float64)) bool {
	const roundoff = 0x1p-53
	margin := clearance * residual
	for j, v := range s.scalars {
		c := &s.columns[j]
		if lower, upper := ends(v); !c.free && lower <= margin || c.boxed() && upper <= margin {
			return false
		}
	}
	margin += clearance * roundoff * maxAbs(blocks)
	w := &s.workers[0]
	for k := range s.cones {
		n := int(s.cones[k].order)
		w.reserve(n)
		m := w.left[:n*n]
		copy(m, s.cones[k].of(blocks))
		for i := 0; i < len(m); i += n + 1 {
			if m[i] -= margin; m[i] <= 0 {
				return false
			}
		}
		if !dense.Cholesky(nil, dense.Matrix{Rows: n, Cols: n, Stride: n, Data: m}) {
			return false
		}
	}
	return true
}
