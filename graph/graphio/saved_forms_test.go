package graphio

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func encoded(t *testing.T, e encoding.Encoding) func(string) string {
	return func(file string) string {
		out, err := e.NewEncoder().String(file)
		if err != nil {
			t.Fatal(err)
		}
		return out
	}
}

func replacing(old, by string) func(string) string {
	return func(file string) string { return strings.ReplaceAll(file, old, by) }
}

// Other line ends and encodings must change nothing. Other separators may get a
// file refused, but never read as another graph.
func TestNoFormatIsMisreadWhenSavedOtherwise(t *testing.T) {
	harmless := map[string]func(string) string{
		"CRLF": replacing("\n", "\r\n"), "CR": replacing("\n", "\r"),
		"no last line end":  func(file string) string { return strings.TrimSuffix(file, "\n") },
		"padded":            replacing("\n", " \n"),
		"UTF-8 with a mark": encoded(t, unicode.UTF8BOM),
		"UTF-16":            encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16, unmarked":  encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252":      encoded(t, charmap.Windows1252),
	}
	separators := []string{"\t", "  ", ",", ";", "|"}
	for _, c := range slices.Concat(adjacencyListCases, sifCases, lglCases, nodeLinkCases, gexfCases, pajekCases, tsplibCases, csdpCases, graph6Cases) {
		if strings.HasPrefix(c.want, "!") {
			continue
		}
		for name, save := range harmless {
			t.Run(name, func(t *testing.T) { checkGraphs(t, []reading{{file: save(c.file), want: c.want, opts: c.opts}}) })
		}
		// Spaces within labels and attributes separate nothing.
		if strings.ContainsAny(c.file, `"(,`) || strings.Contains(c.want, "Bo Ray") {
			continue
		}
		for _, separator := range separators {
			file := regexp.MustCompile(`(?m)^[^#%>].*$`).ReplaceAllStringFunc(c.file, func(line string) string {
				cells, attributes, found := strings.Cut(line, "{")
				if found {
					attributes = "{" + attributes
				}
				return strings.ReplaceAll(cells, " ", separator) + attributes
			})
			g, info, err := Read(t.Context(), strings.NewReader(file), &c.opts)
			if err == nil || strings.TrimSpace(separator) == "" {
				reading{file: file, want: c.want}.check(t, func() string { return spelled(g) }, info, err)
			}
		}
	}
}
