package experiment

import (
	"context"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio"
	"github.com/bramble-sdp/bramble/internal/fingerprint"
	"github.com/bramble-sdp/bramble/internal/text"
)

// subject is a graph whose published values are sought.
type subject struct {
	*graph.Graph
	input       string
	file        File
	fingerprint uint64
	catalogued  datasets.Published // zero if it is not recognised
}

func subjectOf(p *Plan, input string, g *graph.Graph) subject {
	s := subject{Graph: g, input: input, fingerprint: fingerprint.Of(g)}
	name, _ := p.locate(input)
	s.file = p.Files[slices.IndexFunc(p.Files, func(f File) bool { return f.Name == name })]
	s.catalogued, _ = datasets.Recognise(g)
	return s
}

// Files returns the files that the table has values for and that lie where it says,
// from its own folder. It counts the others.
func (t *Reference) Files() (paths []string, absent int) {
	for _, e := range t.entries {
		if path, found := t.fileOf(e); found {
			paths = append(paths, path)
		}
	}
	return paths, len(t.entries) - len(paths)
}

func (t *Reference) fileOf(e *entry) (path string, found bool) {
	if path = filepath.FromSlash(e.name); !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(t.path), path)
	}
	info, err := os.Stat(path)
	return path, err == nil && info.Mode().IsRegular()
}

// clue is something that an entry shares with any graph that it may be about. One field is set.
type clue struct {
	name        string
	fingerprint uint64
	bytes       int64
}

// buildIndex keeps a long table from being searched whole in each run.
func (t *Reference) buildIndex() {
	t.index = map[clue][]*entry{}
	for _, e := range t.entries {
		clues := []clue{{name: partsOf(e.name)[0]}, {name: strings.ToLower(stemOf(e.name))}, {fingerprint: e.fingerprint}}
		if path, found := t.fileOf(e); found {
			clues = append(clues, clue{bytes: sizeOf(path)})
		}
		for _, c := range filter(clues, func(c clue) bool { return c != clue{} }) {
			t.index[c] = append(t.index[c], e)
		}
	}
}

func (t *Reference) candidates(s subject) (entries []*entry) {
	name := partsOf(s.input)[0]
	for _, c := range []clue{
		{name: name}, {name: extension.ReplaceAllString(name, "")}, {name: strings.ToLower(s.catalogued.Name)},
		{fingerprint: s.fingerprint}, {bytes: sizeOf(s.file.Name)},
	} {
		entries = append(entries, t.index[c]...)
	}
	slices.SortFunc(entries, func(a, b *entry) int { return a.line - b.line })
	return slices.Compact(entries)
}

// lookUp returns what the table says of a graph, or nil. If rows seemed to be about it and
// cannot be trusted, the doubt says why. Content counts for more than any name.
func (t *Reference) lookUp(ctx context.Context, p *Plan, s subject) (found *entry, doubt string) {
	var byContent, byName []*entry
	nearest := 0
	for _, e := range t.candidates(s) {
		likeness := e.likeness(s.input)
		same, against := t.identify(ctx, p, e, s, likeness)
		switch {
		case against != "" && (same || likeness > 0):
			doubt = fmt.Sprintf("line %d of the table is not used, since %s", e.line, against)
		case same:
			byContent = append(byContent, e)
		case likeness > nearest:
			byName, nearest = []*entry{e}, likeness
		case likeness == nearest && likeness > 0:
			byName = append(byName, e)
		}
	}
	switch {
	case len(byContent) > 0:
		return joined(byContent)
	case len(byName) == 0:
		return nil, doubt
	case len(byName) > 1:
		return nil, fmt.Sprintf("lines %d and %d of the table fit its name equally well, so neither is used", byName[0].line, byName[1].line)
	}
	for _, other := range p.Files {
		if other.SHA256 != s.file.SHA256 && byName[0].likeness(other.Name) >= nearest {
			return nil, fmt.Sprintf("line %d of the table is not used, since it may be about %s", byName[0].line, other.Name)
		}
	}
	return byName[0], ""
}

// joined puts together what the table says of one graph under several names.
func joined(entries []*entry) (all *entry, doubt string) {
	all = &entry{name: entries[0].name, line: entries[0].line, values: map[string]stated{}}
	for _, e := range entries {
		for _, quantity := range quantityNames() {
			s, earlier := e.values[quantity], all.values[quantity]
			if s.line > 0 && earlier.line > 0 && s.value != earlier.value {
				return nil, fmt.Sprintf("lines %d and %d of the table are both about this graph and differ, so neither is used", earlier.line, s.line)
			} else if s.line > 0 {
				all.values[quantity] = s
			}
		}
	}
	return all, ""
}

var gsetName = regexp.MustCompile(`^G([1-9]|[1-5][0-9]|6[0-7]|70|72|77|81)$`)

// identify reports whether content shows that an entry is about a graph, and gives any
// evidence against that. With neither, there is only the name to go by.
func (t *Reference) identify(ctx context.Context, p *Plan, e *entry, s subject, likeness int) (same bool, against string) {
	stem := stemOf(e.name)
	switch {
	case e.fingerprint != 0:
		if same = e.fingerprint == s.fingerprint; !same {
			return false, "its fingerprint is that of another graph"
		}
	case gsetName.MatchString(stem) || strings.EqualFold(stem, s.catalogued.Name) && stem != "":
		if same = strings.EqualFold(stem, s.catalogued.Name); !same {
			return false, "this graph is not Gset's " + stem
		}
	default:
		if same, against = t.compareFiles(ctx, e, s, likeness); against == "" && (same || likeness > 0) && changedByFlags(ctx, p, s) {
			against = "the flags for reading make another graph of the file"
		}
	}
	for key, count := range map[string]int{verticesKey: s.NumVertices(), edgesKey: s.NumEdges()} {
		if v := e.values[key]; v.line > 0 && v.value != float64(count) {
			against = fmt.Sprintf("its counts are not the %d vertices and %d edges of this graph", s.NumVertices(), s.NumEdges())
		}
	}
	return same, against
}

// compareFiles looks at the file that an entry names, if that lies beside the table.
func (t *Reference) compareFiles(ctx context.Context, e *entry, s subject, likeness int) (same bool, against string) {
	path, found := t.fileOf(e)
	if !found || s.file.Graphs > 0 {
		return false, ""
	}
	if sizeOf(path) == sizeOf(s.file.Name) {
		if f, err := Identify(path); err == nil && f.SHA256 == s.file.SHA256 {
			return true, ""
		}
	}
	if likeness == 0 {
		return false, ""
	}
	if theirs, err := readPlainly(ctx, path); err != nil || !sameGraph(theirs, s.Graph) {
		return false, "it is about " + path + ", which holds another graph"
	}
	return true, ""
}

func sizeOf(path string) int64 {
	if info, err := os.Stat(path); err == nil {
		return info.Size()
	}
	return -1
}

// changedByFlags reports whether the file, read as a table's author would, is another graph.
func changedByFlags(ctx context.Context, p *Plan, s subject) bool {
	if p.Reading == "" || s.file.Graphs > 0 {
		return false
	}
	plain, err := readPlainly(ctx, s.file.Name)
	if err != nil { // it needs flags, but some of them still pick or alter
		return regexp.MustCompile(`--(graph|unweighted|bipartite)=`).MatchString(p.Reading)
	}
	return !sameGraph(plain, s.Graph)
}

func readPlainly(ctx context.Context, path string) (*graph.Graph, error) {
	return text.Await(ctx, func() (*graph.Graph, error) { return graphio.ReadFile(path) })
}

// sameGraph goes by labels, edges and weights.
func sameGraph(a, b *graph.Graph) bool {
	if a.NumVertices() != b.NumVertices() || a.NumEdges() != b.NumEdges() {
		return false
	}
	ends := func(g *graph.Graph, e graph.Edge) [2]string {
		u, v := g.Label(e.U), g.Label(e.V)
		return [2]string{min(u, v), max(u, v)}
	}
	weights := make(map[[2]string]float64, a.NumEdges())
	for _, e := range a.Edges() {
		weights[ends(a, e)] = e.Weight
	}
	for _, e := range b.Edges() {
		if weight, found := weights[ends(b, e)]; !found || weight != e.Weight {
			return false
		}
	}
	return true
}

var (
	// packing is what leaves a file's graph as it is: compression, and DIMACS's binary form.
	packing = regexp.MustCompile(`(\.b)?(\.(gz|bz2|xz|zst|zip))?$`)
	// extension starts with a letter, since Biq Mac numbers its graphs g05_60.0, g05_60.1 and so on.
	extension = regexp.MustCompile(`\.[a-z][a-z0-9]*$`)
	// plainExtension says nothing about the graph, as .complement or .clq might.
	plainExtension = regexp.MustCompile(`\.(txt|dat|mc|rud|gset|mtx)$`)
)

func stemOf(name string) string {
	return plainExtension.ReplaceAllString(packing.ReplaceAllString(path.Base(filepath.ToSlash(name)), ""), "")
}

// partsOf splits a path, from its last part to its first.
func partsOf(name string) []string {
	parts := strings.Split(packing.ReplaceAllString(strings.ToLower(path.Clean(filepath.ToSlash(name))), ""), "/")
	slices.Reverse(parts)
	return parts
}

// likeness counts the last parts of a path that agree with the entry's name. That may
// lack the file's extension, but not have another: keller4.clq is not keller4.col.
func (e *entry) likeness(file string) int {
	ours, theirs := partsOf(e.name), partsOf(file)
	if ours[0] != theirs[0] && ours[0] != extension.ReplaceAllString(theirs[0], "") {
		return 0
	}
	count := 1
	for count < min(len(ours), len(theirs)) && ours[count] == theirs[count] {
		count++
	}
	return count
}
