package report

import (
	"testing"

	"github.com/bramble-sdp/bramble"
	"github.com/bramble-sdp/bramble/datasets"
	"github.com/bramble-sdp/bramble/graph"
	"github.com/bramble-sdp/bramble/rounding"
)

func solveAndRound(tb testing.TB, g *graph.Graph) (Run, Cut) {
	tb.Helper()
	res, err := bramble.MaxCut(tb.Context(), g, &bramble.Options{Improve: rounding.None})
	if err != nil {
		tb.Fatal(err)
	}
	run := sampleRun(float64(res.Value), float64(res.Bound))
	run.Seconds, run.BagSizes = res.Seconds[bramble.PhaseSolve], res.BagSizes
	return run, CutOf(g, res)
}

// BenchmarkReportAgainstSolve gives the size of the page for 10⁵ vertices, and
// its time as a share of the solve's. They should stay under 5 MB and 1.
func BenchmarkReportAgainstSolve(b *testing.B) {
	const n = 100_000
	for name, generate := range map[string]func() (*graph.Graph, error){
		"5-tree": func() (*graph.Graph, error) { return datasets.PartialKTree(n, 5, 0.6, nil) },
		"cycle":  func() (*graph.Graph, error) { return datasets.Cycle(n+1, nil) },
	} {
		b.Run(name, func(b *testing.B) {
			g, err := generate()
			if err != nil {
				b.Fatal(err)
			}
			run, cut := solveAndRound(b, g)
			size := 0
			for b.Loop() {
				size = len(html(b, MaxCut(run, cut)))
			}
			b.ReportMetric(float64(size)/1e6, "MB")
			b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/run.Seconds, "report/solve")
		})
	}
}
