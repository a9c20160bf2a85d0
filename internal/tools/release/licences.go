package main

import (
	"debug/buildinfo"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// writeLicences collects the licences of Go and of each module in the executable, which ask to travel with it.
func writeLicences(executable, path string) error {
	info, err := buildinfo.ReadFile(executable)
	if err != nil {
		return err
	}
	return textfile.WriteFile(path, func(w io.Writer) error {
		if err := copyLicences(w, info.GoVersion, "env", "GOROOT"); err != nil {
			return err
		}
		for _, module := range info.Deps {
			if err := copyLicences(w, module.Path+" "+module.Version, "list", "-m", "-f", "{{.Dir}}", module.Path); err != nil {
				return err
			}
		}
		return nil
	})
}

// copyLicences takes the arguments with which the go command prints the folder of the source.
func copyLicences(w io.Writer, name string, findFolder ...string) error {
	output, err := exec.Command("go", findFolder...).Output()
	if err != nil {
		return fmt.Errorf("cannot find the source of %s: %w", name, err)
	}
	folder := strings.TrimSpace(string(output))
	entries, err := os.ReadDir(folder)
	if err != nil {
		return err
	}
	licenceName, found := regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice)`), false
	for _, entry := range entries {
		if entry.IsDir() || !licenceName.MatchString(entry.Name()) {
			continue
		}
		text, err := os.ReadFile(filepath.Join(folder, entry.Name()))
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "==== %s: %s ====\n\n%s\n", name, entry.Name(), text)
		found = true
	}
	if !found {
		return fmt.Errorf("%s has no licence file in %s", name, folder)
	}
	return nil
}
