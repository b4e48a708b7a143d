package lowrank

import (
	"github.com/bramble-sdp/bramble/internal/kernel"
)

const (
	// taskTime is the nanoseconds of work that make a task for one thread. Sums
	// are formed by task and added in order, whatever the threads.
	taskTime = 12e3
	maxTasks = 128

	// runElements is how much of the factor stays in the first cache between kernels.
	runElements = 1024
)

// tasks is the division of the work at one rank.
type tasks struct {
	rows, entries []int // the bounds of each
	runRows       int
	sums          []float64
	products      []kernel.Products
	scratch       []scratch // by worker
}

type scratch struct {
	sums   []float64
	change []float32
}

func (s *Solver) divide() {
	t := tasks{rows: []int{0}, entries: []int{0}, runRows: max(runElements/s.rank, 1)}
	rowsTime := func(v int) float64 { return rowTime(s.rank)*float64(v) + arcTime(s.rank)*float64(s.start[v]) }
	count := min(int(rowsTime(s.vertices)/taskTime)+1, maxTasks)
	for v := 1; v <= s.vertices; v++ {
		if v == s.vertices || rowsTime(v) >= rowsTime(s.vertices)*float64(len(t.rows))/float64(count) {
			t.rows = append(t.rows, v)
		}
	}
	count = min(int(arcTime(s.rank)*float64(len(s.pairs))/taskTime)+1, maxTasks)
	for i := range count {
		t.entries = append(t.entries, padded(len(s.x)*(i+1)/count))
	}
	t.sums, t.products = make([]float64, count), make([]kernel.Products, len(t.rows)-1)
	for range s.Team.Size() {
		t.scratch = append(t.scratch, scratch{make([]float64, t.runRows*s.rank), make([]float32, t.runRows*s.rank)})
	}
	s.tasks = t
}

// eachRun shares the vertices among the threads, in short runs.
func (s *Solver) eachRun(body func(worker, task, from, to int)) {
	s.Team.Run(len(s.tasks.rows)-1, func(worker, task int) {
		for from, end := s.tasks.rows[task], s.tasks.rows[task+1]; from < end; from += s.tasks.runRows {
			body(worker, task, from, min(from+s.tasks.runRows, end))
		}
	})
}

// eachEntries returns the sum of body over ranges of the entries.
func (s *Solver) eachEntries(body func(from, to int) float64) (total float64) {
	t := &s.tasks
	s.Team.Run(len(t.sums), func(_, i int) { t.sums[i] = body(t.entries[i], t.entries[i+1]) })
	for _, sum := range t.sums {
		total += sum
	}
	return total
}

func (s *Solver) rows(u []float64, from, to int) kernel.Rows {
	return kernel.Rows{U: u[from*s.rank : to*s.rank], Scale: s.scale[from*s.rank:], InverseSquare: s.inverseSquare[from:to], Rank: s.rank}
}

// penalise sets the objective and its slopes. If u is not nil, it first sets the
// pairs' entries from it.
func (s *Solver) penalise(u []float64) {
	s.objective = s.eachEntries(func(from, to int) (sum float64) {
		for ; from < to; from += runElements {
			end := min(from+runElements, to)
			if first := max(from, s.firstPair); u != nil && first < end {
				kernel.Dots(u, s.rank, s.pairs[first-s.firstPair:end-s.firstPair], s.x[first:])
			}
			sum += s.Penalise(s.x, s.slope, from, end)
		}
		return sum
	})
	for i := range s.general {
		r := &s.general[i]
		r.value = 0
		for _, c := range s.cells[r.from:r.to] {
			r.value += c.value * s.x[c.entry]
		}
		d := distance(r.Range, r.value, r.shift)
		s.objective += r.penalty * d * d / 2
		for _, c := range s.cells[r.from:r.to] {
			s.slope[c.entry] -= r.penalty * d * c.value
		}
	}
}

// differentiate puts the scaled gradient at u in s.Fresh, and returns its products
// with the history. If change is not nil, it gets the change from s.Gradient.
func (s *Solver) differentiate(u []float64, change []float32) (total kernel.Products) {
	clear(s.tasks.products)
	s.eachRun(func(worker, task, from, to int) {
		scratch, rows, at := s.tasks.scratch[worker], s.rows(u, from, to), from*s.rank
		if change != nil {
			scratch.change = change[at:]
		}
		kernel.Sums(u, s.rank, s.start[from:to+1], s.arcs, s.slope, scratch.sums)
		rows.Finish(scratch.sums, s.slope[from:], s.multiple[from:], s.Gradient[at:], s.Fresh[at:], scratch.change)
		s.Vectors.Project(at, s.Fresh[at:to*s.rank], (*[kernel.Basis + 1]float64)(&s.tasks.products[task]))
	})
	for _, part := range s.tasks.products {
		for k, p := range part {
			total[k] += p
		}
	}
	s.work += stepTime(s.vertices, len(s.pairs), len(s.cells), s.rank)
	return total
}

// evaluateInPlace follows a change of the multipliers. The history stays, since
// the curvature hardly changes.
func (s *Solver) evaluateInPlace() {
	s.penalise(nil)
	s.Adopt(s.differentiate(s.u, nil))
}

// restart follows a change of the factor, and forgets the history.
func (s *Solver) restart() {
	s.Forget(firstGamma)
	s.eachRun(func(_, _, from, to int) {
		rows := s.rows(s.u, from, to)
		rows.Move(0, s.scale[from*s.rank:], s.trial[from*s.rank:], s.x[from:])
	})
	s.u, s.trial = s.trial, s.u
	s.penalise(s.u)
	s.precondition()
	s.Adopt(s.differentiate(s.u, nil))
}
