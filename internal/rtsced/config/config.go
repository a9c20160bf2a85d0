// Package config reads RT-SCED's configure.txt.
package config

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/referencemodel"
)

// FileName is what the file is called.
const FileName = "configure.txt"

// A Config is the file's keys and values. Which keys are needed depends on the run, so they are checked as they are
// asked for, and Err returns all that was wrong.
type Config struct {
	// Sources are the files that have been read, this one first.
	Sources []referencemodel.Source

	dir      string
	end      textfile.Pos
	values   map[string]textfile.Field
	warnings *data.Warnings
	report   textfile.Report
}

func settingKeys() []string {
	return strings.Fields(`solverName solverTimLimit solverOptGap isRunSCED isPyomoDataFilesAvailable generatePyomoDataFiles
		needHeading isPositivePgPmaxPminNeeded handle_CostCurveSegment_Pgmin blockPrice runSCEDTimeFrame
		Year Month Day Hour Minute Second`)
}

func pathKeys() []string {
	return strings.Fields(`pyomoDataFormatInputFileGC pyomoDataFormatInputFileRC pathGenericCase pathRealCase
		rawFileNameGC costCurveOutputFileNameGC costCurveMultiRampFileNameGC costCurveSpinRampFileNameGC
		rawFileNameRC bidFileNameRC costCurveRampFileNameRC hourlyDataFileNameRC interfaceFileNameRC reserveReqFileNameRC
		aolFileNameRC rtUnitStatusFileNameRC unitFileNameRC`)
}

// Read reads the file in a folder.
func Read(dir string, warnings *data.Warnings) (*Config, error) {
	path := filepath.Join(dir, FileName)
	file, err := textfile.Read(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, textfile.Errorf(textfile.Pos{File: path}, "there is no such file; name the folder that holds RT-SCED's %s", FileName)
	}
	if err == nil {
		err = refuseEmpty(file)
	}
	if err != nil {
		return nil, err
	}
	return parse(file, dir, warnings)
}

func parse(file *textfile.File, dir string, warnings *data.Warnings) (*Config, error) {
	c := &Config{dir: dir, end: textfile.Pos{File: file.Name}, values: map[string]textfile.Field{}, warnings: warnings}
	c.note(file)
	for line := range file.Lines() {
		c.end = line.Pos
		if line = line.Before("#").Trim(); line.Text != "" && !strings.HasPrefix(line.Text, "//") {
			c.parseLine(line)
		}
	}
	return c, c.Err()
}

func (c *Config) parseLine(line textfile.Field) {
	equals := strings.Index(line.Text, "=")
	if equals < 0 {
		c.report.Errorf(line.Pos, "expected key = value, found %s; start a comment with #", textfile.Quote(line.Text))
		return
	}
	key, value := line.Slice(0, equals).Trim(), line.Slice(equals+1, len(line.Text)).Trim()
	switch {
	case slices.Contains(settingKeys(), key.Text):
		value = value.Before("//").Trim()
	case slices.Contains(pathKeys(), key.Text): // A path may hold two slashes, but not after a blank.
		value = value.Before(" //").Before("\t//").Trim()
	default:
		c.warnings.Warnf(key.Pos, "the key %s is unknown and has no effect%s", textfile.Quote(key.Text),
			textfile.DidYouMean(key.Text, append(settingKeys(), pathKeys()...)))
		return
	}
	if earlier, repeated := c.values[key.Text]; repeated && earlier.Text != value.Text {
		c.warnings.Warnf(key.Pos, "%s is set again; this value replaces that of line %d", key.Text, earlier.Pos.Line)
	}
	c.values[key.Text] = value
}

// Err returns the faults of the keys that have been asked for.
func (c *Config) Err() error { return c.report.Err() }

// Has reports whether a key has a value.
func (c *Config) Has(key string) bool { return c.values[key].Text != "" }

// Pos returns the place of a key's value, or else the end of the file.
func (c *Config) Pos(key string) textfile.Pos {
	if value, given := c.values[key]; given {
		return value.Pos
	}
	return c.end
}

func (c *Config) require(key, example string) (textfile.Field, bool) {
	if !c.Has(key) {
		c.report.Errorf(c.Pos(key), "%s is missing; add a line such as %s = %s", key, key, example)
	}
	return c.values[key], c.Has(key)
}

// Bool returns a required switch. As in the original, all but true is false.
func (c *Config) Bool(key string) bool {
	value, given := c.require(key, "true")
	if given && !strings.EqualFold(value.Text, "true") && !strings.EqualFold(value.Text, "false") {
		c.warnings.Warnf(value.Pos, "%s is %s, which counts as false; write true or false", key, textfile.Quote(value.Text))
	}
	return strings.EqualFold(value.Text, "true")
}

// Positive returns a required number above 0.
func (c *Config) Positive(key, example string) float64 {
	value, given := c.require(key, example)
	if !given {
		return 1
	}
	x, err := value.Number()
	if err != nil || x <= 0 {
		c.report.Errorf(value.Pos, "%s must be a number above 0, such as %s; found %s", key, example, textfile.Quote(value.Text))
		return 1
	}
	return x
}

// A Moment is the date and time of the interval.
type Moment struct{ Year, Month, Day, Hour, Minute int }

// Moment returns the required date and time.
func (c *Config) Moment() Moment {
	part := func(key, example string, least, most int) int {
		value, given := c.require(key, example)
		n, err := value.Int()
		if given && (err != nil || n < least || n > most) {
			c.report.Errorf(value.Pos, "%s must be a whole number from %d to %d; found %s", key, least, most, textfile.Quote(value.Text))
		}
		return n
	}
	part("Second", "0", 0, 60)
	return Moment{part("Year", "2016", 0, 9999), part("Month", "4", 1, 12), part("Day", "9", 1, 31),
		part("Hour", "0", 0, 23), part("Minute", "0", 0, 59)}
}
