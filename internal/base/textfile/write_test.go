package textfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
)

func writing(text string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}
}

// checkFolder compares the working directory, hidden files too, with name=content pairs.
func checkFolder(t *testing.T, want string) {
	t.Helper()
	entries, _ := os.ReadDir(".")
	var got []string
	for _, entry := range entries {
		content, _ := os.ReadFile(entry.Name())
		got = append(got, entry.Name()+"="+Clip(string(content)))
	}
	if strings.Join(got, " ") != want {
		t.Errorf("the folder holds %v, want %s", got, want)
	}
}

func TestWriteFileIsAllOrNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(WriteFile("out", writing("first")), WriteFile("out", writing("old"))); err != nil {
		t.Fatal(err)
	}
	failure := errors.New("gave up")
	err := WriteFile("out", func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<20))
		if midway, _ := os.ReadFile("out"); string(midway) != "old" {
			t.Error("a kill now would leave a changed file")
		}
		return failure
	})
	if !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	checkFolder(t, "out=old")
}

func TestWriteFileErrors(t *testing.T) {
	t.Chdir(t.TempDir())
	for path, want := range map[string]string{
		"none/out": "cannot write none/out: its folder does not exist",
		".":        "cannot write .: it is a folder",
	} {
		if err := WriteFile(path, writing("x")); fmt.Sprint(err) != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	checkFolder(t, "")
}

func TestRemove(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(WriteFile("out", writing("x")), os.Mkdir("folder", 0o777),
		Remove("out/under"), Remove("out"), Remove("out"), Remove("folder")); err != nil {
		t.Fatal(err)
	}
	checkFolder(t, "folder=")
}
