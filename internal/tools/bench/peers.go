package main

import (
	"embed"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"github.com/eca-solver/eca/internal/mip/highs"
)

// scripts drive the peers. They lie side by side when they run, so one can import another.
//
//go:embed peers/*.py
var scripts embed.FS

// A peer is the pinned Python packages of another program, separated by spaces.
type peer string

const (
	highspyPeer peer = "highspy==" + highs.PinnedVersion
	egretPeer   peer = "gridx-egret==0.6.2 pyomo==6.11.0 " + highspyPeer
	// Prescient does not take HiGHS.
	prescientPeer peer = "gridx-prescient==2.2.3 gridx-egret==0.6.2 pyomo==6.9.5"
	pypsaPeer     peer = "pypsa==1.4.0 linopy==0.10.1 " + highspyPeer
)

// cacheFolder holds the benchmark's Python environment and kept results.
func cacheFolder() (string, error) {
	root, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	folder := filepath.Join(root, "eca", "bench")
	return folder, os.MkdirAll(folder, 0o777)
}

// script returns the command that runs one of peers/*.py, after installing the peer if need be.
func (b *bench) script(p peer, name string) ([]string, error) {
	python, err := b.python(p)
	if err != nil {
		return nil, err
	}
	folder, err := b.folder()
	if err != nil {
		return nil, err
	}
	if _, err := fs.Stat(scripts, "peers/"+name); err != nil {
		return nil, err
	}
	return []string{python, filepath.Join(folder, "peers", name)}, os.CopyFS(folder, scripts)
}

// python returns the interpreter of the benchmark's own environment, with the peer installed.
func (b *bench) python(p peer) (string, error) {
	cache, err := cacheFolder()
	if err != nil {
		return "", err
	}
	lock := flock.New(filepath.Join(cache, "lock"))
	if _, err := lock.TryLockContext(b.ctx, time.Second); err != nil {
		return "", err
	}
	defer func() { _ = lock.Unlock() }()

	environment := filepath.Join(cache, "python")
	base, bin := "python3", "bin"
	if runtime.GOOS == "windows" {
		base, bin = "python", "Scripts"
	}
	python := executable(filepath.Join(environment, bin), "python")
	if _, err := os.Stat(executable(filepath.Join(environment, bin), "pip")); err != nil {
		if err := b.setUp(base, "-m", "venv", "--clear", environment); err != nil {
			return "", err
		}
	}
	// pip needs no network when the pins are met, and mends an environment that holds other versions.
	install := append([]string{"-m", "pip", "install", "--quiet", "--disable-pip-version-check"}, strings.Fields(string(p))...)
	return python, b.setUp(python, install...)
}

func (b *bench) setUp(program string, args ...string) error {
	fmt.Fprintln(os.Stderr, filepath.Base(program), strings.Join(args, " "))
	if output, err := exec.CommandContext(b.ctx, program, args...).CombinedOutput(); err != nil {
		return fmt.Errorf("setting up the peers, which need Python 3.11 or later with venv: %w\n%s", err, output)
	}
	return nil
}
