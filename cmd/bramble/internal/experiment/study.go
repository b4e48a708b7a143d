package experiment

import (
	"context"
	"fmt"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
)

// experiment is a study with its types hidden.
type experiment interface {
	defaults() Plan
	// columns names the cells of a case and then those of its measures.
	columns() []string
	// jobs counts the runs, and makes the job of one, from 1, when it is asked for.
	jobs(*Plan) (runs int, of func(run int) job)
	page(*Plan, []record) (*report.Page, error)
	// typesets says that the page's tables are also written as Markdown and LaTeX.
	typesets() bool
}

// job is a run that is yet to be made.
type job struct {
	// inputs are the cells of its case.
	inputs  cells
	measure func(context.Context, *lab) (cells, error)
}

// study defines an experiment. C is a case, which says what to run, and M what
// is measured. Both are structs whose fields are columns; see [layout.toCells].
type study[C, M any] struct {
	usual   Plan
	cases   func(*Plan) []C
	measure func(context.Context, *lab, C) (M, error)
	// present gets the runs that did not fail, of which there is at least one.
	present func(*Plan, []row[C, M]) *report.Page
	// forPaper has the tables written as Markdown and LaTeX too.
	forPaper bool
}

// row is a finished run.
type row[C, M any] struct {
	in  C
	out M
}

func (s study[C, M]) defaults() Plan { return s.usual }

func (s study[C, M]) typesets() bool { return s.forPaper }

func (s study[C, M]) columns() []string {
	return append(layoutOf[C]().names(), layoutOf[M]().names()...)
}

func (s study[C, M]) jobs(p *Plan) (int, func(int) job) {
	cases, in, out := s.cases(p), layoutOf[C](), layoutOf[M]()
	return len(cases), func(run int) job {
		return job{in.toCells(cases[run-1]), func(ctx context.Context, l *lab) (cells, error) {
			m, err := s.measure(ctx, l, cases[run-1])
			return out.toCells(m), err
		}}
	}
}

func (s study[C, M]) page(p *Plan, records []record) (*report.Page, error) {
	var rows []row[C, M]
	cases, measures := layoutOf[C](), layoutOf[M]()
	for _, r := range records {
		if r.Error != "" {
			continue
		}
		in, err := cases.fromCells(r.Case)
		if err != nil {
			return nil, fmt.Errorf("run %d: %w", r.Run, err)
		}
		out, err := measures.fromCells(r.Measures)
		if err != nil {
			return nil, fmt.Errorf("run %d: %w", r.Run, err)
		}
		rows = append(rows, row[C, M]{in, out})
	}
	if len(rows) == 0 {
		return &report.Page{Title: "Experiment " + p.Name, Answer: []string{"No run has a result yet."}}, nil
	}
	return s.present(p, rows), nil
}
