package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"time"
)

const pandasPeer peer = "pandas==2.3.3 highsbox==1.15.1"

type pythonBenchmark struct {
	Runs int    `default:"21" help:"Runs of each job, of which the median counts."`
	Call string `type:"existingdir" placeholder:"DIR" help:"A real-time call of TESP, as rtm.dat and uc.dat. By default tesp/rt-congested of the reference cases."`
	Psst string `placeholder:"PYTHON" help:"A Python that can import AMES V5's psst.cli and finds CBC. Without it, only eca is timed."`
}

func (pythonBenchmark) Help() string {
	return `Run it at the top of the checkout. The times leave out starting Python and importing pandas.

Example:

	go run ./internal/tools/bench python --psst /opt/legacy/bin/python`
}

// A pythonTime is what the script reports.
type pythonTime struct {
	Seconds, CommandSeconds float64
	Answer                  float64
}

func (p pythonBenchmark) Run(b *bench) error {
	script, err := b.script(pandasPeer, "eca_python.py")
	if err != nil {
		return err
	}
	install := exec.CommandContext(b.ctx, script[0], "-m", "pip", "install", "--quiet", "--no-deps", "--force-reinstall", ".")
	install.Env = append(os.Environ(), "RELEASE_EXECUTABLE="+b.eca)
	if output, err := install.CombinedOutput(); err != nil {
		return fmt.Errorf("pip install .: %w\n%s", err, output)
	}
	b.tableHeader("Job", "eca from Python", "Beside", "Its time", "Difference")
	for _, job := range [][]string{{"small", "a small solve"}, {"large", "read, edit and solve 1,000 units"}} {
		t, err := p.time(b, script, job[0], b.eca)
		if err != nil {
			return err
		}
		b.tableRow(job[1], inSeconds(t.Seconds), "the command", inSeconds(t.CommandSeconds), fmt.Sprintf("%+.0f ms", 1000*(t.Seconds-t.CommandSeconds)))
	}
	if p.Call == "" {
		p.Call = filepath.Join(b.cases, "tesp", "rt-congested")
	}
	ours, err := p.time(b, script, "eca.psst", p.Call)
	if err != nil {
		return err
	}
	row := []string{"TESP's real-time call", inSeconds(ours.Seconds), "", "", ""}
	if p.Psst != "" {
		theirs, err := p.time(b, []string{p.Psst, script[1]}, "psst.cli", p.Call)
		if err != nil {
			return err
		}
		if math.Abs(ours.Answer-theirs.Answer) > 1e-5*math.Abs(theirs.Answer) {
			return fmt.Errorf("the prices add up to %g, but psst's to %g", ours.Answer, theirs.Answer)
		}
		row = append(row[:2], "psst with CBC", inSeconds(theirs.Seconds), threeDigits(theirs.Seconds/ours.Seconds)+"×")
	}
	b.tableRow(row...)
	return nil
}

func inSeconds(x float64) string { return seconds(time.Duration(x * float64(time.Second))) }

func (p pythonBenchmark) time(b *bench, script []string, job, path string) (t pythonTime, err error) {
	dir, err := b.folder()
	if err != nil {
		return t, err
	}
	if _, err := b.measure(process{words: slices.Concat(script, []string{job, path, strconv.Itoa(p.Runs)}), dir: dir}); err != nil {
		return t, err
	}
	content, err := os.ReadFile(filepath.Join(dir, "time.json"))
	if err != nil {
		return t, err
	}
	return t, json.Unmarshal(content, &t)
}
