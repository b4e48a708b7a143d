package certificate

import (
	"bytes"
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/graph/graphio"
	"github.com/bramble-sdp/bramble/rounding"
)

// The stored tree is made up to have every kind of node, for two copies of
// K5 and a K6 that share a vertex, and a pendant edge.
func checkTree(t *testing.T, old, new string, opts *Options) (*Verdict, error) {
	t.Helper()
	file := string(must(os.ReadFile("../testdata/v2/tree.json")))
	if !strings.Contains(file, old) {
		t.Fatalf("the file has no %s", old)
	}
	c, err := Read(strings.NewReader(strings.Replace(file, old, new, 1)), nil)
	if err != nil {
		return nil, err
	}
	return rewritten(c).VerifyGraph(t.Context(), must(graphio.ReadFile("../testdata/v2/cliques.txt")), opts)
}

func TestStoredTreeHolds(t *testing.T) {
	for _, opts := range []*Options{nil, {Exact: true}} {
		if v, err := checkTree(t, "", "", opts); err != nil || v.OptimalBy != rounding.ProofBranch || v.TreeBound != 22 || v.Nodes != 3 {
			t.Errorf("got %+v, %v", v, err)
		}
	}
	if v, err := checkTree(t, "", "", &Options{SkipExact: true}); err != nil || v.OptimalBy != rounding.NoProof || v.Unrepeated == nil || v.Nodes != 0 {
		t.Errorf("with its exact leaf skipped: got %+v, %v", v, err)
	}
}

func TestFaultyTreesAreRejected(t *testing.T) {
	const last = `,
      {"kind": "bound", "remove": [0, 1, 2, 3]}`
	for _, c := range [][3]string{
		{last, ``, "a leaf is missing"},
		{last, last + last, "complete after 7 nodes"},
		{`[1, 1, 2, 3, 4, 5]`, `[1, 1, 2, 3, 4]`, "clique inequality is not valid"},
		{`[1, 1, 2, 3, 4, 5]`, `[1, 1, 2, 3, 4, 6]`, "not among its 5"},
		{`[1, 1, 2, 3, 4, 5]`, `[1, 0, 2, 3, 4, 5]`, "not among its 5"},
		{`[1, 1, 2, 3, 4, 5]`, `[-1, 1, 2, 3, 4, 5]`, "negative multiplier"},
		{`[1, 1, 2, 3, 4, 5]`, `[null, 1, 2, 3, 4, 5]`, "null"},
		{`[1, 1, 2, 3, 4, 5]`, `[1.5, 1, 2, 3, 4, 5]`, "whole number"},
		{`[1, 1, 2, 3, 4, 5]`, `[0, 1, 2, 3, 4, 5]`, "gives only 26"},
		{`"scale": 1,`, `"scale": -1,`, "negative multiplier"},
		{`"scale": 1,`, `"scale": 1.7e308,`, "gives only 26"},
		{`[1, -1, -2, -3]`, `[1, -1, -2, 3]`, "cycle inequality is not valid"},
		{`"bound": 22,`, `"bound": 21.999,`, "gives only 22"},
		{`"unit": 1`, `"unit": 0`, "unit must be positive"},
		{`"unit": 1`, `"unit": 1e-300`, "unit must be positive"},
		{`"vertex": [3.01, `, `"vertex": [2.7, `, "not positive"},
		{`"vertex": [3.01, `, `"vertex": [`, "multipliers"},
		{`"order": [0, 1, 2, 3, 4]`, `"order": [0, 1, 2, 3, 3]`, "every vertex once"},
		{`"remove": [14]`, `"remove": [14, 14]`, "no rule removes"},
		{`"remove": [14]`, `"remove": [14, 1]`, "no rule removes"},
		{`[0, 1, 2, 3, 4], `, `[0, 1, 2, 3], `, "every edge once"},
		{`"branch", "pairs": [[0, 1]]`, `"branch", "pairs": [[1, 1]]`, "not two of its"},
		{`"branch", "pairs": [[0, 1]]`, `"branch", "pairs": []`, "needs one pair"},
		{`"pairs": [[1, 3]]`, `"pairs": [[3, 5]]`, "not two of its"},
		{`"pairs": [[1, 3]]`, `"pairs": []`, "fixes no pair"},
		{`"kind": "exact"`, `"kind": "trust"`, "its kind is none"},
		{`"tree"`, `"shrub"`, `by the proof "branch", which does not hold`},
		{`"problem": "maxcut"`, `"problem": "maxkcut", "k": 3`, `"tree" is for maxcut`},
	} {
		for _, opts := range []*Options{nil, {Exact: true}} {
			_, err := checkTree(t, c[0], c[1], opts)
			wantError(t, c[1], err, c[2])
		}
	}
}

func TestATreeThatDoesNotFitIsNotJudged(t *testing.T) {
	many := "[" + strings.Repeat("[0, 1, 2, 3, 4, 5], ", 5000) + "[1, 1, 2, 3, 4, 5]]"
	if _, err := checkTree(t, "[[1, 1, 2, 3, 4, 5]]", many, &Options{MaxMemory: 1 << 20}); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v", err)
	}
	must(checkTree(t, "[[1, 1, 2, 3, 4, 5]]", many, &Options{MaxMemory: 1 << 26}))
}

func TestOnlyATreeNeedsTheSecondSchema(t *testing.T) {
	var plain, tree bytes.Buffer
	with := must(Read(bytes.NewReader(must(os.ReadFile("../testdata/v2/tree.json"))), nil))
	if stored("maxcut").Write(&plain) != nil || with.Write(&tree) != nil || !strings.Contains(plain.String(), `"schema": 1`) || !strings.Contains(tree.String(), `"schema": 2`) {
		t.Errorf("got %.20q and %.20q", &plain, &tree)
	}
}
