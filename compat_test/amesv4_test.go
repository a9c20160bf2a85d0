package compat_test

import (
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// v4Call returns a golden's call, made in a scratch folder, with the JSON result beside its own output.
func v4Call(dir string, golden modelGolden, env ...string) command {
	call := command{Program: golden.Program, Dir: strings.ReplaceAll(golden.Cwd, "{dir}", dir)}
	for _, arg := range golden.Args {
		call.Args = append(call.Args, strings.ReplaceAll(arg, "{dir}", dir))
	}
	call.Env = append([]string{"ECA_JSON=" + filepath.Join(dir, "answer.json")}, env...)
	return call
}

// readAsAMESCommitment reads xfertoames.dat as AMES does: a name, then 30 lines, of which 24 count.
func readAsAMESCommitment(t *testing.T, text string) map[string][]float64 {
	t.Helper()
	on := map[string][]float64{}
	for block := range slices.Chunk(strings.Split(strings.TrimSuffix(text, "\n"), "\n"), 31) {
		name := strings.TrimSpace(block[0])
		if len(block) != 31 || !strings.HasPrefix(name, "GenCo") {
			t.Fatalf("AMES cannot read the block %q", block)
		}
		for _, line := range block[1:25] {
			on[name] = append(on[name], v4Number(t, line[strings.Index(line, " ")+1:][:1]))
		}
	}
	return on
}

func v4Number(t *testing.T, text string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// readAsAMESDispatch reads RTSCED.dat by AMES's rules, and fails where AMES would crash.
func readAsAMESDispatch(t *testing.T, text string, branches int) (power, prices map[string][]float64) {
	t.Helper()
	power, prices = map[string][]float64{}, map[string][]float64{}
	var section, unit string
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		fields := strings.Split(line, ":")
		switch {
		case strings.HasPrefix(line, "//"):
		case section == "":
			section = line
		case line == "END_"+section:
			section = ""
		case section == "LMP":
			label := strings.TrimSpace(fields[0])
			bus := "Bus" + label[len(label)-1:]
			if prices[bus] == nil {
				prices[bus] = make([]float64, 24)
			}
			prices[bus][int(v4Number(t, fields[1]))-1] = v4Number(t, fields[2])
		case section == "GenCoResults" && strings.HasPrefix(line, "GenCo"):
			unit = line
		case section == "GenCoResults" && fields[0] == "PowerGenerated":
			power[unit] = append(power[unit], v4Number(t, fields[1]))
		case section == "VOLTAGE_ANGLES" && int(v4Number(t, strings.Fields(line)[0][3:])) >= branches:
			t.Fatalf("AMES has no room for %q", line)
		case section == "HAS_SOLUTION" && len(strings.Fields(line)) != 24:
			t.Fatalf("AMES wants 24 values in %q", line)
		}
	}
	return power, prices
}

// v4Shape reduces a file to its sorted lines, without the values.
func v4Shape(text string) []string {
	text = regexp.MustCompile(`(?m)(Generated:|Cost:| :) *-?[0-9.e-]+$|^ [01] |^//TIMESTAMP:[0-9: .-]{26}$`).ReplaceAllString(text, "$1")
	return slices.Sorted(strings.Lines(text))
}

// Under the legacy model each of the six calls has the optimum of ReferenceModel.py.
func TestAMESV4CallsUnderTheLegacyModel(t *testing.T) {
	eachGolden(t, "ames-v4", func(t *testing.T, dir string, golden modelGolden) {
		want, call := golden.modelOptimum, v4Call(dir, golden)
		if golden.Model == "psst" {
			want = golden.ReferenceModel
		}
		if !strings.HasPrefix(filepath.Base(t.Name()), "2015-") {
			call = v4Call(dir, golden, "ECA_MODEL=legacy")
		}
		writeText(t, filepath.Join(dir, golden.Output), "stale")
		if want.Status == "infeasible" {
			if o := call.run(t); o.Code != 1 || exists(dir, golden.Output) || !strings.Contains(o.Stderr, "written: hour ") {
				t.Errorf("got %+v, want an explained refusal and no output", o)
			}
			return
		}
		call.succeed(t)
		answer := readJSON[modelAnswer](t, dir, "answer.json")
		if want.check(t, answer.Objective, 1e-6); answer.Model != "legacy" {
			t.Errorf("the model is %s", answer.Model)
		}
		if golden.Model != "psst" {
			checkV4Unique(t, dir, golden)
		}
	})
}

func checkV4Unique(t *testing.T, dir string, golden modelGolden) {
	ours, theirs := readText(t, dir, golden.Output), readText(t, dir, "legacy.out")
	if !slices.Equal(v4Shape(ours), v4Shape(theirs)) {
		t.Errorf("the layout is not the legacy file's:\n%s", ours)
	}
	if golden.Verb != "sced" {
		on := readAsAMESCommitment(t, ours)
		for unit, want := range readAsAMESCommitment(t, theirs) {
			if golden.Unique.Commitment {
				checkSeries(t, unit, on[unit], want, 0)
			}
		}
		return
	}
	power, prices := readAsAMESDispatch(t, ours, 5)
	for unit, want := range golden.Dispatch {
		checkSeries(t, unit, power[unit], want, 0.005+1e-6)
	}
	for bus, low := range golden.LMPLow {
		for hour, price := range prices[bus] {
			if high := golden.LMPHigh[bus][hour]; price < low[hour]-1e-3 || price > high+1e-3 {
				t.Errorf("%s, hour %d: price %v, want %v to %v", bus, hour+1, price, low[hour], high)
			}
		}
	}
}

func TestAMESV4CallsOf2017GiveFilesThatAMESReads(t *testing.T) {
	eachGolden(t, "ames-v4", func(t *testing.T, dir string, golden modelGolden) {
		name := filepath.Base(t.Name())
		if strings.HasPrefix(name, "2015-") {
			return
		}
		call := v4Call(dir, golden)
		if name == "mesh-sced-decimal-comma" {
			if o := call.run(t); o.Code != 1 || exists(dir, golden.Output) || !strings.Contains(o.Stderr, "shut-down ramp") {
				t.Errorf("got %+v, want a refusal that names the ramp", o)
			}
			return
		}
		call.succeed(t)
		answer, ours := readJSON[modelAnswer](t, dir, "answer.json"), readText(t, dir, golden.Output)
		if answer.Model != "documented" {
			t.Errorf("the model is %s", answer.Model)
		}
		if golden.Status == "optimal" && !slices.Equal(v4Shape(ours), v4Shape(readText(t, dir, "legacy.out"))) {
			t.Errorf("the layout is not the legacy file's:\n%s", ours)
		}
		if golden.Verb != "sced" {
			on := readAsAMESCommitment(t, ours)
			for unit, want := range answer.Units {
				checkSeries(t, unit, on[unit], want.On[:24], 0)
			}
			return
		}
		power, prices := readAsAMESDispatch(t, ours, len(answer.Buses)+1)
		for unit, want := range answer.Units {
			checkSeries(t, unit, power[unit], want.Power, 1e-8)
		}
		for bus, want := range answer.Buses {
			checkSeries(t, bus, prices[bus], want.BalanceDual, 1e-6)
		}
	})
}
