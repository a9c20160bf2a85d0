package study

import (
	"compress/gzip"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/gob"
	"encoding/hex"
	"io"
	"math"
	"os"
	"reflect"
	"sync/atomic"

	"github.com/gofrs/flock"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// solves keeps each day-ahead result in the folder, under a digest of its problem. Runs then share identical solves,
// also across machines, and a killed run takes up where it was.
type solves struct {
	folder       *folder
	solver       market.Solver
	done, shared atomic.Int64
}

func (s *solves) solve(ctx context.Context, scenarios []referencemodel.Scenario, options scuc.Options) (*referencemodel.Result, error) {
	if err := os.MkdirAll(s.folder.path(solvesFolder), 0o777); err != nil {
		return nil, storageError{err}
	}
	for _, scenario := range scenarios {
		forgetIdleOutputs(scenario.System)
	}
	path := s.folder.path(solvesFolder, digest(scenarios, options))
	// Whoever holds the lock is solving this problem. On a file system without locks, both will.
	lock := flock.New(path+".lock", flock.SetPermissions(0o666), flock.SetFlag(os.O_CREATE|os.O_RDWR))
	defer lock.Close()
	if _, err := lock.TryLockContext(ctx, textfile.LockRetry); err != nil && ctx.Err() != nil {
		return nil, err
	}
	if result, err := readResult(path); err == nil {
		s.shared.Add(1)
		return result, nil
	}
	result, err := s.solver(ctx, scenarios, options)
	if err != nil {
		return nil, err
	}
	if ctx.Err() != nil && result.Status == referencemodel.Feasible { // cut short, so not the problem's answer
		return nil, ctx.Err()
	}
	s.done.Add(1)
	return result, s.folder.store(path, func(w io.Writer) error {
		packed := gzip.NewWriter(w)
		if err := gob.NewEncoder(packed).Encode(result); err != nil {
			return err
		}
		return packed.Close()
	})
}

// forgetIdleOutputs gives one value to all the initial outputs of a unit that bind none of eqs. (17)-(19), so that
// problems which differ only in those become identical.
func forgetIdleOutputs(system *referencemodel.System) {
	for g := range system.Units {
		u := &system.Units[g]
		curve := u.Curve(0)
		lowest, highest := curve.Max()-u.RampUp, min(curve.Max(), curve.Min()+u.RampDown, u.ShutdownRamp)
		if u.Initial.On && u.StartupRamp <= curve.Max() && lowest <= u.Initial.Output && u.Initial.Output <= highest {
			u.Initial.Output = highest
		}
	}
}

func readResult(path string) (*referencemodel.Result, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	packed, err := gzip.NewReader(file)
	if err != nil {
		return nil, err
	}
	var result referencemodel.Result
	if err := gob.NewDecoder(packed).Decode(&result); err != nil {
		return nil, err
	}
	_, err = io.Copy(io.Discard, packed) // gzip checks its sum at the end
	return &result, err
}

// digest names a problem. It walks the data by reflection, so that no field, present or future, can be left out.
func digest(scenarios []referencemodel.Scenario, options scuc.Options) string {
	options.Threads, options.Progress = 0, nil
	sum := sha256.Sum256(appendValue(appendValue(nil, reflect.ValueOf(scenarios)), reflect.ValueOf(options)))
	return hex.EncodeToString(sum[:16])
}

// firstFields counts the fields that a type had in the first release. Later ones leave a digest as it is while they are
// zero, so that a study which that release began finds its solves.
var firstFields = map[reflect.Type]int{
	reflect.TypeFor[referencemodel.System](): 16, reflect.TypeFor[referencemodel.Unit](): 13,
	reflect.TypeFor[referencemodel.Line](): 10, reflect.TypeFor[referencemodel.Renewable](): 5,
	reflect.TypeFor[referencemodel.Storage](): 12, reflect.TypeFor[scuc.Options](): 5,
}

func appendValue(b []byte, v reflect.Value) []byte {
	word := binary.LittleEndian.AppendUint64
	switch kind := v.Kind(); {
	case v.IsZero() && kind != reflect.Struct:
		return append(b, 0)
	case kind == reflect.Bool:
		return append(b, 1)
	case v.CanInt():
		return word(append(b, 1), uint64(v.Int()))
	case v.CanFloat():
		return word(append(b, 1), math.Float64bits(v.Float()))
	case kind == reflect.String:
		return append(word(append(b, 1), uint64(v.Len())), v.String()...)
	case kind == reflect.Pointer:
		return appendValue(append(b, 1), v.Elem())
	case kind == reflect.Slice || kind == reflect.Array:
		b = word(append(b, 1), uint64(v.Len()))
		for i := range v.Len() {
			b = appendValue(b, v.Index(i))
		}
		return b
	case kind == reflect.Struct:
		first, known := firstFields[v.Type()]
		for i := range v.NumField() {
			switch field := v.Field(i); {
			case !known || i < first:
				b = appendValue(b, field)
			case !field.IsZero():
				b = appendValue(append(b, 2, byte(i)), field)
			}
		}
		return b
	}
	panic("study: no digest for a " + v.Type().String())
}
