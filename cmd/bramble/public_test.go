package main

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/cmd/bramble/internal/result"
	"github.com/bramble-sdp/bramble/core/sdpa"
	"github.com/bramble-sdp/bramble/internal/publicdata"
)

// agreement is the default tolerance, and the error of a reference on top.
const agreement = 1.5e-6

func near(t *testing.T, what string, got bramble.Number, want float64) {
	t.Helper()
	if !(math.Abs(float64(got)-want) <= agreement*max(math.Abs(want), 1)) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// solveAndVerify checks a command against a reference, and its certificate
// against the input. The lines of a power grid may come in any order.
func solveAndVerify(t *testing.T, ref publicdata.Reference, command ...string) result.Solved {
	input, proof := ref.Path, filepath.Join(t.TempDir(), "proof.json")
	r := runJSON[result.Solved](t, exitSolved, append(command, input, "--certificate", proof)...)
	if near(t, ref.Name, r.Bound, ref.Value); !r.Certified {
		t.Errorf("%s is not certified", ref.Name)
	}
	if strings.HasPrefix(ref.Name, "powergrids") {
		data, err := os.ReadFile(input)
		must(t, err)
		lines := bytes.Split(data, []byte("\n"))
		slices.Reverse(lines)
		input = filepath.Join(t.TempDir(), "reversed.txt")
		must(t, os.WriteFile(input, bytes.Join(lines, []byte("\n")), 0o666))
	}
	v := runJSON[result.Verified](t, exitSolved, "verify", input, proof)
	if v.Bound != r.Bound || v.Unrepeated || r.Cut != nil && (v.Cut.Value != r.Cut.Value || v.Cut.Optimal != r.Cut.Optimal) {
		t.Errorf("%s: verify finds %+v", ref.Name, v)
	}
	if v := runJSON[result.Verified](t, exitSolved, "verify", input, proof, "--exact", "--skip-exact"); v.Bound != r.Bound {
		t.Errorf("%s: verify --exact finds %+v", ref.Name, v)
	}
	return r
}

func solveGrids(t *testing.T, prefix string) {
	for quantity, command := range map[string][]string{"maxcut_sdp": {"maxcut"}, "max3cut_sdp": {"maxkcut", "-k", "3"}, "theta": {"theta"}} {
		for _, ref := range publicdata.References(t, quantity, prefix) {
			solveAndVerify(t, ref, command...)
		}
	}
}

func TestPowerGrid(t *testing.T) { solveGrids(t, "powergrids/case1354") }

func TestAllPowerGrids(t *testing.T) {
	publicdata.SkipUnlessSlow(t)
	solveGrids(t, "powergrids/")
}

func TestGsetIsRecognised(t *testing.T) {
	r := solveAndVerify(t, publicdata.References(t, "maxcut_sdp", "gset/G43")[0], "maxcut")
	if want := publicdata.References(t, "best_known_cut", "gset/G43")[0].Value; r.Cut.BestKnown == nil || r.Cut.BestKnown.Value != want {
		t.Errorf("the best known cut is %+v, want %v", r.Cut.BestKnown, want)
	}
}

func TestProofThatLeavesEdgesOutVerifiesInLittleMemory(t *testing.T) {
	input, proof := publicdata.Path(t, "gset/G55"), filepath.Join(t.TempDir(), "proof.json")
	r := runJSON[result.Solved](t, exitStopped, "maxcut", input, "--max-memory", "8MB", "--improve", "none", "--certificate", proof)
	v := runJSON[result.Verified](t, exitSolved, "verify", input, proof, "--max-memory", "8MB")
	if v.Bound != r.Bound || v.Proof != "multipliers" {
		t.Errorf("verify finds %+v", v)
	}
	runJSON[result.Verified](t, exitSolved, "verify", input, proof, "--max-memory", "32MB", "--exact")
}

func TestProgramsFromFiles(t *testing.T) {
	for _, name := range []string{"sdplib/mcp124-1", "netlib/afiro"} {
		ref := publicdata.References(t, "objective", name)[0]
		near(t, name, runJSON[result.Solved](t, exitSolved, "solve", ref.Path, "--tol", "1e-7").Value, ref.Value)
	}
	for _, ref := range publicdata.References(t, "status", "sdplib/") {
		if r := runJSON[result.Solved](t, exitNoOptimum, "solve", ref.Path); r.Status.String() != ref.Text || r.Value.Finite() {
			t.Errorf("%s: got %v with the value %v, want %s", ref.Name, r.Status, r.Value, ref.Text)
		}
	}
}

// csdp runs that solver in a folder, and returns its primal objective.
func csdp(t *testing.T, folder string, args ...string) float64 {
	t.Helper()
	publicdata.SkipUnlessSlow(t)
	if _, err := exec.LookPath("csdp"); err != nil {
		t.Skip("csdp is not installed")
	}
	cmd := exec.CommandContext(t.Context(), "csdp", args...)
	cmd.Dir = folder
	log, _ := cmd.Output() // its exit code is not 0 for a partial success
	match := regexp.MustCompile(`Primal objective value: *(\S+)`).FindSubmatch(log)
	if match == nil {
		t.Fatalf("csdp %v:\n%s", args, log)
	}
	value, err := strconv.ParseFloat(string(match[1]), 64)
	must(t, err)
	return value
}

func TestCSDPAgreesOnExports(t *testing.T) {
	publicdata.SkipUnlessSlow(t)
	grid := publicdata.Path(t, "powergrids/case118.txt")
	for _, command := range [][]string{
		{"maxcut", grid}, {"maxkcut", "-k", "3", grid}, {"theta", grid}, {"theta", "--complement", grid},
		{"theta", publicdata.Path(t, "dimacs/MANN_a9.clq")}, {"complete", released("corner.csv")},
		{"solve", publicdata.Path(t, "netlib/afiro.mps")}, {"theta", publicdata.Path(t, "powergrids/case1354pegase.txt")},
	} {
		export := filepath.Join(t.TempDir(), "export.dat-s")
		r := runJSON[result.Solved](t, exitSolved, append(command, "--export", export, "--tol", "1e-7")...)
		content, err := os.ReadFile(export)
		must(t, err)
		theirs := csdp(t, filepath.Dir(export), export)
		if !bytes.Contains(content, []byte("is the maximum of F0.Y")) {
			theirs = -theirs
		}
		near(t, strings.Join(command, " "), r.Value, theirs)
	}
}

// liftDiagonals moves a solution a little way inside the cone. CSDP reads one as
// its start, and refuses a singular matrix, which a thin factor gives.
func liftDiagonals(t *testing.T, program, solution string) {
	const lift = 1e-11
	content, err := os.ReadFile(program)
	must(t, err)
	file, err := sdpa.Read(t.Context(), bytes.NewReader(content), nil)
	must(t, err)
	content, err = os.ReadFile(solution)
	must(t, err)
	var lifted bytes.Buffer
	diagonals := map[string]float64{} // the file leaves out those that are zero
	for line := range strings.Lines(string(content)) {
		if entry := strings.Fields(line); lifted.Len() > 0 && entry[2] == entry[3] {
			diagonals[strings.Join(entry[:4], " ")], err = strconv.ParseFloat(entry[4], 64)
			must(t, err)
		} else {
			lifted.WriteString(line)
		}
	}
	for b, size := range file.Sizes {
		for i := range max(size, -size) {
			for _, matrix := range []int{1, 2} {
				place := fmt.Sprint(matrix, b+1, i+1, i+1)
				fmt.Fprintln(&lifted, place, diagonals[place]+lift*(1+diagonals[place]))
			}
		}
	}
	must(t, os.WriteFile(solution, lifted.Bytes(), 0o666))
}

func TestCSDPReadsSolutions(t *testing.T) {
	publicdata.SkipUnlessSlow(t)
	for _, name := range []string{"sdplib/mcp124-1", "sdplib/truss4", "sdplib/theta2", "sdplib/arch0"} {
		ref, folder := publicdata.References(t, "objective", name)[0], t.TempDir()
		ours := runJSON[result.Solved](t, exitSolved, "solve", ref.Path, "--out", filepath.Join(folder, "ours.sol"))
		liftDiagonals(t, ref.Path, filepath.Join(folder, "ours.sol"))
		// With tolerances that our point meets, CSDP reports on it without a step.
		parameters := "axtol=1e-5\natytol=1e-5\nobjtol=1e-5\nmaxiter=1\nperturbobj=0\n"
		must(t, os.WriteFile(filepath.Join(folder, "param.csdp"), []byte(parameters), 0o666))
		near(t, name, ours.Value, csdp(t, folder, ref.Path, "theirs.sol", "ours.sol"))
	}
}
