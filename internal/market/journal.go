package market

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

const (
	checkpointVersion = 1
	checkpointFile    = "checkpoint.json"
	digestsFile       = "digests.jsonl"
)

// A checkpoint is the state of a stretch after its last whole day.
type checkpoint struct {
	Version int `json:"version"`
	build.Versions
	Next     int                     `json:"next_day"`
	Kept     []referencemodel.Defect `json:"kept_defects"`
	Warnings []string                `json:"warnings"`
	State    json.RawMessage         `json:"state"`
	// Files tell how much of each file belongs to whole days. What a kill or a full disk left after that is written over.
	Files []extent `json:"files"`
}

type extent struct {
	Name  string `json:"name"`
	Bytes int64  `json:"bytes"`
	CRC   uint32 `json:"crc32"`
}

// A journal is the folder in which one stretch keeps its rows, without headers, and its digests.
type journal struct {
	*Market
	dir    string
	tables []DayTable
	tally  func(*Day) []float64
	files  []extent // of the tables, then of the digests
}

// A StorageError is a failure of the folder rather than of a day.
type StorageError struct{ error }

func (e StorageError) Unwrap() error { return e.error }

func (j *journal) path(name string) string { return filepath.Join(j.dir, name) }

// open takes up the stretch where its checkpoint left it, or at its start if that is missing or not borne out by the files.
func (j *journal) open(note func(string)) error {
	for _, t := range j.tables {
		j.files = append(j.files, extent{Name: t.File})
	}
	j.files = append(j.files, extent{Name: digestsFile})
	if err := textfile.MakeFolder(j.dir); err != nil {
		return err
	}
	rules, resumable := j.Rules.(Resumable)
	text, err := os.ReadFile(j.path(checkpointFile))
	if !resumable || errors.Is(err, os.ErrNotExist) {
		return nil
	}
	var c checkpoint
	switch readable := json.Unmarshal(text, &c) == nil; {
	case c.Version > checkpointVersion:
		return fmt.Errorf("%s is of version %d, and this eca knows only version %d; use a newer eca", j.path(checkpointFile), c.Version, checkpointVersion)
	case !readable || !j.bearsOut(&c) || rules.Restore(c.State) != nil:
		note(fmt.Sprintf("the unfinished work in %s is damaged, so days %d to %d start again", j.dir, j.First, j.Last))
		return nil //nolint:nilerr // Damaged work is done again.
	}
	j.next, j.Kept, j.Warnings, j.files = c.Next, c.Kept, c.Warnings, c.Files
	if c.Versions != j.Build {
		j.Note(nil, fmt.Sprintf("days %d to %d were run by eca %s with HiGHS %s", j.First, j.next-1, c.Eca, c.HiGHS))
	}
	return nil
}

func (j *journal) bearsOut(c *checkpoint) bool {
	if len(c.Files) != len(j.files) || c.Next <= j.next || c.Next > j.Last+1 {
		return false
	}
	for i, file := range c.Files {
		sum := crc32.NewIEEE()
		if file.Name != j.files[i].Name || j.copyTo(sum, file) != nil || sum.Sum32() != file.CRC {
			return false
		}
	}
	return true
}

func (j *journal) copyTo(w io.Writer, file extent) error {
	if file.Bytes == 0 {
		return nil
	}
	in, err := os.Open(j.path(file.Name))
	if err != nil {
		return err
	}
	defer in.Close()
	_, err = io.CopyN(w, in, file.Bytes)
	return err
}

// run does the remaining days. Each is written while the next is solved.
func (j *journal) run(ctx context.Context, observe func(*Day, bool)) error {
	var writing errgroup.Group
	var stop error
	for stop == nil && !j.Done() {
		var day *Day
		if day, stop = j.Next(ctx); stop != nil {
			break
		}
		c := checkpoint{Version: checkpointVersion, Versions: j.Build, Next: j.next, Kept: j.Kept, Warnings: j.Warnings}
		if rules, ok := j.Rules.(Resumable); ok {
			c.State, stop = rules.State()
		}
		if stop != nil || writing.Wait() != nil {
			break
		}
		writing.Go(func() error { return j.write(day, c) })
		observe(day, day.Number >= j.First)
	}
	if err := writing.Wait(); err != nil {
		return StorageError{err}
	}
	return stop
}

func (j *journal) write(day *Day, c checkpoint) error {
	if day.Number >= j.First {
		if err := j.writeRows(day); err != nil {
			return err
		}
	}
	if c.Files = j.files; c.State == nil {
		return nil
	}
	return textfile.WriteFile(j.path(checkpointFile), func(w io.Writer) error { return json.NewEncoder(w).Encode(c) })
}

func (j *journal) writeRows(day *Day) error {
	var text bytes.Buffer
	for i, t := range j.tables {
		w := textfile.NewCSVWriter(&text)
		t.Day(w, &j.Setup, day)
		if err := errors.Join(w.Flush(), j.extend(&j.files[i], text.Bytes())); err != nil {
			return err
		}
		text.Reset()
	}
	digest := day.digest(&j.Setup)
	if j.tally != nil {
		digest.Tally = j.tally(day)
	}
	if err := json.NewEncoder(&text).Encode(digest); err != nil {
		return err
	}
	return j.extend(&j.files[len(j.tables)], text.Bytes())
}

func (j *journal) extend(file *extent, text []byte) error {
	out, err := os.OpenFile(j.path(file.Name), os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	_, err = out.WriteAt(text, file.Bytes)
	file.Bytes, file.CRC = file.Bytes+int64(len(text)), crc32.Update(file.CRC, crc32.IEEETable, text)
	return errors.Join(err, out.Close())
}

// eachDigest reads the days back.
func (j *journal) eachDigest(visit func(*Digest)) error {
	size := j.files[len(j.tables)].Bytes
	if size == 0 {
		return nil
	}
	in, err := os.Open(j.path(digestsFile))
	if err != nil {
		return err
	}
	defer in.Close()
	for decoder := json.NewDecoder(io.LimitReader(in, size)); decoder.More(); {
		var digest Digest
		if err := decoder.Decode(&digest); err != nil {
			return fmt.Errorf("%s: %w", j.path(digestsFile), err)
		}
		visit(&digest)
	}
	return nil
}
