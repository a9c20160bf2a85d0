package compat_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// bare is an environment with no other program, so no Python or pip, and an empty cache.
func bare(t *testing.T, path string) []string {
	home := t.TempDir()
	return []string{"PATH=" + path, "HOME=" + home, "XDG_CACHE_HOME=" + home, "LocalAppData=" + home, "ECA_HIGHS="}
}

func TestPsstNeedsNoOtherProgram(t *testing.T) {
	_, library, _ := strings.Cut(command{Program: "eca", Args: []string{"version"}}.succeed(t).Stdout, "\nHiGHS ")
	_, library, _ = strings.Cut(strings.TrimSuffix(strings.TrimSpace(library), ")"), "(")
	dir := scratchCopy(t, filepath.Join("..", "testcases", "ames-v5"))
	command{Program: "psst", Args: strings.Fields("scuc --data day.dat --output out.dat --solver cplex"), Dir: dir,
		Env: append(bare(t, ""), "ECA_HIGHS="+library)}.succeed(t)
	if !strings.Contains(readText(t, dir, "out.dat"), "optimal") {
		t.Error("there is no result")
	}
}

func TestAnUnpackedArchiveIsAWholeInstallation(t *testing.T) {
	archive := os.Getenv("ECA_ARCHIVE")
	if archive == "" {
		t.Skip("set ECA_ARCHIVE to the full path of this system's release archive")
	}
	folder, work := t.TempDir(), t.TempDir()
	if output, err := exec.Command("tar", "-xf", archive, "-C", folder, "--strip-components=1").CombinedOutput(); err != nil {
		t.Fatalf("tar: %v\n%s", err, output)
	}
	for _, step := range []struct{ line, want string }{
		{"eca version", filepath.Base(folder)},
		{"eca examples", "Wrote"},
		{"eca solve testcases/eight-zone/day.dat --html day.html", "optimal"},
		{"psst scuc --data testcases/ames-v5/day.dat --output out.dat", "optimal"},
		{"pyomo solve ReferenceModel.py testcases/reference-model/day.dat", "optimal"},
		{"runef -m Models -i testcases/two-stage --solve", "optimal"},
		{"eca ames -- psst scuc --data testcases/ames-v5/day.dat --output out.dat", "optimal"},
	} {
		words := strings.Fields(step.line)
		cmd := exec.CommandContext(t.Context(), filepath.Join(folder, words[0]), words[1:]...)
		cmd.Dir, cmd.Env = work, append(os.Environ(), bare(t, folder)...)
		if output, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(output), step.want) {
			t.Errorf("%s: %v\n%s", step.line, err, output)
		}
	}
	for _, licence := range []string{"LICENSE", "LICENSE-HiGHS.txt", "LICENSE-Go-modules.txt"} {
		if !exists(folder, licence) {
			t.Errorf("the archive lacks %s", licence)
		}
	}
}
