package result

import (
	"fmt"
	"strconv"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/internal/memory"
	"github.com/bramble-sdp/bramble/internal/typeset"
)

// Decomposed is the result of decompose.
type Decomposed struct {
	bramble.Header
	// Stopped is set if the run was cut short.
	Stopped    *core.Status  `json:"status,omitzero"`
	Width      bramble.Width `json:"width"`
	LowerBound bramble.Width `json:"lower_bound"`
	Bags       int           `json:"bags,omitzero"`
	Forecast   *Forecast     `json:"forecast"`
}

// widestNarrow is the width beyond which the forecast for ipm says little of a solve.
const widestNarrow = 100

// Forecast is what a cut by the method ipm is predicted to need.
type Forecast struct {
	Seconds bramble.Number `json:"seconds"`
	Bytes   int64          `json:"bytes"`
	// AtLeast says that Bytes counts only the decomposition itself.
	AtLeast bool `json:"at_least,omitzero"`
	// Limit is the memory at hand, or 0 if that is not known.
	Limit int64 `json:"limit,omitzero"`
}

func (d *Decomposed) summarise(s *sheet) {
	s.head("Tree decomposition", &d.Input)
	if d.Width >= 0 {
		remark := "the treewidth is no larger"
		if d.Width == d.LowerBound {
			remark = "optimal: this is the treewidth"
		}
		s.add("Width", strconv.Itoa(int(d.Width)), "%s", remark)
	}
	if d.LowerBound >= 0 {
		s.add("Lower bound", strconv.Itoa(int(d.LowerBound)), "proved: no decomposition is narrower")
	}
	if d.Bags > 0 {
		s.add("Bags", strconv.Itoa(d.Bags), "")
	}
	if d.Forecast != nil {
		d.Forecast.add(s, d.K)
		if d.Width > widestNarrow {
			s.add("Wide", "yes", "a solve may take the method lowrank or admm, which can need far less")
		}
	}
	if d.Stopped != nil {
		s.add("Status", d.Stopped.String(), "%s", stopped(&d.Input))
	}
}

func (f *Forecast) add(s *sheet, k int) {
	command, remark := "maxcut", "estimated, at the peak"
	if k > 2 {
		command = fmt.Sprintf("maxkcut -k %d", k)
	}
	if f.AtLeast {
		remark = "at least: that is for the bags alone"
	} else {
		s.add("Time", span(f.Seconds), "estimated, for %s by method ipm on one core", command)
	}
	if f.Limit > 0 && f.Bytes > f.Limit {
		remark += "; over the " + memory.Format(f.Limit) + " at hand"
		remark += ", so " + command + " would use method lowrank"
	}
	s.add("Memory", memory.Format(f.Bytes), "%s", remark)
}

// span writes a rough time in a unit that suits it.
func span(seconds bramble.Number) string {
	size, name := bramble.Number(1e-3), "ms"
	for _, unit := range []struct {
		size bramble.Number
		name string
	}{{1, "s"}, {60, "min"}, {3600, "h"}, {86400, "days"}, {365 * 86400, "years"}} {
		if seconds >= 2*unit.size {
			size, name = unit.size, unit.name
		}
	}
	return format(seconds/size, 2, typeset.Nearest) + " " + name
}
