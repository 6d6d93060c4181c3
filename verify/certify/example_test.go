package certify_test

import (
	"context"
	"fmt"
	"math"

	"github.com/tdie/tdie/verify/certify"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/result"
)

func smallAngle() certify.Suite {
	at := func(x float64) check.Case {
		return check.Case{Name: fmt.Sprint("x = ", x), Run: func(_ context.Context, r *check.Recorder) error {
			r.Measure("|sin x − x|", "", math.Abs(math.Sin(x)-x), check.AtMost(x*x*x/6, "Taylor's remainder"))
			return nil
		}}
	}
	return certify.Suite{Checks: []check.Check{{ID: "sine", Cases: []check.Case{at(0.1), at(0.5)}}}}
}

func ExampleSuite_Run() {
	run, err := smallAngle().Run(context.Background(), certify.Options{Tier: check.Quick})
	if err != nil {
		panic(err)
	}
	fmt.Println(run.Verdict, run.Verdict.ExitStatus())
	// Output: certified 0
}

func ExampleMerge() {
	var shards []*result.Run
	for i := 1; i <= 2; i++ {
		shard, err := smallAngle().Run(context.Background(), certify.Options{Shard: result.Shard{Index: i, Count: 2}})
		if err != nil {
			panic(err)
		}
		shards = append(shards, shard)
		merged, err := certify.Merge(shards...)
		if err != nil {
			panic(err)
		}
		fmt.Println(merged.Verdict, merged.Problems)
	}
	// Output:
	// incomplete [shard 2/2 is missing]
	// certified []
}
