package main

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"
)

const heldBytes = 200 << 20

// TestMain lets the test binary be the process that is measured.
func TestMain(m *testing.M) {
	switch os.Getenv("BENCH_ROLE") {
	case "hold":
		memory := make([]byte, heldBytes)
		for i := 0; i < len(memory); i += 4096 {
			memory[i] = 1
		}
		fmt.Print("gap=", os.Getenv("ECA_GAP"))
	case "hang":
		time.Sleep(time.Hour)
	case "fail":
		fmt.Fprint(os.Stderr, "the cause")
		os.Exit(4)
	default:
		m.Run()
	}
}

func TestMeasure(t *testing.T) {
	t.Setenv("ECA_GAP", "0.5")
	b := &bench{ctx: t.Context()}
	as := func(role string, limit time.Duration) (measurement, error) {
		return b.measure(process{words: os.Args[:1], env: []string{"BENCH_ROLE=" + role}, cap: limit})
	}
	m, err := as("hold", 0)
	if err != nil || m.capped || m.stdout != "gap=" || runtime.GOOS != "windows" && m.peakBytes < heldBytes {
		t.Errorf("a process that holds %d bytes: %+v, %v", heldBytes, m, err)
	}
	if m, err := as("hang", 50*time.Millisecond); err != nil || m.wallText() != "> 0.0500 s" {
		t.Errorf("a process that hangs: %+v, %v", m, err)
	}
	if _, err := as("fail", time.Hour); err == nil || !strings.Contains(err.Error(), "the cause") {
		t.Errorf("a process that fails: %v", err)
	}
}
