package certify

import (
	"context"
	"sync"
	"time"

	"github.com/tdie/tdie/verify/result"
)

// ledger keeps a run's record up to date while its cases begin and end, some at once.
type ledger struct {
	options Options
	start   time.Time

	mu      sync.Mutex
	run     *result.Run
	active  int    // the cases that are running
	stopped string // why no more may begin, if that is so
}

// begin reports whether a case may run. If not, it records why.
func (l *ledger) begin(ctx context.Context, next result.Planned) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	c := l.run.Case(next.Check, next.Case)
	if ctx.Err() != nil {
		l.stopped = "not run: the run was interrupted"
	}
	if l.stopped != "" {
		c.Error = l.stopped
		return false
	}
	l.active++
	c.Skipped, c.Error = false, "unfinished: the process crashed or was killed in this case, unless it is still running"
	if l.options.Starting != nil {
		l.options.Starting(l.judged(), next)
	}
	return true
}

// end records the outcome of a case.
func (l *ledger) end(done result.Planned, c result.Case) {
	l.mu.Lock()
	defer l.mu.Unlock()
	*l.run.Case(done.Check, done.Case) = c
	if l.options.FailFast && c.Verdict != result.Pass {
		l.stopped = "not run: an earlier case did not pass"
	}
	l.active--
	if l.active > 0 && l.options.Ended != nil {
		l.options.Ended(l.judged())
	}
}

// judged returns the run with its time and its verdict as they now stand.
func (l *ledger) judged() *result.Run {
	l.run.Seconds = time.Since(l.start).Seconds()
	l.run.Judge()
	return l.run
}
