package main

import (
	"os"
	"os/exec"
	"path/filepath"
)

// buildWheel packs the executable and its notices with the Python package. python/hatch_build.py reads the variables.
func buildWheel(goos, goarch, version, executable, notices, folder string) error {
	executable, err := filepath.Abs(executable)
	if err != nil {
		return err
	}
	if notices, err = filepath.Abs(notices); err != nil {
		return err
	}
	pip := exec.Command("python3", "-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", folder, ".")
	pip.Env = append(os.Environ(), "GOOS="+goos, "GOARCH="+goarch,
		"RELEASE_VERSION="+version, "RELEASE_EXECUTABLE="+executable, "RELEASE_NOTICES="+notices)
	pip.Stdout, pip.Stderr = os.Stdout, os.Stderr
	return pip.Run()
}
