package eigen

// mergeSpace is the scratch of one merge, or of all the merges of a level.
type mergeSpace struct {
	z, spare                         []float64
	poles, weights, origins, offsets []float64 // of the secular equation
	rowPoles, rowZ                   []float64 // D and z of the active rows, once grouped
	coefficients                     []float64

	kind             []kind
	active, deflated []int
	place            []int // where each row is, once grouped
	order            []int // the rows by ascending value; after a solve, their places
}

// margin lets the kernels take whole vectors at the end of a merge's share.
const margin = lanes

func (s *mergeSpace) init(n, merges int, from *space) {
	size := n + margin*merges
	for _, vector := range []*[]float64{&s.z, &s.spare, &s.poles, &s.weights, &s.origins, &s.offsets, &s.rowPoles, &s.rowZ} {
		*vector = from.floats(size)
	}
	for _, list := range []*[]int{&s.active, &s.deflated, &s.place, &s.order} {
		*list = allocate[int](from, n)
	}
	s.kind = allocate[kind](from, n)
	s.coefficients = from.floats(size * min(n, chunkRows))
}

// borrow takes the share of a level's node i, which has the rows from..to-1.
func (s *mergeSpace) borrow(all *mergeSpace, i, from, to int) {
	start, end := from+margin*i, to+margin*(i+1)
	s.z, s.spare = all.z[start:end], all.spare[start:end]
	s.poles, s.weights = all.poles[start:end], all.weights[start:end]
	s.origins, s.offsets = all.origins[start:end], all.offsets[start:end]
	s.rowPoles, s.rowZ = all.rowPoles[start:end], all.rowZ[start:end]
	s.active, s.deflated = all.active[from:to], all.deflated[from:to]
	s.place, s.order, s.kind = all.place[from:to], all.order[from:to], all.kind[from:to]
	rows := min(len(all.kind), chunkRows)
	s.coefficients = all.coefficients[start*rows : end*rows]
}
