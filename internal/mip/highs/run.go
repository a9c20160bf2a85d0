package highs

import (
	"context"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"
)

// grace is how long HiGHS gets to honour a stop request. Some of its phases never look for one.
const grace = time.Second

// A watcher follows one run of HiGHS from its callbacks.
type watcher struct {
	ctx   context.Context
	watch func(cost, bound float64) bool
	cols  int

	mutex sync.Mutex
	best  *Solution // kept so that a run which has to be left behind still gives its incumbent
}

// watchers maps the number that HiGHS passes back to its watcher, as C may not hold Go pointers.
var (
	watchers    sync.Map
	lastWatcher atomic.Uintptr
)

// eventData is the head of HighsCallbackDataOut, and eventReply that of HighsCallbackDataIn.
type eventData struct {
	_         uintptr
	_         int32
	_         float64
	_         [3]int32
	objective float64
	_         [2]int64
	cost      float64
	bound     float64
	_         float64
	solution  *float64
}

type eventReply struct{ interrupt int32 }

func onEvent(event, _ uintptr, data *eventData, reply *eventReply, id uintptr) uintptr {
	found, ok := watchers.Load(id)
	if !ok {
		return 0
	}
	w := found.(*watcher)
	stop := w.ctx.Err() != nil
	switch int32(event) {
	case callbackMipImproved:
		w.mutex.Lock()
		w.best.Objective, w.best.Values = data.objective, slices.Clone(unsafe.Slice(data.solution, w.cols))
		w.mutex.Unlock()
		return 0
	case callbackMipInterrupt:
		w.mutex.Lock()
		w.best.Bound = data.bound
		w.mutex.Unlock()
		stop = stop || w.watch != nil && w.watch(data.cost, data.bound)
	}
	reply.interrupt = flag(stop)
	return 0
}

// run calls Highs_run. It returns nil unless HiGHS had to be left running, which ends the solver's life.
func (s *Solver) run(ctx context.Context) *Solution {
	w := &watcher{ctx: ctx, watch: s.options.Watch, cols: s.cols, best: unsolved(Stopped)}
	id := lastWatcher.Add(1)
	watchers.Store(id, w)
	s.listen(ctx, id)

	c, h := s.c, s.h
	done := make(chan struct{})
	work := func() {
		// HiGHS's task scheduler belongs to the calling thread.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		c.run(h)
		watchers.Delete(id)
		close(done)
	}
	if ctx.Done() == nil {
		work()
		return nil
	}
	go work()
	select {
	case <-done:
		return nil
	case <-ctx.Done():
	}
	select {
	case <-done:
		return nil
	case <-time.After(grace):
	}
	s.h = 0
	go func() {
		<-done
		c.destroy(h)
	}()
	w.mutex.Lock()
	defer w.mutex.Unlock()
	best := *w.best
	return &best
}

// listen turns on the callbacks that this run needs, and passes on the context's deadline.
func (s *Solver) listen(ctx context.Context, id uintptr) {
	limit := math.Inf(1)
	if deadline, ok := ctx.Deadline(); ok {
		limit = max(0, time.Until(deadline).Seconds())
	}
	s.c.zeroClocks(s.h)
	s.setDouble("time_limit", limit)
	s.c.setCallback(s.h, s.c.callback, id)
	switch {
	case s.discrete:
		s.c.startEvent(s.h, callbackMipInterrupt)
		s.c.startEvent(s.h, callbackMipImproved)
	case ctx.Done() != nil:
		s.c.startEvent(s.h, callbackSimplexInterrupt)
	}
}
