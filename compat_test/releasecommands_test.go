package compat_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const (
	commandList = "commands.txt"
	ownCases    = "../testcases"
)

func TestReleasedCommandsAreKept(t *testing.T) {
	today := commandFacts(t)
	eachRelease(t, func(t *testing.T, release string) { checkFacts(t, filepath.Join(release, commandList), today) })
}

// commandFacts lists the commands, arguments, flags and variables that the help pages name, and how the probes end.
func commandFacts(t *testing.T) (facts []string) {
	for _, program := range []string{"eca", "psst", "pyomo", "pyomo solve", "runef", "coopr_python"} {
		facts = append(facts, helpFacts(t, program)...)
	}
	dir := scratchCopy(t, ownCases)
	for _, line := range probes {
		facts = append(facts, fmt.Sprintf("exit %d: %s", commandOf(line, dir).run(t).Code, line))
	}
	if exists(dir, "calls.log") {
		facts = append(facts, "$ECA_LOG names a file that is written")
	}
	slices.Sort(facts)
	return slices.Compact(facts)
}

// commandOf reads a line as a shell would, if it has no quotes.
func commandOf(line, dir string) command {
	words := strings.Fields(line)
	program := slices.IndexFunc(words, func(word string) bool { return !strings.Contains(word, "=") })
	return command{Env: words[:program], Program: words[program], Args: words[program+1:], Dir: dir}
}

var (
	helpCommand  = regexp.MustCompile(`(?m)^  ([a-z][\w-]*)  `)
	helpArgument = regexp.MustCompile(`(?m)^  (\[?)<[\w-]+>( \.\.\.)?`)
	helpFlag     = regexp.MustCompile(`(?m)^  (?:(-\w), |    )?(--[\w-]+)(=?).*(?:\n {8,}.*)*`)
	helpVariable = regexp.MustCompile(`\$ECA_\w+`)
)

func helpFacts(t *testing.T, name string) []string {
	help := strings.ReplaceAll(commandOf(name+" --help", "").succeed(t).Stdout, "\r\n", "\n")
	facts := []string{name}
	for i, argument := range helpArgument.FindAllStringSubmatch(help, -1) {
		fact := fmt.Sprintf("%s argument %d", name, i+1)
		if facts = append(facts, fact); argument[1] != "" {
			facts = append(facts, fact+" is optional")
		}
		if argument[2] != "" {
			facts = append(facts, fact+" repeats")
		}
	}
	for _, entry := range helpFlag.FindAllStringSubmatch(help, -1) {
		fact := name + " " + entry[2] + entry[3]
		facts = append(facts, fact)
		for _, synonym := range []string{entry[1], helpVariable.FindString(entry[0])} {
			if synonym != "" {
				facts = append(facts, fact+" or "+synonym)
			}
		}
	}
	if _, list, ok := strings.Cut(help, "\nCommands:\n"); ok {
		for _, entry := range helpCommand.FindAllStringSubmatch(list, -1) {
			facts = append(facts, helpFacts(t, name+" "+entry[1])...)
		}
	}
	return facts
}

// probes run among the examples. They show what help does not: exit codes, the words that flags take, hidden flags and
// aliases, and the variables that have no flag.
var probes = []string{
	"eca",
	"eca help solve",
	"eca --version",
	"eca no-such-command",
	"eca solve ames-v5/day.dat --no-such-flag",
	"eca solve no-such-file.dat",
	"eca solve diagnosing/infeasible.dat",
	"eca check ames-v5/day.dat",
	"eca check diagnosing/infeasible.dat",
	"eca solve ames-v5/day.dat --model documented --network auto --gap 0.1% --time-limit 5m --threads 1",
	"eca solve ames-v5/day.dat --model legacy --fix zonal-up,psl-segments --network angles --gap 0.001 --time-limit 90",
	"eca solve three-bus/three_bus.m --network ptdf --costs exact --contingencies none",
	"eca convert three-bus/three_bus.m --pieces 2 --to matpower -o a.out",
	"eca convert three-bus/three_bus.m --pieces 2 --to ucjl -o b.out",
	"eca convert pglib-uc/four-hours.json --to pglib -o c.out",
	"eca convert pglib-uc/four-hours.json --to dat -o d.out",
	"eca export ames-v5/day.dat -o day.lp",
	"eca export ames-v5/day.dat -o day.mps",
	"eca simulate market/v4.dat --days 2 --commitment deterministic --out a",
	"eca simulate market/v4.dat --days 2 --commitment stochastic --out b",
	"eca study --task=1 --help",
	"eca completion bash",
	"eca completion zsh",
	"eca completion fish",
	"eca completion powershell",
	"eca __complete sol",
	"ECA_GAP=wide eca solve ames-v5/day.dat",
	"ECA_HIGHS=no-such-library eca solve ames-v5/day.dat",
	"ECA_LOG=calls.log psst scuc --data ames-v5/day.dat --uc day.uc --output day.out --solver cplex",
	"psst scuc --data no-such-file.dat --uc day.uc --output day.out",
	"psst no-such-command",
	"pyomo solve ReferenceModel.py diagnosing/infeasible.dat",
	"pyomo solve -c -k -l -q -v -d --catch-errors --keepfiles --log --quiet --verbose --debug --disable-gc --report-timing " +
		"--stream-output --symbolic-solver-labels --file-determinism=1 --logfile=a --model-name=a --path=a --profile-count=1 " +
		"--tempdir=a --preprocess=a --transform=a --solver-executable=a --solver-io=a --solver-manager=a --help",
	"pyomo solve --stream-solver --ns=a --solver-suffixes=dual --help",
	"runef --verbose --output-solver-log --keep-solver-files --traceback --model-location=a --scenario-tree-location=a --help",
}
