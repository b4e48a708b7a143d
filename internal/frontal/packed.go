package frontal

import "github.com/bramble-sdp/bramble/internal/dense"

// A packed panel drops most of its lower triangle: each strip of stripRows rows is
// kept from its diagonal on, and is the panel of a smaller front. Fronts beyond
// packedSize are left as they are, which spares the copy.
const stripRows, packedSize = 4, 64

func worthPacking(pivots, size int) bool { return pivots > stripRows+1 && size <= packedSize }

// PackedLength returns how many numbers a packed layout keeps of a front.
func PackedLength(pivots, size int) int {
	if !worthPacking(pivots, size) {
		return pivots * size
	}
	strips, rest := pivots/stripRows, pivots%stripRows
	return pivots*size - stripRows*strips*(stripRows*(strips-1)/2+rest)
}

func pack(front *dense.Front, strips []float64) {
	size := front.Size
	at := copy(strips, front.Panel[:stripRows*size])
	for i := stripRows; i < front.Pivots; i++ {
		at += copy(strips[at:], front.Panel[i*size+i-i%stripRows:(i+1)*size])
	}
}

// forward is [dense.Front.Forward] for the stored panel of node k.
func (f *Factor) forward(k int, v []float64) {
	panel := dense.Front{Pivots: int(f.Pivots[k]), Size: len(v), Panel: f.stored(k)}
	if f.packs && worthPacking(panel.Pivots, panel.Size) {
		left := panel.Pivots
		for panel.Pivots = stripRows; left > stripRows; left -= stripRows {
			panel.Forward(v)
			panel.Panel, panel.Size, v = panel.Panel[stripRows*panel.Size:], panel.Size-stripRows, v[stripRows:]
		}
		panel.Pivots = left
	}
	panel.Forward(v)
}

// backward is [dense.Front.Backward] for it.
func (f *Factor) backward(k int, v []float64) {
	stored := f.stored(k)
	panel := dense.Front{Pivots: int(f.Pivots[k]), Size: len(v), Panel: stored}
	if !f.packs || !worthPacking(panel.Pivots, panel.Size) {
		panel.Backward(v)
		return
	}
	for end, at := panel.Pivots, len(stored); end > 0; {
		first := (end - 1) / stripRows * stripRows
		panel.Pivots, panel.Size = end-first, len(v)-first
		at -= panel.Pivots * panel.Size
		panel.Panel, end = stored[at:], first
		panel.Backward(v[first:])
	}
}
