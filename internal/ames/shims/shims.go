// Package shims puts the running executable in a folder under other names.
package shims

import (
	"debug/buildinfo"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// Install makes the folder and the names in it. The solver's library comes along if a name cannot be a symbolic link
// and the library lies beside the executable or in a Python package. Another program of such a name is replaced only by
// force.
func Install(folder string, names []string, library string, force bool) error {
	self, err := executable()
	if err != nil {
		return fmt.Errorf("cannot find eca's own executable: %w", err)
	}
	if err := textfile.MakeFolder(folder); err != nil {
		return err
	}
	paths := make([]string, len(names))
	for i, name := range names {
		// Windows starts only .exe files for Java: a .bat or .cmd would not be found.
		if paths[i] = filepath.Join(folder, name); runtime.GOOS == "windows" {
			paths[i] += ".exe"
		}
		if !force && !replaceable(paths[i]) {
			return fmt.Errorf("%s is another program; choose an empty folder, or replace it with --force", paths[i])
		}
	}
	copied := false
	for _, path := range paths {
		if linkable(self) && replace(path, func(temporary string) error { return os.Symlink(self, temporary) }) == nil {
			continue
		}
		if err := duplicate(self, path); err != nil {
			return err
		}
		copied = true
	}
	home, inWheel := filepath.Dir(self), strings.Contains(filepath.ToSlash(library), "/highsbox/")
	if copied && (inWheel || sameFile(filepath.Dir(library), home)) && !sameFile(folder, home) {
		return duplicate(library, filepath.Join(folder, filepath.Base(library)))
	}
	return nil
}

func executable() (string, error) {
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(self)
}

// linkable reports whether a symbolic link, which follows upgrades, will do. On Windows it needs a privilege, and what
// go run builds does not last.
func linkable(self string) bool {
	return runtime.GOOS != "windows" && !strings.Contains(self, "go-build")
}

// replaceable reports whether path is absent, a dangling link, or some build of this program.
func replaceable(path string) bool {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return true
	}
	theirs, err := buildinfo.ReadFile(path)
	ours, ok := debug.ReadBuildInfo()
	return err == nil && ok && theirs.Path == ours.Path
}

func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}

// duplicate makes a hard link, or a copy where the file system has none. Windows always gets a copy: a link to a
// program or library that is in use, as ours are, could be neither replaced nor removed there.
func duplicate(source, path string) error {
	if info, err := os.Lstat(path); err == nil && info.Mode().IsRegular() && sameFile(source, path) {
		return nil
	}
	return replace(path, func(temporary string) error {
		if runtime.GOOS != "windows" && os.Link(source, temporary) == nil {
			return nil
		}
		return copyFile(source, temporary)
	})
}

// replace goes by rename, so that a run of AMES never meets half a program.
func replace(path string, create func(temporary string) error) error {
	temporary := fmt.Sprintf("%s.%d.tmp", path, os.Getpid())
	defer os.Remove(temporary)
	err := create(temporary)
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if cause := errors.Unwrap(err); cause != nil {
		return fmt.Errorf("cannot write %s: %w", path, cause)
	}
	return err
}

func copyFile(source, path string) error {
	in, err := os.Open(source)
	if err != nil {
		return err
	}
	defer in.Close()
	out, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o777)
	if err != nil {
		return err
	}
	defer out.Close()
	if _, err := io.Copy(out, in); err != nil {
		return err
	}
	return out.Close()
}
