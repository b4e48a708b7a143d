package graphio

import (
	"math/bits"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/internal/publicdata"
)

func TestPublicGraphsHaveTheirPublishedSizes(t *testing.T) {
	for _, quantity := range []string{"vertices", "edges"} {
		for _, want := range publicdata.References(t, quantity, "") {
			g, err := ReadFile(want.Path)
			if err != nil {
				t.Fatal(err)
			}
			if got := map[string]int{"vertices": g.NumVertices(), "edges": g.NumEdges()}[quantity]; got != int(want.Value) {
				t.Errorf("%s has %d %s, want %v", want.Name, got, quantity, want.Value)
			}
		}
	}
}

func TestPublicGraphsAreDetectedWithoutTheirNames(t *testing.T) {
	for pattern, want := range map[string]Format{
		"gset/*": Gset, "biqmac/*": Gset, "powergrids/*": EdgeList, "dimacs/*": DIMACS, "cliques/*": DIMACS, "tsplib/*": TSPLIB, "pace/*/*.gr": PACE,
		"wild/*.mtx": MatrixMarket, "wild/*.graph": METIS, "wild/*.konect": KONECT, "wild/*edge*": EdgeList, "wild/snap*": EdgeList,
	} {
		paths, _ := filepath.Glob(publicdata.Path(t, pattern))
		if len(paths) == 0 {
			t.Errorf("no file is called %s", pattern)
		}
		for _, path := range paths {
			file, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			_, info, err := Read(t.Context(), strings.NewReader(string(file)), &Options{Duplicates: DuplicatesMax})
			if err != nil || info.Format != want {
				t.Errorf("%s: got %+v, %v, want %v", path, info, err, want)
			}
		}
	}
}

func TestFoodWebAsksForARule(t *testing.T) {
	if _, err := ReadFile(publicdata.Path(t, "wild/foodweb-baydry.konect")); err == nil || !strings.Contains(err.Error(), "--duplicates") {
		t.Errorf("got %v", err)
	}
}

// The words of eight bits are joined if they differ in at least four.
func TestBinaryHammingGraphMeetsItsDefinition(t *testing.T) {
	g, err := ReadFile(publicdata.Path(t, "cliques/hamming8-4.clq.b"))
	if err != nil {
		t.Fatal(err)
	}
	if want := 256 * (70 + 56 + 28 + 8 + 1) / 2; g.NumEdges() != want {
		t.Errorf("got %d edges, want %d", g.NumEdges(), want)
	}
	for _, e := range g.Edges() {
		if bits.OnesCount(uint(e.U^e.V)) < 4 {
			t.Fatalf("the words %08b and %08b are joined", e.U, e.V)
		}
	}
}

func TestCanonicalToursHaveTheirPublishedLengths(t *testing.T) {
	for _, want := range publicdata.References(t, "canonical_tour", "") {
		g, err := ReadFile(want.Path)
		if err != nil {
			t.Fatal(err)
		}
		length, n := 0.0, g.NumVertices()
		for _, e := range g.Edges() {
			if (e.U+1)%n == e.V || (e.V+1)%n == e.U {
				length += e.Weight
			}
		}
		if length != want.Value || g.NumEdges() != n*(n-1)/2 {
			t.Errorf("%s has %d edges and a tour of %v, want %v", want.Name, g.NumEdges(), length, want.Value)
		}
	}
}
