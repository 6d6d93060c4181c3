package team

import (
	"fmt"
	"runtime/debug"
	"sync/atomic"
)

// Fault carries a worker's panic to the goroutine that waits for it, where it
// can be recovered. Left on the worker, it would end the process.
type Fault struct{ first atomic.Pointer[string] }

// Catch must be deferred by the worker.
func (f *Fault) Catch() {
	if cause := recover(); cause != nil {
		f.first.CompareAndSwap(nil, new(fmt.Sprintf("%v\n\n%s", cause, debug.Stack())))
	}
}

// Raise panics if a worker did.
func (f *Fault) Raise() {
	if cause := f.first.Load(); cause != nil {
		f.first.Store(nil)
		panic(*cause)
	}
}
