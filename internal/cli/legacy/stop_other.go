//go:build !windows

package legacy

import (
	"os/exec"
	"syscall"
)

// stopWithItsSolver makes the end of a command's context stop the processes that it has started too.
func stopWithItsSolver(child *exec.Cmd) {
	child.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	child.Cancel = func() error { return syscall.Kill(-child.Process.Pid, syscall.SIGKILL) }
}
