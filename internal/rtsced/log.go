package rtsced

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// A runLog is the log file, in the original's layout.
type runLog struct {
	start time.Time
	lines []string
}

func newLog() *runLog {
	l := &runLog{start: time.Now()}
	l.add("Start", "this log file was created @ %s", l.start.Format(time.ANSIC))
	return l
}

func (l *runLog) add(kind, format string, args ...any) {
	for text := range strings.Lines(fmt.Sprintf(format, args...)) {
		l.lines = append(l.lines, fmt.Sprintf("LogItem %d , t=%.2fs , %s , %s\n",
			len(l.lines)+1, time.Since(l.start).Seconds(), kind, strings.TrimSuffix(text, "\n")))
	}
}

func (l *runLog) write(dir string) error {
	l.add("End", "this log file was finished @ %s", time.Now().Format(time.ANSIC))
	stamp := strings.NewReplacer(" ", "_", ":", "_").Replace(l.start.Format("Jan _2 15:04:05 2006"))
	return textfile.WriteFile(filepath.Join(dir, "Log_"+stamp+".txt"), func(w io.Writer) error {
		_, err := io.WriteString(w, strings.Join(l.lines, ""))
		return err
	})
}
