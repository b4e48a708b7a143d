package certificate

import (
	"math"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/graph"
)

func TestFormulasOfTheManual(t *testing.T) {
	for _, name := range storedNames {
		d, follow := documentOf(stored(name)), func(d *document) *big.Rat { return d.graphBound(petersen()) }
		if name == "complete" {
			follow = func(d *document) *big.Rat { return d.matrixBound(corner()) }
		}
		bound := follow(d)
		if bound == nil {
			t.Fatalf("%s: the slack is not PSD", name)
		}
		if near, _ := bound.Float64(); math.Abs(near-d.Bound) > 1e-10 {
			t.Errorf("%s: the bound is %v against %v", name, near, d.Bound)
		}
	}
}

func TestExampleOfTheManual(t *testing.T) {
	_, example, _ := strings.Cut(string(must(os.ReadFile("../docs/certificates.md"))), "```json")
	example, _, _ = strings.Cut(example, "```")
	triangle := must(graph.NewLabelled([]string{"c", "b", "a"}, []graph.Edge{{V: 1, Weight: 1}, {V: 2, Weight: 1}, {U: 1, V: 2, Weight: 1}}))
	if _, err := must(Read(strings.NewReader(example), nil)).VerifyGraph(t.Context(), triangle, nil); err != nil {
		t.Error(err)
	}
}
