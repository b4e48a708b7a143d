package xmlwalk

import (
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
)

// survey returns the length of the longest token. It refuses a tag with too
// many attributes, which encoding/xml would collect before anyone could count.
func survey(d *codec.Draft, document string) (longest int, err error) {
	for rest := document; ; {
		start := strings.IndexByte(rest, '<')
		if start < 0 {
			return max(longest, len(rest)), nil
		}
		length, attributes := markupAt(rest[start:])
		if attributes > codec.MaxAttributes {
			return 0, d.TooManyAttributes(1 + strings.Count(document[:len(document)-len(rest)+start], "\n"))
		}
		longest, rest = max(longest, start, length), rest[start+length:]
	}
}

// markupAt measures the tag, comment or declaration that starts s.
func markupAt(s string) (length, attributes int) {
	for _, marks := range [...][2]string{{"<!--", "-->"}, {"<![CDATA[", "]]>"}, {"<?", "?>"}} {
		if strings.HasPrefix(s, marks[0]) {
			_, after, _ := strings.Cut(s[len(marks[0]):], marks[1])
			return len(s) - len(after), 0
		}
	}
	if strings.HasPrefix(s, "<!") {
		return declarationAt(s), 0
	}
	for i := 1; i < len(s); i++ {
		switch s[i] {
		case '>':
			return i + 1, attributes
		case '"', '\'':
			attributes++
			i += 1 + strings.IndexByte(s[i+1:], s[i])
		}
	}
	return len(s), attributes
}

// declarationAt measures one such as <!DOCTYPE>, which may hold others, comments
// and quotes. It ends where encoding/xml has it end.
func declarationAt(s string) int {
	for i, depth := len("<!")+1, 0; i < len(s); i++ {
		switch c := s[i]; {
		case strings.HasPrefix(s[i:], "<!--"):
			length, _ := markupAt(s[i:])
			i += length - 1
		case c == '"' || c == '\'':
			i += 1 + strings.IndexByte(s[i+1:], c)
		case c == '<':
			depth++
		case c == '>' && depth == 0:
			return i + 1
		case c == '>':
			depth--
		}
	}
	return len(s)
}
