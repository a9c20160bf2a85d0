package legacy

import (
	"encoding/json"
	"io"
	"os"

	"github.com/gofrs/flock"

	"github.com/eca-solver/eca/internal/ames/recording"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// A Run is one run of AMES under eca ames. Each call is a process of its own, so they share this through a file.
type Run struct {
	Record string // the folder of the recording, or empty
	Real   *Real  // the user's own programs, if they answer too
	Answer recording.Side

	Clock       recording.Clock
	Eca, Legacy Tally
	Infeasible  int
}

// A Tally sums up one side's calls.
type Tally struct {
	Seconds  float64
	Failures int
}

func (t *Tally) add(attempt recording.Attempt) {
	if t.Seconds += attempt.Seconds; attempt.Failure != "" {
		t.Failures++
	}
}

// Save writes the run for its next call.
func (r *Run) Save(path string) error {
	return textfile.WriteFile(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(r) })
}

// Load reads the run as its last call left it.
func (r *Run) Load(path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return json.Unmarshal(text, r)
}

// update changes the shared run under a lock, as a script may make several calls at once. AMES never does.
func (r *Run) update(path string, change func()) error {
	lock := flock.New(path + ".lock")
	defer lock.Close()
	_ = lock.Lock() // Without locks, calls that overlap can share a number.
	if err := r.Load(path); err != nil {
		return err
	}
	change()
	return r.Save(path)
}
