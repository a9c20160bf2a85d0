package highs

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/gofrs/flock"
)

// A cache is the folder in which a user's fetched library is kept.
type cache struct {
	folder string
	wheel  wheel
}

func userCache() (cache, error) {
	w, err := wheelFor(runtime.GOOS, runtime.GOARCH)
	if err != nil {
		return cache{}, err
	}
	root, err := os.UserCacheDir()
	if err != nil {
		return cache{}, fmt.Errorf("there is no cache folder to keep it in: %w", err)
	}
	return cache{folder: filepath.Join(root, "eca", "highs-"+PinnedVersion), wheel: w}, nil
}

func (c cache) library() string { return filepath.Join(c.folder, LibraryName(c.wheel.goos)) }

// filled checks the size, which costs nothing. Loading a file that was cut short would crash the process.
func (c cache) filled() bool {
	info, err := os.Stat(c.library())
	return err == nil && info.Size() == c.wheel.librarySize
}

// fill fetches the library, unless another process does so first.
func (c cache) fill(ctx context.Context) error {
	if err := os.MkdirAll(c.folder, 0o777); err != nil {
		return err
	}
	// The lock only saves downloads, as files arrive by rename. So a file system without locks is no obstacle.
	const retry = 100 * time.Millisecond
	lock := flock.New(filepath.Join(c.folder, "lock"))
	if locked, _ := lock.TryLockContext(ctx, retry); locked {
		defer func() { _ = lock.Unlock() }()
	}
	if c.filled() {
		return nil
	}
	if err := c.wheel.fetch(ctx, c.folder); err != nil && !c.filled() {
		return err
	}
	return nil
}
