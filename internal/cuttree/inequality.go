package cuttree

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
)

// Inequality holds for every cut. With x = 1 on a pair that is parted, and 0 on
// one that is not, it says that a constant plus a signed sum of x is not negative.
//
// A cycle is a closed walk. A literal that is an opposite marks the step from its
// vertex to the next, and an odd number are marked. Since a cut parts an even
// number of steps, it cannot part just the marked ones.
//
// A clique is an odd number of literals, each +1 or −1 by its side. Their sum is
// odd, so its square is at least 1. Three give a triangle inequality, five a
// pentagonal and seven a heptagonal one.
//
// Both stay true if a vertex is repeated.
type Inequality struct {
	Clique   bool
	Literals []Literal
}

// largestClique keeps the terms of a clique in proportion to its text.
const largestClique = 31

func (q Inequality) opposites() (count int) {
	for _, l := range q.Literals {
		if l.Opposite() {
			count++
		}
	}
	return count
}

// check returns an error unless q is an inequality on n vertices.
func (q Inequality) check(n int) error {
	switch {
	case slices.ContainsFunc(q.Literals, func(l Literal) bool { return l == 0 || l.Vertex() >= n }):
		return fmt.Errorf("an inequality names a vertex that is not among its %d", n)
	case q.Clique && (len(q.Literals)%2 == 0 || len(q.Literals) > largestClique):
		return fmt.Errorf("a clique inequality is not valid: it has %d vertices, and needs an odd number up to %d", len(q.Literals), largestClique)
	case !q.Clique && q.opposites()%2 == 0:
		return errors.New("a cycle inequality is not valid: it needs an odd number of marked steps")
	}
	return nil
}

// Expand calls term for each pair of different vertices, and returns the constant.
func (q Inequality) Expand(term func(u, v int, sign float64)) (constant float64) {
	emit := func(a, b Literal, positive bool) {
		if u, v := a.Vertex(), b.Vertex(); u != v && positive {
			term(u, v, 1)
		} else if u != v {
			term(u, v, -1)
		}
	}
	if !q.Clique {
		for i, l := range q.Literals {
			emit(l, q.Literals[(i+1)%len(q.Literals)], !l.Opposite())
		}
		return float64(q.opposites() - 1)
	}
	for i, a := range q.Literals {
		for _, b := range q.Literals[:i] {
			emit(a, b, a.Opposite() != b.Opposite())
		}
	}
	sum := len(q.Literals) - 2*q.opposites()
	return float64((sum*sum - 1) / 4)
}

// Inequalities is a list of them, each with a whole multiple. It is packed, since
// the leaves of a tree hold little else. The zero value is empty.
type Inequalities struct{ packed []byte }

// Add appends an inequality.
func (s *Inequalities) Add(q Inequality, multiple int32) {
	head := 2 * uint64(len(q.Literals))
	if q.Clique {
		head++
	}
	s.packed = binary.AppendVarint(binary.AppendUvarint(s.packed, head), int64(multiple))
	for _, l := range q.Literals {
		s.packed = binary.AppendVarint(s.packed, int64(l))
	}
}

// All yields each inequality with its multiple. The literals last until the next.
func (s *Inequalities) All(yield func(Inequality, int32) bool) {
	var literals []Literal
	rest := s.packed
	next := func() int32 {
		x, size := binary.Varint(rest)
		rest = rest[size:]
		return int32(x)
	}
	for len(rest) > 0 {
		head, size := binary.Uvarint(rest)
		rest, literals = rest[size:], literals[:0]
		multiple := next()
		for range head / 2 {
			literals = append(literals, Literal(next()))
		}
		if !yield(Inequality{Clique: head%2 == 1, Literals: literals}, multiple) {
			return
		}
	}
}

// terms returns how many the inequalities have, at most.
func (s *Inequalities) terms() (count int64) {
	for q := range s.All {
		if k := int64(len(q.Literals)); q.Clique {
			count += k * (k - 1) / 2
		} else {
			count += k
		}
	}
	return count
}

// Bytes returns the memory that the list takes.
func (s *Inequalities) Bytes() int64 { return int64(cap(s.packed)) }
