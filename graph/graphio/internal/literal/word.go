// Package literal tells what a cell or a word spells: a number under either
// decimal mark, a count, a missing value, a comment or text.
package literal

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/bramble-sdp/bramble/internal/text"
)

// HasAnyPrefix reports whether s starts with one of the prefixes.
func HasAnyPrefix(s string, prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(s, prefix) })
}

// IsRun reports whether cells are consecutive whole numbers.
func IsRun(cells []string) bool {
	first, ok := PlainNumber(cells[0])
	return ok && len(cells) > 1 && CountsFrom(first, cells)
}

// IsYear reports whether a cell is a year from 1800 to 2200.
func IsYear(cell string) bool {
	year, ok := PlainNumber(cell)
	return ok && 1800 <= year && year <= 2200
}

// IsAmong reports whether word is one of the names, which spaces separate.
func IsAmong(word, names string) bool {
	for name := range strings.SplitSeq(names, " ") {
		if word == name {
			return true
		}
	}
	return false
}

// IsNumber reports whether a cell is a number under either decimal mark.
func IsNumber(cell string) bool {
	var p Parser
	_, ok := p.Parse(cell, 1)
	return ok
}

// IsMissing reports whether a cell says that it holds nothing.
func IsMissing(cell string) bool {
	if cell != "" && cell[0]-'0' <= 9 {
		return false
	}
	switch strings.ToLower(strings.TrimSpace(cell)) {
	case "", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "null", "none", "missing", "?", ".", "-":
		return true
	}
	return false
}

// IsWord reports whether a cell is text, and not even a number that is infinite.
func IsWord(cell string) bool {
	if IsNumber(cell) || IsMissing(cell) {
		return false
	}
	_, err := strconv.ParseFloat(cell, 64)
	return errors.Is(err, strconv.ErrSyntax)
}

// TruthAsNumber respells true and yes as 1, and false and no as 0.
func TruthAsNumber(cell string) string {
	switch {
	case cell == "" || cell[0] <= '9':
	case strings.EqualFold(cell, "true"), strings.EqualFold(cell, "yes"):
		return "1"
	case strings.EqualFold(cell, "false"), strings.EqualFold(cell, "no"):
		return "0"
	}
	return cell
}

// All reports whether something holds of every item.
func All[T any](items []T, holds func(T) bool) bool {
	for _, item := range items {
		if !holds(item) {
			return false
		}
	}
	return true
}

// Counts parses cells that are all whole numbers, or returns nil.
func Counts(cells []string) []int {
	var numbers []int
	for _, cell := range cells {
		n, ok := text.Count(cell)
		if !ok {
			return nil
		}
		numbers = append(numbers, n)
	}
	return numbers
}

// CountsFrom reports whether cells are first, first+1 and so on.
func CountsFrom(first int, cells []string) bool {
	for i, cell := range cells {
		if k, ok := PlainNumber(cell); !ok || k != first+i {
			return false
		}
	}
	return true
}

// IsComment reports whether a line without its indent starts with #, % or //.
func IsComment(trimmed string) bool {
	if strings.HasPrefix(trimmed, "#") {
		// A spreadsheet's error is a faulty cell.
		return !HasAnyPrefix(trimmed, "#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!")
	}
	return strings.HasPrefix(trimmed, "%") || strings.HasPrefix(trimmed, "//")
}

// Bracketed returns the length of the group that opens s, or 0 if it is
// never closed.
func Bracketed(s string) int {
	opening, depth := s[0], 0
	closing := ")]}>"[strings.IndexByte("([{<", opening)]
	for i := range len(s) {
		switch s[i] {
		case opening:
			depth++
		case closing:
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}
