package textfile

import (
	"context"
	"errors"
	"os"
	"time"

	"github.com/gofrs/flock"
)

// ErrLocked says that another process holds a lock.
var ErrLocked = errors.New("locked")

// LockRetry is how often a lock that is taken is tried again.
const LockRetry = 50 * time.Millisecond

// Lock holds a file, which it makes if need be, against other processes. A shared lock is waited for. For one of its
// own, it waits only long enough for a process that has just been killed to let go.
//
// On a file system without locks it succeeds with nothing held.
func Lock(ctx context.Context, path string, shared bool) (unlock func(), err error) {
	const patience = 2 * time.Second
	lock := flock.New(path, flock.SetPermissions(0o666), flock.SetFlag(os.O_CREATE|os.O_RDWR))
	patient, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	if shared {
		_, err = lock.TryRLockContext(ctx, LockRetry)
	} else {
		_, err = lock.TryLockContext(patient, LockRetry)
	}
	unlock = func() { _ = lock.Close() }
	switch {
	case ctx.Err() != nil:
		err = ctx.Err()
	case errors.Is(err, context.DeadlineExceeded):
		err = ErrLocked
	default:
		return unlock, nil
	}
	unlock()
	return nil, err
}
