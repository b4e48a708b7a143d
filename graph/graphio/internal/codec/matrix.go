package codec

import (
	"github.com/bramble-sdp/bramble/observed"
)

// Matrix turns the draft into a matrix.
func (d *Draft) Matrix() (*observed.Matrix, error) {
	if err := d.SettleDecimalMark(); err != nil {
		return nil, err
	}
	if len(d.Entries) == 0 {
		return nil, d.Errorf(0, "the matrix has no observed entries")
	}
	if err := d.foldIntoLowerTriangle(); err != nil {
		return nil, err
	}
	if err := d.merge(); err != nil {
		return nil, err
	}
	m := &observed.Matrix{Rows: d.Rows.Size, Cols: d.Second().Size, RowLabels: d.Rows.Kept(), ColLabels: d.Second().Kept()}
	m.Entries = make([]observed.Entry, 0, len(d.Entries)*(1+int(d.Mirror*d.Mirror)))
	for _, e := range d.Entries {
		m.Entries = append(m.Entries, observed.Entry{Row: e.U, Col: e.V, Value: e.Weight})
		if d.Mirror != 0 && e.U != e.V {
			m.Entries = append(m.Entries, observed.Entry{Row: e.V, Col: e.U, Value: d.Mirror * e.Weight})
		}
	}
	if d.Mirror < 0 {
		for i := range m.Rows {
			m.Entries = append(m.Entries, observed.Entry{Row: i, Col: i})
		}
	}
	return m, nil
}

// foldIntoLowerTriangle lets the two listings of a skew-symmetric pair be
// compared.
func (d *Draft) foldIntoLowerTriangle() error {
	if d.Mirror >= 0 {
		return nil
	}
	for i, e := range d.Entries {
		if e.U == e.V {
			return d.Errorf(int(d.EntryLines[i]), "the diagonal of a skew-symmetric matrix is zero and is not listed; remove the line")
		}
		if e.U < e.V {
			d.Entries[i].U, d.Entries[i].V, d.Entries[i].Weight = e.V, e.U, -e.Weight
		}
	}
	return nil
}
