package observed

// Offsets is the matrix whose entry (i, j) is Mean + Rows[i] + Cols[j].
type Offsets struct {
	Mean       float64
	Rows, Cols []float64
}

// At returns an entry. A row or column past the last has the offset 0, and so
// does everything if o is nil.
func (o *Offsets) At(row, col int) float64 {
	if o == nil {
		return 0
	}
	value := o.Mean
	if row < len(o.Rows) {
		value += o.Rows[row]
	}
	if col < len(o.Cols) {
		value += o.Cols[col]
	}
	return value
}
