package certificate

import (
	"bytes"
	"encoding/json"
	"math/big"
	"slices"

	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/observed"
)

// This file is the checker that a stranger would write from docs/certificates.md:
// dense, in rationals, and with none of this package's code.

// document is a certificate as that stranger would decode it.
type document struct {
	Problem                 string
	K                       int64
	Complement              bool
	Bound                   float64
	Vertices, Rows, Columns []string
	Proof                   struct {
		Kind   string
		Vertex []float64
		Edge   [][3]float64
		Factor [][]float64
	}
}

func documentOf(c *Certificate) *document {
	var file bytes.Buffer
	must(0, c.Write(&file))
	d := new(document)
	return must(d, json.Unmarshal(file.Bytes(), d))
}

func rat(x float64) *big.Rat       { return new(big.Rat).SetFloat64(x) }
func add(a, b *big.Rat) *big.Rat   { return new(big.Rat).Add(a, b) }
func sub(a, b *big.Rat) *big.Rat   { return new(big.Rat).Sub(a, b) }
func mul(a, b *big.Rat) *big.Rat   { return new(big.Rat).Mul(a, b) }
func quo(a, b *big.Rat) *big.Rat   { return new(big.Rat).Quo(a, b) }
func least(x ...*big.Rat) *big.Rat { return slices.MinFunc(x, (*big.Rat).Cmp) }
func most(x ...*big.Rat) *big.Rat  { return slices.MaxFunc(x, (*big.Rat).Cmp) }

type rationalMatrix [][]*big.Rat

func (s rationalMatrix) set(i, j int, x *big.Rat) { s[i][j], s[j][i] = x, x }

func (s rationalMatrix) semidefinite() bool {
	for k, row := range s {
		for i := k + 1; i < len(s); i++ {
			if row[i].Sign() == 0 {
				continue
			}
			if row[k].Sign() == 0 {
				return false
			}
			ratio := quo(row[i], row[k])
			for j := i; j < len(s); j++ {
				s.set(i, j, sub(s[i][j], mul(ratio, row[j])))
			}
		}
		if row[k].Sign() < 0 {
			return false
		}
	}
	return true
}

// slack starts as Diag(y).
func (d *document) slack() rationalMatrix {
	s := make(rationalMatrix, len(d.Proof.Vertex))
	for i, y := range d.Proof.Vertex {
		s[i] = slices.Repeat([]*big.Rat{rat(0)}, len(s))
		s[i][i] = rat(y)
	}
	return s
}

func (d *document) lambda(i, j int) *big.Rat {
	for _, e := range d.Proof.Edge {
		if int(e[0]) == i && int(e[1]) == j || int(e[0]) == j && int(e[1]) == i {
			return rat(e[2])
		}
	}
	return rat(0)
}

func (d *document) ends(g *graph.Graph, e graph.Edge) (i, j int) {
	return slices.Index(d.Vertices, g.Label(e.U)), slices.Index(d.Vertices, g.Label(e.V))
}

// graphBound returns the bound that the proof gives, or nil if its slack is not PSD.
func (d *document) graphBound(g *graph.Graph) *big.Rat {
	trivial, follow := rat(float64(g.NumVertices())), d.thetaBound
	if d.Problem != "theta" {
		trivial, follow = rat(0), d.cutBound
		for _, e := range g.Edges() {
			trivial = add(trivial, rat(max(e.Weight, 0)))
		}
	}
	switch d.Proof.Kind {
	case "trivial":
		return trivial
	case "factor":
		return least(d.factorBound(g), trivial)
	}
	s := d.slack()
	if bound := follow(g, s); s.semidefinite() {
		return least(bound, trivial)
	}
	return nil
}

func (d *document) cutBound(g *graph.Graph, s rationalMatrix) *big.Rat {
	k, two, bound := max(d.K, 2), rat(2), rat(0)
	for _, e := range g.Edges() {
		i, j := d.ends(g, e)
		cw, lambda := mul(big.NewRat(k-1, k), rat(e.Weight)), d.lambda(i, j)
		if k > 2 {
			lambda = most(lambda, rat(0))
		}
		s[i][i], s[j][j] = sub(s[i][i], quo(cw, two)), sub(s[j][j], quo(cw, two))
		s.set(i, j, quo(sub(cw, lambda), two))
		if lambda.Sign() < 0 {
			bound = add(bound, mul(two, s[i][j]))
		} else {
			bound = add(bound, sub(rat(e.Weight), mul(big.NewRat(2, k-1), s[i][j])))
		}
	}
	for i := range s {
		bound = add(bound, s[i][i])
	}
	return bound
}

func (d *document) thetaBound(_ *graph.Graph, s rationalMatrix) *big.Rat {
	n := len(d.Vertices)
	bound := s[n][n]
	for i := range n {
		for j := range i {
			s.set(i, j, d.lambda(i, j))
		}
		s.set(i, n, rat(-1))
		bound = add(bound, most(sub(s[i][i], rat(1)), rat(0)))
	}
	return bound
}

func (d *document) factorBound(g *graph.Graph) *big.Rat {
	joined := map[[2]int]bool{}
	for _, e := range g.Edges() {
		i, j := d.ends(g, e)
		joined[[2]int{i, j}], joined[[2]int{j, i}] = true, true
	}
	dot := func(i, j int) *big.Rat {
		total := rat(0)
		for c, x := range d.Proof.Factor[i] {
			total = add(total, mul(rat(x), rat(d.Proof.Factor[j][c])))
		}
		return total
	}
	largest := rat(0)
	for i := range d.Vertices {
		diagonal := dot(i, i)
		for j := range d.Vertices {
			if j != i && joined[[2]int{i, j}] == d.Complement {
				diagonal = add(diagonal, new(big.Rat).Abs(add(dot(i, j), rat(1))))
			}
		}
		largest = most(largest, diagonal)
	}
	return add(largest, rat(1))
}

// matrixBound is graphBound for a completion.
func (d *document) matrixBound(m *observed.Matrix) *big.Rat {
	s, total, trivial := d.slack(), rat(0), rat(0)
	for _, e := range m.Entries {
		trivial = most(trivial, rat(e.Value), rat(-e.Value))
		if len(s) > 0 {
			i, j := slices.Index(d.Rows, m.RowLabel(e.Row)), len(d.Rows)+slices.Index(d.Columns, m.ColLabel(e.Col))
			s.set(i, j, sub(rat(0), d.lambda(i, j)))
			total = add(total, mul(d.lambda(i, j), rat(e.Value)))
		}
	}
	switch {
	case d.Proof.Kind == "trivial":
		return trivial
	case !s.semidefinite():
		return nil
	}
	return most(quo(total, rat(slices.Max(d.Proof.Vertex))), trivial)
}
