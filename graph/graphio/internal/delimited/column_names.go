package delimited

import (
	"slices"
	"strings"
	"unicode"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
)

// endNames are the usual names of the two ends of an edge, or of a row and a
// column, likeliest first. Those that are not sure are plausible labels too.
var endNames = [...]struct {
	first, second string // alternatives, between spaces
	sure          bool
}{
	{"source src", "target tgt dst dest destination", true},
	{"from", "to", true},
	{"row rows", "col cols column columns", true},
	{"fbus", "tbus", true},
	{"origin orig", "destination dest", true},
	{"quelle von", "ziel nach", true},
	{"user userid", "item itemid movie movieid product", true},
	{"sender", "receiver recipient", true},
	{"source", "sink", false},
	{"start", "end", false},
	{"tail", "head", false},
	{"parent", "child", false},
	{"u", "v", false},
	{"i", "j", false},
}

// The names of other columns, between spaces.
const (
	WeightNames = "weight weights wt wgt gewicht poids peso"
	ValueNames  = "w value values val rating ratings stars score cost count strength capacity distance length"
	IndexNames  = "id index idx unnamed no nr"
	// AsideNames are numbers that describe an edge without weighing it.
	AsideNames = IndexNames + " key type kind label name time timestamp unixts timeset date year start end"
)

// WordsOf splits a column name such as FromNodeId or bus_1 into lower-case words.
func WordsOf(name string) []string {
	const longest = 64
	if len(name) > longest {
		return nil
	}
	var spaced strings.Builder
	var last rune
	for _, r := range name {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			r = ' '
		}
		if unicode.IsDigit(r) != unicode.IsDigit(last) || (unicode.IsUpper(r) && unicode.IsLower(last)) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		last = r
	}
	return strings.Fields(spaced.String())
}

// Header is the names of the columns, each as its words.
type Header [][]string

// HeaderOf splits each name into its words.
func HeaderOf(cells []string) Header {
	h := make(Header, len(cells))
	for i, cell := range cells {
		h[i] = WordsOf(cell)
	}
	return h
}

// Find returns the columns that have one of the names, or failing that, a
// word that is one of them.
func (h Header) Find(names string) (columns []int, exact bool) {
	var partial []int
	for i, words := range h {
		if literal.IsAmong(strings.Join(words, ""), names) {
			columns = append(columns, i)
		} else if slices.ContainsFunc(words, func(word string) bool { return len(word) > 1 && literal.IsAmong(word, names) }) {
			partial = append(partial, i)
		}
	}
	if columns != nil {
		return columns, true
	}
	return partial, false
}

// Ends returns the candidates for each end, or nil if the names suggest none.
func (h Header) Ends() (first, second []int, sure bool) {
	for _, names := range endNames {
		first, exactFirst := h.Find(names.first)
		second, exactSecond := h.Find(names.second)
		if first != nil && second != nil && first[0] != second[0] {
			return first, second, names.sure && exactFirst && exactSecond
		}
	}
	for i := 1; i < len(h); i++ {
		if areTwins(h[i-1], h[i]) {
			first, second = append(first, i-1), append(second, i)
		}
	}
	if ids := h.ids(); first == nil && len(ids) == 2 {
		return ids[:1], ids[1:], false
	}
	return first, second, false
}

// ids returns the columns with names such as user_id.
func (h Header) ids() (columns []int) {
	for i, words := range h {
		if len(words) > 1 && words[len(words)-1] == "id" && !h.IsIndex(i) {
			columns = append(columns, i)
		}
	}
	return columns
}

// HasIDs reports whether just two columns have names such as user_id.
func (h Header) HasIDs() bool { return len(h.ids()) == 2 }

// IsStacked recognises the default names of a frame that pandas has stacked or
// melted, or that R has made of a table, with or without an index before them.
func IsStacked(names []string) bool {
	if len(names) == 4 && names[0] == "" {
		names = names[1:]
	}
	if len(names) != 3 {
		return false
	}
	return (names[0] == "" && names[1] == "") || slices.Contains(names[:2], "level_0") || slices.Contains(names[:2], "level_1") ||
		(names[0] == "Var1" && names[1] == "Var2") || (names[1] == "variable" && names[2] == "value")
}

// areTwins reports whether two names are like node1 and node2, or bus_a and bus_b.
func areTwins(a, b []string) bool {
	n := len(a) - 1
	return n > 0 && len(b) == len(a) && slices.Equal(a[:n], b[:n]) && literal.IsAmong(a[n]+b[n], "12 01 ab xy ij uv")
}

// IsIndex reports whether a column's name says that it counts the rows.
func (h Header) IsIndex(column int) bool {
	words := h[column]
	return len(words) == 0 || words[0] == "unnamed" || literal.IsAmong(strings.TrimPrefix(strings.Join(words, ""), "edge"), IndexNames)
}
