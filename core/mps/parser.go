package mps

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/internal/text"
)

type section int

const (
	start section = iota
	title
	objectiveSense
	objectiveName
	rows
	columns
	sides
	ranges
	bounds
	end
	nonlinear
)

var sections = map[string]section{
	"NAME": title, "OBJSENSE": objectiveSense, "OBJSENS": objectiveSense, "OBJNAME": objectiveName,
	"ROWS": rows, "COLUMNS": columns, "RHS": sides, "RANGES": ranges, "BOUNDS": bounds, "ENDATA": end,
	"QUADOBJ": nonlinear, "QMATRIX": nonlinear, "QSECTION": nonlinear, "QCMATRIX": nonlinear,
	"CSECTION": nonlinear, "SOS": nonlinear, "INDICATORS": nonlinear,
}

const (
	// Bytes at the peak of reading.
	bytesPerCoefficient, bytesPerName = 80, 224

	linesPerCheck = 1 << 14 // between looks at the memory limit
)

type parser struct {
	File
	source  *text.File
	lines   *text.Scanner
	section section
	words   []string

	rows          []row
	rowByName     map[string]int32
	objective     int32 // the row, or -1
	objectiveName string

	columnByName map[string]int32
	lowerGiven   []bool
	coefficients []coefficient

	relax     bool
	integers  integers
	senseLine int // of the comment that set the sense, or 0

	sets    map[section]string // the one set of each section that is used
	ignored map[section]int    // the lines of the others
}

func parse(ctx context.Context, source *text.File, fixed bool, opts *Options) (*File, error) {
	p := &parser{
		File:   File{Problem: &core.Problem{}, Fixed: fixed, Notes: slices.Clone(source.Notes)},
		source: source, lines: source.Lines(ctx), objective: -1, relax: opts.Relax,
		rowByName: map[string]int32{}, columnByName: map[string]int32{}, sets: map[section]string{}, ignored: map[section]int{},
	}
	for p.section != end && p.lines.Scan() {
		if err := p.readLine(p.lines.Text()); err != nil {
			return nil, err
		}
		if p.lines.Line()%linesPerCheck == 0 {
			need := len(source.Text) + bytesPerCoefficient*len(p.coefficients) + bytesPerName*(len(p.rows)+len(p.Variables))
			if err := text.CheckMemory(int64(need), opts.MaxMemory); err != nil {
				return nil, source.Errorf(0, "%w", err)
			}
		}
	}
	switch {
	case p.lines.Err() != nil:
		return nil, p.lines.Err()
	case p.section != end:
		return nil, p.lines.Errorf("the file ends without ENDATA; it is empty or cut short")
	case len(p.Variables) == 0:
		return nil, p.lines.Errorf("the file has no variables; they belong in a COLUMNS section")
	}
	if err := p.finish(); err != nil {
		return nil, err
	}
	file := p.File
	return &file, nil
}

// isComment recognises a star in the first column, or a dollar sign on its own.
func isComment(line string) bool {
	return strings.HasPrefix(line, "*") || strings.HasPrefix(line, "$ ") || line == "$"
}

// readSenseComment obeys "*SENSE:Maximize", which is all that PuLP writes of the
// sense. An OBJSENSE section has the last word.
func (p *parser) readSenseComment(line string) {
	const longest = 32
	if p.section > title || len(line) > longest {
		return
	}
	if word, found := strings.CutPrefix(strings.ToUpper(strings.Join(p.words, "")), "*SENSE:"); found && strings.HasPrefix(word, "MAX") {
		p.Problem.Maximize, p.senseLine = true, p.lines.Line()
	}
}

func (p *parser) readLine(line string) error {
	if p.words = text.Fields(p.words[:0], line); len(p.words) == 0 {
		return nil
	}
	if isComment(line) {
		p.readSenseComment(line)
		return nil
	}
	if line[0] != ' ' && line[0] != '\t' || p.section == start {
		// Free files need not indent their data, and often call a set RHS.
		next, known := sections[strings.ToUpper(p.words[0])]
		if known && (len(p.words) == 1 || next < rows && p.section < rows || next == nonlinear) {
			return p.enter(next, line)
		}
	}
	switch p.section {
	case start, title:
		return p.lines.Errorf("%s is not a section of an MPS file; NAME or ROWS should come first", text.Quote(p.words[0]))
	case objectiveSense:
		return p.readSense(p.words[0])
	case objectiveName:
		p.objectiveName = strings.TrimSpace(line)
		return nil
	}
	if p.section == columns && p.isMarker() {
		return p.readMarker()
	}
	r, err := p.record(line)
	if err != nil {
		return err
	}
	switch p.section {
	case rows:
		return p.readRow(r)
	case columns:
		return p.readColumn(r)
	case bounds:
		return p.readBound(r)
	}
	return p.readSide(r)
}

func (p *parser) enter(next section, line string) error {
	p.section = next
	rest := strings.TrimSpace(strings.TrimSpace(line)[len(p.words[0]):])
	switch {
	case next == nonlinear:
		return p.lines.Errorf("the section %s is not part of a linear program, and only those are read from MPS files", p.words[0])
	case next == title:
		p.Name = strings.Clone(rest)
	case next == objectiveName:
		p.objectiveName = rest
	case next == objectiveSense && rest != "":
		return p.readSense(rest)
	case next == end && strings.TrimSpace(p.lines.Rest()) != "":
		return p.skipRest()
	}
	return nil
}

// skipRest passes over what follows ENDATA. Some files put a quadratic
// objective there, without which they would state another program.
func (p *parser) skipRest() error {
	p.notef("what follows ENDATA on line %d was not read", p.lines.Line())
	for p.lines.Scan() {
		line := p.lines.Text()
		if p.words = text.Fields(p.words[:0], line); len(p.words) > 0 && sections[p.words[0]] == nonlinear {
			return p.enter(nonlinear, line)
		}
	}
	return nil
}

func (p *parser) readSense(word string) error {
	p.senseLine = 0
	switch strings.ToUpper(word) {
	case "MAX", "MAXIMIZE", "MAXIMISE":
		p.Problem.Maximize = true
	case "MIN", "MINIMIZE", "MINIMISE":
		p.Problem.Maximize = false
	default:
		return p.lines.Errorf("the objective's sense is %s, and should be MIN or MAX", text.Quote(word))
	}
	return nil
}

func (p *parser) notef(format string, args ...any) {
	p.Notes = append(p.Notes, fmt.Sprintf(format, args...))
}
