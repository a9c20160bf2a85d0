package cli

import (
	"embed"
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/referencemodel"
)

// The scripts only ask the program what may come next, so they never go out of date.
//
//go:embed completion
var completionScripts embed.FS

type completionCommand struct {
	Shell string `arg:"" enum:"bash,zsh,fish,powershell" help:"bash, zsh, fish or powershell."`
}

func (completionCommand) Help() string {
	return `Examples, for the shell's start-up file:

	eval "$(eca completion bash)"
	eval "$(eca completion zsh)"
	eca completion fish | source
	eca completion powershell | Out-String | Invoke-Expression`
}

func (s completionCommand) Run(c *console.Call) error {
	script, err := completionScripts.ReadFile("completion/" + s.Shell)
	if err != nil {
		return err
	}
	_, err = c.Stdout.Write(script)
	return err
}

// completeWord is the hidden command that the scripts call, with the words typed so far. The last is the one to
// complete, after a colon, as Windows PowerShell drops an empty argument. No output means a file name.
const completeWord = "__complete"

func complete(c *console.Call, words []string) error {
	parser, err := kong.New(&commands{})
	if err != nil || len(words) == 0 {
		return err
	}
	before, partial := words[:len(words)-1], strings.TrimPrefix(words[len(words)-1], ":")
	for _, candidate := range candidates(parser.Model.Node, before, partial) {
		if strings.HasPrefix(candidate, partial) {
			fmt.Fprintln(c.Stdout, candidate)
		}
	}
	return nil
}

func candidates(root *kong.Node, before []string, partial string) (words []string) {
	if len(before) == 0 || slices.Equal(before, []string{"help"}) {
		for _, command := range root.Children {
			if !command.Hidden {
				words = append(words, command.Name)
			}
		}
		return append(words, "--help", "--version")
	}
	i := slices.IndexFunc(root.Children, func(command *kong.Node) bool { return command.Name == before[0] })
	if i < 0 || slices.Contains(before, "--") {
		return nil
	}
	command := root.Children[i]
	for _, flag := range command.Flags {
		if before[len(before)-1] == "--"+flag.Name && !flag.IsBool() {
			return choices(flag.Value)
		}
		if !flag.Hidden {
			words = append(words, "--"+flag.Name)
		}
	}
	switch {
	case strings.HasPrefix(partial, "-"):
		return append(words, "--help")
	case len(before) == 1 && len(command.Positional) > 0:
		return choices(command.Positional[0])
	}
	return nil
}

// choices lists the values of a flag or argument that has only a few.
func choices(value *kong.Value) (words []string) {
	switch {
	case value.Enum != "":
		return value.EnumSlice()
	case value.Tag.Has("choices"):
		return strings.Split(value.Tag.Get("choices"), ",")
	case value.Name == "fix":
		for _, defect := range referencemodel.Defects() {
			words = append(words, string(defect.ID))
		}
		words = append(words, "all")
	}
	return words
}
