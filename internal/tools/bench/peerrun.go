package main

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// peerFlags are those of each benchmark whose peer takes long.
type peerFlags struct {
	Cap     time.Duration `default:"1200s" help:"Longest time for one run of either program. A capped peer counts at its cap."`
	Results string        `type:"path" placeholder:"DIR" help:"Where the peer's results are kept. The default is in the user's cache."`
	Reuse   bool          `help:"Take the peer's kept results where there are any. Leave this out for figures to publish."`
	Runs    int           `default:"3" help:"Runs of eca, of which the median counts. Slow ones are not repeated."`
	Plot    string        `type:"path" placeholder:"FILE" help:"Draw the times in this SVG file."`
}

// A peerJob is one run of a script, which is given the input and the gaps and announces each gap as it is proved.
type peerJob struct {
	name   string
	peer   peer
	script string
	input  string
	gaps   []float64
}

const peerRecordVersion = 1

// A peerRecord is a kept run.
type peerRecord struct {
	Version    int         `json:"version"`
	Milestones []milestone `json:"milestones"`
	// The rest describes the whole run, and stands for the gaps that were not reached.
	Seconds    float64 `json:"seconds"`
	CPUSeconds float64 `json:"cpuSeconds"`
	PeakBytes  int64   `json:"peakBytes"`
	Capped     bool    `json:"capped"`
}

// A milestone is the state of a run when it proved a gap.
type milestone struct {
	Gap        float64 `json:"gap"`
	Cost       float64 `json:"cost"`
	Bound      float64 `json:"bound"`
	Seconds    float64 `json:"seconds"`
	CPUSeconds float64 `json:"cpuSeconds"`
	PeakBytes  int64   `json:"peakBytes"`
}

// outcome returns what the run had spent when it proved the gap, or reached the cap.
func (r peerRecord) outcome(gap float64, limit time.Duration) outcome {
	for _, m := range r.Milestones {
		if m.Gap == gap && duration(m.Seconds) <= limit {
			return outcome{measurement: measurement{wall: duration(m.Seconds), cpu: duration(m.CPUSeconds), peakBytes: m.PeakBytes}, cost: m.Cost, bound: m.Bound}
		}
	}
	return outcome{measurement: measurement{wall: limit, cpu: duration(r.CPUSeconds), peakBytes: r.PeakBytes, capped: true}}
}

// serves reports whether the record tells what a run with this cap would.
func (r peerRecord) serves(limit time.Duration) bool {
	return r.Version == peerRecordVersion && (r.Capped && duration(r.Seconds) == limit || !r.Capped && duration(r.Seconds) <= limit)
}

func duration(seconds float64) time.Duration {
	return time.Duration(seconds * float64(time.Second)).Round(time.Microsecond)
}

// runPeer runs the job and keeps the result, or finds that it has been kept.
func (b *bench) runPeer(job peerJob, flags peerFlags) (record peerRecord, reused bool, err error) {
	path, err := job.recordPath(flags.Results)
	if err != nil {
		return record, false, err
	}
	if flags.Reuse && decodeJSON(path, &record) == nil && record.serves(flags.Cap) {
		return record, true, nil
	}
	p := process{cap: flags.Cap}
	if p.words, err = b.script(job.peer, job.script); err != nil {
		return record, false, err
	}
	if p.dir, err = b.folder(); err != nil {
		return record, false, err
	}
	defer os.RemoveAll(p.dir)
	p.words = append(p.words, job.input)
	for _, gap := range job.gaps {
		p.words = append(p.words, fmt.Sprint(gap))
	}
	fmt.Fprintf(os.Stderr, "%s: %s\n", job.script, job.name)
	start := time.Now()
	m, err := b.measure(p)
	if err != nil {
		return record, false, err
	}
	if record, err = newPeerRecord(m, start); err != nil {
		return record, false, err
	}
	if !m.capped && len(record.Milestones) < len(job.gaps) {
		return record, false, fmt.Errorf("%s ended without an answer:\n%s", job.script, m.stdout)
	}
	return record, false, textfile.WriteFile(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(record) })
}

func newPeerRecord(m measurement, start time.Time) (peerRecord, error) {
	r := peerRecord{Version: peerRecordVersion, Seconds: m.wall.Seconds(), CPUSeconds: m.cpu.Seconds(), PeakBytes: m.peakBytes, Capped: m.capped}
	for line := range strings.Lines(m.stdout) {
		text, found := strings.CutPrefix(line, "milestone ")
		if !found || !strings.HasSuffix(line, "\n") { // The kill can cut the last line.
			continue
		}
		var announced struct {
			milestone
			UnixTime float64
		}
		if err := json.Unmarshal([]byte(text), &announced); err != nil {
			return r, fmt.Errorf("the peer printed %s: %w", line, err)
		}
		announced.Seconds = announced.UnixTime - float64(start.UnixMicro())/1e6
		r.Milestones = append(r.Milestones, announced.milestone)
	}
	return r, nil
}

// recordPath names the record after all that decides it, so that a stale one is never found.
func (job peerJob) recordPath(folder string) (string, error) {
	if folder == "" {
		cache, err := cacheFolder()
		if err != nil {
			return "", err
		}
		folder = filepath.Join(cache, "results")
	}
	hash := sha256.New()
	fmt.Fprintln(hash, job.peer, job.gaps, runtime.NumCPU())
	for _, name := range []string{job.script, "milestones.py"} {
		script, err := fs.ReadFile(scripts, "peers/"+name)
		if err != nil {
			return "", err
		}
		hash.Write(script)
	}
	input, err := os.Open(job.input)
	if err != nil {
		return "", err
	}
	defer input.Close()
	if _, err := io.Copy(hash, input); err != nil {
		return "", err
	}
	name := fmt.Sprintf("%s-%x.json", strings.ReplaceAll(job.name, "/", "-"), hash.Sum(nil)[:6])
	return filepath.Join(folder, name), os.MkdirAll(folder, 0o777)
}
