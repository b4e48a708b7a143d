package bramble

import (
	"fmt"

	"github.com/bramble-sdp/bramble/observed"
)

// Prediction is an entry of a filled matrix, under the labels of its row and column.
type Prediction struct {
	Row    string `json:"row"`
	Column string `json:"column"`
	Value  Number `json:"value"`
}

func (r *run) checkPredict(m *observed.Matrix) error {
	rows, cols := m.Rows+len(r.opts.NewRows), m.Cols+len(r.opts.NewColumns)
	for i, e := range r.opts.Predict {
		if e.Row < 0 || e.Row >= rows || e.Col < 0 || e.Col >= cols {
			return fmt.Errorf("entry %d to predict is at (%d, %d), outside the %d×%d matrix", i, e.Row, e.Col, rows, cols)
		}
	}
	return nil
}

func (r *run) predict(m *observed.Matrix) {
	c, unlinked, unseen := r.result.Completion, 0, 0
	for _, e := range r.opts.Predict {
		p := Prediction{Row: labelAmong(e.Row, m.Rows, m.RowLabel, r.opts.NewRows), Column: labelAmong(e.Col, m.Cols, m.ColLabel, r.opts.NewColumns)}
		inside := e.Row < m.Rows && e.Col < m.Cols
		if p.Value = Number(c.Offsets.At(e.Row, e.Col)); inside {
			p.Value = Number(c.At(e.Row, e.Col))
		}
		c.Predictions = append(c.Predictions, p)
		switch {
		case inside && c.filled.Linked(e.Row, e.Col):
		case c.Lambda == 0 && c.Offsets == nil, inside && c.observations.Degree(e.Row) > 0 && c.observations.Degree(m.Rows+e.Col) > 0:
			unlinked++
		default:
			unseen++
		}
	}
	if unseen > 0 {
		outcome := "so they fall back on the offsets"
		if c.Offsets == nil {
			outcome = "so they are 0; with --center they fall back on the offsets"
		}
		r.warn(fmt.Sprintf("%d of the %d predicted entries are in a row or column with no observation, %s", unseen, len(c.Predictions), outcome))
	}
	if unlinked > 0 {
		r.warn(fmt.Sprintf("%d of the %d predicted entries are not determined: no chain of observations links their row to their column", unlinked, len(c.Predictions)))
	}
}

// labelAmong names one of a matrix's own rows or columns, or one of those that follow.
func labelAmong(i, own int, label func(int) string, following []string) string {
	if i < own {
		return label(i)
	}
	return following[i-own]
}
