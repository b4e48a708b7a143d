package tabular

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/delimited"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

// columns says where the rows of a list hold what.
type columns struct {
	first, second, weight int
	// stacked is the column of values under the default names of a stacked
	// table, or 0.
	stacked int
	// attributes tells that the weight column holds Python dictionaries.
	attributes bool
	// A row must have from narrowest to widest cells, as the line model has.
	narrowest, widest, model int
	names                    []string
}

func (c *columns) name(column int) string {
	if column < len(c.names) && c.names[column] != "" {
		return text.Quote(c.names[column])
	}
	return fmt.Sprintf("column %d", column+1)
}

func (c *columns) listed(chosen []int) string {
	const most = 8
	var names []string
	for _, column := range chosen[:min(len(chosen), most)] {
		names = append(names, c.name(column))
	}
	if len(chosen) > most {
		names = append(names, "…")
	}
	return strings.Join(names, ", ")
}

// unused returns the columns that have no role yet and hold something in the
// rows, other than the arrow of "a -> b".
func (c *columns) unused(data []codec.Row) []int {
	var rest []int
	for column := range c.widest {
		empty := literal.All(data, func(r codec.Row) bool { return literal.IsAmong(r.Cell(column), " -> -- - <-> => →") })
		if !empty && column != c.first && column != c.second && column != c.weight {
			rest = append(rest, column)
		}
	}
	return rest
}

// chooseColumns gives the columns of a list their roles.
func (l *list) chooseColumns() error {
	model := l.Names
	if model.Cells == nil {
		model = l.Data[0]
	}
	width := len(model.Filled())
	if len(model.Cells) > codec.MaxListColumns {
		return l.TooLarge(model.Line, "a list may have %d columns; a matrix needs --format table", codec.MaxListColumns)
	}
	l.columns = columns{first: codec.Absent, second: codec.Absent, weight: codec.Absent, narrowest: width, widest: width, model: model.Line, names: l.Names.Cells}
	c := &l.columns
	if c.names != nil {
		if l.lacksCorner() {
			c.names, width = append([]string{""}, c.names...), width+1
		}
		if names := (codec.Row{Cells: c.names}).Filled(); delimited.IsStacked(names) {
			c.stacked = len(names) - 1
		}
		c.narrowest, c.widest = width, width
		if l.Delimiter != codec.DelimiterSpace {
			c.narrowest, c.widest = 0, len(c.names)
		}
	}
	var err error
	switch {
	case l.Opts.Columns != nil:
		err = l.askedColumns()
	case c.names != nil:
		err = l.namedColumns()
	default:
		err = l.positionalColumns()
	}
	if err != nil {
		return err
	}
	if l.Opts.Unweighted || l.Purpose == codec.ForPositions {
		if c.weight = codec.Absent; max(c.first, c.second) == 1 {
			c.narrowest = 0
		}
	}
	c.attributes = c.weight != codec.Absent && isDictionary(l.Data[0].Cell(c.weight))
	if l.Purpose == codec.ForMatrix && c.weight == codec.Absent {
		return l.Errorf(c.model, "triplets need a row, a column and a value; name them with --columns, or give --format table")
	}
	return nil
}

// lacksCorner reports whether every row has a name that the header leaves out.
func (l *list) lacksCorner() bool {
	if delimited.HasRowNames(l.Names, l.Data) {
		return true
	}
	// pandas pads the header of a spaced file, and its index may have gaps.
	increasing := literal.Counts(delimited.ColumnOf(l.Data, 0))
	return l.Delimiter == codec.DelimiterSpace && len(l.Data[0].Cells) == len(l.Names.Cells)+1 && len(increasing) > 0 &&
		strings.HasPrefix(l.LineText(l.Names.Line), " ") && !strings.HasPrefix(l.LineText(l.Data[0].Line), " ") && slices.IsSorted(increasing)
}

func (l *list) resolve(flag, asked string) (int, error) {
	c := &l.columns
	if k, ok := text.Count(asked); ok && 1 <= k && k <= c.widest {
		return k - 1, nil
	}
	if column := delimited.IndexFold(c.names, asked); column >= 0 {
		return column, nil
	}
	if c.names == nil {
		return 0, l.Errorf(c.model, "%s asks for %s, but the columns have no names and are numbered 1 to %d", flag, text.Quote(asked), c.widest)
	}
	return 0, l.Errorf(c.model, "%s asks for %s, but the header is %s", flag, text.Quote(asked), l.Names.Quoted())
}

func (l *list) askedColumns() error {
	c := &l.columns
	for i, role := range []*int{&c.first, &c.second, &c.weight}[:len(l.Opts.Columns)] {
		column, err := l.resolve("--columns", l.Opts.Columns[i])
		if err != nil {
			return err
		}
		if column == c.first || column == c.second {
			return l.Errorf(0, "--columns names %s twice", c.name(column))
		}
		*role = column
	}
	err := l.askedWeight()
	if c.narrowest = 0; c.names == nil {
		c.widest = codec.MaxColumns
	}
	return err
}

// askedWeight applies --weight, unless it names a key in dictionaries.
func (l *list) askedWeight() (err error) {
	c := &l.columns
	if l.Opts.Weight != "" && c.weight == codec.Absent && !isDictionary(l.Data[0].Cell(2)) {
		c.weight, err = l.resolve("--weight", l.Opts.Weight)
	}
	return err
}

func (l *list) ambiguousColumns(cause string, args ...any) error {
	return l.Errorf(l.columns.model, "%s; choose with --columns %s", fmt.Sprintf(cause, args...),
		l.Term("FROM,TO[,WEIGHT], by name or from 1", "ROW,COLUMN,VALUE, by name or from 1"))
}

func (l *list) wantsWeights() bool { return !l.Opts.Unweighted && l.Purpose != codec.ForPositions }

// namedColumns goes by the header.
func (l *list) namedColumns() error {
	c, h := &l.columns, delimited.HeaderOf(l.columns.names)
	if err := l.askedWeight(); err != nil {
		return err
	}
	first, second, _ := h.Ends()
	if c.stacked > 0 {
		first, second = []int{c.stacked - 2}, []int{c.stacked - 1}
	}
	if len(first) > 1 || len(second) > 1 {
		return l.ambiguousColumns("any of %s could be meant", c.listed(slices.Concat(first, second)))
	}
	if first != nil {
		c.first, c.second = first[0], second[0]
	} else if err := l.leadingEnds(h); err != nil {
		return err
	}
	if c.weight == codec.Absent && l.wantsWeights() {
		if err := l.namedWeight(h); err != nil {
			return err
		}
	}
	ignored := slices.DeleteFunc(c.unused(l.Data), func(column int) bool { return h.IsIndex(column) })
	if len(ignored) > 0 && l.wantsWeights() {
		l.Notef("ignored %s: %s", codec.Counted(len(ignored), "column", "columns"), c.listed(ignored))
	}
	return nil
}

// leadingEnds takes the first two columns that are not an index or a weight.
func (l *list) leadingEnds(h delimited.Header) error {
	c := &l.columns
	rest := c.unused(l.Data)
	weights, _ := h.Find(delimited.WeightNames)
	rest = slices.DeleteFunc(rest, func(column int) bool { return slices.Contains(weights, column) })
	if len(rest) > 2 && len(h[rest[0]]) == 0 && slices.ContainsFunc(delimited.ColumnOf(l.Data, rest[0]), literal.IsWord) {
		return l.ambiguousColumns("the rows have labels, as in a matrix, which needs --format table%s", l.Term(", or --format adjacency if a label on both sides is one vertex", ""))
	}
	// A frame that is saved, read and saved again gains an index each time.
	for len(rest) > 2 && (len(h[rest[0]]) == 0 || ((h.IsIndex(rest[0]) || (c.names[rest[0]] == "X" && len(rest)+len(weights) > 3)) && delimited.IsCounter(l.Data, rest[0]))) {
		rest = rest[1:]
	}
	for len(rest) > 3 && (isAside(h[rest[len(rest)-1]]) || holdsTimes(delimited.ColumnOf(l.Data, rest[len(rest)-1]))) {
		rest = rest[:len(rest)-1]
	}
	// A third column is harmless if it is the weight, or is called an aside.
	rival := len(rest) == 3 && !isAside(h[rest[2]]) && (weights != nil || slices.ContainsFunc(delimited.ColumnOf(l.Data, rest[2]), literal.IsWord))
	if len(rest) < 2 || len(rest) > 3 || rival {
		return l.ambiguousColumns("the header %s does not tell which columns hold the %s", l.Names.Quoted(),
			l.Term("ends of an edge; a matrix needs --format adjacency, or --format table if it has two sides", "row and the column"))
	}
	c.first, c.second = rest[0], rest[1]
	return nil
}

// isIndexBefore reports whether a column counts the rows, ahead of another.
func (l *list) isIndexBefore(column, other int) bool {
	return column < other && len(l.Data) > 2 && delimited.IsCounter(l.Data, column)
}

func isAside(name []string) bool {
	return len(name) == 0 || slices.ContainsFunc(name, func(word string) bool { return literal.IsAmong(word, delimited.AsideNames) })
}

// namedWeight takes the column that is called a weight, or else the only one
// that could be.
func (l *list) namedWeight(h delimited.Header) error {
	c := &l.columns
	isEnd := func(column int) bool { return column == c.first || column == c.second }
	candidates, _ := h.Find(delimited.WeightNames)
	candidates = slices.DeleteFunc(candidates, isEnd)
	called := len(candidates) > 0
	values, _ := h.Find(delimited.ValueNames)
	if !called {
		for _, column := range c.unused(l.Data) {
			cells := delimited.ColumnOf(l.Data, column)
			numeric := slices.ContainsFunc(cells, literal.IsNumber) || slices.ContainsFunc(cells, isDictionary)
			if slices.Contains(values, column) || (numeric && !isAside(h[column]) && !l.isIndexBefore(column, c.first)) {
				candidates = append(candidates, column)
			}
		}
	}
	if len(candidates) > 1 && !called {
		candidates = slices.DeleteFunc(candidates, func(column int) bool { return holdsTimes(delimited.ColumnOf(l.Data, column)) })
	}
	if len(candidates) > 1 {
		return l.ambiguousColumns("any of %s could hold the %s", c.listed(candidates), l.Term("weights", "values"))
	}
	if len(candidates) == 1 {
		if c.weight = candidates[0]; !called && !slices.Contains(values, c.weight) {
			l.weighTimes()
		}
		if !called && c.stacked == 0 && l.Purpose == codec.ForGraph && c.weight != codec.Absent {
			l.Notef("%s was read as the weights; if it is something else, give --unweighted", c.name(c.weight))
		}
	}
	return nil
}

// positionalColumns reads the ends and then the weight. What follows them
// must plainly be no weight, or the roles are in doubt.
func (l *list) positionalColumns() error {
	c := &l.columns
	if err := l.askedWeight(); err != nil {
		return err
	}
	rest := c.unused(l.Data)
	if len(rest) < 2 {
		c.first, c.second = 0, 1 // and the first row is reported for its one end
		return nil
	}
	if indexed, err := l.hasIndex(rest); err != nil {
		return err
	} else if indexed {
		rest = rest[1:]
	}
	c.first, c.second, rest = rest[0], rest[1], rest[2:]
	if c.weight == codec.Absent && len(rest) > 0 {
		c.weight, rest = rest[0], rest[1:]
		l.weighTimes()
	}
	if !l.wantsWeights() {
		c.narrowest, c.widest = 0, max(c.widest, 3)
	}
	if l.Format == konectName {
		c.narrowest, c.widest = 0, max(c.widest, c.weight+2)
		return nil
	}
	aside := func(column int) bool {
		cells := delimited.ColumnOf(l.Data, column)
		return literal.All(cells, isTimestamp) || holdsTimes(cells) || (literal.All(cells, literal.IsWord) && !slices.ContainsFunc(cells, isDictionary))
	}
	if len(rest) > 0 && !literal.All(rest, aside) && l.Opts.Weight == "" {
		return l.ambiguousColumns("there are %d columns and no header; a matrix needs --format table, and neighbour lists --format adjlist", c.widest)
	}
	if len(rest) > 0 {
		l.Notef("ignored %s", c.listed(rest))
	}
	return nil
}

// isTimestamp recognises the seconds since 1970 of a day after 1973.
func isTimestamp(cell string) bool {
	n, ok := text.Count(cell)
	return ok && n >= 1e8
}
