package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// peer is another solver, of the program that bramble exports for a task.
type peer struct {
	name  string
	solve func(b *bench, t task, file string, limit time.Duration) (rival, error)
}

var (
	densePeers = []peer{{dsdp.name, dsdp.solve}, {csdp.name, csdp.solve}, {sdpa.name, sdpa.solve}}
	allPeers   = slices.Concat(densePeers, []peer{{"Clarabel", clarabel}, {"SCS", scs}})
)

// patience is the time that a peer gets: the most until one has solved the program,
// and then half as much again as the best so far, but never under the least.
type patience struct{ least, most time.Duration }

func (p patience) after(best time.Duration) time.Duration {
	return min(max((best+best/2).Round(time.Second), p.least), p.most)
}

// peers finds the fastest other solver for each problem.
func (b *bench) peers() error {
	printHeader(slices.Concat([]string{"Problem", "Bramble", "Fastest peer", "Times faster"}, names(allPeers))...)
	const narrow = 3 // of the small contests
	for _, c := range b.available(slices.Concat(smallContests[:narrow], []contest{largeCut, banded}, smallContests[narrow:], wideContests)) {
		ours, rivals, err := b.race(c, allPeers, patience{usualSpan, time.Minute})
		if err != nil {
			return err
		}
		best, winner := fastest(rivals), "None"
		if rivals[best].ending == solved {
			winner = allPeers[best].name
		}
		row := []string{c.name, ours.String(), winner, rivals[best].ratio(ours)}
		for _, r := range rivals {
			row = append(row, r.String())
		}
		printRow(row...)
	}
	return nil
}

// dense lets the dense solvers finish.
func (b *bench) dense() error {
	const limit = 5 * time.Minute
	printHeader("Problem", "Bramble", "DSDP", "CSDP", "SDPA", "Times faster than DSDP", "CSDP", "SDPA")
	for _, c := range b.available(smallContests) {
		ours, rivals, err := b.race(c, densePeers, patience{limit, limit})
		if err != nil {
			return err
		}
		var costs, ratios []string
		for _, r := range rivals {
			costs, ratios = append(costs, r.String()), append(ratios, r.ratio(ours))
		}
		printRow(slices.Concat([]string{c.name, ours.String()}, costs, ratios)...)
	}
	return nil
}

func names(peers []peer) (all []string) {
	for _, p := range peers {
		all = append(all, p.name)
	}
	return all
}

// race times bramble, and then the peers on the program that it exports.
func (b *bench) race(c contest, peers []peer, p patience) (sample, []rival, error) {
	input, err := b.input(c.task)
	if err != nil {
		return sample{}, nil, err
	}
	exported, arguments := filepath.Join(b.scratch, "program.dat-s"), append(c.on(input), "--tol", "1e-7")
	if _, err := b.once(slices.Concat([]string{b.binary}, arguments, []string{"--export", exported})); err != nil {
		return sample{}, nil, err
	}
	ours, err := certified(b.bramble(arguments...))
	if err != nil {
		return sample{}, nil, err
	}
	rivals, err := b.challenge(c, exported, ours.Value, peers, p)
	return ours.sample, rivals, err
}

// challenge runs the peers, from the favourite on. One that has another optimum is
// inaccurate if some peer has ours. Otherwise the fault may be ours, which is an error.
func (b *bench) challenge(c contest, file string, optimum float64, peers []peer, p patience) ([]rival, error) {
	rivals, limit := make([]rival, len(peers)), p.most
	first := max(slices.Index(names(peers), c.favourite), 0)
	var dissent error
	for turn := range peers {
		i := (first + turn) % len(peers)
		r, err := peers[i].solve(b, c.task, file, limit)
		switch {
		case err != nil:
			return nil, err
		case r.contradicts(optimum):
			dissent = errors.Join(dissent, fmt.Errorf("%s: we have %.9g, and %s has %.9g", c.name, optimum, peers[i].name, r.optima))
			r.ending = inaccurate
		case r.ending == solved:
			limit = min(limit, p.after(r.wall))
		}
		rivals[i] = r
	}
	if !slices.ContainsFunc(rivals, func(r rival) bool { return r.ending == solved }) {
		return rivals, dissent
	}
	if dissent != nil {
		fmt.Fprintln(os.Stderr, dissent)
	}
	return rivals, nil
}
