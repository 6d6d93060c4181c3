package workers_test

import (
	"context"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/verify/internal/workers"
)

func TestWorkers(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "Workers")
}

var _ = Describe("Workers", func() {
	It("run every task once", func(ctx context.Context) {
		sums := make([]int, 5)
		Expect(workers.Each(ctx, len(sums), func(_ context.Context, i int) error { sums[i] += i + 1; return nil })).To(Succeed())
		Expect(sums).To(Equal([]int{1, 2, 3, 4, 5}))
	})

	It("return a panic as an error that names its place, and cancel the rest", func(ctx context.Context) {
		panicked := MatchError(And(HavePrefix("panic: lost"), ContainSubstring("workers_test.go")))
		Expect(workers.Each(ctx, 100, func(ctx context.Context, i int) error {
			if i == 0 {
				panic("lost")
			}
			<-ctx.Done()
			return nil
		})).To(panicked)
		Expect(workers.Abandonable(ctx, func() error { panic("lost") })).To(panicked)
	})

	It("start nothing, and wait for nothing abandonable, once cancelled", func(ctx context.Context) {
		ctx, cancel := context.WithCancel(ctx)
		cancel()
		release := make(chan struct{})
		defer close(release)
		Expect(workers.Each(ctx, 3, func(context.Context, int) error { panic("started") })).To(MatchError(context.Canceled))
		Expect(workers.Abandonable(ctx, func() error { <-release; return nil })).To(MatchError(context.Canceled))
	})
})
