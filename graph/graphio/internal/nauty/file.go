// Package nauty reads and writes the formats of nauty, which spell a graph as
// one word, and put one on each line.
package nauty

import (
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
)

// spellingOn returns the graph that a line spells, or is empty. It drops a
// header such as >>graph6<<, and the reports that geng prints beside its graphs.
func spellingOn(line string) (spelling string, headed bool) {
	line = strings.TrimSpace(line)
	if !strings.HasPrefix(line, ">") {
		return line, false
	}
	for _, header := range [...]string{">>graph6<<", ">>sparse6<<", ">>digraph6<<"} {
		if rest, found := strings.CutPrefix(line, header); found {
			return strings.TrimSpace(rest), true
		}
	}
	if literal.HasAnyPrefix(line, ">A ", ">Z ") {
		return "", false
	}
	return line, false
}

// marked returns the test for a file whose first graph is in that format.
func marked(format codec.Name) func(*codec.Source) bool {
	return func(s *codec.Source) bool {
		announced, words := s.Opts.Hint == format, 0
		for line := range strings.Lines(s.Text) {
			spelling, headed := spellingOn(line)
			if announced = announced || headed; spelling == "" {
				continue
			}
			// A title may spell a graph by chance, but then edges follow it.
			if strings.ContainsAny(strings.TrimPrefix(spelling, ";"), " \t,;") {
				return headed
			}
			if words++; words > 1 {
				continue
			}
			w, ok := parseWord(spelling)
			if found := w.format == format; !found || announced || !ok {
				return found && announced
			}
		}
		return words > 0
	}
}

// read reads the only graph, or the one that was asked for. Each line says by
// itself which of the formats it is in.
func read(s *codec.Source) (*codec.Draft, error) {
	var chosen string
	count, line, lines := 0, 1, s.Lines(s.Ctx)
	for lines.Scan() {
		spelling, _ := spellingOn(lines.Text())
		if spelling == "" {
			continue
		}
		if count++; spelling[0] == ';' {
			return nil, lines.Errorf("this is incremental sparse6, which is not read; convert it with nauty's copyg -s")
		}
		if count == max(s.Opts.Graph, 1) {
			chosen, line = spelling, lines.Line()
		}
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	if s.Opts.Graph > count {
		return nil, s.NoSuchGraph(count)
	}
	w, ok := parseWord(chosen)
	switch {
	case !ok:
		return nil, s.Errorf(line, "this is not a whole graph in %s; it may be cut short", w.format)
	case count > 1 && s.Opts.Graph == 0:
		return nil, s.Errorf(0, "the file holds %d graphs; pick one graph with --graph N, or run them all with 'bramble experiment'", count)
	}
	d, err := w.draft(s, line)
	if err != nil {
		return nil, err
	}
	if d.Graphs = count; count > 1 {
		d.Describef("graph %d of %d", s.Opts.Graph, count)
	}
	return d, nil
}
