// Package team is a pool of spinning workers, for tasks that last microseconds.
// Starting or waking a goroutine would cost more than such a task.
package team

import (
	"runtime"
	"sync/atomic"
)

// spinPolls is how many polls, of about a cycle each, a thread makes before it sleeps.
// That spans the serial part of a time step, and bounds what a busy machine wastes.
const spinPolls = 400_000

// Team is the calling goroutine and its helpers. Tasks are claimed one by one,
// so a helper that the system does not schedule delays no other.
type Team struct {
	task  func(i int)
	count int64
	_     cacheLine
	// unclaimed counts the tasks not yet begun. Storing it also publishes task and
	// count to the helpers.
	unclaimed atomic.Int64
	_         cacheLine
	pending   atomic.Int64 // tasks not yet finished
	_         cacheLine
	sleepers  atomic.Int64 // helpers that wait on wake
	waiting   atomic.Bool  // the caller waits on done
	wake      chan struct{}
	done      chan struct{}
	fault     Fault
}

// cacheLine is padding, which keeps two counters from sharing one.
type cacheLine [64]byte

// Size returns the number of threads to use when asked for n; 0 is every core.
func Size(n int) int {
	if n <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return n
}

// New starts a team of the given size. Close ends it.
func New(size int) *Team {
	t := &Team{wake: make(chan struct{}, size-1), done: make(chan struct{}, 1)}
	for range size - 1 {
		go t.help()
	}
	return t
}

// Size returns the number of its threads.
func (t *Team) Size() int { return cap(t.wake) + 1 }

// Close ends the helpers.
func (t *Team) Close() { close(t.wake) }

// Run calls task(0) to task(count − 1), and returns when all have returned. A
// task's panic is raised on the caller.
func (t *Team) Run(count int, task func(i int)) {
	if count == 1 || cap(t.wake) == 0 {
		for i := range count {
			task(i)
		}
		return
	}
	t.task, t.count = task, int64(count)
	t.pending.Store(t.count)
	t.unclaimed.Store(t.count)
	for range min(t.sleepers.Load(), t.count-1) {
		trySend(t.wake)
	}
	t.work()
	for polls := 0; t.pending.Load() > 0; polls++ {
		if polls > spinPolls {
			t.waiting.Store(true)
			if t.pending.Load() > 0 {
				<-t.done
			}
			t.waiting.Store(false)
		}
	}
	t.fault.Raise()
}

func (t *Team) do(i int) {
	defer t.fault.Catch()
	t.task(i)
}

// work claims and runs tasks until none is left.
func (t *Team) work() {
	for left := t.unclaimed.Load(); left > 0; left = t.unclaimed.Load() {
		if t.unclaimed.CompareAndSwap(left, left-1) {
			t.do(int(t.count - left))
			if t.pending.Add(-1) == 0 && t.waiting.Load() {
				trySend(t.done)
			}
		}
	}
}

// help is a helper's loop. It may miss a Run that starts just as it goes to sleep. That
// costs time but loses no task, since the caller works too.
func (t *Team) help() {
	for awake := true; awake; {
		for polls := 0; polls < spinPolls; polls++ {
			if t.unclaimed.Load() > 0 {
				t.work()
				polls = 0
			}
		}
		t.sleepers.Add(1)
		_, awake = <-t.wake
		t.sleepers.Add(-1)
	}
}

// trySend signals on a channel, unless it is full.
func trySend(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}
