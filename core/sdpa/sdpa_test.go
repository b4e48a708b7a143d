package sdpa_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/core"
	"github.com/bramble-sdp/bramble/core/sdpa"
	"github.com/bramble-sdp/bramble/internal/text"
)

// The optimum is −2: Y12 = 1 costs a trace of 2, and the scalar is a slack.
const (
	header = "2\n2\n-1 2\n1 5\n"
	body   = "0 2 1 1 -1\n0 2 2 2 -1\n1 2 1 2 0.5\n2 1 1 1 1\n2 2 1 1 1\n"
)

func read(t *testing.T, content string) *sdpa.File {
	t.Helper()
	file, err := sdpa.Read(t.Context(), strings.NewReader(content), &sdpa.Options{Name: "test.dat-s"})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func solve(t *testing.T, p *core.Problem) *core.Result {
	t.Helper()
	res, err := core.Solve(t.Context(), p, &core.Settings{Tolerance: 1e-8, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	return res
}

var savedForms = map[string]string{
	"clean":       header + body,
	"decorated":   "\"a title\"\n* more\n 2 = mDIM\n 2 =nBLOCK\n(-1, 2) = bLOCKsTRUCT\n{+1.0,5e0}\n" + body + "\n\n",
	"words":       "2 constraints\n2 blocks, 1 of them diagonal\n-1 2\n1 5\n" + body,
	"wrapped":     "2 2\n-1\n2\n1\n0.5D+01\n" + body,
	"windows":     "\ufeff" + strings.ReplaceAll(header+body, "\n", "\r\n"),
	"commas":      strings.ReplaceAll(header+body, " ", ","),
	"tabs":        strings.TrimSpace(strings.ReplaceAll(header+body, " ", "\t")),
	"lower half":  header + strings.Replace(body, "1 2 1 2", "1 2 2 1", 1),
	"interleaved": header + "2 2 1 1 1 * last first\n" + strings.TrimSuffix(body, "2 2 1 1 1\n"),
}

func TestSavedFormsAgree(t *testing.T) {
	want := read(t, header+body)
	if value := solve(t, want.Problem).Value; math.Abs(value+2) > 1e-7 {
		t.Errorf("the optimum is %v, want -2", value)
	}
	for name, content := range savedForms {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		if _, err := w.Write([]byte(content)); errors.Join(err, w.Close()) != nil {
			t.Fatal(err)
		}
		if !reflect.DeepEqual(read(t, content), want) || !reflect.DeepEqual(read(t, packed.String()), want) {
			t.Errorf("%s reads differently", name)
		}
	}
}

var faults = map[string]string{
	"":                                "is empty or cut short",
	"NAME x\n":                        `line 1: the number of constraints should be a finite number, not "NAME"`,
	"1000000000000\n1\n2\n":           "line 1: the number of constraints is 1000000000000, more than",
	"1\n1\n1000000000000\n1\n":        "line 3: too large",
	"1\n1\n-90000000\n1\n1 1 1 1 1\n": "line 3: too large",
	"1\n1\n0\n1\n":                    "line 3: 0 is not a block size",
	"1\n1\n2 2\n1\n":                  "line 3: the header declares 1 block sizes",
	"3\n2\n-1 2\n1 5\n" + body:        "line 5: the header declares 3 right-hand sides",
	header:                            "line 4: the file has no entries",
	header + "0 2 1 1":                "line 5: an entry has five fields",
	header + "3 2 1 1 1":              `line 5: the matrix is "3"`,
	header + "0 0 1 1 1":              `line 5: the block is "0"`,
	header + "0 2 1 3 1":              `line 5: the column is "3"`,
	header + "0 2 1 1 NaN":            `line 5: the value "NaN"`,
	"1\n1\n-2\n1\n1 1 1 2 1":          "line 5: block 1 is diagonal",
	header + body + "0 2 1 1 -1":      "line 10: entry (1, 1) of block 2 of matrix 0 was given on line 5",
	header + body + "1 2 2 1 0.5":     "line 10: entry (1, 2) of block 2 of matrix 1 was given on line 7",
}

func TestFaultsNameTheLineAndCause(t *testing.T) {
	for content, want := range faults {
		if _, err := sdpa.Read(t.Context(), strings.NewReader(content), &sdpa.Options{Name: "f"}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

func TestMemoryLimit(t *testing.T) {
	if _, err := sdpa.Read(t.Context(), strings.NewReader(header+body), &sdpa.Options{Name: "f", MaxMemory: 400}); !errors.Is(err, text.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

// mixed has every kind of range. Its minimum is 2 − 3 + 1 − 2 − 6 + 8 + 10.
func mixed() *core.Problem {
	terms := func(values ...float64) (terms []core.Term) {
		for j, v := range values {
			terms = append(terms, core.Term{Scalar: j, Value: v})
		}
		return terms
	}
	return &core.Problem{
		Blocks:    []core.Block{{Order: 2}},
		Scalars:   []core.Range{core.Free(), core.AtLeast(1), core.AtMost(2), {Lower: -1, Upper: 6}, core.Equal(8)},
		Objective: core.Form{Entries: []core.Entry{{Value: 1}, {Row: 1, Col: 1, Value: 1}}, Terms: terms(1, 1, -1, -1, 1)},
		Offset:    10,
		Constraints: []core.Constraint{
			{Form: core.Form{Entries: []core.Entry{{Row: 1, Value: 0.25}, {Col: 1, Value: 0.25}}}, Range: core.Range{Lower: 1, Upper: 3}},
			{Form: core.Form{Terms: terms(-1, 0, 0, 0, 1)}, Range: core.AtMost(11)},
			{},
		},
	}
}

func export(t *testing.T, p *core.Problem) string {
	t.Helper()
	var out strings.Builder
	if err := sdpa.Write(&out, p, "two\nlines"); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestExportKeepsTheOptimum(t *testing.T) {
	p := mixed()
	written := export(t, p)
	if value := solve(t, read(t, written).Problem).Value; math.Abs(value+10) > 1e-6 || !strings.Contains(written, "minus the maximum") {
		t.Errorf("the maximum is %v, want -10, of\n%s", value, written)
	}
	p.Constraints[2].Range = core.Equal(1)
	if status := solve(t, read(t, export(t, p)).Problem).Status; status != core.Infeasible {
		t.Errorf("with 0 = 1 the status is %v", status)
	}
}

// csdp returns the objectives that CSDP prints first, for its start, and last.
func csdp(t *testing.T, files map[string]string, args ...string) (first, last [2]float64) {
	t.Helper()
	if _, err := exec.LookPath("csdp"); err != nil {
		t.Skip("csdp is not installed")
	}
	command := exec.CommandContext(t.Context(), "csdp", args...)
	command.Dir = t.TempDir()
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(command.Dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	out, err := command.CombinedOutput()
	lines := regexp.MustCompile(`(?:Pobj|Primal objective value): *(\S+)[^D]*(?:Dobj|Dual objective value): *(\S+)`).FindAllStringSubmatch(string(out), -1)
	if err != nil || lines == nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for k := range 2 {
		first[k], _ = strconv.ParseFloat(lines[0][k+1], 64)
		last[k], _ = strconv.ParseFloat(lines[len(lines)-1][k+1], 64)
	}
	return first, last
}

func TestCSDPReadsOurFiles(t *testing.T) {
	if _, last := csdp(t, map[string]string{"p": export(t, mixed())}, "p"); math.Abs(last[0]+10) > 1e-5 {
		t.Errorf("CSDP finds %v in the export, want -10", last)
	}
	file := read(t, header+body)
	var solution strings.Builder
	if err := file.WriteSolution(&solution, solve(t, file.Problem)); err != nil {
		t.Fatal(err)
	}
	first, _ := csdp(t, map[string]string{"p": header + body, "start": solution.String()}, "p", "end", "start")
	if max(math.Abs(first[0]+2), math.Abs(first[1]+2)) > 1e-6 {
		t.Errorf("CSDP values our solution at %v, want -2:\n%s", first, &solution)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, os.ErrClosed }

func TestFailedWritesAreReported(t *testing.T) {
	file := read(t, header+body)
	for _, err := range []error{sdpa.Write(fullDisk{}, file.Problem, ""), file.WriteSolution(fullDisk{}, solve(t, file.Problem))} {
		if !errors.Is(err, os.ErrClosed) {
			t.Errorf("got %v", err)
		}
	}
	if file.WriteSolution(&strings.Builder{}, &core.Result{}) == nil {
		t.Error("an empty result was written")
	}
}

// Whatever is read can be exported, read again and solved.
func FuzzRead(f *testing.F) {
	f.Add(denseHeader + denseBody)
	for _, content := range savedForms {
		f.Add(content)
	}
	for content := range faults {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		file, err := sdpa.Read(t.Context(), strings.NewReader(content), &sdpa.Options{Name: "f", MaxMemory: 1 << 24})
		if err != nil {
			return
		}
		size := 0
		for _, order := range file.Sizes {
			size += max(order, -order)
		}
		if size < 1000 {
			read(t, export(t, file.Problem))
			solve(t, file.Problem)
		}
	})
}

const (
	denseHeader = "1\n2\n(3, -2)\n{4}\n"
	denseBody   = "{ { {1, 0, 2}, {0, 0, 3}, {2, 3, 0} }\n  {0, 5} }\n{ { {1, 0, 0}, {0, 1, 0}, {0, 0, 1} }\n  {1, 1} }\n"
)

func TestDenseFilesReadAsSparseOnesDo(t *testing.T) {
	want := read(t, denseHeader+"0 1 1 1 1\n0 1 1 3 2\n0 1 2 3 3\n0 2 2 2 5\n1 1 1 1 1\n1 1 2 2 1\n1 1 3 3 1\n1 2 1 1 1\n1 2 2 2 1\n")
	for _, body := range []string{denseBody, strings.NewReplacer("{", "", "}", "\n", ",", "").Replace(denseBody)} {
		if got := read(t, denseHeader+body); !reflect.DeepEqual(got.Problem, want.Problem) {
			t.Errorf("%q gave %+v", body, got.Problem)
		}
	}
	for body, want := range map[string]string{
		strings.Replace(denseBody, "{2, 3, 0}", "{2, 4, 0}", 1): "line 5: entry (3, 2) of block 1 of matrix 0 is 4, but entry (2, 3) is 3",
		strings.Replace(denseBody, "{0, 1, 0}", "{7, 1, 0}", 1): "line 7: entry (2, 1)",
		strings.Replace(denseBody, "{1, 1}", "{1}", 1):          "cut short",
		denseBody + "{1}\n": "line 9: more follows",
	} {
		if _, err := sdpa.Read(t.Context(), strings.NewReader(denseHeader+body), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", body, err, want)
		}
	}
}

func TestIntegerSectionGetsANote(t *testing.T) {
	if notes := read(t, header+body+"*INTEGER\n*1\n*2\n").Notes; len(notes) != 1 || !strings.Contains(notes[0], "integer") {
		t.Errorf("got %q", notes)
	}
}
