package report

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/bramble-sdp/bramble/cmd/bramble/internal/report/browsertest"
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
