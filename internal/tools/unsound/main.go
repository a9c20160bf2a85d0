// Command unsound tests the tests. It makes one small unsound change to the engine at a time, and reports any that they
// miss. The checkout is left alone, as each change is an overlay. From the project's root:
//
//	go run ./internal/tools/unsound [WORD...]
//
// With words, it tries only the changes whose names hold one of them.
package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// suites are tried in this order, after the changed package's own tests.
var suites = []string{"referencemodel/scuc", "internal/engine/search"}

func main() {
	log.SetFlags(0)
	chosen := slices.DeleteFunc(slices.Clone(changes), func(c change) bool {
		return len(os.Args) > 1 && !slices.ContainsFunc(os.Args[1:], func(word string) bool { return strings.Contains(c.name, word) })
	})
	if len(chosen) == 0 {
		log.Fatal("no change has such a name")
	}
	missed := 0
	for _, c := range chosen {
		catcher, err := try(c)
		if err != nil {
			log.Fatalf("%s: %v", c.name, err)
		}
		if catcher == "" {
			catcher = "MISSED"
			missed++
		}
		fmt.Printf("%-58s %s\n", c.name, catcher)
	}
	if fmt.Printf("%d of %d unsound changes were caught\n", len(chosen)-missed, len(chosen)); missed > 0 {
		os.Exit(1)
	}
}

// try returns the first test that fails under a change and passes without it, or "".
func try(c change) (catcher string, err error) {
	folder, err := os.MkdirTemp("", "eca-unsound-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(folder)
	overlay, err := c.overlay(folder)
	if err != nil {
		return "", err
	}
	own := path.Dir(c.file)
	for _, suite := range append([]string{own}, slices.DeleteFunc(slices.Clone(suites), func(s string) bool { return s == own })...) {
		output, err := exec.Command("go", "test", "-overlay", overlay, "-vet=off", "-short", "-failfast", "-timeout=3m", "./"+suite).CombinedOutput()
		if err == nil {
			continue
		}
		failed := failedTest.FindSubmatch(output)
		if failed == nil {
			return "", fmt.Errorf("the tests of %s did not end with a verdict:\n%s", suite, output)
		}
		test := string(failed[1])
		if output, err := exec.Command("go", "test", "-vet=off", "-short", "-run", "^"+test+"$", "./"+suite).CombinedOutput(); err != nil {
			return "", fmt.Errorf("%s fails without the change too:\n%s", test, output)
		}
		return path.Base(suite) + "." + test, nil
	}
	return "", nil
}

var failedTest = regexp.MustCompile(`--- FAIL: (\w+)`)

// apply returns the changed source.
func (c change) apply(root string) ([]byte, error) {
	source, err := os.ReadFile(filepath.Join(root, c.file))
	if err != nil {
		return nil, err
	}
	if count := bytes.Count(source, []byte(c.sound)); count != 1 {
		return nil, fmt.Errorf("%s has %q %d times, not once: bring changes.go up to date", c.file, c.sound, count)
	}
	return bytes.Replace(source, []byte(c.sound), []byte(c.unsound), 1), nil
}

// overlay writes what go's flag -overlay takes, and returns its path.
func (c change) overlay(folder string) (string, error) {
	source, err := c.apply(".")
	if err != nil {
		return "", err
	}
	changed, overlay := filepath.Join(folder, "changed.go"), filepath.Join(folder, "overlay.json")
	if err := os.WriteFile(changed, source, 0o600); err != nil {
		return "", err
	}
	text, err := json.Marshal(struct{ Replace map[string]string }{map[string]string{c.file: changed}})
	if err != nil {
		return "", err
	}
	return overlay, os.WriteFile(overlay, text, 0o600)
}
