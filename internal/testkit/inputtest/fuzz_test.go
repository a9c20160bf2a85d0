package inputtest

import (
	"path/filepath"
	"testing"
)

// FuzzReaders replaces one file of one reader.
func FuzzReaders(f *testing.F) {
	type target struct {
		reader
		dir, file, clean string
	}
	var targets []target
	for _, r := range readers() {
		dir := r.layOut(f)
		for _, file := range r.files {
			clean := load(f, filepath.Join(dir, file))
			f.Add(uint8(len(targets)), clean)
			targets = append(targets, target{r, dir, file, clean})
		}
	}
	f.Fuzz(func(t *testing.T, choice uint8, content string) {
		to := targets[int(choice)%len(targets)]
		defer store(t, filepath.Join(to.dir, to.file), to.clean)
		to.survive(t, to.dir, to.file, content)
	})
}
