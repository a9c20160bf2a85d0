// Package open recognises a user's file by its content and hands it to the right reader. Each format is a package
// below this one, and one entry in [formats].
package open

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/ames/v5"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/matpower"
	"github.com/eca-solver/eca/internal/format/native"
	"github.com/eca-solver/eca/internal/format/refdat"
	"github.com/eca-solver/eca/internal/format/rtsgmlc"
	"github.com/eca-solver/eca/referencemodel"
)

// A Request says what to read, and how.
type Request struct {
	// Paths are the files of one case. The first decides the format.
	Paths []string
	// Commitment is the path of a file that fixes units on or off, or empty.
	Commitment string
	// ZeroRampIsCapacity reads ReferenceModel.dat as the 2017 build of AMES V4 means it.
	ZeroRampIsCapacity bool
	// Profile is the path of a table of hourly load for a case that has none, or empty.
	Profile string
	// ProfileStep is the time between its rows, or 0 for an hour.
	ProfileStep time.Duration
	// PowerModels takes the DC model of PowerModels.jl for a power flow's tables.
	PowerModels bool
	// Toggles turn on the tables that MATPOWER leaves off.
	Toggles []matpower.Extension
	// CostsOptional lets the generators of a file without costs run for free, for a case that is only to be converted.
	CostsOptional bool
	// CheckOnly does so for a MATPOWER case alone: a raw file stays the power flow that would be solved.
	CheckOnly bool
	Window    Window
	Options   referencemodel.ReadOptions

	keep func(*native.Case, *native.Problem)
}

// A format is one kind of input.
type format struct {
	name string
	// recognise looks for the format's marks. It should say yes to a damaged file too: the reader has the better error.
	recognise func(*textfile.File) bool
	// read is given the first file, decoded. It fills in the case's Sources, and passes on the file's Warnings.
	read func(*textfile.File, Request) (*referencemodel.Case, error)
	// several says that read takes more than one path.
	several bool
	// profiled says that read takes a load profile.
	profiled bool
	// long says that read takes a window.
	long bool
	// warnOfFixes is set for a format whose model has defects.
	warnOfFixes func(*referencemodel.Case, []referencemodel.Defect)
	// tables is set for a format that holds a power flow's tables.
	tables func(*textfile.File) (*matpower.Tables, error)
}

// formats lists the formats in the order in which they are tried: a dialect comes before its general form.
func formats() []format {
	return []format{
		nativeFormat(native.Recognise),
		egretFormat(),
		pglibFormat(),
		ucjlFormat(),
		matpowerFormat(),
		psseFormat(),
		amesV5Format(),
		refdatFormat(),
	}
}

// Read reads a case in any format.
func Read(request Request) (*referencemodel.Case, error) {
	if len(request.Paths) == 0 {
		return nil, errors.New("no file to read")
	}
	file, f, err := find(request.Paths[0])
	if err != nil {
		return nil, err
	}
	return f.apply(file, request)
}

// find returns the first file of a case, and its format.
func find(path string) (*textfile.File, format, error) {
	located := refdat.Locate(path)
	if rtsgmlc.Locate(path) != "" {
		return &textfile.File{Name: path}, rtsFormat(), nil
	}
	if native.IsFolder(located) {
		return &textfile.File{Name: path}, nativeFormat(nil), nil
	}
	file, err := textfile.Read(located)
	if err != nil {
		return nil, format{}, unreadable(path, err)
	}
	f, err := recognise(file)
	return file, f, err
}

// ReadAMESV5 is like [Read] for a file that is already decoded and must be in that format.
func ReadAMESV5(file *textfile.File, request Request) (*referencemodel.Case, error) {
	return amesV5Format().apply(file, request)
}

// apply reads a file of the format, and does what the request asks of any format.
func (f format) apply(file *textfile.File, request Request) (*referencemodel.Case, error) {
	if len(request.Paths) > 1 && !f.several {
		advice := "a commitment goes after --uc"
		if f.profiled {
			advice = "hourly load goes after --profile"
		}
		return nil, fmt.Errorf("%s: a case in the format %s is one file, but %d were given; %s",
			file.Name, f.name, len(request.Paths), advice)
	}
	if request.Profile != "" && !f.profiled {
		return nil, fmt.Errorf("%s: a case in the format %s has its own load; --profile is for MATPOWER cases", file.Name, f.name)
	}
	if len(request.Toggles) > 0 && f.name != matpowerFormat().name {
		return nil, fmt.Errorf("%s: a case in the format %s has no tables to turn on; --toggle is for MATPOWER cases", file.Name, f.name)
	}
	if request.Window != (Window{}) && !f.long {
		return nil, fmt.Errorf("%s: a case in the format %s is solved whole; --start, --days and --hours are for native cases and RTS-GMLC folders", file.Name, f.name)
	}
	if request.PowerModels && f.tables == nil {
		return nil, fmt.Errorf("%s: a case in the format %s has no resistances; --dc-model is for MATPOWER and PSS/E files", file.Name, f.name)
	}
	c, err := f.read(file, request)
	if err != nil {
		if advice := otherInput(file); advice != "" {
			return nil, textfile.Errorf(textfile.Pos{File: file.Name}, "%s", advice)
		}
		return nil, err
	}
	if c.Megawatts() == 0 {
		c.BaseMVA = statedBase(file.Text)
	}
	if f.warnOfFixes != nil {
		f.warnOfFixes(c, request.Options.Fix)
	} else {
		c.Warnings = append(c.Warnings, ForeignFixes(request.Options.Fix, "")...)
	}
	return c, nil
}

func recognise(file *textfile.File) (format, error) {
	place := textfile.Pos{File: file.Name}
	if strings.TrimSpace(file.Text) == "" {
		return format{}, textfile.Errorf(place, "the file is empty")
	}
	var names []string
	for _, f := range formats() {
		if f.recognise(file) {
			return f, nil
		}
		names = append(names, f.name)
	}
	if native.Resembles(file) {
		return nativeFormat(nil), nil
	}
	if advice := otherFile(file); advice != "" {
		return format{}, textfile.Errorf(place, "%s", advice)
	}
	return format{}, textfile.Errorf(place, "the file is in none of the formats that eca reads: %s", strings.Join(names, ", "))
}

func amesV5Format() format {
	read := func(file *textfile.File, request Request) (*referencemodel.Case, error) {
		return v5.Read(file, request.Commitment, request.Options)
	}
	return format{name: "AMES V5 data", recognise: v5.Recognise, read: read, warnOfFixes: warnOfFixesBut(referencemodel.DefectRampCap)}
}
