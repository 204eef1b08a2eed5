// Package cores shares work among the processor's cores.
package cores

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls do with every i from 0 to n-1, on up to so many goroutines. do is told
// the number of its goroutine, from 0, so that each can have its own scratch space.
// Once ctx ends or a call fails, no further call starts, and Each gives that error.
func Each(ctx context.Context, workers, n int, do func(worker, i int) error) error {
	var next atomic.Int64
	var failure error
	var firstFailure sync.Once
	var running sync.WaitGroup
	for worker := range min(workers, n) {
		running.Go(func() {
			for ctx.Err() == nil {
				i := int(next.Add(1)) - 1
				if i >= n {
					return
				}
				if err := do(worker, i); err != nil {
					firstFailure.Do(func() { failure = err })
					next.Store(int64(n))
				}
			}
		})
	}
	running.Wait()
	return cmp.Or(ctx.Err(), failure)
}

// All is Each on every core, for work that needs no scratch space.
func All(ctx context.Context, n int, do func(i int) error) error {
	return Each(ctx, runtime.GOMAXPROCS(0), n, func(_, i int) error { return do(i) })
}
