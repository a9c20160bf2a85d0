package highs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// download returns the content of one wheel. pip brings the user's index, proxy and certificate settings. It installs
// nothing and runs no code of the package.
func download(ctx context.Context, requirement, platform string) ([]byte, error) {
	folder, err := os.MkdirTemp("", "eca-highs-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	pip, err := findPip(ctx, folder)
	if err != nil {
		return nil, err
	}
	output, err := pip.run(ctx, folder, "download", "--quiet", "--disable-pip-version-check", "--no-deps", "--only-binary=:all:",
		"--platform", platform, "--python-version", "3.12", "--dest", folder, requirement)
	switch {
	case ctx.Err() != nil:
		return nil, fmt.Errorf("pip did not finish downloading %s: %w", requirement, ctx.Err())
	case err != nil:
		return nil, fmt.Errorf("pip could not download %s (%s); check the network and pip's settings", requirement, cmp.Or(textfile.LastLine(output), err.Error()))
	}
	entries, err := os.ReadDir(folder)
	if err != nil || len(entries) != 1 {
		return nil, fmt.Errorf("pip did not leave one file for %s", requirement)
	}
	return os.ReadFile(filepath.Join(folder, entries[0].Name()))
}

// A pipCommand is a program and its first arguments.
type pipCommand []string

// findPip tries each way to start pip: Python may lack it, and Windows has a python that only points to its store.
func findPip(ctx context.Context, folder string) (pipCommand, error) {
	for _, pip := range []pipCommand{{"python3", "-m", "pip"}, {"python", "-m", "pip"}, {"py", "-m", "pip"}, {"pip3"}, {"pip"}} {
		if _, err := pip.run(ctx, folder, "--version"); err == nil {
			return pip, nil
		}
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return nil, errors.New("pip is not on PATH; install Python with pip, which is needed only this once")
}

// run works in an empty folder, as Python would import modules from the user's own.
func (p pipCommand) run(ctx context.Context, folder string, args ...string) (string, error) {
	command := exec.CommandContext(ctx, p[0], append(p[1:len(p):len(p)], args...)...)
	command.Dir = folder
	command.Env = append(command.Environ(), "PIP_NO_INPUT=1")
	command.WaitDelay = time.Second
	output, err := command.CombinedOutput()
	return string(output), err
}
