package planes

import (
	"gonum.org/v1/gonum/mat"

	"github.com/bramble-sdp/bramble/internal/cuttree"
)

// State is a point of a relaxation and its inequalities. It never changes.
type State struct {
	Method Method

	dual *cuttree.Dual // whose inequalities and multipliers alone are read
	// point has, for Linear, the share of each edge that is cut, and else a row of
	// rank numbers for each vertex.
	point []float32
	rank  int

	reach     int       // of the search for cycles
	shift     float64   // that the last proof needed
	estimates []float64 // of the bound, after each round on this problem
}

// Bytes returns the memory that s takes, which may be nil.
func (s *State) Bytes() int64 {
	if s == nil {
		return 0
	}
	return s.dual.Bytes() + int64(4*cap(s.point)+8*cap(s.estimates))
}

// Shares returns, for Linear, the share of each edge that is cut.
func (s *State) Shares() []float32 { return s.point }

// Vectors returns, for the other methods, the vector of each vertex.
func (s *State) Vectors() *mat.Dense {
	data := make([]float64, len(s.point))
	for i, x := range s.point {
		data[i] = float64(x)
	}
	return mat.NewDense(len(data)/s.rank, s.rank, data)
}

// Carry takes a state of p through a step.
func (s *State) Carry(p *cuttree.Problem, step *cuttree.Step) *State {
	if s.dual == nil || step.Problem == p {
		return s
	}
	carried := &State{Method: s.Method, dual: &cuttree.Dual{Scale: s.dual.Scale}, rank: s.rank, reach: s.reach, shift: s.shift}
	var literals []cuttree.Literal
	for q, multiple := range s.dual.All {
		if q.Clique {
			literals = carryClique(literals[:0], q.Literals, step.Image)
		} else {
			literals = carryCycle(literals[:0], q.Literals, step.Image)
		}
		if len(literals) >= 3 {
			carried.dual.Add(cuttree.Inequality{Clique: q.Clique, Literals: literals}, multiple)
		}
	}
	if s.Method == Linear {
		carried.point = carryShares(s.point, p, step)
		return carried
	}
	carried.point = make([]float32, step.NumVertices()*s.rank)
	for v, l := range step.Image {
		for k := 0; l != 0 && k < s.rank; k++ {
			if x := s.point[v*s.rank+k]; l.Opposite() {
				carried.point[l.Vertex()*s.rank+k] -= x
			} else {
				carried.point[l.Vertex()*s.rank+k] += x
			}
		}
	}
	return carried
}

// carryClique cancels the literals that have become opposites.
func carryClique(to, literals, image []cuttree.Literal) []cuttree.Literal {
	for _, l := range literals {
		if image[l.Vertex()] == 0 {
			return to[:0]
		}
		to = append(to, image[l.Vertex()].Flip(l.Opposite()))
	}
	return cancel(to)
}

// carryCycle drops the steps that have shrunk to a vertex. If one of those is
// marked, the inequality says nothing any more.
func carryCycle(to, literals, image []cuttree.Literal) []cuttree.Literal {
	for i, l := range literals {
		u, v := image[l.Vertex()], image[literals[(i+1)%len(literals)].Vertex()]
		marked := l.Opposite() != (u.Opposite() != v.Opposite())
		switch {
		case u == 0, u.Vertex() == v.Vertex() && marked:
			return to[:0]
		case u.Vertex() != v.Vertex():
			to = append(to, cuttree.LiteralOf(u.Vertex(), marked))
		}
	}
	return to
}

// carryShares gives each edge the mean of the shares of those that it came from.
func carryShares(shares []float32, p *cuttree.Problem, step *cuttree.Step) []float32 {
	index := newAdjacency(step.Graph)
	sums, counts := make([]float32, step.NumEdges()), make([]float32, step.NumEdges())
	for i, e := range p.Edges() {
		u, v := step.Image[e.U], step.Image[e.V]
		if u == 0 || v == 0 {
			continue
		}
		if at := index.entry(u.Vertex(), v.Vertex()); at >= 0 && u.Opposite() == v.Opposite() {
			sums[at], counts[at] = sums[at]+shares[i]-0.5, counts[at]+1
		} else if at >= 0 {
			sums[at], counts[at] = sums[at]-shares[i]+0.5, counts[at]+1
		}
	}
	for at, count := range counts {
		sums[at] = 0.5 + sums[at]/max(count, 1)
	}
	return sums
}
