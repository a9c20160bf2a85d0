// Command release gathers what a release archive carries besides the executable: HiGHS, the legacy names and the
// licences. It also builds the wheel. GoReleaser runs it after each build:
//
//	go run ./internal/tools/release GOOS GOARCH EXECUTABLE FOLDER VERSION WHEEL_FOLDER
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/eca-solver/eca/internal/cli"
	"github.com/eca-solver/eca/internal/mip/highs"
)

func main() {
	if err := gather(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func gather(args []string) error {
	if len(args) != 6 {
		return errors.New("expected GOOS GOARCH EXECUTABLE FOLDER VERSION WHEEL_FOLDER")
	}
	goos, goarch, executable, folder := args[0], args[1], args[2], args[3]
	if err := highs.Fetch(context.Background(), goos, goarch, folder); err != nil {
		return err
	}
	if err := highs.FetchNotices(context.Background(), filepath.Join(folder, "LICENSE-HiGHS-third-parties.md")); err != nil {
		return err
	}
	if err := addLegacyNames(goos, executable, folder); err != nil {
		return err
	}
	notices := filepath.Join(folder, "LICENSE-Go-modules.txt")
	if err := writeLicences(executable, notices); err != nil {
		return err
	}
	return buildWheel(goos, goarch, args[4], executable, notices, args[5])
}

// addLegacyNames makes symbolic links, or whole copies for Windows, which cannot unpack links.
func addLegacyNames(goos, executable, folder string) error {
	var errs []error
	for _, name := range cli.LegacyNames() {
		path := filepath.Join(folder, name)
		if goos == "windows" {
			errs = append(errs, os.Link(executable, path+".exe"))
		} else {
			errs = append(errs, os.Symlink(filepath.Base(executable), path))
		}
	}
	return errors.Join(errs...)
}
