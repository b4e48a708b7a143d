package numbered

import (
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
)

// marketBanner is the line "%%MatrixMarket matrix coordinate real general".
// What a damaged one leaves out is empty.
type marketBanner struct {
	line                    int // 0 if there is none
	layout, field, symmetry string
	unknown                 string // a word that is none of these
	intact                  bool
}

// findMarketBanner looks through the comments and titles at the top.
func findMarketBanner(s *codec.Source) (b marketBanner) {
	for lines := s.Lines(s.Ctx); lines.Scan() && lines.Line() <= codec.MaxTitles+s.Opts.Skip; {
		line := strings.ToLower(strings.TrimSpace(lines.Text()[:min(len(lines.Text()), 256)]))
		if line != "" && line[0]-'0' <= 9 {
			break
		}
		words := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" \t%#,;\"", r) })
		rest, named := strings.CutPrefix(strings.Join(words, " "), "matrixmarket")
		if !named {
			rest, named = strings.CutPrefix(rest, "matrix market")
		}
		words = strings.Fields(rest)
		laidOut := slices.Contains(words, "coordinate") || slices.Contains(words, "array")
		if (named && (laidOut || strings.HasPrefix(line, "%%"))) || (laidOut && len(words) == 4 && words[0] == "matrix") {
			b = parseMarketBanner(words)
			b.line, b.intact = lines.Line(), strings.HasPrefix(line, "%%matrixmarket") && b.layout != "" && b.field != "" && b.symmetry != ""
			break
		}
	}
	return b
}

func parseMarketBanner(words []string) (b marketBanner) {
	for _, word := range words {
		switch {
		case literal.IsAmong(word, "coordinate array"):
			b.layout = word
		case literal.IsAmong(word, "real double integer unsigned-integer pattern complex"):
			b.field = word
		case literal.IsAmong(word, "general symmetric skew-symmetric hermitian"):
			b.symmetry = word
		case literal.IsAmong(word, "asymmetric unsymmetric"):
			b.symmetry = "general"
		case word != "matrix":
			b.unknown = word
		}
	}
	return b
}

func hasMarketBanner(s *codec.Source) bool { return findMarketBanner(s).line > 0 }

// CommentedSize returns the last comment of three counts above a line.
func CommentedSize(s *codec.Source, above int) (size []int) {
	for lines := s.Lines(s.Ctx); lines.Scan() && lines.Line() < above; {
		if found := literal.Counts(codec.ShortFields(strings.Trim(lines.Text(), "%# \t,;"))); len(found) == 3 {
			size = found
		}
	}
	return size
}
