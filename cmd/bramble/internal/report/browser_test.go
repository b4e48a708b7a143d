package report

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report/browsertest"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/graph/graphio"
	"github.com/bramble-sdp/bramble/internal/publicdata"
)

func save(t *testing.T, name, page string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name+".html")
	if err := os.WriteFile(path, []byte(page), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestPublicGraphsInChromium(t *testing.T) {
	publicdata.Path(t, "") // skips before the browser starts
	browser := browsertest.Start(t)
	for name, want := range map[string]string{
		"wild/karate.mtx": "34 vertices", "powergrids/case2869pegase.txt": "2869 vertices", "gset/G1": "weighs 11,624",
		"wild/got-edges.csv": "Daenerys", "wild/quaker-edges.csv": "George Fox",
	} {
		g, err := graphio.ReadFile(publicdata.Path(t, name))
		if err != nil {
			t.Fatal(err)
		}
		page := MaxCut(solveAndRound(t, g))
		browser.Check(save(t, filepath.Base(name), html(t, page)), len(page.Figures), want)
	}
}

func TestPagesInChromium(t *testing.T) {
	browser := browsertest.Start(t)
	for name, k := range everyKind() {
		browser.Check(save(t, name, html(t, k.page)), len(k.page.Figures), markup+".txt", "loop at "+markup)
	}

	labels := []string{"<script>alert(1)</script>", `"a" & 'b'`, "</title></svg>", "東京都千代田区", "Москва", "القاهرة", "😀", strings.Repeat("W", 200)}
	ring, _ := datasets.Cycle(len(labels), nil)
	g, err := graph.NewLabelled(labels, ring.Edges())
	if err != nil {
		t.Fatal(err)
	}
	page := MaxCut(solveAndRound(t, g))
	path := save(t, "labels", html(t, page))
	browser.Check(path, len(page.Figures), labels[:7]...)
	if tips := browser.Open(path, browsertest.Desktop).Tips; !slices.Equal(slices.Sorted(slices.Values(tips)), slices.Sorted(slices.Values(labels))) {
		t.Errorf("the pointer finds %q", tips)
	}

	// The checks must be able to fail.
	faulty := save(t, "faulty", `<img src="missing.png"><script>console.error("oops")</script>
		<figure><svg width="2000" height="200"><text x="-5" y="50">first</text><text y="50">second</text></svg></figure>`)
	faults := strings.Join(browser.Open(faulty, browsertest.Phone).Faults, "\n")
	for _, want := range []string{"request for", "oops", "has a script", "sideways", "clipped label first", "second overlaps first"} {
		if !strings.Contains(faults, want) {
			t.Errorf("no %q among the faults of a faulty page:\n%s", want, faults)
		}
	}
}
