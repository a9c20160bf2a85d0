package legacy

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/ames/recording"
	"github.com/eca-solver/eca/internal/ames/v4"
	"github.com/eca-solver/eca/internal/format/refdat"
)

// callFiles are what a command line reads and writes. They are picked out of it even if eca will refuse it, as the real
// program may not.
type callFiles struct {
	market     recording.Market
	data       []string // empty if the call is no solve
	commitment string
	besides    []string // inputs that the data names
	outputs    []string // the one that AMES reads comes first
}

func (f callFiles) inputs() []string {
	return slices.DeleteFunc(slices.Concat(f.data, f.besides, []string{f.commitment}), func(path string) bool { return path == "" })
}

func psstFiles(args []string) callFiles {
	p := scanPsstCall(args)
	switch {
	case p.Data == "" || p.Output == "":
		return callFiles{}
	case p.dispatchOnly:
		return callFiles{market: recording.RealTime, data: []string{p.Data}, commitment: p.UC, outputs: []string{p.Output}}
	case p.UC == "":
		return callFiles{market: recording.DayAhead, data: []string{p.Data}, outputs: []string{p.Output}}
	}
	return callFiles{market: recording.DayAhead, data: []string{p.Data}, outputs: []string{p.Output, p.UC}}
}

func pyomoFiles(args []string) callFiles {
	if isRunefCall(args) {
		return runefFiles(args)
	}
	if len(args) == 0 || args[0] == "convert" || slices.Contains(args, "--instance-only") {
		return callFiles{}
	}
	f := callFiles{market: recording.DayAhead}
	if slices.ContainsFunc(args, isCommitmentScript) {
		f.outputs = []string{v4.CommitmentFile}
	}
	named := pyomoSolve{pyomoCall: &pyomoCall{
		SaveResults: flagValue(args, "--save-results"), ResultsFormat: flagValue(args, "--results-format"), JSON: slices.Contains(args, "--json"),
	}}
	if named.chooseResultsFile(args[0] == "solve") != nil {
		return callFiles{}
	}
	f.outputs = append(f.outputs, named.path)
	for _, arg := range args {
		if strings.HasSuffix(baseName(arg), ".dat") && !strings.HasPrefix(arg, "-") && arg != named.path {
			f.data = append(f.data, arg)
		}
	}
	return f
}

func runefFiles(args []string) callFiles {
	if !slices.Contains(args, "--solve") {
		return callFiles{}
	}
	structure := inFolder(flagValue(args, "-i", "--instance-directory", "--scenario-tree-location"), refdat.StructureFile)
	f := callFiles{market: recording.DayAhead, data: []string{structure}, outputs: []string{v4.CommitmentFile}}
	entries, _ := os.ReadDir(filepath.Dir(structure))
	for _, entry := range entries {
		if name := entry.Name(); strings.HasSuffix(baseName(name), ".dat") && name != v4.CommitmentFile {
			f.besides = append(f.besides, filepath.Join(filepath.Dir(structure), name))
		}
	}
	return f
}

func cooprFiles(args []string) callFiles {
	data, output := flagValue(args, "-r"), flagValue(args, "-o")
	if data == "" || output == "" {
		return callFiles{}
	}
	return callFiles{market: recording.RealTime, data: []string{data}, commitment: flagValue(args, "-f", "--uc"), outputs: []string{output}}
}

// flagValue picks a flag's last value out of a command line that may not parse.
func flagValue(args []string, names ...string) (value string) {
	for i, arg := range args {
		name, attached, joined := strings.Cut(arg, "=")
		switch {
		case !slices.Contains(names, name):
		case joined:
			value = attached
		case i+1 < len(args):
			value = args[i+1]
		}
	}
	return unquoted(value)
}
