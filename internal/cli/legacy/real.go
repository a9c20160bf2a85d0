package legacy

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/cli/console"
)

// Real is the user's own installation of the programs that eca stands in for.
type Real struct {
	Commands map[string][]string // by the name that AMES calls
	Path     string              // PATH as it was, without eca's names
	Timeout  time.Duration       // 0 for none
}

// FindReal resolves the value of --legacy: a folder of the programs, one of them, or any other command, which then takes
// every call. It must run before eca's names are put on PATH.
func FindReal(command string, timeout time.Duration) (*Real, error) {
	found := &Real{Commands: map[string][]string{}, Path: os.Getenv("PATH"), Timeout: timeout}
	if info, err := os.Stat(command); err == nil && info.IsDir() {
		if found.addFolder(command); len(found.Commands) > 0 {
			return found, nil
		}
		// AMES V5's own folder has the sources of psst under that name.
		if _, err := exec.LookPath(command); err != nil {
			return nil, fmt.Errorf("the folder %s has none of psst, pyomo, runef and coopr_python", command)
		}
	}
	words := splitCommand(command)
	if len(words) == 0 {
		return nil, errors.New("expected a command, such as psst")
	}
	program, err := exec.LookPath(words[0])
	if err != nil {
		return nil, fmt.Errorf("there is no program %s; give the full path of your own psst or pyomo, or of their folder", words[0])
	}
	// AMES calls from another folder, so a script's relative path would lead elsewhere.
	words[0] = program
	for i, word := range words {
		if info, err := os.Stat(word); err == nil && !info.IsDir() {
			if words[i], err = filepath.Abs(word); err != nil {
				return nil, err
			}
		}
	}
	name := strings.TrimSuffix(baseName(program), strings.ToLower(filepath.Ext(program)))
	if slices.ContainsFunc(Programs(), func(p Program) bool { return p.Name == name }) {
		found.addFolder(filepath.Dir(words[0]))
		found.Commands[name] = words
		return found, nil
	}
	for _, p := range Programs() {
		found.Commands[p.Name] = words
	}
	return found, nil
}

func (r *Real) addFolder(folder string) {
	for _, p := range Programs() {
		if path, err := filepath.Abs(filepath.Join(folder, p.Name)); err == nil {
			if path, err = exec.LookPath(path); err == nil {
				r.Commands[p.Name] = []string{path}
			}
		}
	}
}

// splitCommand knows quotes, but no other syntax of a shell, so that a backslash stays part of a Windows path.
func splitCommand(command string) (words []string) {
	if _, err := exec.LookPath(command); err == nil {
		return []string{command}
	}
	for _, match := range regexp.MustCompile(`"([^"]*)"|'([^']*)'|(\S+)`).FindAllStringSubmatch(command, -1) {
		words = append(words, match[1]+match[2]+match[3])
	}
	return words
}

// An exitError is the code with which a real program failed.
type exitError int

func (e exitError) Error() string { return fmt.Sprintf("it exited with code %d", int(e)) }

// call runs a real program as AMES would have: in the same folder, with the same arguments.
func (r *Real) call(ctx context.Context, name string, args []string) (stdout, stderr []byte, err error) {
	words := r.Commands[name]
	if len(words) == 0 {
		return nil, nil, fmt.Errorf("--legacy gives no %s", name)
	}
	if r.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, r.Timeout)
		defer cancel()
	}
	var out, errs bytes.Buffer
	child := exec.CommandContext(ctx, words[0], slices.Concat(words[1:], args)...)
	child.Env = append(os.Environ(), "PATH="+r.Path, console.RunVariable+"=", console.LogVariable+"=")
	child.Stdout, child.Stderr, child.WaitDelay = &out, &errs, time.Second
	stopWithItsSolver(child)
	err = child.Run()
	switch state := child.ProcessState; {
	case state == nil:
		err = fmt.Errorf("it could not be started: %w", err)
	case state.Success():
		err = nil
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		err = fmt.Errorf("it was stopped after %v, the limit of --legacy-timeout", r.Timeout)
	case state.Exited():
		err = exitError(state.ExitCode())
	default:
		err = fmt.Errorf("it ended by %s", state)
	}
	return out.Bytes(), errs.Bytes(), err
}
