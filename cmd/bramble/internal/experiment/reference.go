package experiment

import (
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/bramble-sdp/bramble/internal/text"
)

// quantities are the names that a table gives to the values of one problem.
type quantities struct {
	problem                        Problem
	relaxation, optimum, bestKnown string
}

// publishedProblems lists the problems of the experiment "published". A clique is
// bounded by ϑ of the complement.
var publishedProblems = []quantities{
	{MaxCut, "maxcut_sdp", "optimal_cut", "best_known_cut"},
	{Clique, "theta_complement", "clique_number", "best_known_clique"},
	{IndependentSet, "theta", "independence_number", "best_known_set"},
}

// The columns and quantities that describe a graph, and so say which one is meant.
const (
	verticesKey, edgesKey = "vertices", "edges"
	fingerprintKey        = "fingerprint"
)

func quantityNames() (names []string) {
	for _, q := range publishedProblems {
		names = append(names, q.relaxation, q.optimum, q.bestKnown)
	}
	return names
}

// Reference is a table of published values.
type Reference struct {
	path    string
	entries []*entry
	index   map[clue][]*entry
	// Notes say what was passed over.
	Notes []string
}

// entry is all that a table says about one graph.
type entry struct {
	name        string
	line        int    // the first
	fingerprint uint64 // or 0
	values      map[string]stated
}

// stated is one value of a table.
type stated struct {
	value float64
	// lastDigit is the place value of the last digit written.
	lastDigit float64
	source    string
	line      int
}

// ReadReference reads a table that has a row for each value, under the columns file,
// quantity and value, or else a row for each graph and a column for each quantity.
func ReadReference(ctx context.Context, r io.Reader, path string) (*Reference, error) {
	file, err := text.Load(ctx, r, text.Options{Name: path})
	if err != nil {
		return nil, err
	}
	t := &tableReader{known: quantityNames(), byName: map[string]*entry{}, unknown: map[string]bool{}, Reference: Reference{path: path}}
	lines := file.Lines(ctx)
	for lines.Scan() {
		if err := t.readLine(lines.Text(), lines.Line()); err != nil {
			return nil, lines.Errorf("%w", err)
		}
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	t.entries = filter(t.entries, func(e *entry) bool { return slices.ContainsFunc(publishedProblems, e.has) })
	if len(t.entries) == 0 {
		return nil, file.Errorf(0, "the table has no value of %s", strings.Join(t.known, ", "))
	}
	if len(t.unknown) > 0 {
		names := mapped(slices.Sorted(maps.Keys(t.unknown)), text.Quote)
		t.Notes = []string{fmt.Sprintf("%s: passed over what no run is compared with: %s", path, strings.Join(names, ", "))}
	}
	t.buildIndex()
	return &t.Reference, nil
}

func (e *entry) has(q quantities) bool {
	return e.values[q.relaxation].line+e.values[q.optimum].line+e.values[q.bestKnown].line > 0
}

type tableReader struct {
	Reference
	known     []string
	delimiter rune // a space stands for any white space
	header    []string
	nameAt    int
	byName    map[string]*entry
	unknown   map[string]bool
}

func (t *tableReader) readLine(line string, number int) error {
	trimmed := strings.Trim(line, " \t,;")
	if trimmed == "" || strings.HasPrefix(trimmed, "#") || t.header == nil && strings.HasPrefix(trimmed, "sep=") {
		return nil
	}
	if t.header == nil {
		t.delimiter = ' '
		for _, mark := range ",;\t" {
			if strings.ContainsRune(line, mark) {
				t.delimiter = mark
			}
		}
	}
	fields, err := t.split(line)
	switch {
	case err != nil:
		return err
	case t.header == nil:
		return t.readHeader(fields)
	}
	for len(fields) > len(t.header) && fields[len(fields)-1] == "" {
		fields = fields[:len(fields)-1]
	}
	// Editors trim the tabs before empty cells at the end, but elsewhere a missing cell could be any.
	if len(fields) > len(t.header) || len(fields) < len(t.header) && (t.delimiter != '\t' || len(fields) == 1) {
		return fmt.Errorf("the row has %d cells, and the header %d", len(fields), len(t.header))
	}
	return t.readRow(append(fields, make([]string, len(t.header)-len(fields))...), number)
}

func (t *tableReader) split(line string) ([]string, error) {
	if t.delimiter == ' ' {
		return strings.Fields(line), nil
	}
	reader := csv.NewReader(strings.NewReader(line))
	reader.Comma, reader.TrimLeadingSpace, reader.LazyQuotes = t.delimiter, t.delimiter != '\t', t.delimiter == '\t'
	fields, err := reader.Read()
	if fault := (*csv.ParseError)(nil); errors.As(err, &fault) {
		err = fault.Err
	}
	return mapped(fields, strings.TrimSpace), err
}

// keyOf lets "Best known cut" stand for best_known_cut.
func keyOf(name string) string {
	return strings.NewReplacer(" ", "_", "-", "_").Replace(strings.ToLower(name))
}

func (t *tableReader) readHeader(fields []string) error {
	t.header = mapped(fields, keyOf)
	for t.header[len(t.header)-1] == "" && len(t.header) > 1 {
		t.header = t.header[:len(t.header)-1]
	}
	for i, column := range t.header {
		if column != "" && slices.Index(t.header, column) < i {
			return fmt.Errorf("there are two columns %s", text.Quote(column))
		}
	}
	t.nameAt = -1
	for _, column := range []string{"instance", "graph", "name", "file"} { // the last is preferred
		if i := slices.Index(t.header, column); i >= 0 {
			t.nameAt = i
		}
	}
	long := slices.Contains(t.header, "quantity")
	switch {
	case t.nameAt < 0:
		return errors.New("the first row must name the columns, and one of them must be file or name")
	case long && !slices.Contains(t.header, "value"):
		return errors.New("there is a column quantity, and none called value")
	case !long && !slices.ContainsFunc(t.header, func(column string) bool { return slices.Contains(t.known, column) }):
		return fmt.Errorf("no column says what the values are; have the columns quantity and value, or name a column one of %s", strings.Join(t.known, ", "))
	}
	return nil
}

func (t *tableReader) readRow(fields []string, line int) error {
	cell := func(column string) string {
		if i := slices.Index(t.header, column); i >= 0 {
			return fields[i]
		}
		return ""
	}
	name := strings.ReplaceAll(fields[t.nameAt], `\`, "/")
	if name == "" {
		return fmt.Errorf("the row has nothing in the column %s", t.header[t.nameAt])
	}
	if t.byName[name] == nil {
		t.byName[name] = &entry{name: name, line: line, values: map[string]stated{}}
		t.entries = append(t.entries, t.byName[name])
	}
	for i, column := range t.header {
		written := fields[i]
		switch {
		case column == "quantity":
			if column, written = keyOf(written), cell("value"); column == "" || written == "" {
				return errors.New("the row needs both a quantity and a value")
			}
		case i == t.nameAt || column == "value" && cell("quantity") != "" || column == "source" || slices.Contains([]string{"", "-", "–", "NA"}, written):
			continue
		}
		if err := t.set(t.byName[name], column, written, stated{source: cell("source"), line: line}); err != nil {
			return err
		}
	}
	return nil
}

var groupedByPoint = regexp.MustCompile(`^[1-9][0-9]{0,2}\.[0-9]{3}$`)

func (t *tableReader) set(e *entry, quantity, written string, s stated) error {
	if quantity == fingerprintKey {
		value, err := strconv.ParseUint(strings.TrimPrefix(strings.ToLower(written), "0x"), 16, 64)
		if err != nil || value == 0 {
			return fmt.Errorf("%s is no fingerprint, which is 0x and 16 hexadecimal digits", text.Quote(written))
		} else if e.fingerprint = cmp.Or(e.fingerprint, value); e.fingerprint != value {
			return fmt.Errorf("%s has another fingerprint on an earlier line", text.Quote(e.name))
		}
		return nil
	}
	if quantity != verticesKey && quantity != edgesKey && !slices.Contains(t.known, quantity) {
		t.unknown[quantity] = true
		return nil
	}
	number, ok := written, false
	if t.delimiter == ';' { // as where the decimal mark is a comma
		if groupedByPoint.MatchString(written) {
			return fmt.Errorf("the point in %s may separate thousands; leave it out, or write a decimal comma", written)
		}
		number = strings.Replace(written, ",", ".", 1)
	}
	if s.value, ok = text.Number(number); !ok || s.value < 0 {
		return fmt.Errorf("the %s is %s; write a number of at least 0, with no separator of thousands", quantity, text.Quote(written))
	}
	if whole := !strings.Contains(quantity, "cut") && !strings.HasPrefix(quantity, "theta"); whole && s.value != math.Trunc(s.value) {
		return fmt.Errorf("the %s is %s, which is no whole number", quantity, text.Quote(written))
	}
	s.lastDigit = lastDigit(number)
	if earlier, repeated := e.values[quantity]; !repeated {
		e.values[quantity] = s
	} else if earlier.value != s.value {
		return fmt.Errorf("the %s of %s is %s, and line %d gave %s", quantity, text.Quote(e.name), written, earlier.line, formatFloat(earlier.value))
	}
	return nil
}

// lastDigit returns 0.01 for "3.14", and 10 for "1.25e3".
func lastDigit(number string) float64 {
	exponent := 0
	if i := strings.IndexAny(number, "eEdD"); i >= 0 {
		exponent, _ = strconv.Atoi(number[i+1:])
		number = number[:i]
	}
	_, fraction, _ := strings.Cut(number, ".")
	return math.Pow10(exponent - len(fraction))
}
