package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/internal/stopwatch"
	"github.com/bramble-sdp/bramble/rounding"
)

type publishedCase struct {
	Input string `csv:"input"`
	// Requested is empty where the file decides.
	Requested Problem `csv:"requested_problem"`
	Seed      uint64  `csv:"seed"`
}

// inPrint holds the published values, with NaN for none.
type inPrint struct {
	Relaxation       float64 `csv:"published_relaxation"`
	RelaxationSource string  `csv:"relaxation_source"`
	// Record is a cut or the size of a set, and Quantity says which and whether it is optimal.
	Record       float64 `csv:"published"`
	Quantity     string  `csv:"published_quantity"`
	RecordSource string  `csv:"published_source"`
	// Doubt says why values of the table were left out.
	Doubt string `csv:"doubt"`
}

type publishedMeasures struct {
	Problem     Problem `csv:"problem"`
	Recognised  string  `csv:"recognised"`
	Fingerprint string  `csv:"fingerprint"`
	graphMeasures
	Mean     float64 `csv:"rounded_mean"`
	Best     float64 `csv:"rounded_best"`
	Improved float64 `csv:"improved"`
	Optimal  bool    `csv:"improved_optimal"`
	inPrint
}

type publishedRow = row[publishedCase, publishedMeasures]

func publishedStudy() experiment {
	return study[publishedCase, publishedMeasures]{
		usual:    Plan{Name: Published, Repeats: 1, Trials: rounding.DefaultTrials, Methods: []core.Method{core.Auto}},
		cases:    publishedCases,
		measure:  measurePublished,
		present:  presentPublished,
		forPaper: true,
	}
}

func publishedCases(p *Plan) []publishedCase {
	problems := p.Problems
	if len(problems) == 0 {
		problems = []Problem{""}
	}
	var cases []publishedCase
	for _, input := range p.inputs() {
		for _, problem := range problems {
			for _, seed := range p.seeds() {
				cases = append(cases, publishedCase{input, problem, seed})
			}
		}
	}
	return cases
}

func measurePublished(ctx context.Context, l *lab, c publishedCase) (m publishedMeasures, err error) {
	g, err := l.graph(ctx, c.Input, 0, 0, c.Seed)
	if err != nil {
		return m, err
	}
	s := subjectOf(l.plan, c.Input, g)
	var listed *entry
	if l.opts.Reference != nil {
		listed, m.Doubt = l.opts.Reference.lookUp(ctx, l.plan, s)
	} else if l.plan.Reference != (File{}) {
		return m, errors.New("the table of published values was not read")
	}
	m.Problem, m.Recognised = cmp.Or(c.Requested, usualProblem(s, listed)), s.catalogued.Name
	if s.fingerprint != 0 {
		m.Fingerprint = fmt.Sprintf("0x%016x", s.fingerprint)
	}
	if err := m.solve(ctx, g, l.options(c.Seed, rounding.Auto)); err != nil {
		return m, err
	}
	q := quantitiesOf(m.Problem)
	m.Relaxation, m.Record = math.NaN(), math.NaN()
	if m.Problem == MaxCut && m.Recognised != "" {
		m.Record, m.Quantity, m.RecordSource = s.catalogued.BestKnownCut, q.bestKnown, "catalogue"
	}
	if listed != nil {
		if m.Doubt = cmp.Or(m.refutes(listed, q), fractional(g, listed, q)); m.Doubt == "" {
			m.adopt(listed, q)
		}
	}
	return m, nil
}

func quantitiesOf(problem Problem) quantities {
	return publishedProblems[slices.IndexFunc(publishedProblems, func(q quantities) bool { return q.problem == problem })]
}

// usualProblem is the clique for a DIMACS file without weights, and else the cut. If
// the table has values only for another problem, it is that one.
func usualProblem(s subject, listed *entry) Problem {
	usual := MaxCut
	if s.catalogued.Name != "" {
		return usual
	}
	if s.file.DIMACS && !slices.ContainsFunc(s.Edges(), func(e graph.Edge) bool { return e.Weight != 1 }) {
		usual = Clique
	}
	if listed == nil || listed.has(quantitiesOf(usual)) {
		return usual
	}
	return publishedProblems[slices.IndexFunc(publishedProblems, listed.has)].problem
}

// solve times the rounding and the search too, as published tables do.
func (m *publishedMeasures) solve(ctx context.Context, g *graph.Graph, options *bramble.Options) error {
	solve := bramble.MaxCut
	if m.Problem != MaxCut {
		solve, options.Complement = bramble.Theta, m.Problem == Clique
	}
	res, err := solve(ctx, g, options)
	if err != nil {
		return err
	}
	m.graphMeasures = graphMeasuresOf(res)
	m.Seconds = toMicrosecond(res.Seconds[stopwatch.Total])
	if cut := res.Cut; cut != nil {
		m.Mean, m.Best, m.Improved, m.Optimal = float64(cut.RoundedMean), float64(cut.RoundedBest), float64(cut.Value), cut.Optimal
	} else {
		m.Mean, m.Best, m.Improved, m.Optimal = float64(res.Set.RoundedMean), float64(res.Set.RoundedBest), float64(res.Set.Size), res.Set.Optimal
	}
	return nil
}

// refutes says which of an entry's values the run shows to be impossible for this graph,
// if any. The entry is then likely to be about another graph, or about its complement.
func (m *publishedMeasures) refutes(e *entry, q quantities) string {
	// Other solvers stop at about this accuracy, and print more digits than that.
	const theirAccuracy, arithmetic = 1e-4, 1e-9
	relaxedFrom, answersTo := m.Improved, m.Bound
	if m.Status == core.Optimal.String() {
		relaxedFrom = min(m.Value, m.Bound)
	}
	if m.Optimal {
		answersTo = m.Improved
	}
	for _, c := range []struct {
		quantity           string
		from, to, accuracy float64
	}{
		{q.relaxation, relaxedFrom, m.Bound, theirAccuracy},
		{q.optimum, m.Improved, answersTo, arithmetic},
		{q.bestKnown, 0, answersTo, arithmetic},
	} {
		s := e.values[c.quantity]
		slack := c.accuracy * s.value
		if c.quantity == q.relaxation {
			slack += s.lastDigit
		} else {
			slack += s.lastDigit / 2
		}
		side, limit := "at most", c.to
		if s.value < c.from {
			side, limit = "at least", c.from
		}
		if s.line > 0 && (s.value+slack < c.from || s.value-slack > c.to) {
			return fmt.Sprintf("its values in the table are not used, since line %d gives the %s %s, and for this graph that is %s %s",
				s.line, c.quantity, formatFloat(s.value), side, significant(limit, boundDigits))
		}
	}
	return ""
}

// fractional refutes a cut that is no whole number although the weights are. Such is
// 11.624, from a table that separates thousands by a point.
func fractional(g *graph.Graph, e *entry, q quantities) string {
	for _, quantity := range []string{q.optimum, q.bestKnown} {
		s := e.values[quantity]
		if s.value != math.Trunc(s.value) && !slices.ContainsFunc(g.Edges(), func(e graph.Edge) bool { return e.Weight != math.Trunc(e.Weight) }) {
			return fmt.Sprintf("its values in the table are not used, since line %d gives the %s %s, and every cut of this graph is a whole number", s.line, quantity, formatFloat(s.value))
		}
	}
	return ""
}

// adopt prefers the table to the catalogue, and an optimum to a best known value.
func (p *inPrint) adopt(e *entry, q quantities) {
	if s := e.values[q.relaxation]; s.line > 0 {
		p.Relaxation, p.RelaxationSource = s.value, cmp.Or(s.source, "table")
	}
	for _, quantity := range []string{q.bestKnown, q.optimum} {
		if s := e.values[quantity]; s.line > 0 {
			p.Record, p.Quantity, p.RecordSource = s.value, quantity, cmp.Or(s.source, "table")
		}
	}
}
