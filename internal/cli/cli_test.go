package cli

import "testing"

func TestProgramName(t *testing.T) {
	for _, path := range []string{"psst", "/usr/bin/psst", `C:\Program Files\eca\PSST.EXE`, "./Psst.exe"} {
		if got := programName(path); got != "psst" {
			t.Errorf("programName(%q) = %q, want psst", path, got)
		}
	}
}
