package planes

import (
	"math"

	"github.com/bramble-sdp/bramble/internal/cuttree"
)

// pool holds the inequalities in play, as rows over the entries of a method. Its
// multipliers are in the method's unit of weight.
type pool struct {
	entry func(u, v int) int32 // or −1 for a pair that the method does not have
	unit  float64
	// steps holds how far each entry moves for a unit of weight, in the methods that
	// sweep. It is nil for the other.
	steps []float32

	rows     []row
	terms    []term
	literals []cuttree.Literal
	known    map[uint64]int32 // the row with each key
}

type term struct {
	entry int32
	sign  float32
	move  float32 // the sign times the entry's step
}

// row says that constant + Σ sign·x ≥ 0, where x is the share that is cut.
type row struct {
	multiplier float64
	constant   float32
	balance    float32 // the sum of the signs
	ease       float32 // 1 over the sum of the steps
	size       int32   // its terms follow those of the row before
	length     int32   // and so do its literals
	key        uint64
	idle       int32 // rounds
	clique     bool
}

// newPool takes the inequalities of a dual, which may be nil, as far as they lie
// on the entries.
func newPool(entry func(u, v int) int32, unit float64, steps []float32, from *cuttree.Dual) *pool {
	p := &pool{entry: entry, unit: unit, steps: steps, known: map[uint64]int32{}}
	if from != nil {
		for q, multiple := range from.All {
			p.add(q, float64(multiple)*from.Scale/unit)
		}
	}
	return p
}

// add reports whether q is new. If it is known, it gains the multiplier.
func (p *pool) add(q cuttree.Inequality, multiplier float64) bool {
	r, first, fits := row{multiplier: multiplier, length: int32(len(q.Literals)), clique: q.Clique}, len(p.terms), true
	r.constant = float32(q.Expand(func(u, v int, sign float64) {
		t := term{entry: p.entry(u, v), sign: float32(sign)}
		if p.steps != nil && t.entry >= 0 {
			t.move, r.ease = t.sign*p.steps[t.entry], r.ease+p.steps[t.entry]
		}
		p.terms, fits = append(p.terms, t), fits && t.entry >= 0
		r.balance += t.sign
		r.key += mix(uint64(4*int64(t.entry) + 2 + int64(sign)))
	}))
	r.size, r.ease = int32(len(p.terms)-first), 1/r.ease
	if twin, seen := p.known[r.key]; seen || !fits || r.size == 0 {
		if p.terms = p.terms[:first]; seen {
			p.rows[twin].multiplier += multiplier
		}
		return false
	}
	p.known[r.key] = int32(len(p.rows))
	p.rows, p.literals = append(p.rows, r), append(p.literals, q.Literals...)
	return true
}

// mix is the finaliser of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// purge drops the rows whose multiplier has been zero at more than so many calls.
func (p *pool) purge(grace int32) {
	rows, terms, literals := p.rows, p.terms, p.literals
	p.rows, p.terms, p.literals = rows[:0], terms[:0], literals[:0]
	clear(p.known)
	for _, r := range rows {
		if r.idle++; r.multiplier > 0 {
			r.idle = 0
		}
		if r.idle <= grace {
			p.known[r.key] = int32(len(p.rows))
			p.rows, p.terms, p.literals = append(p.rows, r), append(p.terms, terms[:r.size]...), append(p.literals, literals[:r.length]...)
		}
		terms, literals = terms[r.size:], literals[r.length:]
	}
}

// all yields each row with its inequality.
func (p *pool) all(yield func(*row, cuttree.Inequality) bool) {
	literals := p.literals
	for i := range p.rows {
		r := &p.rows[i]
		if !yield(r, cuttree.Inequality{Clique: r.clique, Literals: literals[:r.length]}) {
			return
		}
		literals = literals[r.length:]
	}
}

// reweigh adds each row times its multiplier to the weights, and returns the constant.
func (p *pool) reweigh(weights []float64) (constant float64) {
	terms := p.terms
	for i := range p.rows {
		r := &p.rows[i]
		for _, t := range terms[:r.size] {
			weights[t.entry] += r.multiplier * float64(t.sign)
		}
		constant, terms = constant+r.multiplier*float64(r.constant), terms[r.size:]
	}
	return constant
}

// dual rounds the multipliers, in place too, to multiples of a power of two. That
// is about resolution, unless the multiples would be too large.
func (p *pool) dual(resolution float64) *cuttree.Dual {
	largest, total := 0.0, 0.0
	for _, r := range p.rows {
		largest, total = max(largest, r.multiplier), total+r.multiplier*(float64(r.constant)+float64(r.size))
	}
	_, exponent := math.Frexp(max(resolution, p.unit*largest/(1<<30), p.unit*total/(1<<51)))
	d := &cuttree.Dual{Scale: math.Ldexp(1, exponent)}
	for r, q := range p.all {
		multiple := math.Round(r.multiplier * p.unit / d.Scale)
		if r.multiplier = 0; multiple > 0 {
			r.multiplier = multiple * d.Scale / p.unit
			d.Add(q, int32(multiple))
		}
	}
	return d
}
