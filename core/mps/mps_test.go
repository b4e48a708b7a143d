package mps_test

import (
	"errors"
	"math"
	"os/exec"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/core/mps"
	"github.com/bramble-sdp/bramble/internal/text"
)

const fixed = `* every range and every bound
NAME          ALL KINDS
ROWS
 N  cost
 L  at most
 G  least
 E  above
 E  below
COLUMNS
    x one     cost                1.   at most             1.
    x one     least               1.
    =y        cost               -2.   above               1.
    z         cost                1.   below               1.
    u         cost               -1.
    v         cost                1.
    w         cost                1.   at most             1.
RHS
              cost              -10.   at most             4.
              least               1.   above               2.
              below               3.
RANGES
    R         at most           -2.5   least               2.
    R         above               1.   below              -1.
BOUNDS
 FR B         x one
 MI B         =y
 PL B         z
 UP B         u                   7.
 LO B         v                  -3.
 FX B         w                   .5
ENDATA
`

const optimum = 1 - 6 + 2 - 7 - 3 + 0.5 + 10

var free = regexp.MustCompile(` +`).ReplaceAllString(strings.NewReplacer("at most", "at_most", "x one", "x_one").Replace(fixed), " ")

func read(t *testing.T, content string) *mps.File {
	t.Helper()
	file, err := mps.Read(t.Context(), strings.NewReader(content), &mps.Options{Name: "test.mps"})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestFixedFormat(t *testing.T) {
	file := read(t, fixed)
	if !file.Fixed || file.Name != "ALL KINDS" || file.Variables[0] != "x one" || file.Constraints[0] != "at most" {
		t.Errorf("got %+v", file)
	}
	for i, want := range []core.Range{{Lower: 1.5, Upper: 4}, {Lower: 1, Upper: 3}, {Lower: 2, Upper: 3}, {Lower: 2, Upper: 3}} {
		if got := file.Problem.Constraints[i].Range; got != want {
			t.Errorf("row %d has the range %v, want %v", i, got, want)
		}
	}
	if want := []core.Range{core.Free(), core.Free(), core.AtLeast(0), {Upper: 7}, core.AtLeast(-3), core.Equal(0.5)}; !slices.Equal(file.Problem.Scalars, want) {
		t.Errorf("bounds %v, want %v", file.Problem.Scalars, want)
	}
	res, err := core.Solve(t.Context(), file.Problem, nil)
	if err != nil || math.Abs(res.Value-optimum) > 1e-5 {
		t.Fatalf("got %+v, %v", res, err)
	}
	var out strings.Builder
	if err := file.WriteSolution(&out, res); err != nil || !strings.HasPrefix(out.String(), "variable,value\nx one,1\n'=y,3\n") {
		t.Errorf("wrote %q, %v", &out, err)
	}
}

func TestClpAgrees(t *testing.T) {
	if _, err := exec.LookPath("clp"); err != nil {
		t.Skip("clp is not installed")
	}
	command := exec.CommandContext(t.Context(), "clp", "-import", "-", "-solve")
	command.Stdin = strings.NewReader(fixed)
	out, err := command.CombinedOutput()
	found := regexp.MustCompile(`Optimal objective (\S+)`).FindSubmatch(out)
	if err != nil || found == nil {
		t.Fatalf("%v\n%s", err, out)
	}
	if value, _ := strconv.ParseFloat(string(found[1]), 64); value != optimum {
		t.Errorf("Clp finds %v, want %v", value, optimum)
	}
}

var savedForms = map[string]string{
	"free":           free,
	"unindented":     strings.ReplaceAll(free, "\n ", "\n"),
	"tabs":           strings.ReplaceAll(free, " ", "\t"),
	"lower case":     strings.ToLower(free),
	"no set names":   strings.NewReplacer(" R ", " ", " B ", " ").Replace(free),
	"set called RHS": strings.Replace(free, "\n below 3.", "\nRHS below 3.", 1),
	"infinite bound": strings.Replace(free, "PL B z", "UP B z 1e30", 1),
	"spelt infinity": strings.Replace(free, "MI B =y", "LO B =y -Inf", 1),
	"stated minimum": strings.Replace(free, "ROWS", "OBJSENSE\n MIN\nOBJNAME cost\nROWS\n N other", 1),
	"comment":        strings.Replace(free, "u cost -1.", "u cost -1. $ no row", 1),
	"windows":        "\ufeff" + strings.TrimSpace(strings.ReplaceAll(fixed, "\n", "\r\n\r\n")),
}

func TestSavedFormsAgree(t *testing.T) {
	want := read(t, fixed).Problem
	for name, content := range savedForms {
		if got := read(t, content).Problem; !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestSense(t *testing.T) {
	for _, section := range []string{"OBJSENSE\n    MAX\n", "OBJSENSE MAXIMIZE\n", "objsense\nmax\n"} {
		if content := strings.Replace(fixed, "ROWS", section+"ROWS", 1); !read(t, content).Problem.Maximize || !mps.Detect(content) {
			t.Errorf("%q is not read as a maximum", section)
		}
	}
}

func TestGuessesAreNoted(t *testing.T) {
	for _, c := range [][3]string{
		{"UP B u 7.", "UP B u -7.", "unbounded below"},
		{"UP B u 7.", "UP B v -7.", "above its upper bound"},
		{" FX B w", " FX other w", "only the first set"},
		{" G least", " N least", "other rows of type N"},
		{" N cost", " L cost", "objective is zero"},
		{"ENDATA", "ENDATA\nmore", "follows ENDATA"},
	} {
		if notes := read(t, strings.Replace(free, c[0], c[1], 1)).Notes; !strings.Contains(strings.Join(notes, "\n"), c[2]) {
			t.Errorf("%q: notes %q", c[1], notes)
		}
	}
}

// faults holds a part of the free file, its replacement, and the error.
var faults = [][3]string{
	{free, "", "empty or cut short"},
	{"ENDATA\n", "", "line 30: the file ends without ENDATA"},
	{"NAME", "NOME", `line 2: "NOME" is not a section`},
	{"RANGES", "RANGE", `line 21: "RANGE" is neither a section`},
	{"RANGES", "QUADOBJ", "line 21: the section QUADOBJ"},
	{" G least", " X least", `line 6: the row's type is "X"`},
	{"ENDATA\n", "ENDATA\nNAME again\nQUADOBJ\n", "line 33: the section QUADOBJ"},
	{" E below", " E above", `line 8: the row "above" was declared on line 7`},
	{"u cost -1.", "u lost -1.", `line 14: the row "lost" is not declared`},
	{"u cost -1.", "u cost nan", `line 14: the coefficient "nan"`},
	{"u cost -1.", "z below 1\n u cost 1", `line 14: the variable "z" was given a coefficient in the row "below" on line 13`},
	{"u cost -1.", "M1 'MARKER' 'INTORG'", "line 14: this marker declares integer variables"},
	{"below 3.", "least 3.", `line 20: the row "least" was given this value on line 19`},
	{"below 3.", "below 1e30", "line 20: the row \"below\" cannot have an infinite"},
	{"PL B z", "BV B z", "line 27: the bound BV declares an integer"},
	{"PL B z", "XX B z", `line 27: the bound's type is "XX"`},
	{"PL B z", "LO B q 1", `line 27: the variable "q" does not appear`},
	{"PL B z", "LO B z inf", "line 27: this bound leaves"},
	{"ROWS", "OBJSENSE UP\nROWS", `line 3: the objective's sense is "UP"`},
}

func TestADollarStartsAComment(t *testing.T) {
	file := read(t, strings.Replace(fixed, " G  least\n", " G  least     $ a remark that runs over the fields\n", 1))
	if want := read(t, fixed); !reflect.DeepEqual(file, want) {
		t.Errorf("got %+v, want %+v", file, want)
	}
}

func TestFaultsNameTheLineAndCause(t *testing.T) {
	for _, c := range faults {
		if _, err := mps.Read(t.Context(), strings.NewReader(strings.Replace(free, c[0], c[1], 1)), &mps.Options{Name: "f"}); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q: got %v, want %q", c[1], err, c[2])
		}
	}
	_, err := mps.Read(t.Context(), strings.NewReader(strings.Replace(fixed, "7.", "7x", 1)), &mps.Options{Name: "f"})
	if want := `line 28: "7x" is not a number`; err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestMemoryLimit(t *testing.T) {
	content := "ROWS\n N c\nCOLUMNS\n" + strings.Repeat(" x c 1\n", 20_000)
	if _, err := mps.Read(t.Context(), strings.NewReader(content), &mps.Options{Name: "f", MaxMemory: 1e6}); !errors.Is(err, text.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

// Whatever is read is a problem that Solve takes.
func FuzzRead(f *testing.F) {
	for _, content := range savedForms {
		f.Add(content)
	}
	for _, c := range faults {
		f.Add(strings.Replace(free, c[0], c[1], 1))
	}
	f.Fuzz(func(t *testing.T, content string) {
		file, err := mps.Read(t.Context(), strings.NewReader(content), &mps.Options{Name: "f", MaxMemory: 1 << 24, Relax: len(content)%2 == 0})
		if err != nil {
			return
		}
		if _, err := core.Solve(t.Context(), file.Problem, &core.Settings{Threads: 1}); err != nil {
			t.Error(err)
		}
	})
}

const tiny = "ROWS\n N c\n L r\nCOLUMNS\n x c -1 r 1\nRHS\n b r 5\nBOUNDS\nENDATA\n"

func TestSenseInAComment(t *testing.T) {
	for head, want := range map[string]bool{
		"*SENSE:Maximize\nNAME t\n": true, "*SENSE:Minimize\n": false, "* sense: max\n": true,
		"*SENSE:Maximize\nOBJSENSE\n MIN\n": false, "* it makes no sense: maximise\n": false,
	} {
		if got := read(t, head+tiny).Problem.Maximize; got != want {
			t.Errorf("%q: Maximize is %v", head, got)
		}
	}
}

func TestDollarComments(t *testing.T) {
	for _, content := range []string{
		strings.NewReplacer(" N c", "$ rows\n N c $the cost", "r 1", "r 1 $one", "r 5", "r 5 $ five").Replace(tiny),
		strings.ReplaceAll(tiny, " r", " $r"),
		"ROWS\n N  the cost  $Cost of it\n L  r\nCOLUMNS\n    x         r                   1.   $a remark\nENDATA\n",
	} {
		if c := read(t, content).Problem.Constraints; len(c) != 1 || len(c[0].Terms) != 1 {
			t.Errorf("%q gave %+v", content, c)
		}
	}
}

func TestRelaxationKeepsBounds(t *testing.T) {
	marked := strings.Replace(tiny, " x c -1 r 1\n", " m 'MARKER' 'INTORG'\n x c -1 r 1\n m 'MARKER' 'INTEND'\n", 1)
	unquoted := strings.ReplaceAll(marked, "'", "")
	bounded := func(bounds string) string { return strings.Replace(tiny, "ENDATA", bounds+"\nENDATA", 1) }
	for content, want := range map[string]core.Range{
		marked:                          core.AtLeast(0),
		unquoted:                        core.AtLeast(0),
		bounded(" BV b x"):              {Upper: 1},
		bounded(" BV x"):                {Upper: 1},
		bounded(" BV b x 1"):            {Upper: 1},
		bounded(" UI b x 3"):            {Upper: 3},
		bounded(" LI x 2\n UI x 3"):     {Lower: 2, Upper: 3},
		bounded(" SC b x 4\n LO b x 2"): {Upper: 4},
	} {
		if _, err := mps.Read(t.Context(), strings.NewReader(content), nil); err == nil || !strings.Contains(err.Error(), "--relax") {
			t.Errorf("%q gave %v", content, err)
		}
		file, err := mps.Read(t.Context(), strings.NewReader(content), &mps.Options{Relax: true})
		if err != nil || file.Problem.Scalars[0] != want || !strings.Contains(file.Notes[0], "relaxation") {
			t.Errorf("%q gave %+v, %v, want %v", content, file, err, want)
		}
	}
}
