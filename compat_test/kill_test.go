package compat_test

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"
)

// killCount is how often a test kills its command: so many times, or as often as ECA_KILLS says.
func killCount(t testing.TB, byDefault int) int {
	t.Helper()
	text := os.Getenv("ECA_KILLS")
	if text == "" {
		return byDefault
	}
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		t.Fatalf("ECA_KILLS is %q; expected a number above 0", text)
	}
	return n
}

// killAtRandom starts the command again and again, and kills it at a random moment of its run, until so many kills have
// struck. It calls setUp before each start, and inspect after each end, also of a run that outlived its moment.
func (c command) killAtRandom(t testing.TB, kills int, setUp, inspect func()) {
	t.Helper()
	setUp()
	c.prepare(t) // Building is no part of the run's length.
	start := time.Now()
	c.succeed(t)
	length := time.Since(start)

	random := rand.New(rand.NewPCG(1, uint64(kills)))
	for struck := 0; struck < kills && !t.Failed(); {
		setUp()
		// The range follows the machine's load: it grows while kills strike, and shrinks when they come too late.
		if c.killAfter(t, time.Duration(random.Float64()*float64(length))) {
			struck++
			length += length / 50
		} else {
			length -= length / 10
		}
		inspect()
	}
}

// killAfter reports whether the command was still running at the kill. If it ended by itself, it must have succeeded.
func (c command) killAfter(t testing.TB, delay time.Duration) bool {
	t.Helper()
	var stderr bytes.Buffer
	cmd := c.prepare(t)
	cmd.Stderr = &stderr
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	timer := time.AfterFunc(delay, func() { _ = cmd.Process.Kill() })
	err := cmd.Wait()
	if early := timer.Stop(); err != nil && (early || stderr.Len() > 0) {
		t.Fatalf("%s %s: %v\n%s", c.Program, strings.Join(c.Args, " "), err, &stderr)
	}
	return err != nil
}

// runOnFullDisk runs the command with writes failing past so many blocks of 512 bytes in any file. A limit on file size
// stands in for a full disk, which only an administrator could mount.
func (c command) runOnFullDisk(t testing.TB, blocks int) outcome {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("skipped: Windows has no limit on file size")
	}
	shell, err := exec.LookPath("sh")
	if err != nil {
		t.Fatal(err)
	}
	cmd := c.prepare(t)
	cmd.Path, cmd.Args = shell, append([]string{"sh", "-c", `ulimit -f "$0" && exec "$@"`, strconv.Itoa(blocks)}, cmd.Args...)
	return finish(t, cmd)
}
