// Package stopwatch times the phases of a run.
package stopwatch

import (
	"slices"
	"time"
)

// Total is the key for the whole run.
const Total = "total"

// Watch times phases that follow one another. A phase may come again.
type Watch[Phase ~string] struct {
	started, entered time.Time
	current          Phase
	phases           []Phase
	seconds          map[Phase]float64
}

// Start returns a watch that is running, and in no phase yet.
func Start[Phase ~string]() *Watch[Phase] {
	return &Watch[Phase]{started: time.Now(), seconds: map[Phase]float64{}}
}

// Enter ends the phase under way and starts another.
func (w *Watch[Phase]) Enter(phase Phase) {
	w.Seconds()
	if w.current = phase; !slices.Contains(w.phases, phase) {
		w.phases = append(w.phases, phase)
	}
}

// Phases lists the phases in the order in which they were first entered.
func (w *Watch[Phase]) Phases() []Phase { return w.phases }

// Seconds returns the time so far of each phase, and the Total. The map is the
// watch's own, and later calls update it.
func (w *Watch[Phase]) Seconds() map[Phase]float64 {
	now := time.Now()
	if w.current != "" {
		w.seconds[w.current] += now.Sub(w.entered).Seconds()
	}
	w.entered, w.seconds[Total] = now, now.Sub(w.started).Seconds()
	return w.seconds
}
