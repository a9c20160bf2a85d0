package textfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"syscall"
)

var errIsFolder = errors.New("it is a folder")

// WriteFile replaces the file at path with what write produces. Whether write fails, the disk fills or the process is
// killed, path holds either what it held before or the whole new content. The writer is buffered and remembers its
// first error, so write need not check each call. The folder must exist. Only a kill can leave the temporary file,
// .eca-*.tmp, behind.
//
// The content is not forced to the disk: that guards only against a power cut, and can take longer than a whole run.
func WriteFile(path string, write func(io.Writer) error) error {
	existing, err := os.Stat(path)
	switch {
	case err != nil:
		return replace(path, nil, write)
	case existing.IsDir():
		return newFileError("write", path, errIsFolder)
	case standardStream(existing) != nil:
		return fill(standardStream(existing), path, write)
	case existing.Mode().IsRegular():
		return replace(path, existing, write)
	}
	// A device or a pipe must be written to, not replaced.
	out, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return newFileError("write", path, err)
	}
	defer out.Close()
	return fill(out, path, write)
}

// standardStream returns stdout or stderr if it leads to this file. With output redirected, /dev/stdout looks like a
// regular file, and to replace it would lose all else that is written there.
func standardStream(file fs.FileInfo) *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := stream.Stat(); err == nil && os.SameFile(file, info) {
			return stream
		}
	}
	return nil
}

func replace(path string, existing fs.FileInfo, write func(io.Writer) error) error {
	target := followLinks(path)
	out, err := createBeside(target)
	if err != nil {
		return newFileError("write", path, err)
	}
	temporary, renamed := out.Name(), false
	defer func() {
		if !renamed {
			out.Close()
			os.Remove(temporary)
		}
	}()
	if existing != nil {
		_ = out.Chmod(existing.Mode().Perm()) // Some file systems have no permissions to keep.
	}
	if err := fill(out, path, write); err != nil {
		return err
	}
	if err := out.Close(); err != nil {
		return newFileError("write", path, err)
	}
	if err := whileBusy(func() error { return os.Rename(temporary, target) }); err != nil {
		return newFileError("write", path, err)
	}
	renamed = true
	return nil
}

func createBeside(target string) (*os.File, error) {
	name := filepath.Join(filepath.Dir(target), fmt.Sprintf(".eca-%016x.tmp", rand.Uint64()))
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// CheckWritable returns the error that [WriteFile] would give for a folder, or for a file in a read-only one, so that it
// can be reported before long work.
func CheckWritable(path string) error {
	switch existing, err := os.Stat(path); {
	case err != nil:
	case existing.IsDir():
		return newFileError("write", path, errIsFolder)
	case !existing.Mode().IsRegular() || standardStream(existing) != nil:
		return nil
	}
	trial, err := createBeside(followLinks(path))
	if err != nil {
		return newFileError("write", path, err)
	}
	trial.Close()
	return whileBusy(func() error { return os.Remove(trial.Name()) })
}

func fill(out *os.File, path string, write func(io.Writer) error) error {
	const bufferBytes = 64 << 10
	buffer := bufio.NewWriterSize(out, bufferBytes)
	err := write(buffer)
	// A failure of the disk comes first: it is the cause of whatever write reports.
	if err := buffer.Flush(); err != nil {
		return newFileError("write", path, err)
	}
	return err
}

// followLinks returns the file that path leads to, existing or not, so that a symbolic link stays one.
func followLinks(path string) string {
	const longestChain = 40
	for range longestChain {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(next) {
			folder, err := filepath.EvalSymlinks(filepath.Dir(path))
			if err != nil {
				break
			}
			next = filepath.Join(folder, next)
		}
		path = next
	}
	return path
}

// Remove deletes the output of an earlier run, so that nobody takes it for that of a run which then fails. A missing
// file is no error. Folders and devices are left alone.
func Remove(path string) error {
	info, err := os.Stat(path)
	if err == nil && info.Mode().IsRegular() && standardStream(info) == nil {
		err = whileBusy(func() error { return os.Remove(followLinks(path)) })
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, syscall.ENOTDIR) {
		return newFileError("remove", path, err)
	}
	return nil
}

// StartsWith reports whether path is a regular file that starts with one of the openings, each under 4 KiB. It tells an
// earlier output from a user's file of the same name.
func StartsWith(path string, openings ...string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	in := bufio.NewReader(file)
	return slices.ContainsFunc(openings, func(opening string) bool {
		start, _ := in.Peek(len(opening))
		return string(start) == opening
	})
}

// MakeFolder makes a folder for outputs, and those above it, unless it is there.
func MakeFolder(path string) error {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return newFileError("make the folder", path, err)
	}
	return nil
}
