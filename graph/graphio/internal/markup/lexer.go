package markup

import (
	"strings"

	"github.com/bramble-sdp/bramble/graph/graphio/internal/codec"
	"github.com/bramble-sdp/bramble/graph/graphio/internal/literal"
	"github.com/bramble-sdp/bramble/internal/text"
)

// tokenKind tells the tokens of DOT and GML apart.
type tokenKind int

const (
	endOfText tokenKind = iota
	punctuation
	bareWord
	quotedWord
)

// token is a word without its quotes, or punctuation.
type token struct {
	kind tokenKind
	text string
	line int
}

func (t token) is(mark string) bool { return t.kind == punctuation && t.text == mark }

func (t token) isKeyword(word string) bool {
	return t.kind == bareWord && strings.EqualFold(t.text, word)
}

func (t token) isWord() bool { return t.kind >= bareWord }

// lexer splits DOT or GML into tokens. After a fault it yields endOfText, so
// a parser need only look at err when it stops.
type lexer struct {
	src  *codec.Source
	dot  bool
	rest string
	line int
	seen int // tokens
	// poll looks at the context and the limits.
	poll func(line int) error

	token // the current one
	err   error
}

func newLexer(s *codec.Source, dot bool) *lexer {
	l := &lexer{src: s, dot: dot, rest: s.Text, line: 1, poll: func(int) error { return s.Ctx.Err() }}
	l.advance()
	return l
}

// fail keeps the first fault.
func (l *lexer) fail(err error) {
	if l.err == nil && err != nil {
		l.err, l.rest, l.token = err, "", token{line: l.token.line}
	}
}

func (l *lexer) expected(what string) {
	if l.kind == endOfText {
		l.fail(l.src.Errorf(l.token.line, "the file is cut short: expected %s", what))
	}
	l.fail(l.src.Errorf(l.token.line, "expected %s, not %s", what, text.Quote(l.text)))
}

// accept moves past the current token if it is that mark.
func (l *lexer) accept(mark string) bool {
	found := l.is(mark)
	if found {
		l.advance()
	}
	return found
}

func (l *lexer) expect(mark string) {
	if !l.accept(mark) {
		l.expected(text.Quote(mark))
	}
}

// word returns the current token, which must be a word, and moves past it.
func (l *lexer) word(what string) token {
	t := l.token
	if !t.isWord() {
		l.expected(what)
	}
	l.advance()
	return t
}

// checkDepth refuses a depth of brackets that is over the limit.
func (l *lexer) checkDepth(depth int) {
	if depth > codec.MaxNesting {
		l.fail(l.src.TooLarge(l.token.line, "brackets are nested more than %d deep", codec.MaxNesting))
	}
}

func (l *lexer) consume(n int) string {
	taken := l.rest[:n]
	l.rest, l.line = l.rest[n:], l.line+strings.Count(taken, "\n")
	return taken
}

func (l *lexer) advance() {
	if l.seen++; l.seen%codec.PollEvery == 0 {
		l.fail(l.poll(l.line))
	}
	l.skipSpace()
	if l.rest == "" {
		l.token = token{line: l.token.line}
		return
	}
	l.token = token{kind: punctuation, line: l.line}
	switch n := l.markLength(l.rest); {
	case n > 0:
		l.text = l.consume(n)
	case l.rest[0] == '"':
		l.enclosed(l.closingQuote())
	case l.dot && l.rest[0] == '<':
		l.enclosed(literal.Bracketed(l.rest) - 1)
	default:
		for n = 1; n < len(l.rest) && !l.endsWord(l.rest[n:]); {
			n++
		}
		l.kind, l.text = bareWord, l.consume(n)
	}
}

func (l *lexer) endsWord(rest string) bool {
	switch c := rest[0]; c {
	case '/':
		return l.dot && literal.HasAnyPrefix(rest, "//", "/*")
	case literal.NoBreakSpace[0]:
		return strings.HasPrefix(rest, literal.NoBreakSpace)
	default:
		return c <= ' ' || c == '"' || l.markLength(rest) > 0
	}
}

func (l *lexer) markLength(s string) int {
	switch s[0] {
	case '[', ']':
		return 1
	case '{', '}', ';', ',', '=', ':':
		if l.dot {
			return 1
		}
	case '-':
		if l.dot && literal.HasAnyPrefix(s, "--", "->") {
			return 2
		}
	}
	return 0
}

// enclosed takes the word that ends with the delimiter at end.
func (l *lexer) enclosed(end int) {
	if end < 0 {
		l.fail(l.src.Errorf(l.line, "a quote is opened and never closed"))
		return
	}
	l.kind, l.text = quotedWord, l.consume(end + 1)[1:end]
}

func (l *lexer) closingQuote() int {
	for i := 1; i < len(l.rest); i++ {
		if l.rest[i] == '"' {
			return i
		}
		if l.dot && l.rest[i] == '\\' {
			i++
		}
	}
	return -1
}

func (l *lexer) skipSpace() {
	for l.rest != "" {
		switch c := l.rest[0]; {
		case c <= ' ':
			l.consume(1)
		case strings.HasPrefix(l.rest, literal.NoBreakSpace):
			l.consume(len(literal.NoBreakSpace))
		case c == '#' || (l.dot && strings.HasPrefix(l.rest, "//")):
			comment, _, _ := strings.Cut(l.rest, "\n")
			l.consume(len(comment))
		case l.dot && strings.HasPrefix(l.rest, "/*"):
			comment, _, closed := strings.Cut(l.rest[len("/*"):], "*/")
			if !closed {
				l.fail(l.src.Errorf(l.line, "a comment is opened and never closed"))
				return
			}
			l.consume(len(comment) + len("/**/"))
		default:
			return
		}
	}
}
