// Mutants measures how much of the solver the checks cover, with faults that nobody chose. A
// mutant is the source with one small change, such as + for −. The command draws a seeded
// sample of mutants of the numerical packages. It runs each against tdie certify --fail-fast
// and, if that passes, against the unit specs. One that passes both is a survivor.
//
// Usage, from the root of a checkout:
//
//	mutants [-seed N] [-size N] [-shard I/N] [-out DIR] [-goldens DIR] [-all-specs] [-list | -report] [PREFIX...]
//
// Given prefixes, it tries only the sample's mutants whose names begin with one.
//
// Exit status: 0 holds; 1 too few fail certify, or one that changes a result is not noticed; 2
// bad input, or an unmodified tree that does not pass; 3 some are untried.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tdie/tdie/ci/internal/bench"
)

func main() { bench.Main("mutants", run) }

func run(ctx context.Context) (status int, err error) {
	seed := flag.Uint64("seed", 1, "draw the sample with seed `N`")
	size := flag.Int("size", 150, "draw `N` mutants")
	shardText := flag.String("shard", "", "try share `I/N` of the sample, on one thread")
	out := flag.String("out", "out/mutants", "`DIR` that keeps each outcome; shards may share it")
	goldens := flag.String("goldens", "goldens", "`DIR` of the goldens")
	allSpecs := flag.Bool("all-specs", false, "try survivors on every dependant in solver/ and verify/, not only the numerical ones")
	list := flag.Bool("list", false, "print the sample, and try none")
	report := flag.Bool("report", false, "sum up the outcomes in -out, and try none")
	flag.Parse()
	shard, err := bench.ParseShard(*shardText)
	if err != nil {
		return 0, err
	}
	if *size < 1 {
		return 0, errors.New("-size must be at least 1")
	}
	root, err := bench.Root()
	if err != nil {
		return 0, err
	}
	all, err := population(root, numerical)
	if err != nil {
		return 0, err
	}
	sample, err := draw(all, *seed, *size)
	if err != nil {
		return 0, err
	}
	fmt.Printf("Seed %d draws %d mutants that compile, from %d changes.\n\n", *seed, *size, len(all))
	share := slices.DeleteFunc(bench.Share(sample, shard), func(m mutant) bool {
		return flag.NArg() > 0 && !slices.ContainsFunc(flag.Args(), func(prefix string) bool { return strings.HasPrefix(m.name(), prefix) })
	})
	if *list {
		for _, m := range share {
			fmt.Println(m)
		}
		return 0, nil
	}
	l, err := openLedger(*out, root, *goldens)
	if err != nil {
		return 0, err
	}
	if !*report {
		b, err := bench.Open(root, *goldens)
		if err != nil {
			return 0, err
		}
		defer b.Close()
		b.Flags = append(b.Flags, "--fail-fast")
		if shard.Count > 1 {
			b.Env = []string{"GOMAXPROCS=1"}
		}
		if err := tryAll(ctx, b, share, l, *allSpecs); err != nil {
			return 0, err
		}
	}
	t, err := count(sample, l)
	fmt.Print(t)
	return t.status(), err
}

// tryAll tries the mutants that the ledger lacks. With allSpecs it tries its survivors again, on more specs.
func tryAll(ctx context.Context, b *bench.Bench, share []mutant, l ledger, allSpecs bool) error {
	specs := numerical
	if allSpecs {
		specs = []string{"./solver/...", "./verify/..."}
	}
	var t *trials
	for i, m := range share {
		earlier, found, err := l.find(m)
		found = found && (!allSpecs || earlier.Fate != survived)
		if err == nil && !found && t == nil {
			t, err = newTrials(ctx, b, specs)
		}
		if err != nil {
			return err
		}
		if found {
			continue
		}
		fmt.Printf("[%d/%d] %v\n", i+1, len(share), m)
		start := time.Now()
		o, err := t.try(ctx, m)
		if err != nil {
			return fmt.Errorf("%s: %w", m.name(), err)
		}
		if err := l.keep(m, o); err != nil {
			return err
		}
		fmt.Printf("    %v (%.0f s)\n\n", o, time.Since(start).Seconds())
	}
	return nil
}
