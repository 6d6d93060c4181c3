package casefile

import (
	"os"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/solver/internal/mutate"
)

// expectSound requires settings, or a fault with a place. The geometry is left
// out, since it would open whatever path the input names.
func expectSound(g Gomega, data []byte) (accepted bool) {
	d := parse(data)
	f := d.settings()
	if d.err != nil {
		g.Expect(d.err.Error()).To(MatchRegexp(`^line \d+: |is required`), "%q", data)
		return false
	}
	g.Expect(f.Case.Directions).NotTo(BeEmpty(), "%q", data)
	g.Expect(f.Case.Wave.MaxHz()).To(BeNumerically(">", 0), "%q", data)
	return true
}

func FuzzCase(f *testing.F) {
	data, err := os.ReadFile("testdata/sphere.toml")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(data)
	f.Fuzz(func(t *testing.T, data []byte) { expectSound(NewWithT(t), data) })
}

var _ = It("reads or refuses every damaged copy of a case", func() {
	data, err := os.ReadFile("testdata/sphere.toml")
	Expect(err).NotTo(HaveOccurred())
	var verdicts []bool
	for damaged := range mutate.Copies(data, 2000) {
		verdicts = append(verdicts, expectSound(Default, damaged))
	}
	Expect(verdicts).To(ContainElements(true, false))
})
