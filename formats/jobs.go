package formats

import (
	"context"
	"iter"
	"runtime"
)

// A job reads one file, and sends what it finds to an outbox.
type job func(out *outbox)

// report makes a job that has found something already.
func report(f finding) job { return func(out *outbox) { out.send(f) } }

// An outbox holds a job's findings until those of the jobs before it are taken.
type outbox struct {
	findings chan finding
	turn     chan struct{}   // closed once the jobs before this one are done
	ctx      context.Context // done once nothing more is wanted
}

const (
	// findingsAhead bounds the memory of a job that is ahead of its turn.
	findingsAhead = 16
	// jobsPerCore keeps the cores busy while one long file holds up the rest.
	jobsPerCore = 4
)

// send passes on a finding, and reports whether more are wanted.
func (o *outbox) send(f finding) bool {
	if o.ctx.Err() != nil {
		return false
	}
	select {
	case o.findings <- f:
		return true
	case <-o.ctx.Done():
		return false
	}
}

// awaitTurn waits for the jobs before this one, and reports whether to go on.
func (o *outbox) awaitTurn() bool {
	select {
	case <-o.turn:
		return true
	case <-o.ctx.Done():
		return false
	}
}

// inOrder runs several jobs at a time, and yields their findings as if they had
// run one by one. If the caller stops early, or ctx is done, it cancels the running
// jobs but does not wait for them, as one may be stuck on a pipe.
func inOrder(ctx context.Context, jobs iter.Seq[job]) iter.Seq[finding] {
	return func(yield func(finding) bool) {
		ctx, stop := context.WithCancel(ctx)
		defer stop()
		var running []*outbox
		finishFirst := func() bool {
			first := running[0]
			running = running[1:]
			close(first.turn)
			for {
				select {
				case f, more := <-first.findings:
					if !more || ctx.Err() != nil {
						return ctx.Err() == nil
					}
					if !yield(f) {
						return false
					}
				case <-ctx.Done():
					return false
				}
			}
		}
		most := jobsPerCore * runtime.GOMAXPROCS(0)
		for run := range jobs {
			out := &outbox{findings: make(chan finding, findingsAhead), turn: make(chan struct{}), ctx: ctx}
			running = append(running, out)
			go func() {
				defer close(out.findings)
				run(out)
			}()
			if len(running) == most && !finishFirst() {
				return
			}
		}
		for len(running) > 0 {
			if !finishFirst() {
				return
			}
		}
	}
}
