package cli

import (
	"errors"
	"flag"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/cli/legacy"
	"github.com/eca-solver/eca/internal/mip/highs"
)

var update = flag.Bool("update", false, "rewrite the expected output in the scripts")

func TestMain(m *testing.M) {
	main := func() { os.Exit(Main(os.Args, os.Stdout, os.Stderr)) }
	programs := map[string]func(){"eca": main}
	for _, program := range legacy.Programs() {
		programs[program.Name] = main
	}
	testscript.Main(m, programs)
}

// TestScripts runs testdata/*.txtar. In a script, "exits N PROGRAM ARGS" is exec with a check of the exit code, and
// $CASES is the folder testcases. $VERSION and $HIGHS_VERSION are those that results name.
func TestScripts(t *testing.T) {
	solver, library, err := highs.Version()
	if err != nil {
		t.Fatal(err)
	}
	here, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		UpdateScripts:       *update,
		RequireExplicitExec: true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"replace": replace, "exits": exits},
		Setup: func(env *testscript.Env) error {
			env.Setenv("ECA_HIGHS", library)
			env.Setenv("VERSION", build.Version())
			env.Setenv("HIGHS_VERSION", solver)
			env.Setenv("CASES", here+"/../../testcases")
			return nil
		},
	})
}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM [ARGS...]")
	}
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if failed, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = failed.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// replace OLD NEW FILE changes the first OLD in a file, which must have one.
func replace(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 3 || !strings.Contains(ts.ReadFile(args[2]), args[0]) {
		ts.Fatalf("usage: replace OLD NEW FILE, with OLD in the file")
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[2]), []byte(strings.Replace(ts.ReadFile(args[2]), args[0], args[1], 1)), 0o666))
}
