package checkpoint_test

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/checkpoint"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/shape"
)

func TestCheckpoint(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "Checkpoint")
}

var _ = Describe("A checkpoint", func() {
	state := &solver.State{Pass: 2, March: march.State{Step: 7, History: []float64{math.Pi, 5e-324, math.Inf(1)}}}
	var path string
	var saved []byte
	BeforeEach(func() {
		path = filepath.Join(GinkgoT().TempDir(), "checkpoint.bin")
		Expect(checkpoint.Save(path, "sphere", state)).To(Succeed())
		var err error
		saved, err = os.ReadFile(path)
		Expect(err).NotTo(HaveOccurred())
	})
	loading := func(data []byte) error {
		Expect(os.Remove(path)).To(Succeed()) // overwriting would wait for the disk
		Expect(os.WriteFile(path, data, 0o644)).To(Succeed())
		_, err := checkpoint.Load(path, "sphere")
		return err
	}

	It("gives back the state to the bit", func() {
		Expect(checkpoint.Load(path, "sphere")).To(Equal(state))
	})

	It("is refused by another case", func() {
		Expect(checkpoint.Load(path, "plate")).Error().To(MatchError(checkpoint.ErrOtherCase))
	})

	It("is told from a missing one", func() {
		Expect(checkpoint.Load(path+".old", "sphere")).Error().To(MatchError(fs.ErrNotExist))
	})

	It("is refused with any byte changed, cut short anywhere, or extended", func() {
		for i := range saved {
			changed := slices.Clone(saved)
			changed[i] ^= 1 << (i % 8)
			Expect(loading(changed)).To(MatchError(checkpoint.ErrDamaged), "byte %d", i)
			Expect(loading(saved[:i])).To(MatchError(checkpoint.ErrDamaged), "%d bytes", i)
		}
		Expect(loading(append(saved, '\n'))).To(MatchError(checkpoint.ErrDamaged))
	})

	It("is refused if its format is newer", func() {
		newer := saved[:len(saved)-sha256.Size]
		newer[len("tdie checkpoint\n")+3]++
		sum := sha256.Sum256(newer)
		Expect(loading(append(newer, sum[:]...))).To(MatchError(checkpoint.ErrVersion))
	})
})

func Example() {
	dir, err := os.MkdirTemp("", "tdie")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	path := filepath.Join(dir, "checkpoint.bin")

	plate, err := shape.Plate(1, 1, 0.5)
	if err != nil {
		log.Fatal(err)
	}
	c := solver.Case{Mesh: plate, Wave: field.Wave{CenterHz: 50e6, BandwidthHz: 49e6}, Steps: 400}

	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	_, err = solver.Solve(ctx, c, solver.Options{
		Observe: func(step int, _ []float64) {
			if step == 99 {
				cancel()
			}
		},
		Checkpoint: func(s *solver.State) error { return checkpoint.Save(path, c.Fingerprint(), s) },
	})
	fmt.Println("cancelled:", errors.Is(err, context.Canceled))

	state, err := checkpoint.Load(path, c.Fingerprint())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("saved after", state.Result.Steps, "steps")
	result, err := solver.Solve(context.Background(), c, solver.Options{Resume: state})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("finished after", result.Steps)
	// Output:
	// cancelled: true
	// saved after 100 steps
	// finished after 400
}
