package textfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Errors is the error that a [Report] returns: the first faults in order of position, one to a line.
type Errors struct {
	List    []Diagnostic
	Omitted int // how many more there were
}

func (e *Errors) Error() string {
	lines := make([]string, len(e.List))
	for i, d := range e.List {
		lines[i] = d.Error()
	}
	if e.Omitted > 0 {
		lines = append(lines, "and more errors") // No count: a reader may have stopped early.
	}
	return strings.Join(lines, "\n")
}

// Unwrap lets errors.As find the first [Diagnostic].
func (e *Errors) Unwrap() []error {
	list := make([]error, len(e.List))
	for i, d := range e.List {
		list[i] = d
	}
	return list
}

// A Report collects errors and warnings, so that one run shows every fault of a file. Its memory stays small however
// many it is given. The zero Report is ready for use, by one goroutine at a time.
type Report struct {
	errors          Errors
	warnings        []warning
	omittedWarnings int
}

type warning struct {
	Diagnostic
	kind    string
	repeats int // how many later warnings of this kind are not shown
}

// Errorf records an error.
func (r *Report) Errorf(pos Pos, format string, args ...any) {
	r.addError(Diagnostic{pos, fmt.Sprintf(format, args...)})
}

// Add records an error from elsewhere, keeping the positions of a [Diagnostic] or of [Errors]. It ignores nil.
func (r *Report) Add(err error) {
	var many *Errors
	var one Diagnostic
	switch {
	case err == nil:
	case errors.As(err, &many):
		for _, d := range many.List {
			r.addError(d)
		}
		r.errors.Omitted += many.Omitted
	case errors.As(err, &one) && one.Error() == err.Error():
		r.addError(one)
	default:
		for line := range strings.SplitSeq(err.Error(), "\n") {
			r.addError(Diagnostic{Msg: line})
		}
	}
}

func (r *Report) addError(d Diagnostic) {
	list := r.errors.List
	if slices.Contains(list, d) {
		return
	}
	at := len(list)
	for at > 0 && compareDiagnostics(d, list[at-1]) < 0 {
		at--
	}
	list = slices.Insert(list, at, d)
	if len(list) > MaxErrors {
		list = list[:MaxErrors]
		r.errors.Omitted++
	}
	r.errors.List = list
}

// Failed reports whether there is an error.
func (r *Report) Failed() bool { return len(r.errors.List) > 0 }

// Full reports whether there are more errors than will be shown, so that a reader may as well stop.
func (r *Report) Full() bool { return r.errors.Omitted > 0 }

// Err returns the errors as [*Errors], or nil if there are none.
func (r *Report) Err() error {
	if !r.Failed() {
		return nil
	}
	return &Errors{slices.Clone(r.errors.List), r.errors.Omitted}
}

// Warnf records a warning. Warnings with the same format are of one kind, of which only the first few are shown.
func (r *Report) Warnf(pos Pos, format string, args ...any) {
	d := Diagnostic{pos, fmt.Sprintf(format, args...)}
	if format == "%s" || format == "%v" {
		format = d.Msg
	}
	r.addWarning(d, format)
}

// AddWarnings records warnings from elsewhere, such as those of a [File].
func (r *Report) AddWarnings(warnings ...Diagnostic) {
	for _, d := range warnings {
		r.addWarning(d, d.Msg)
	}
}

func (r *Report) addWarning(d Diagnostic, kind string) {
	shown, last := 0, 0
	for i, w := range r.warnings {
		if w.Diagnostic == d {
			return
		}
		if w.kind == kind {
			shown, last = shown+1, i
		}
	}
	switch {
	case shown >= MaxRepeatedWarnings:
		r.warnings[last].repeats++
	case len(r.warnings) >= MaxWarnings:
		r.omittedWarnings++
	default:
		r.warnings = append(r.warnings, warning{Diagnostic: d, kind: kind})
	}
}

// Warnings returns the warnings in order of position. Those left out are counted in the messages.
func (r *Report) Warnings() []Diagnostic {
	var list []Diagnostic
	for _, w := range r.warnings {
		if w.repeats > 0 {
			w.Msg += fmt.Sprintf(" (and %d more like it)", w.repeats)
		}
		list = append(list, w.Diagnostic)
	}
	slices.SortStableFunc(list, compareDiagnostics)
	if r.omittedWarnings > 0 {
		list = append(list, Diagnostic{Msg: "and " + Count(r.omittedWarnings, "more warning")})
	}
	return list
}
