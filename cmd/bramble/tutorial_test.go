package main

import (
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const docs = "../../docs"

var redraw = flag.Bool("redraw", false, "let TestTutorial rewrite the pictures in docs/images")

// step is a command of the tutorial, with the lines that it shows beneath it.
type step struct {
	command string
	shown   []string
}

// stepsOf returns the commands in the console blocks of a page.
func stepsOf(page string) (steps []step) {
	for _, block := range regexp.MustCompile("(?s)```console\n(.*?)\n```").FindAllStringSubmatch(page, -1) {
		for _, text := range strings.Split("\n"+block[1], "\n$ ")[1:] {
			lines := strings.Split(text, "\n")
			steps = append(steps, step{lines[0], lines[1:]})
		}
	}
	return steps
}

func TestTutorial(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the tutorial uses a Unix shell")
	}
	t.Parallel()
	page, folder := readText(t, filepath.Join(docs, "tutorial.md")), t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(filepath.Join(docs, "examples"))); err != nil {
		t.Fatal(err)
	}
	steps := stepsOf(page)
	if prompts := strings.Count(page, "\n$ "); len(steps) != prompts || prompts == 0 {
		t.Fatalf("%d of the page's %d commands are in a console block", len(steps), prompts)
	}
	code := 0
	for i, s := range steps {
		shell := exec.CommandContext(t.Context(), "sh", "-c", fmt.Sprintf("(exit %d); %s", code, s.command))
		shell.Dir, shell.Env = folder, append(os.Environ(), "GORACE="+noRaceDelay)
		output, err := shell.CombinedOutput()
		codeIsShown := i+1 < len(steps) && steps[i+1].command == "echo $?"
		if code = exitCodeOf(err); code != 0 && !codeIsShown || !shows(s.shown, string(output)) {
			t.Errorf("$ %s\nexits %d and prints\n%sbut docs/tutorial.md shows\n%s", s.command, code, output, strings.Join(s.shown, "\n"))
		}
	}
	// The picture images/DIR-NAME.svg is the figure NAME of --plots DIR.
	for _, name := range regexp.MustCompile(`\(images/((\w+)-([\w-]+\.svg))\)`).FindAllStringSubmatch(page, -1) {
		checkPicture(t, filepath.Join(docs, "images", name[1]), readText(t, filepath.Join(folder, name[2], name[3])))
	}
}

// checkPicture compares the labels and the titles of the axes. Places, ticks and
// which residuals are worth drawing may change with the last digits.
func checkPicture(t *testing.T, path, drawn string) {
	t.Helper()
	if *redraw {
		if err := os.WriteFile(path, []byte(drawn), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	words := func(svg string) []string {
		found := regexp.MustCompile(`>\pL[^<]*</t`).FindAllString(svg, -1)
		return slices.Sorted(slices.Values(slices.DeleteFunc(found, func(text string) bool { return strings.Contains(text, "residual") })))
	}
	if got, want := words(drawn), words(readText(t, path)); len(want) == 0 || !slices.Equal(got, want) {
		t.Errorf("%s has the words %q, and the command draws %q; -redraw rewrites it", path, want, got)
	}
}

func readText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

var (
	numeral = regexp.MustCompile(`-?\d+(\.\d+)?(e[-+]\d+)?`)
	// effort matches what may change freely as the solver is tuned. A gap or a
	// residual is vouched for by the status.
	effort = regexp.MustCompile(`\d+ (?:iteration|node)s?|(at width|gap of|^Residuals?|^Bags) [\d.e-]+|\S+ (of the dual)|^(Time|Memory) \S+ \S+`)
)

// shows reports whether the lines are an honest copy of the output. They leave
// out its timings, and "..." stands for any lines.
func shows(shown []string, output string) bool {
	tolerance := 1e-6
	if _, given, ok := strings.Cut(output, "tolerance of "); ok {
		stated, _ := strconv.ParseFloat(numeral.FindString(given), 64)
		tolerance = max(tolerance, stated)
	}
	printed := slices.DeleteFunc(slices.Collect(strings.Lines(output)), func(line string) bool { return strings.HasPrefix(line, "time: ") })
	return sameLines(tidy(shown), tidy(printed), tolerance)
}

// tidy evens out the spaces, and numbers the parts of a cut as they first appear.
func tidy(lines []string) (tidied []string) {
	var parts []string
	for i, line := range lines {
		line = strings.Join(strings.Fields(line), " ")
		if vertex, part, ok := strings.Cut(line, ","); ok && i > 0 && tidied[0] == "vertex,part" {
			if !slices.Contains(parts, part) {
				parts = append(parts, part)
			}
			line = fmt.Sprint(vertex, ",", slices.Index(parts, part))
		}
		tidied = append(tidied, effort.ReplaceAllString(line, "${1}${2}${3}#"))
	}
	return tidied
}

func sameLines(shown, printed []string, tolerance float64) bool {
	switch {
	case len(shown) == 0:
		return len(printed) == 0
	case shown[0] == "...":
		return sameLines(shown[1:], printed, tolerance) || len(printed) > 0 && sameLines(shown, printed[1:], tolerance)
	}
	return len(printed) > 0 && sameLine(shown[0], printed[0], tolerance) && sameLines(shown[1:], printed[1:], tolerance)
}

// sameLine wants the same words, and numbers as close as two solves can be held to.
func sameLine(shown, printed string, tolerance float64) bool {
	share := 3 * tolerance
	switch {
	case strings.HasPrefix(shown, "Rounding "):
		share = 0.1 // any change in the vectors deals the trials anew
	case strings.Contains(shown, "the best found"):
		share = 0.02 // and the local search starts from them
	case strings.Count(shown, ",") > 2 && !strings.Contains(shown, " "):
		share = math.Sqrt(tolerance) // an entry of a matrix is less accurate than its norm
	}
	return numeral.ReplaceAllString(shown, "0") == numeral.ReplaceAllString(printed, "0") &&
		slices.EqualFunc(numeral.FindAllString(shown, -1), numeral.FindAllString(printed, -1), func(a, b string) bool {
			x, _ := strconv.ParseFloat(a, 64)
			y, _ := strconv.ParseFloat(b, 64)
			return math.Abs(x-y) <= share*math.Abs(y)
		})
}

func TestTutorialIsHeldToItsOutput(t *testing.T) {
	const output = "  Cut 45 optimal\n  Upper bound  45.746663\n  Method  ipm  9 iterations, at width 3\n  Time 900 ms\ntime: 0.1 s\n"
	for shown, want := range map[string]bool{
		"Cut 45 optimal|Upper bound 45.74667|Method ipm 1 iteration, at width 4|Time 2 s": true,
		"...|Upper bound 45.746663|...":                true,
		"Cut 44 optimal|...":                           false,
		"Cut 45 open|...":                              false,
		"...|Upper bound 45.747|...":                   false,
		"...|Method admm 9 iterations, at width 3|...": false,
		"Cut 45 optimal":                               false,
		"...|Time 900 ms|Memory 1 MB":                  false,
	} {
		if shows(strings.Split(shown, "|"), output) != want {
			t.Errorf("%q passes for the output: %v", shown, !want)
		}
	}
	const cut = "vertex,part\na,1\nb,0\nc,1\n"
	if !shows([]string{"vertex,part", "a,0", "b,1", "c,0"}, cut) || shows([]string{"vertex,part", "a,1", "b,0", "c,0"}, cut) {
		t.Error("a cut must be the same but for the names of its parts")
	}
}
