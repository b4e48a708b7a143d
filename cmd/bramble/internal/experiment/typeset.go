package experiment

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report"
	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/internal/text"
)

// rowName tells the repeats of a case apart, and marks a run that stopped short.
func (p *Plan) rowName(label string, seed uint64, status string) string {
	if p.Repeats > 1 {
		label += fmt.Sprintf(", seed %d", seed)
	}
	if status != core.Optimal.String() {
		label += " [" + status + "]"
	}
	return label
}

func tablesOf(page *report.Page) []report.Section {
	return filter(page.Sections, func(s report.Section) bool { return s.Table != nil })
}

func mapped(cells []string, change func(string) string) []string {
	changed := make([]string, len(cells))
	for i, cell := range cells {
		changed[i] = change(cell)
	}
	return changed
}

// aligned pads the cells, those of the first column on the right and the others on the left.
func aligned(t *report.Table, escape func(string) string) [][]string {
	lines := [][]string{mapped(t.Head, escape)}
	for _, cells := range t.Rows {
		lines = append(lines, mapped(cells, escape))
	}
	for column := range t.Head {
		width := 2 // as a Markdown rule needs
		for _, cells := range lines {
			width = max(width, utf8.RuneCountInString(cells[column]))
		}
		if column == 0 {
			width = -width
		}
		for _, cells := range lines {
			cells[column] = fmt.Sprintf("%*s", width, cells[column])
		}
	}
	return lines
}

// plainText returns the tables of a page for a terminal, unless they are long.
func plainText(page *report.Page) (tables []string) {
	const mostRows = 100
	for _, s := range tablesOf(page) {
		if len(s.Table.Rows) > mostRows {
			return nil
		}
		lines := []string{s.Heading}
		for _, cells := range aligned(s.Table, text.TerminalSafe) {
			lines = append(lines, strings.Join(cells, "  "))
		}
		tables = append(tables, strings.Join(append(lines, mapped(s.Notes, text.TerminalSafe)...), "\n"))
	}
	return tables
}

// markdown returns the tables of a page, with its warnings, in GitHub's Markdown.
func markdown(page *report.Page) string {
	var b strings.Builder
	fmt.Fprintf(&b, "# %s\n", escapeMarkdown(page.Title))
	for _, s := range tablesOf(page) {
		fmt.Fprintf(&b, "\n## %s\n\n", escapeMarkdown(s.Heading))
		lines := aligned(s.Table, escapeMarkdown)
		rule := mapped(lines[0], func(head string) string { return strings.Repeat("-", utf8.RuneCountInString(head)-1) + ":" })
		rule[0] = ":" + strings.TrimSuffix(rule[0], ":")
		for _, cells := range slices.Insert(lines, 1, rule) {
			fmt.Fprintf(&b, "| %s |\n", strings.Join(cells, " | "))
		}
		for _, note := range s.Notes {
			fmt.Fprintf(&b, "\n%s\n", escapeMarkdown(note))
		}
	}
	for _, warning := range page.Warnings {
		fmt.Fprintf(&b, "\nNote: %s\n", escapeMarkdown(warning))
	}
	return b.String()
}

// escapeMarkdown keeps a line from becoming markup, HTML, mathematics or the end of a cell.
func escapeMarkdown(s string) string {
	var b strings.Builder
	for _, r := range text.TerminalSafe(s) {
		if strings.ContainsRune("\\`*_[]<>|&~$#^", r) {
			b.WriteByte('\\')
		}
		b.WriteRune(r)
	}
	return b.String()
}

// latex returns the tables of a page, with its warnings, as a fragment for \input
// that needs no package. A tabular cannot break across pages, so a long one is split.
func latex(page *report.Page) string {
	const rowsOnAPage = 45
	var b strings.Builder
	paragraph := func(s string) { fmt.Fprintf(&b, "\n\\noindent %s\\par\n", escapeLaTeX(s)) }
	b.WriteString("\\begingroup\\footnotesize\\setlength{\\tabcolsep}{3pt}\n")
	for _, s := range tablesOf(page) {
		fmt.Fprintf(&b, "\n\\medskip\\noindent\\textbf{%s}\\par\\nopagebreak\n", escapeLaTeX(s.Heading))
		lines := aligned(s.Table, escapeLaTeX)
		for rows := range slices.Chunk(lines[1:], rowsOnAPage) {
			fmt.Fprintf(&b, "\n\\noindent\\begin{tabular}{l%s}\n\\hline\n%s \\\\\n\\hline\n", strings.Repeat("r", len(lines[0])-1), strings.Join(lines[0], " & "))
			for _, cells := range rows {
				fmt.Fprintf(&b, "%s \\\\\n", strings.Join(cells, " & "))
			}
			b.WriteString("\\hline\n\\end{tabular}\\par\\smallskip\n")
		}
		for _, note := range s.Notes {
			paragraph(note)
		}
	}
	for _, warning := range page.Warnings {
		paragraph("Note: " + warning)
	}
	return b.String() + "\\endgroup\n"
}

// latexSpelling has the characters that do not stand for themselves: TeX's ten special
// ones, those for which the default font has another glyph, and [ and *, which the \\
// of the row before would take for its own.
var latexSpelling = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`,
	'<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`, '"': `\texttt{\char34}`, '`': `\textasciigrave{}`,
	'[': `{[}`, ']': `{]}`, '*': `{*}`,
	'−': `$-$`, '–': `\textendash{}`, '…': `\ldots{}`, '°': `\textdegree{}`,
}

// escapeLaTeX gives what pdflatex prints as s. A character that would stop it for want
// of a font becomes its code point.
func escapeLaTeX(s string) string {
	var b strings.Builder
	var last rune
	for _, r := range text.TerminalSafe(s) {
		switch spelling, special := latexSpelling[r]; {
		case special:
			b.WriteString(spelling)
		case r == last && strings.ContainsRune("-,'", r): // two would join in a dash or a quotation mark
			b.WriteString(`\kern0pt` + string(r))
		case r < utf8.RuneSelf || r >= 'À' && r <= 'ÿ' && !strings.ContainsRune("ÐðÞþ", r):
			b.WriteRune(r)
		default:
			fmt.Fprintf(&b, "{[}U+%04X{]}", r)
		}
		last = r
	}
	return b.String()
}
