// Package recording keeps the calls that AMES makes in a run, which AMES itself overwrites: a folder for each, in order.
package recording

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// version is that of the folder.
const version = 1

// What a recording holds. All but the manifest is in the folder of a call.
const (
	manifestFile = "recording.json"
	callFile     = "call.json" // written last
	InputsFolder = "inputs"
	MessagesFile = "messages.txt" // in the folder of each side
	ResultFile   = "eca-result.json"
)

// A Side is a program that answers calls, and the name of its folder in each.
type Side string

// The sides.
const (
	Eca    Side = "eca"
	Legacy Side = "legacy"
)

// A Manifest describes a run.
type Manifest struct {
	Version int      `json:"version"`
	Command []string `json:"command"`
	Legacy  string   `json:"legacy,omitempty"`
	Answer  Side     `json:"answer"` // whose answers AMES got
	build.Versions
}

// A Call is one solve that AMES asked for.
type Call struct {
	Version int `json:"version"`
	Number  int `json:"number"` // from 1
	Label
	Command []string `json:"command"`
	// Data and Commitment name files among the inputs, and Result the one that AMES reads among each side's outputs.
	Data       []string `json:"data"`
	Commitment string   `json:"commitment,omitempty"`
	Result     string   `json:"result"`
	// Model and Fix are those under which eca solved it.
	Model  referencemodel.Model    `json:"model,omitempty"`
	Fix    []referencemodel.Defect `json:"fix,omitempty"`
	Eca    Attempt                 `json:"eca"`
	Legacy *Attempt                `json:"legacy,omitempty"`

	// Folder is where the call is kept.
	Folder string `json:"-"`
}

// An Attempt is one side's work on a call.
type Attempt struct {
	Seconds float64 `json:"seconds"`
	// Failure says why there is no answer, and is empty if there is one.
	Failure string `json:"failure,omitempty"`
}

// Create begins a recording in a folder that is new or empty.
func Create(dir string, m Manifest) error {
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		return fmt.Errorf("%s is not empty; record each run in a folder of its own", dir)
	}
	if err := textfile.MakeFolder(dir); err != nil {
		return err
	}
	m.Version = version
	return writeJSON(filepath.Join(dir, manifestFile), m)
}

// Is reports whether a folder is a recording.
func Is(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, manifestFile))
	return err == nil
}

// Begin makes a call's folder in a recording.
func (c *Call) Begin(dir string) error {
	c.Folder = filepath.Join(dir, fmt.Sprintf("%05d", c.Number))
	return os.MkdirAll(c.Path(string(Eca)), 0o777)
}

// Path returns a file of the call.
func (c *Call) Path(names ...string) string { return filepath.Join(c.Folder, filepath.Join(names...)) }

// Keep copies those of the files that exist into a subfolder of the call.
func (c *Call) Keep(subfolder string, paths ...string) error {
	errs := []error{os.MkdirAll(c.Path(subfolder), 0o777)}
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err == nil {
			err = os.WriteFile(c.Path(subfolder, filepath.Base(path)), content, 0o666)
		}
		if !errors.Is(err, fs.ErrNotExist) {
			errs = append(errs, err)
		}
	}
	return errors.Join(errs...)
}

// End marks the call as whole, and names its folder after its label.
func (c *Call) End() error {
	c.Version = version
	if err := writeJSON(c.Path(callFile), c); err != nil {
		return err
	}
	// The name is only a convenience, and on Windows a scanner may hold the folder.
	_ = os.Rename(c.Folder, c.Folder+"-"+strings.NewReplacer(", ", "-", " ", "").Replace(c.String()))
	return nil
}

// Read returns a recording's whole calls, in order, and the folders of those that were cut short.
func Read(dir string) (m Manifest, calls []Call, unfinished []string, err error) {
	if err := readJSON(filepath.Join(dir, manifestFile), &m, &m.Version); err != nil {
		return m, nil, nil, err
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return m, nil, nil, err
	}
	numbered := regexp.MustCompile(`^\d{5,}(-|$)`)
	for _, entry := range entries {
		if !entry.IsDir() || !numbered.MatchString(entry.Name()) {
			continue
		}
		call := Call{Folder: filepath.Join(dir, entry.Name())}
		if _, err := os.Stat(call.Path(callFile)); err != nil {
			unfinished = append(unfinished, call.Folder)
			continue
		}
		if err := readJSON(call.Path(callFile), &call, &call.Version); err != nil {
			return m, nil, nil, err
		}
		calls = append(calls, call)
	}
	slices.SortStableFunc(calls, func(a, b Call) int { return cmp.Compare(a.Number, b.Number) })
	return m, calls, unfinished, nil
}

func writeJSON[T any](path string, value T) error {
	return textfile.WriteFile(path, func(w io.Writer) error { return jsonfile.WriteIndented(w, value) })
}

func readJSON[T any](path string, value *T, stated *int) error {
	file, err := textfile.Read(path)
	if err != nil {
		return err
	}
	err = json.Unmarshal([]byte(file.Text), value)
	switch {
	case *stated > version:
		return fmt.Errorf("%s is of version %d, and this eca knows only version %d; use a newer eca", path, *stated, version)
	case err != nil || *stated < 1:
		return fmt.Errorf("%s is damaged, or is not of a recording by eca ames", path)
	}
	return nil
}
