package legacy

import (
	"os/exec"
	"strconv"
)

// stopWithItsSolver makes the end of a command's context stop the processes that it has started too.
func stopWithItsSolver(child *exec.Cmd) {
	child.Cancel = func() error {
		if exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(child.Process.Pid)).Run() == nil {
			return nil
		}
		return child.Process.Kill()
	}
}
