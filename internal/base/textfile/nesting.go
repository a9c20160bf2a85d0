package textfile

import "strings"

// CheckNesting refuses a file that is nested deeper than [MaxNesting] by brackets, or by the marks with which YAML opens
// several levels on one line. Call it before a library's parser, whose time and stack can grow with the depth.
func (f *File) CheckNesting() error {
	brackets, marks := 0, 0
	for i := range len(f.Text) {
		switch c := f.Text[i]; {
		case c == '[' || c == '{':
			brackets++
		case c == ']' || c == '}':
			brackets = max(0, brackets-1)
		case c == '\n':
			marks = 0
		case (c == '-' || c == '?') && strings.HasPrefix(f.Text[i+1:], " "):
			marks++
		}
		if brackets+marks > MaxNesting {
			return Errorf(f.Pos(i), "the data is nested deeper than the limit of %d", MaxNesting)
		}
	}
	return nil
}
