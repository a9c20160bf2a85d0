// Package parallel shares independent jobs among goroutines.
package parallel

import (
	"sync"
	"sync/atomic"
)

// Do does the jobs 0 to count-1 on at most the given number of workers. newWorker is called once for each, with its
// number, to give it its own buffers.
func Do(workers, count int, newWorker func(worker int) func(job int)) {
	var next atomic.Int64
	var running sync.WaitGroup
	for worker := range min(workers, count) {
		running.Go(func() {
			do := newWorker(worker)
			for job := int(next.Add(1)) - 1; job < count; job = int(next.Add(1)) - 1 {
				do(job)
			}
		})
	}
	running.Wait()
}
