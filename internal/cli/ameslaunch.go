package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/job"
)

// A launch is the command that starts AMES.
type launch struct {
	words    []string
	testCase *textfile.File // nil if the command names none
	// earlier has the times of the output files from before the run.
	earlier map[string]time.Time
}

func newLaunch(words []string) launch {
	l := launch{words: words}
	for _, word := range words[1:] {
		if !strings.EqualFold(filepath.Ext(word), ".dat") {
			continue
		}
		if file, err := textfile.Read(word); err == nil && strings.Contains(file.Text, "#GenDataStart") {
			l.testCase = file
		}
	}
	l.earlier = l.outputs()
	return l
}

// check finds what would stop AMES with a raw exception, or leave it waiting for ever.
func (l launch) check(coSimulated bool) error {
	var faults []string
	if place := l.waitsForFNCS(); place != nil && !coSimulated && !setUpForFNCS() {
		faults = append(faults, fmt.Sprintf("%s: FNCSActive is true, so AMES would wait for an FNCS broker; "+
			"change it to false to run the case alone, or add --fncs if you have started one", place))
	}
	if l.lacksDisplay() {
		faults = append(faults, "AMES needs a display even when it is given a case, and DISPLAY is not set; "+
			"put xvfb-run -a before java (it is in the package xvfb), or connect with ssh -X")
	}
	if faults == nil {
		return nil
	}
	return job.Refusef("%s", strings.Join(faults, "\neca: "))
}

// waitsForFNCS returns the place of the setting. AMES takes the last.
func (l launch) waitsForFNCS() (place *textfile.Pos) {
	if l.testCase == nil {
		return nil
	}
	for line := range l.testCase.Lines() {
		if fields := line.Fields(); len(fields) > 1 && fields[0].Text == "FNCSActive" {
			if place = nil; strings.EqualFold(fields[1].Text, "true") {
				place = &fields[1].Pos
			}
		}
	}
	return place
}

// setUpForFNCS reports whether FNCS has a configuration, without which AMES cannot join a broker.
func setUpForFNCS() bool {
	_, err := os.Stat("fncs.zpl")
	return err == nil || os.Getenv("FNCS_CONFIG_FILE") != "" || os.Getenv("FNCS_BROKER") != ""
}

// lacksDisplay knows only Java started on AMES's own jar or window: a wrapper or a driver class may need no display.
func (l launch) lacksDisplay() bool {
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" || os.Getenv("DISPLAY") != "" || programName(l.words[0]) != "java" {
		return false
	}
	amesJar := func(word string) bool { return regexp.MustCompile(`(?i)ames[^/]*\.jar$`).MatchString(word) }
	return slices.Contains(l.words, "-jar") && (l.testCase != nil || slices.ContainsFunc(l.words, amesJar)) ||
		slices.Contains(l.words, "AMESGUIFrame.AMESFrame")
}

func (l launch) outputFolder() string { return filepath.Join(filepath.Dir(l.testCase.Name), "Output") }

func (l launch) outputs() map[string]time.Time {
	times := map[string]time.Time{}
	if l.testCase == nil {
		return times
	}
	entries, _ := os.ReadDir(l.outputFolder())
	stem := strings.TrimSuffix(filepath.Base(l.testCase.Name), filepath.Ext(l.testCase.Name))
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && strings.HasPrefix(entry.Name(), stem) && filepath.Ext(entry.Name()) == ".out" {
			times[filepath.Join(l.outputFolder(), entry.Name())] = info.ModTime()
		}
	}
	return times
}

// results says where AMES has put them.
func (l launch) results() string {
	if l.testCase == nil {
		return "AMES saves them in the folder Output beside its test case"
	}
	var written []string
	for path, modified := range l.outputs() {
		if !modified.Equal(l.earlier[path]) {
			written = append(written, path)
		}
	}
	if written == nil {
		return "AMES wrote no file in " + l.outputFolder() + ", as it did not finish its run"
	}
	slices.Sort(written)
	return strings.Join(written, ", ")
}
