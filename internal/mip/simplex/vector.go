package simplex

import (
	"math"
	"math/bits"
)

// A set has one bit for each index. Walking it takes a step for every 64 indices, and meets its members in order.
type set []uint64

func (s set) add(i int32)    { s[i>>6] |= 1 << (i & 63) }
func (s set) remove(i int32) { s[i>>6] &^= 1 << (i & 63) }

func (s set) has(i int32) bool { return s[i>>6]&(1<<(i&63)) != 0 }

func emptySet(s set, size int) set { return resize(s, size/64+1) }

// A vector marks the values that may not be 0, so that work on it costs about as much as it holds.
type vector struct {
	values []float64
	marks  set
}

func (v *vector) reset(size int) { v.values, v.marks = resize(v.values, size), emptySet(v.marks, size) }

func (v *vector) add(i int32, value float64) {
	v.values[i] += value
	v.marks.add(i)
}

func (v *vector) addAll(entries []entry, times float64) {
	values, marks := v.values, v.marks
	for _, e := range entries {
		values[e.at] += times * e.value
		marks.add(e.at)
	}
}

// list appends the values that are more than rounding, in order.
func (v *vector) list(entries []entry) []entry {
	for w, word := range v.marks {
		for ; word != 0; word &= word - 1 {
			i := w<<6 | bits.TrailingZeros64(word)
			if value := v.values[i]; math.Abs(value) > tiny {
				entries = append(entries, entry{int32(i), value})
			}
		}
	}
	return entries
}

// drain is list, and leaves the vector empty.
func (v *vector) drain(entries []entry) []entry {
	for w, word := range v.marks {
		for v.marks[w] = 0; word != 0; word &= word - 1 {
			i := w<<6 | bits.TrailingZeros64(word)
			if value := v.values[i]; math.Abs(value) > tiny {
				entries = append(entries, entry{int32(i), value})
			}
			v.values[i] = 0
		}
	}
	return entries
}

func (v *vector) clear() {
	for w, word := range v.marks {
		for v.marks[w] = 0; word != 0; word &= word - 1 {
			v.values[w<<6|bits.TrailingZeros64(word)] = 0
		}
	}
}
