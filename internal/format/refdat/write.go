package refdat

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// Write writes the data as text that reads back to the same numbers. The data should have passed [Data.Case].
// Without the report's own names in it, ReferenceModel.py reads the text too.
func (d *Data) Write(out io.Writer) error {
	w := &writer{Data: d, out: bufio.NewWriter(out)}
	w.writeTime()
	w.writeGrid()
	w.writeMembers(byUnit, func(i int) int { return d.Units[i].Bus })
	w.writeCosts()
	if len(d.Renewables) > 0 {
		w.writeMembers(byRenewable, func(i int) int { return d.Renewables[i].Bus })
	}
	if len(d.Storage) > 0 {
		w.writeMembers(byStore, func(i int) int { return d.Storage[i].Bus })
	}
	w.writeZones()
	for _, n := range names() {
		if n.series != nil && n.in&d.scope() != 0 {
			w.writeSeries(n)
		}
	}
	if w.err != nil {
		return w.err
	}
	return w.out.Flush()
}

type writer struct {
	*Data
	out *bufio.Writer
	err error
}

func (w *writer) printf(format string, args ...any) { fmt.Fprintf(w.out, format, args...) }

func (w *writer) set(id string, members []string) {
	w.printf("set %s := %s ;\n", id, strings.Join(members, " "))
}

func (w *writer) key(over index, i int) string {
	if over == byLine && !w.Prescient {
		return strconv.Itoa(i + 1)
	}
	name, _ := w.member(over, i)
	return w.quote(name)
}

// quote returns a name as the data language needs it to read back the same.
func (w *writer) quote(name string) string {
	if x, err := textfile.ParseNumber(name); err == nil {
		if formatNumber(x) != name { // between brackets even "007" is read as 7
			w.err = fmt.Errorf("the name %s cannot be written in a .dat file, where it is the number %s", textfile.Quote(name), formatNumber(x))
		}
		return name
	}
	plain := strings.Trim(name, "0123456789_eE") != "" && !slices.Contains(keywords, strings.ToLower(name))
	for _, r := range name {
		plain = plain && (r == '_' || r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9')
	}
	switch {
	case plain:
		return name
	case !strings.ContainsAny(name, "\"\n\r"):
		return `"` + name + `"`
	case !strings.ContainsAny(name, "'\n\r"):
		return "'" + name + "'"
	}
	w.err = fmt.Errorf("the name %s cannot be written in a .dat file", textfile.Quote(name))
	return name
}

var keywords = []string{"data", "set", "param", "end", "store", "load", "import", "table", "include", "namespace", "default", "true", "false"}

// formatNumber gives the shortest text that reads back as x.
func formatNumber(x float64) string { return strconv.FormatFloat(x+0, 'f', -1, 64) }

// formatReal is like formatNumber, and never looks like an integer.
func formatReal(x float64) string {
	if x == math.Trunc(x) {
		return formatNumber(x) + ".0"
	}
	return formatNumber(x)
}

func (w *writer) writeTime() {
	w.printf("param NumTimePeriods := %d ;\n", w.Periods)
	switch {
	case w.Prescient:
		w.printf("param TimePeriodLengthMinutes := %.0f ;\n", 60*w.PeriodHours)
		w.printf("param ReserveShortfallPenalty := %s ;\n", formatNumber(w.ShortfallPenalty))
	case w.IntegerHours:
		w.printf("param TimePeriodLength := %s ;\n", formatNumber(w.PeriodHours))
	default:
		w.printf("param TimePeriodLength := %s ;\n", formatReal(w.PeriodHours))
	}
	w.printf("param LoadMismatchPenalty := %s ;\n", formatNumber(w.MismatchPenalty))
	if !w.Prescient {
		w.printf("param NumGeneratorCostCurvePieces := %d ;\n", w.Pieces)
	}
	if w.StorageFlag != FlagUnset {
		w.printf("param StorageFlag := %d ;\n", w.StorageFlag-FlagOff)
	}
	if w.NDGFlag != FlagUnset {
		w.printf("param NDGFlag := %d ;\n", w.NDGFlag-FlagOff)
	}
	stages := w.CostedStages()
	w.printf("\n")
	w.set("StageSet", texts(stages, func(s Stage) string { return w.quote(s.Name) }))
	for _, stage := range stages {
		w.set("CommitmentTimeInStage["+w.quote(stage.Name)+"]", texts(stage.Commitment, strconv.Itoa))
		w.set("GenerationTimeInStage["+w.quote(stage.Name)+"]", texts(stage.Generation, strconv.Itoa))
	}
}

// CostedStages returns the data's stages or, if it has none, AMES's two with every period in them.
func (d *Data) CostedStages() []Stage {
	if len(d.Stages) > 0 {
		return d.Stages
	}
	all := make([]int, d.Periods)
	for t := range all {
		all[t] = t + 1
	}
	return []Stage{{Name: "FirstStage", Commitment: all}, {Name: "SecondStage", Generation: all}}
}

func texts[T any](items []T, text func(T) string) []string {
	out := make([]string, len(items))
	for i, item := range items {
		out[i] = text(item)
	}
	return out
}

func (w *writer) keys(over index) []string {
	keys := make([]string, w.count(over))
	for i := range keys {
		keys[i] = w.key(over, i)
	}
	return keys
}
