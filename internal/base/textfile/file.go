package textfile

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"os"
	"sync"
)

// A File is a user's text file, decoded. Make one with [Read] or [Decode].
type File struct {
	Name     string       // as the user gave it
	Text     string       // UTF-8 with LF line ends
	Warnings []Diagnostic // guesses made while decoding; pass them on to the user
	SHA256   string       // of the bytes as stored, in hexadecimal

	index positionIndex
}

// StandardStream is the path that stands for standard input or output.
const StandardStream = "-"

const standardInputName = "standard input"

// standardInput is kept, as a case may be read more than once.
var standardInput = sync.OnceValues(func() ([]byte, error) { return io.ReadAll(io.LimitReader(os.Stdin, MaxFileBytes+1)) })

// Read opens and decodes a file; see [Decode]. If it is missing, the error matches [fs.ErrNotExist].
func Read(path string) (*File, error) {
	if path == StandardStream {
		raw, err := standardInput()
		if err != nil {
			return nil, newFileError("read", standardInputName, err)
		}
		return Decode(standardInputName, raw)
	}
	in, err := os.Open(path)
	if err != nil {
		return nil, newFileError("read", path, err)
	}
	defer in.Close()
	info, err := in.Stat()
	switch {
	case err != nil:
		return nil, newFileError("read", path, err)
	case info.IsDir():
		return nil, Errorf(Pos{File: path}, "this is a folder; name a file")
	case info.Size() > MaxFileBytes:
		return nil, tooLarge(path)
	}
	// A pipe has no size, so the limit is applied while reading too.
	raw := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := raw.ReadFrom(io.LimitReader(in, MaxFileBytes+1)); err != nil {
		return nil, newFileError("read", path, err)
	}
	return Decode(path, raw.Bytes())
}

// Decode turns the bytes of a file into text. It undoes gzip, byte-order marks, UTF-16 and UTF-32, CR and CRLF, and
// the Ctrl-Z or NULs that some programs leave at the end. Text that is not Unicode is read as Windows-1252, with a
// warning. Outside quoted strings, typographic spaces, quotes and minus signs become their plain forms.
func Decode(name string, raw []byte) (*File, error) {
	if len(raw) > MaxFileBytes {
		return nil, tooLarge(name)
	}
	sum := sha256.Sum256(raw)
	f := &File{Name: name, SHA256: hex.EncodeToString(sum[:])}
	if bytes.HasPrefix(raw, []byte("\x1f\x8b")) {
		var err error
		if raw, err = gunzip(name, raw); err != nil {
			return nil, err
		}
	}
	if err := f.decode(raw); err != nil {
		return nil, err
	}
	return f, nil
}

// gunzip measures the content before keeping it, so that a small file which unpacks to gigabytes costs no memory.
func gunzip(name string, packed []byte) ([]byte, error) {
	unpack := func(to io.Writer) (int64, error) {
		in, err := gzip.NewReader(bytes.NewReader(packed))
		if err != nil {
			return 0, err
		}
		return io.Copy(to, io.LimitReader(in, MaxFileBytes+1))
	}
	size, err := unpack(io.Discard)
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, Errorf(Pos{File: name}, "the gzip data is cut short; copy or download the file again")
	case err != nil:
		return nil, Errorf(Pos{File: name}, "the gzip data is damaged; copy or download the file again")
	case size > MaxFileBytes:
		return nil, Errorf(Pos{File: name}, "the file unpacks to more than the limit of %d MiB", MaxFileBytes>>20)
	}
	content := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err = unpack(content)
	return content.Bytes(), err
}

func tooLarge(name string) error {
	return Errorf(Pos{File: name}, "the file is larger than the limit of %d MiB", MaxFileBytes>>20)
}

// A fileError names the user's file once, and not the system call or our temporary file.
type fileError struct {
	action, path string
	cause        error
}

func newFileError(action, path string, err error) error {
	var pathError *fs.PathError
	var linkError *os.LinkError
	switch {
	case errors.As(err, &pathError):
		err = pathError.Err
	case errors.As(err, &linkError):
		err = linkError.Err
	}
	return &fileError{action, path, err}
}

func (e *fileError) Error() string {
	cause := e.cause.Error()
	if errors.Is(e.cause, fs.ErrNotExist) {
		cause = "no such file"
		if e.action == "write" {
			cause = "its folder does not exist"
		}
	}
	return escapeControls("cannot " + e.action + " " + e.path + ": " + cause)
}

func (e *fileError) Unwrap() error { return e.cause }
