package textfile

import (
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
)

// blockBytes is the spacing of character counts in a positionIndex. They keep a position cheap in a file that is one
// long line.
const blockBytes = 256

// A positionIndex is built on first use: a good file may never need a position.
type positionIndex struct {
	once             sync.Once
	lineStarts       []int32
	charactersBefore []int32 // each block
}

// Pos returns the place of a byte offset in Text. An offset outside the text means its nearer end.
func (f *File) Pos(offset int) Pos {
	x := &f.index
	x.once.Do(func() { x.build(f.Text) })
	offset = max(0, min(offset, len(f.Text)))
	line, _ := slices.BinarySearch(x.lineStarts, int32(offset)+1)
	start := int(x.lineStarts[line-1])
	if offset-start < blockBytes {
		return Pos{f.Name, line, 1 + characters(f.Text[start:offset])}
	}
	before := func(at int) int {
		return int(x.charactersBefore[at/blockBytes]) + characters(f.Text[at-at%blockBytes:at])
	}
	return Pos{f.Name, line, 1 + before(offset) - before(start)}
}

func (x *positionIndex) build(text string) {
	x.lineStarts = make([]int32, 0, strings.Count(text, "\n")+1)
	start := 0
	for line := range strings.SplitSeq(text, "\n") {
		x.lineStarts = append(x.lineStarts, int32(start))
		start += len(line) + 1
	}
	total := 0
	for at := 0; at <= len(text); at += blockBytes {
		x.charactersBefore = append(x.charactersBefore, int32(total))
		total += characters(text[at:min(at+blockBytes, len(text))])
	}
}

// characters counts those that start in s, which may itself start or end in the middle of one.
func characters(s string) int {
	n := 0
	for i := range len(s) {
		if utf8.RuneStart(s[i]) {
			n++
		}
	}
	return n
}
