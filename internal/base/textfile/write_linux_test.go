package textfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"syscall"
	"testing"
)

// A limit on file size makes writing fail midway, as a full disk does. It holds for a whole process, so the test runs
// itself again.
func TestWriteFileOnAFullDisk(t *testing.T) {
	const inChild = "TEXTFILE_TEST_FULL_DISK"
	if os.Getenv(inChild) == "" {
		child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), inChild+"=1")
		if output, err := child.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		return
	}
	t.Chdir(t.TempDir())
	const room = 1 << 20
	if err := errors.Join(WriteFile("out", writing("old")),
		syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: room, Max: room})); err != nil {
		t.Fatal(err)
	}
	err := WriteFile("out", func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 2*room))
		return nil // A writer that ignores errors must not hide them.
	})
	if want := "cannot write out: file too large"; fmt.Sprint(err) != want {
		t.Errorf("got %v, want %s", err, want)
	}
	checkFolder(t, "out=old")
}

func TestWriteFileKeepsLinksAndPermissions(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.Symlink("real", "link"), WriteFile("link", writing("first")), Remove("link"),
		WriteFile("link", writing("second")), os.Chmod("real", 0o600), WriteFile("link", writing("third"))); err != nil {
		t.Fatal(err)
	}
	checkFolder(t, "link=third real=third")
	if info, _ := os.Stat("real"); info.Mode().Perm() != 0o600 {
		t.Errorf("the permissions became %v", info.Mode())
	}
}

func TestWriteFileKeepsRedirectedOutput(t *testing.T) {
	t.Chdir(t.TempDir())
	log, err := os.Create("log")
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	stdout := os.Stdout
	os.Stdout = log
	fmt.Print("before,")
	err = errors.Join(Remove("log"), WriteFile("log", writing("result")))
	os.Stdout = stdout
	if err != nil {
		t.Fatal(err)
	}
	checkFolder(t, "log=before,result")
}
