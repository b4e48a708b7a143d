package numbered

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

const tsplibName codec.Name = "tsplib"

// TSPLIB holds the distances between cities, which weigh a complete graph.
var TSPLIB = codec.Format{
	Name: tsplibName, Extensions: []string{"tsp", "atsp"}, Holds: codec.Graphs,
	Marked: looksLikeTSPLIB, Distinct: true, Read: readTSPLIB,
}

// tsplibKeyword splits a line such as "DIMENSION : 48".
func tsplibKeyword(line string) (key, value string) {
	const separators = ": \t,;|"
	line = strings.Trim(line, separators+`"`)
	if end := strings.IndexAny(line, separators); end >= 0 {
		return strings.ToUpper(line[:end]), strings.TrimLeft(line[end:], separators+`"`)
	}
	return strings.ToUpper(line), ""
}

// looksLikeTSPLIB finds a dimension and then a section, among keywords.
func looksLikeTSPLIB(s *codec.Source) bool {
	sized := false
	for line := range strings.SplitSeq(s.Head(), "\n") {
		key, _ := tsplibKeyword(line)
		if key != "" && key[0]-'0' <= 9 {
			break
		}
		if sized = sized || key == "DIMENSION"; sized && strings.HasSuffix(key, "_SECTION") {
			return true
		}
	}
	return false
}

type tsplibFile struct {
	*codec.Draft
	*text.Scanner
	metric, layout string // EDGE_WEIGHT_TYPE and EDGE_WEIGHT_FORMAT
	done           bool   // the distances are read
}

func readTSPLIB(s *codec.Source) (*codec.Draft, error) {
	f := &tsplibFile{Draft: s.NewDraft(tsplibName, "TSPLIB"), Scanner: s.Lines(s.Ctx)}
	for inSection := false; f.Scan(); {
		key, value := tsplibKeyword(f.Text())
		switch {
		case key == "" || literal.IsComment(key):
		case literal.IsNumber(key) && !inSection:
			return nil, f.Errorf("these numbers are more than DIMENSION declares, or stand under no section")
		case !literal.IsNumber(key):
			var err error
			if inSection, err = f.keyword(key, value); err != nil {
				return nil, err
			}
		}
	}
	if err := f.Err(); err != nil {
		return nil, err
	}
	if !f.done {
		return nil, f.Errorf("the file ends without the distances, in a NODE_COORD_SECTION or an EDGE_WEIGHT_SECTION")
	}
	f.Simple = f.layout != "FULL_MATRIX"
	f.DescribeWeights(f.metric + " distances as weights")
	return f.Draft, nil
}

// keyword acts on a line, and reports whether it opens a section to pass over.
func (f *tsplibFile) keyword(key, value string) (passOver bool, err error) {
	word, _ := tsplibKeyword(value)
	switch key {
	case "TYPE":
		if !literal.IsAmong(word, "TSP ATSP CVRP") {
			return false, f.Errorf("this is a TSPLIB file of the type %s, which holds no plain distances and is not read", text.Quote(word))
		}
	case "DIMENSION":
		return false, f.declare(word)
	case "EDGE_WEIGHT_TYPE":
		if f.metric = word; word != "EXPLICIT" && tsplibMetrics[word] == nil {
			return false, f.Errorf("TSPLIB distances of the type %s are not read; only EXPLICIT, EUC_2D, CEIL_2D, ATT and GEO are", text.Quote(word))
		}
	case "EDGE_WEIGHT_FORMAT":
		f.layout = word
	case "NODE_COORD_SECTION":
		if f.metric == "EXPLICIT" {
			return true, nil
		}
		return false, f.readDistances(f.readCities)
	case "EDGE_WEIGHT_SECTION":
		return false, f.readDistances(f.readExplicit)
	case "EDGE_DATA_SECTION":
		return false, f.Errorf("a TSPLIB graph that is not complete is not read")
	case "DISPLAY_DATA_SECTION":
		return true, nil
	default:
		if strings.HasSuffix(key, "_SECTION") && len(f.Remarks) < codec.MaxTitles {
			f.Notef("passed over the section %s", text.Quote(key))
		}
		return strings.HasSuffix(key, "_SECTION"), nil
	}
	return false, nil
}

func (f *tsplibFile) declare(word string) error {
	n, ok := text.Count(word)
	if !ok || n == 0 || f.Rows.Size > 0 {
		return f.Errorf("DIMENSION should give the number of cities, once, not %s", text.Quote(word))
	}
	if err := f.AdmitDeclared(f.Line(), n, 0, n); err != nil {
		return err
	}
	if n > len(f.Rest()) {
		return f.Errorf("DIMENSION declares %d cities, more than the file has room for; it may be cut short", n)
	}
	f.Rows.Size = n
	return nil
}

func (f *tsplibFile) readDistances(read func() error) error {
	if f.done || f.Rows.Size == 0 || f.metric == "" {
		return f.Errorf("the distances should come once, after DIMENSION and EDGE_WEIGHT_TYPE")
	}
	f.done = true
	return read()
}

// eachRow visits lines of numbers until visit has had enough. It is an error if
// the section ends first.
func (f *tsplibFile) eachRow(visit func(line string) (enough bool, err error)) error {
	for f.Scan() {
		line := strings.Trim(f.Text(), " \t,;")
		if line == "" || literal.IsComment(line) {
			continue
		}
		if key, _ := tsplibKeyword(line); key == "EOF" || strings.HasSuffix(key, "_SECTION") {
			break
		}
		if enough, err := visit(line); enough || err != nil {
			return err
		}
	}
	return cmp.Or(f.Err(), f.Errorf("the section ends here, before all of its %d cities; it is cut short, or DIMENSION needs correcting", f.Rows.Size))
}

func (f *tsplibFile) readCities() error {
	n := f.Rows.Size
	edges := n * (n - 1) / 2
	if edges > codec.MaxUnbacked && f.Opts.MaxMemory == 0 {
		return f.TooLarge(f.Line(), "%d cities stand for %d edges, and more than %d are made only within a --max-memory", n, edges, codec.MaxUnbacked)
	}
	if err := f.Admit(f.Line(), n, 0, edges); err != nil {
		return err
	}
	cities, lines, found := make([]city, n), make([]int, n), 0
	err := f.eachRow(func(line string) (bool, error) {
		words := slices.Collect(codec.Numbers(line[:min(len(line), codec.MaxShortLine)]))
		if len(words) != 3 {
			return false, f.Errorf("%s is not a city: expected its number and two coordinates", text.Quote(line))
		}
		v, err := f.Numbered(words[0], n, f.Line())
		if err != nil {
			return false, err
		}
		x, okX := f.Numbers.Parse(words[1], f.Line())
		y, okY := f.Numbers.Parse(words[2], f.Line())
		if !okX || !okY || lines[v] > 0 {
			return false, f.Errorf("city %d should be listed once, with two finite coordinates", v+1)
		}
		cities[v], lines[v], found = city{x, y}, f.Line(), found+1
		return found == n, nil
	})
	if err != nil {
		return err
	}
	f.MakeRoom(edges)
	return f.joinCities(cities, lines)
}

func (f *tsplibFile) joinCities(cities []city, lines []int) error {
	distance := tsplibMetrics[f.metric]
	for u := range cities {
		for v := u + 1; v < len(cities); v++ {
			weight := 1.0
			if !f.Opts.Unweighted {
				weight = distance(cities[u], cities[v])
			}
			if math.IsInf(weight, 0) || math.IsNaN(weight) {
				return f.Draft.Errorf(lines[v], "the distance between the cities %d and %d is not a finite number", u+1, v+1)
			}
			if err := f.Add(u, v, weight, lines[v]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *tsplibFile) readExplicit() error {
	span := tsplibLayouts[f.layout]
	if span == nil || f.metric != "EXPLICIT" {
		return f.Errorf("listed distances need the EDGE_WEIGHT_TYPE EXPLICIT and an EDGE_WEIGHT_FORMAT such as FULL_MATRIX or UPPER_ROW, not %s", text.Quote(f.layout))
	}
	// (i, j) is the cell that comes next, or i is n after the last.
	n, i, j, end := f.Rows.Size, -1, 0, 0
	advance := func() {
		for j++; j >= end && i < n; j, end = span(i, n) {
			i++
		}
	}
	if advance(); i == n {
		return nil
	}
	return f.eachRow(func(line string) (bool, error) {
		for word := range codec.Numbers(line) {
			if i == n {
				return false, f.Errorf("the line has more distances than DIMENSION and EDGE_WEIGHT_FORMAT declare")
			}
			weight, err := f.Weight(word, f.Line())
			if err == nil && i != j {
				err = f.Add(i, j, weight, f.Line())
			}
			if err != nil {
				return false, err
			}
			advance()
		}
		return i == n, nil
	})
}
