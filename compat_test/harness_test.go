// Package compat_test checks the built program from outside, against the answers of the programs that it replaces.
package compat_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"testing"
)

// binFolder holds the program under all its names while the tests run.
var binFolder string

func TestMain(m *testing.M) {
	var err error
	if binFolder, err = os.MkdirTemp("", "eca-compat-"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	defer os.RemoveAll(binFolder)
	m.Run()
}

func executable(name string) string {
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return filepath.Join(binFolder, name)
}

// build compiles the program, once, and only if a test runs it.
var build = sync.OnceValue(func() error {
	if output, err := exec.Command("go", "build", "-o", executable("eca"), "../cmd/eca").CombinedOutput(); err != nil {
		return fmt.Errorf("go build: %w\n%s", err, output)
	}
	for _, name := range []string{"psst", "pyomo", "runef", "coopr_python"} {
		if err := os.Link(executable("eca"), executable(name)); err != nil {
			return err
		}
	}
	return nil
})

// A command is one run of the program under one of its names.
type command struct {
	Program string // eca, psst, pyomo, runef or coopr_python
	Args    []string
	Dir     string
	Env     []string // added to ours, from which the user's own ECA_ settings are left out
}

// An outcome is how a command ended.
type outcome struct {
	Stdout, Stderr string
	Code           int
}

// prepare returns the command, ready to start. It is killed when the test ends.
func (c command) prepare(t testing.TB) *exec.Cmd {
	t.Helper()
	if err := build(); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), executable(c.Program), c.Args...)
	cmd.Dir = c.Dir
	for _, variable := range os.Environ() {
		if !strings.HasPrefix(variable, "ECA_") || strings.HasPrefix(variable, "ECA_HIGHS=") {
			cmd.Env = append(cmd.Env, variable)
		}
	}
	cmd.Env = append(cmd.Env, c.Env...)
	return cmd
}

// run runs the command to its end.
func (c command) run(t testing.TB) outcome {
	t.Helper()
	return finish(t, c.prepare(t))
}

func finish(t testing.TB, cmd *exec.Cmd) outcome {
	t.Helper()
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return outcome{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// succeed runs the command, and stops the test unless the exit code is 0 and stderr is empty.
func (c command) succeed(t testing.TB) outcome {
	t.Helper()
	o := c.run(t)
	if o.Code != 0 || progressLine.ReplaceAllString(o.Stderr, "") != "" {
		t.Fatalf("%s %s: exit code %d\n%s%s", c.Program, strings.Join(c.Args, " "), o.Code, o.Stdout, o.Stderr)
	}
	return o
}

// progressLine is what a solve prints after ten seconds, which any may take on a busy machine.
var progressLine = regexp.MustCompile(`(?m)^\d[\dhms]*s  (solving|no schedule yet|cost ).*\n`)

// scratchCopy copies a folder to a temporary one, in which a command may write.
func scratchCopy(t testing.TB, folder string) string {
	t.Helper()
	scratch := t.TempDir()
	if err := os.CopyFS(scratch, os.DirFS(folder)); err != nil {
		t.Fatal(err)
	}
	return scratch
}

// readText returns the content of a file with LF line ends.
func readText(t testing.TB, elements ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(elements...))
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

// readJSON decodes a file.
func readJSON[T any](t testing.TB, elements ...string) T {
	t.Helper()
	var value T
	if err := json.Unmarshal([]byte(readText(t, elements...)), &value); err != nil {
		t.Fatalf("%s: %v", filepath.Join(elements...), err)
	}
	return value
}

func writeText(t testing.TB, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func exists(elements ...string) bool {
	_, err := os.Stat(filepath.Join(elements...))
	return err == nil
}

// within reports whether got is within a relative tolerance of want. Below 1 the tolerance is absolute.
func within(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= tolerance*max(1, math.Abs(want))
}
