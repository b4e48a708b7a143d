package core

import (
	"context"
	"math"

	"github.com/bramble-sdp/bramble/core/internal/block"
	"github.com/bramble-sdp/bramble/core/internal/check"
	"github.com/bramble-sdp/bramble/core/internal/model"
)

// incumbent is the best point so far, by the model's own data.
type incumbent struct {
	checker   *check.Checker
	tolerance float64

	point, latest        *model.Point
	report, latestReport check.Report
}

func (in *incumbent) miss() float64 {
	if in.point == nil {
		return math.Inf(1)
	}
	return in.report.Miss()
}

func (in *incumbent) optimal() bool { return in.miss() <= in.tolerance }

// agrees reports whether two values can both be within the tolerance of the optimum.
func (in *incumbent) agrees(other *incumbent) bool {
	return in.report.Gap(other.report.Value) <= in.tolerance+other.miss()
}

// improvedBy ranks points by their miss and, within the tolerance, by their backward error.
func (in *incumbent) improvedBy(report check.Report) bool {
	if in.optimal() && report.Miss() <= in.tolerance {
		return max(report.PrimalBackward, report.DualBackward) <= max(in.report.PrimalBackward, in.report.DualBackward, in.checker.Rounding())
	}
	return report.Miss() < in.miss()
}

func (in *incumbent) visit(ctx context.Context, p *model.Point) block.Verdict {
	// If ctx has ended, the report says that its dual residual is unknown.
	report, _ := in.checker.Measure(ctx, p, in.tolerance)
	if in.latest, in.latestReport = p, report; in.point == nil || in.improvedBy(report) {
		in.point, in.report = p, report
	}
	switch {
	case in.optimal():
		return block.Taken
	case report.Violation() > in.tolerance:
		return block.ResidualTooLarge
	}
	return block.GapTooWide
}
