package certificate

import (
	"errors"
	"fmt"
	"math"

	"github.com/bramble-sdp/bramble/internal/center"
	"github.com/bramble-sdp/bramble/internal/proof"
	"github.com/bramble-sdp/bramble/observed"
)

// amended reports whether the claim is about more than the plain completion.
func (c *Certificate) amended() bool { return c.Lambda != 0 || c.Offsets != nil }

func (c *Certificate) checkAmendments() error {
	switch o := c.Offsets; {
	case c.amended() && c.Problem != Complete:
		return fmt.Errorf(`"lambda" and "offsets" are for complete, but the problem is %s`, c.Problem)
	case !(c.Lambda >= 0) || math.IsInf(c.Lambda, 0):
		return fmt.Errorf(`its "lambda" is %v, and must be a number that is not negative`, c.Lambda)
	case o != nil && (len(o.Rows) != len(c.Rows) || len(o.Cols) != len(c.Columns)):
		return fmt.Errorf("it has offsets for %d rows and %d columns, and needs %d and %d", len(o.Rows), len(o.Cols), len(c.Rows), len(c.Columns))
	}
	return nil
}

func (c *Certificate) readOffsets(d *decoder) error {
	o := new(observed.Offsets)
	c.Offsets = o
	return d.fields(map[string]func() error{"mean": into(d, &o.Mean), "rows": onto(d, &o.Rows), "columns": onto(d, &o.Cols)}, "mean")
}

func (c *Certificate) writeAmendments(e *encoder) {
	if c.Lambda != 0 {
		e.key("lambda").number(c.Lambda)
	}
	if o := c.Offsets; o != nil {
		e.key("offsets").object(func() {
			e.key("mean").number(o.Mean)
			e.key("rows").numbers(o.Rows)
			e.key("columns").numbers(o.Cols)
		})
	}
}

// centred returns the matrix that the bound is about.
func (k *checker) centred(m *observed.Matrix) (*observed.Matrix, error) {
	if k.Offsets == nil {
		return m, nil
	}
	byNumber := make([]float64, len(k.row))
	for position, v := range k.row {
		if position < m.Rows {
			byNumber[v] = k.Offsets.Rows[position]
		} else {
			byNumber[v] = k.Offsets.Cols[position-m.Rows]
		}
	}
	m = center.Subtract(m, &observed.Offsets{Mean: k.Offsets.Mean, Rows: byNumber[:m.Rows], Cols: byNumber[m.Rows:]})
	if !(proof.LargestObservation(m) <= math.MaxFloat64) {
		return nil, errors.New("its offsets leave an observation that is not finite")
	}
	return m, nil
}
