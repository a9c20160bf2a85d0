package open

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/eca-solver/eca/internal/ames/answer"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/egret"
	"github.com/eca-solver/eca/internal/format/native"
)

// rtscedSettings is the file that marks a folder of RT-SCED.
const rtscedSettings = "configure.txt"

// IsInput reports whether the file at path holds a case, or the input of another command.
func IsInput(path string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || textfile.StartsWith(path, "<", resultOpening) {
		return false
	}
	file, err := textfile.Read(path)
	if err != nil || egret.IsSolution(file) {
		return false
	}
	_, err = recognise(file)
	return err == nil || otherInput(file) != ""
}

// resultOpening is how eca's JSON results start.
const resultOpening = "{\n  \"version\": "

// IsTestCase reports whether the file at path is a test case of AMES.
func IsTestCase(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() { // A pipe can be read only once.
		return false
	}
	file, err := textfile.Read(path)
	return err == nil && isTestCase(file)
}

func isTestCase(file *textfile.File) bool {
	return strings.Contains(file.Text, "#GenDataStart") && !strings.Contains(file.Text, ":=")
}

// otherInput says which command a file is for, if it is one that users take for a case. Otherwise it returns "".
func otherInput(file *textfile.File) string {
	hasLine := func(start string) bool {
		return strings.HasPrefix(file.Text, start) || strings.Contains(file.Text, "\n"+start)
	}
	switch {
	case isTestCase(file):
		return "this is a test case of AMES, a market over several days; run it with eca simulate, or in AMES with eca ames"
	case hasLine("isRunSCED"), strings.Contains(file.Text, "Bus_number") && strings.Contains(file.Text, "Gen_busNumber"):
		return "this is a file of RT-SCED; run eca rtsced on the folder that holds " + rtscedSettings
	case hasLine("--data-path") || hasLine("--data-directory"):
		return "these are options of Prescient; run them with eca simulate"
	case hasLine("version:") && hasLine("case:"):
		return "this is a study; run it with eca study"
	}
	return ""
}

// otherFile describes a file that is in none of the formats, or returns "".
func otherFile(file *textfile.File) string {
	switch {
	case strings.HasPrefix(file.Text, resultOpening):
		return "this is a result of eca, not a case"
	case answer.Recognise(file) != answer.Commitment:
		return "this is a result, not a case; to check it, run eca compare DATA RESULT"
	case strings.EqualFold(filepath.Ext(file.Name), ".csv") && native.IsFolder(filepath.Dir(file.Name)):
		return "a table is not a whole case; name its folder"
	case strings.EqualFold(filepath.Ext(file.Name), ".csv"):
		return "a table is not a whole case; if it is the hourly load of a MATPOWER case, give it to --profile"
	}
	return otherInput(file)
}

// unreadable adds to the reason that a case cannot be opened what the user may have meant.
func unreadable(path string, err error) error {
	if _, absent := os.Stat(filepath.Join(path, rtscedSettings)); absent == nil && path != "" {
		return textfile.Errorf(textfile.Pos{File: path}, "this is a folder of RT-SCED; run it with eca rtsced")
	}
	if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	entries, _ := os.ReadDir(filepath.Dir(path)) // Without the folder there is nothing to suggest.
	typed := filepath.Base(path)
	var names []string
	for _, entry := range entries {
		// MATPOWER's users name a case without its extension, and Windows hides extensions.
		if strings.HasPrefix(entry.Name(), typed+".") {
			return fmt.Errorf("%w; did you mean %s?", err, textfile.Clip(entry.Name()))
		}
		names = append(names, entry.Name())
	}
	return fmt.Errorf("%w%s", err, textfile.DidYouMean(typed, names))
}

// NotReferenceModel explains why a legacy program failed to read a file as ReferenceModel.dat, if it is in another
// format. Otherwise it returns that failure.
func NotReferenceModel(file *textfile.File, failure error) error {
	f, err := recognise(file)
	if err != nil || f.name == refdatFormat().name {
		return failure
	}
	return textfile.Errorf(textfile.Pos{File: file.Name}, "the format is %s, not ReferenceModel.dat; solve it with eca solve", f.name)
}
