package console

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/job"
)

// usageFault words the parser's complaint for a user, and says where the help is.
func (c *Call) usageFault(err error, args []string) error {
	command, text := c.Program, err.Error()
	var known []string
	if failed, ok := errors.AsType[*kong.ParseError](err); ok && failed.Context != nil {
		if selected := failed.Context.Selected(); selected != nil {
			command += " " + selected.Name
		}
		for _, flag := range failed.Context.Flags() {
			if !flag.Hidden {
				known = append(known, "--"+flag.Name)
			}
		}
	}
	match := func(pattern string) []string { return regexp.MustCompile(pattern).FindStringSubmatch(text) }
	if m := match(`^(--\S+): expected \w+ value but got "(-[\d.])?`); m != nil {
		text = m[1] + " needs a value"
		if m[2] != "" {
			text = m[1] + " cannot be negative"
		}
	} else if m := match(`^unknown flag (-[^\s,]+)`); m != nil {
		text = unknownFlag(m[1], args, known)
	} else if m := match(`^expected "<(\w+)>[^"]*"$`); m != nil {
		text = "the argument <" + m[1] + "> is missing"
	} else if m := match(`^missing flags: (.*)`); m != nil {
		text = "add " + strings.ReplaceAll(m[1], "=", " ")
	} else if command == "eca" && match(`^unexpected argument`) != nil && Exists(args[0]) {
		text = fmt.Sprintf("name a command before the file, as in eca solve %s", args[0])
	}
	if strings.HasSuffix(text, "?") {
		return job.Refusef("%s See %s --help", text, command)
	}
	return job.Refusef("%s; see %s --help", text, command)
}

// unknownFlag names a flag as it was typed: the parser takes -json for -j.
func unknownFlag(name string, args, known []string) string {
	if at := slices.IndexFunc(args, func(arg string) bool { return strings.HasPrefix(arg, name) }); at >= 0 && len(name) == len("-j") {
		name, _, _ = strings.Cut(args[at], "=")
	}
	return "unknown flag " + name + textfile.DidYouMean(name, known)
}

// Exists reports whether anything has that path.
func Exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
