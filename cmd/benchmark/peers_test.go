//go:build unix

package main

import (
	"testing"
	"time"
)

// imitation is a peer that is a shell script.
func imitation(name, script string) peer {
	p := csdp
	p.command = func(string) []string { return []string{"sh", "-c", script} }
	return peer{name, p.solve}
}

func TestOnlyAnAccurateFinishIsASolve(t *testing.T) {
	const success, primal, dual = "echo Success: SDP solved;", "echo Primal objective value: -12.5;", "echo Dual objective value: "
	right, wrong := imitation("right", success+primal+dual+"-12.50001"), imitation("wrong", success+primal+dual+"-12.6")
	peers := []peer{
		wrong,
		imitation("partial", "echo Partial Success: SDP solved with reduced accuracy;"+primal+"exit 3"),
		imitation("silent", success),
		imitation("large", "echo Storage allocation failed!; exit 205"),
		imitation("broken", "exit 1"),
		right,
	}
	b, unhurried := &bench{scratch: t.TempDir()}, patience{time.Minute, time.Minute}
	rivals, err := b.challenge(contest{favourite: "large"}, "", 12.5, peers, unhurried)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []ending{inaccurate, inaccurate, inaccurate, outOfMemory, failed, solved} {
		if r := rivals[i]; r.ending != want || (r.ratio(sample{wall: 1}) != "") != (want == solved) {
			t.Errorf("%s ended %s with the ratio %q, want %s", peers[i].name, r.ending, r.ratio(sample{wall: 1}), want)
		}
	}
	if best := peers[fastest(rivals)].name; best != right.name {
		t.Errorf("the fastest is %s", best)
	}
	if _, err := b.challenge(contest{}, "", 12.5, []peer{wrong}, unhurried); err == nil {
		t.Error("an optimum that no peer shares was accepted")
	}
}

func TestAStoppedPeerGivesALowerBound(t *testing.T) {
	slow := imitation("slow", "echo Primal objective value: 1; exec sleep 60")
	r, err := slow.solve(&bench{scratch: t.TempDir()}, task{}, "", 50*time.Millisecond)
	if err != nil {
		t.Fatal(err)
	}
	if ratio := r.ratio(sample{wall: 3 * time.Millisecond}); r.String() != "Over 50 ms" || ratio != "Over 16" {
		t.Errorf("the cells are %q and %q", r, ratio)
	}
}
