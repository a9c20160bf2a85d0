package inputtest

import (
	"path/filepath"
	"testing"

	"github.com/eca-solver/eca/internal/textfile"
)

// FuzzReaders replaces one file of one reader. The reader must neither panic nor hang, and an error must stay short.
func FuzzReaders(f *testing.F) {
	type target struct {
		reader
		dir, path, clean string
	}
	var targets []target
	for _, r := range readers() {
		dir := r.layOut(f)
		for _, name := range r.files {
			path := filepath.Join(dir, name)
			clean := load(f, path)
			f.Add(uint8(len(targets)), clean)
			targets = append(targets, target{r, dir, path, clean})
		}
	}
	f.Fuzz(func(t *testing.T, choice uint8, content string) {
		to := targets[int(choice)%len(targets)]
		store(t, to.path, content)
		defer store(t, to.path, to.clean)
		const longestLine = 1000
		if _, err := to.read(to.dir); err != nil && len(err.Error()) > (textfile.MaxErrors+1)*longestLine {
			t.Errorf("%s: an error of %d bytes: %.300s", to.name, len(err.Error()), err)
		}
	})
}
