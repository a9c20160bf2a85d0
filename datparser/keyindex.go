package datparser

import (
	"hash/maphash"
	"math/bits"
	"slices"
)

// A keyIndex numbers tuples in the order in which they were first added. It is an open-addressed hash table that keeps
// only the numbers, and asks its owner for the tuples: a map would copy every key, which doubles the time and memory
// of a large file. The zero keyIndex is empty.
type keyIndex struct {
	slots []slot // a power of two of them, at most half in use
	count int
}

type slot struct {
	hash  uint32
	taken int32 // the number of the tuple plus 1, or 0 for a free slot
}

var hashSeed = maphash.MakeSeed()

func hashOf(t Tuple) uint32 {
	var room [96]byte // for the usual key, so that nothing is allocated
	return uint32(maphash.Bytes(hashSeed, t.appendKey(room[:0])))
}

// reset empties x and makes room for n tuples.
func (x *keyIndex) reset(n int) {
	size := 1 << bits.Len(uint(2*n))
	x.slots, x.count = slices.Grow(x.slots[:0], size)[:size], 0
	clear(x.slots)
}

func (x *keyIndex) copy(from *keyIndex) {
	x.slots, x.count = append(x.slots[:0], from.slots...), from.count
}

// probe returns the slot that holds t, or else the free one where it belongs.
func (x *keyIndex) probe(t Tuple, hash uint32, tupleAt func(int) Tuple) *slot {
	for i := hash; ; i++ {
		s := &x.slots[i&uint32(len(x.slots)-1)]
		if s.taken == 0 || s.hash == hash && tupleAt != nil && equalTuples(t, tupleAt(int(s.taken-1))) {
			return s
		}
	}
}

func (x *keyIndex) find(t Tuple, tupleAt func(int) Tuple) (int, bool) {
	if x.count == 0 {
		return 0, false
	}
	s := x.probe(t, hashOf(t), tupleAt)
	return int(s.taken - 1), s.taken != 0
}

// add returns the number of t, and whether it was there before.
func (x *keyIndex) add(t Tuple, tupleAt func(int) Tuple) (int, bool) {
	if 2*x.count >= len(x.slots) {
		x.grow()
	}
	hash := hashOf(t)
	s := x.probe(t, hash, tupleAt)
	if s.taken != 0 {
		return int(s.taken - 1), true
	}
	x.count++
	*s = slot{hash, int32(x.count)}
	return x.count - 1, false
}

func (x *keyIndex) grow() {
	old := x.slots
	x.slots = make([]slot, max(2, 2*len(old)))
	for _, s := range old {
		if s.taken != 0 {
			*x.probe(nil, s.hash, nil) = s
		}
	}
}

func equalTuples(a, b Tuple) bool { return slices.EqualFunc(a, b, equalValues) }

func equalValues(a, b Value) bool {
	if a.isNumeric() || b.isNumeric() {
		return a.isNumeric() && b.isNumeric() && a.number() == b.number()
	}
	return a.Text() == b.Text()
}
