package codec

import (
	"hash/maphash"

	"github.com/bramble-sdp/bramble/internal/memory"
)

// nameIndex finds labels by open addressing. Unlike a map, it grows without a
// look at the labels and has no pointers for the collector to follow, so that
// its time for each label hardly rises with their number.
type nameIndex struct {
	slots []nameSlot // a power of two, at most half of them in use
	count int
}

type nameSlot struct {
	hash   uint32
	number int32 // the label's index plus 1, or 0 if the slot is free
}

var nameSeed = maphash.MakeSeed()

func hashOf(label string) uint32 { return uint32(maphash.String(nameSeed, label)) }

// find returns the index plus 1 of a label among labels, or 0.
func (x *nameIndex) find(label string, hash uint32, labels []string) int32 {
	if x.count == 0 {
		return 0
	}
	mask := uint32(len(x.slots) - 1)
	for at := hash & mask; ; at = (at + 1) & mask {
		if slot := x.slots[at]; slot.number == 0 || (slot.hash == hash && labels[slot.number-1] == label) {
			return slot.number
		}
	}
}

// add enters a label that find does not know.
func (x *nameIndex) add(hash uint32, number int32) {
	if x.count++; 2*x.count > len(x.slots) {
		old := x.slots
		x.slots = memory.Make[nameSlot](max(2*len(old), 64))
		for _, slot := range old {
			if slot.number != 0 {
				x.place(slot)
			}
		}
	}
	x.place(nameSlot{hash, number})
}

func (x *nameIndex) place(slot nameSlot) {
	mask := uint32(len(x.slots) - 1)
	at := slot.hash & mask
	for x.slots[at].number != 0 {
		at = (at + 1) & mask
	}
	x.slots[at] = slot
}
