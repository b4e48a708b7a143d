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

	// witness describes the most nearly exact of the points that came close.
	witness *check.Report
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

// A point within witnessMiss of optimal refutes another that has witnessLead times its
// backward error, if their values are further apart than witnessReach times their misses.
const witnessMiss, witnessLead, witnessReach = 1e-3, 100, 3

// refuted reports whether a point owes its value to its violations, small as they are.
func (in *incumbent) refuted(report check.Report) bool {
	w := in.witness
	return w != nil && witnessLead*w.Backward() < report.Backward() &&
		report.Gap(w.Value) > in.tolerance+witnessReach*(w.Miss()+report.Miss())
}

// improvedBy ranks points by their miss and, within the tolerance, by their backward error.
func (in *incumbent) improvedBy(report check.Report) bool {
	switch {
	case in.refuted(report):
		return false
	case in.refuted(in.report):
		return true
	case in.optimal() && report.Miss() <= in.tolerance:
		return report.Backward() <= max(in.report.Backward(), in.checker.Rounding())
	}
	return report.Miss() < in.miss()
}

func (in *incumbent) visit(ctx context.Context, p *model.Point) block.Verdict {
	// If ctx has ended, the report says that its dual residual is unknown.
	report, _ := in.checker.Measure(ctx, p, in.tolerance)
	if report.Miss() <= witnessMiss && (in.witness == nil || report.Backward() < in.witness.Backward()) {
		in.witness = &report
	}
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
