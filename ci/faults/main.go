// Faults shows that the checks catch numerical mistakes. It builds tdie with one
// mistake at a time, through go build -overlay, and runs the quick tier.
//
// Usage, from the root of a checkout:
//
//	faults [-list] [-goldens DIR] [-only CHECKS] [-shard I/N] [NAME...]
//
// Exit status: 0 holds; 1 too few were caught, or a harmless edit did not pass;
// 2 bad input, a fault that no longer applies or compiles, or an unmodified tree
// that does not pass; 3 a fault cannot run on this processor.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"strings"

	"github.com/tdie/tdie/ci/internal/bench"
	"github.com/tdie/tdie/solver/march"
)

func main() { bench.Main("faults", run) }

func run(ctx context.Context) (status int, err error) {
	list := flag.Bool("list", false, "describe the faults and check that they apply, but run none")
	goldens := flag.String("goldens", "goldens", "`DIR` of the goldens")
	only := flag.String("only", "", "run only these `CHECKS`, listed with commas")
	shard := flag.String("shard", "", "try share `I/N` of the faults, counted from 1")
	flag.Parse()
	edits, err := choose(catalogue, strings.Fields(strings.ReplaceAll(strings.Join(flag.Args(), " "), ",", " ")), *shard)
	if err != nil {
		return 0, err
	}
	root, err := bench.Root()
	if err != nil {
		return 0, err
	}
	for _, e := range edits {
		if *list {
			fmt.Printf("%-18s %s (%s)\n", e.name, e.what, e.file)
		}
		_, stale := e.apply(root)
		err = errors.Join(err, stale)
	}
	if err != nil || *list {
		return 0, err
	}
	b, err := bench.Open(root, *goldens)
	if err != nil {
		return 0, err
	}
	defer b.Close()
	if *only != "" {
		b.Flags = append(b.Flags, "--only", *only)
	}
	s, err := tryAll(ctx, b, edits)
	if err != nil {
		return 0, err
	}
	fmt.Printf("\n%v", s)
	if len(edits) < len(catalogue) || *only != "" {
		fmt.Println("This run is partial: it left out some faults or checks.")
	}
	return s.status(), nil
}

func tryAll(ctx context.Context, b *bench.Bench, edits []edit) (*score, error) {
	if _, err := b.Calibrate(ctx); err != nil {
		return nil, err
	}
	fmt.Printf("The unmodified tree passes. Kernels on this processor: %v.\n", march.Kernels())
	var s score
	for i, e := range edits {
		fmt.Printf("\n[%d/%d] %s: %s.\n", i+1, len(edits), e.name, e.what)
		if !e.runsOn(march.Kernels()) {
			s.unrun = append(s.unrun, e.name)
			fmt.Printf("  NOT RUN: this processor has no %v\n", e.needs)
			continue
		}
		o, err := try(ctx, b, e)
		if err != nil {
			return nil, err
		}
		fmt.Printf("  %s\n%v", s.add(e, o), o)
	}
	return &s, nil
}

// try runs the tier with one edit.
func try(ctx context.Context, b *bench.Bench, e edit) (outcome, error) {
	text, err := e.apply(b.Root)
	if err != nil {
		return outcome{}, err
	}
	if err := b.Build(ctx, bench.Change{File: e.file, Text: text}); err != nil {
		return outcome{}, fmt.Errorf("%s: %w", e.name, err)
	}
	run, output, err := b.Certify(ctx)
	if run == nil || ctx.Err() != nil {
		return outcome{}, fmt.Errorf("%s gave no results: %w\n%s", e.name, err, output)
	}
	return outcomeOf(run), nil
}
