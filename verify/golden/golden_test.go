package golden_test

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"golang.org/x/text/encoding/unicode"

	"github.com/tdie/tdie/verify/golden"
	"github.com/tdie/tdie/verify/result"
)

func TestGolden(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "golden")
}

const sample = `{
  "format": 1,
  "check": "plate",
  "cases": [
    {
      "name": "a<b",
      "fingerprint": "00ff",
      "blessed": {
        "reason": "First",
        "date": "2026-01-02T03:04:05Z",
        "commit": "abc",
        "go_version": "go1.26",
        "kernel": "go"
      },
      "pins": [
        {
          "name": "rate",
          "unit": "1/step",
          "tolerance": {
            "relative": 0.001
          },
          "value": -0.25
        },
        {
          "name": "cut",
          "unit": "m²",
          "tolerance": {
            "absolute": 0.5
          },
          "value": [
            1,
            -4
          ]
        }
      ]
    }
  ]
}
`

func load(text string) (*golden.File, error) {
	return golden.Embedded(fstest.MapFS{"plate.json": {Data: []byte(text)}}).Load("plate")
}

func edited(old, with string) string { return strings.Replace(sample, old, with, 1) }

var _ = Describe("A golden file", func() {
	It("is written one number to a line, and however it was saved, just as it was read", func() {
		wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(sample)
		Expect(err).NotTo(HaveOccurred())
		for _, text := range []string{sample, wide, "\uFEFF" + strings.ReplaceAll(sample, "\n", "\r\n")} {
			file, err := load(text)
			Expect(err).NotTo(HaveOccurred())
			store := golden.Dir(GinkgoT().TempDir())
			Expect(store.Save(file)).To(Succeed())
			Expect(os.ReadFile(store.Path("plate"))).To(BeEquivalentTo(sample))
			Expect(store.Checks()).To(Equal([]string{"plate"}))
		}
	})

	It("is told apart from an unreadable one when absent", func() {
		for _, store := range []golden.Store{{}, golden.Dir("no-such-folder"), golden.Embedded(fstest.MapFS{})} {
			Expect(store.Load("plate")).Error().To(MatchError(fs.ErrNotExist))
			Expect(store.Checks()).To(BeEmpty())
		}
	})

	DescribeTable("is refused, by name and cause", func(text, cause string) {
		Expect(load(text)).Error().To(MatchError(And(HavePrefix("plate.json: "), ContainSubstring(cause))))
	},
		Entry("empty", "", "empty"),
		Entry("cut short", sample[:200], "not valid JSON"),
		Entry("with a merge conflict", edited(`  "check"`, `<<<<<<< HEAD`), "line 3"),
		Entry("of a later version", edited(`"format": 1`, `"format": 2`), "newer"),
		Entry("of no version", `{"check": "plate"}`, `no "format"`),
		Entry("of another check", edited(`"plate"`, `"sphere"`), `made for the check "sphere"`),
		Entry("without a value", edited(`"value": -0.25`, `"valeu": -0.25`), `"rate" has no value`),
		Entry("with a null", edited(`-0.25`, `null`), "not a finite number"),
		Entry("with NaN in a series", edited(`-4`, `"NaN"`), `"cut" is not a finite number`),
		Entry("with a negative tolerance", edited(`0.001`, `-1`), "negative tolerance"),
		Entry("with a name twice", edited(`"cut"`, `"rate"`), "appears twice"),
	)
})

var _ = DescribeTable("Holding a measurement to a pin", func(change func(*golden.Pin, *result.Measurement), want result.Verdict, detail string) {
	m := result.Measurement{Name: "cut", Unit: "m²", Value: 10, Series: []result.Number{0, -10, 5}, Pin: &result.Tolerance{Relative: 0.01}}
	pin := golden.NewPin(m)
	change(&pin, &m)
	Expect(pin.Hold(&m)).To(Equal(want))
	Expect(m.Detail).To(MatchRegexp(detail))
},
	Entry("within the tolerance of the peak", func(_ *golden.Pin, m *result.Measurement) { m.Series[0] = 0.099 }, result.Pass, "^$"),
	Entry("just outside", func(_ *golden.Pin, m *result.Measurement) { m.Series[2] = 5.101 }, result.Drift, "1 of 3 samples.*sample 2"),
	Entry("NaN", func(_ *golden.Pin, m *result.Measurement) { m.Series[0] = result.Number(math.NaN()) }, result.Fail, "finite"),
	Entry("shorter", func(_ *golden.Pin, m *result.Measurement) { m.Series = m.Series[:2] }, result.Drift, "3 samples and are 2"),
	Entry("in another unit", func(_ *golden.Pin, m *result.Measurement) { m.Unit = "dBsm" }, result.Drift, "unit"),
	Entry("with the golden's tolerance widened", func(p *golden.Pin, _ *result.Measurement) { p.Tolerance.Absolute = 1 }, result.Drift, "looser"),
	Entry("with the check's tolerance widened over a drift", func(_ *golden.Pin, m *result.Measurement) {
		m.Pin.Relative, m.Series[2] = 1, 6
	}, result.Drift, "samples moved.*loosened from 0.01 relative"),
	Entry("no longer pinned", func(_ *golden.Pin, m *result.Measurement) { m.Pin = nil }, result.Drift, "no longer pinned"),
)

func pulse(t float64) float64 { return math.Exp(-(t-150)*(t-150)/1800) * math.Cos(t/6) }

func ringing(t float64) float64 { return math.Exp(-t/200) * math.Sin(t/7) }

func sampled(f func(float64) float64, stride int) (y []float64) {
	for i := 0; i < 400; i += stride {
		y = append(y, f(float64(i)))
	}
	return y
}

var _ = Describe("Diagnose", func() {
	DescribeTable("recovers a known change", func(gain, delay, growth float64) {
		for _, f := range []func(float64) float64{pulse, ringing} {
			for _, stride := range []int{1, 4} {
				changed := func(t float64) float64 { return gain * math.Exp(growth*t) * f(t-delay) }
				d := golden.Diagnose(sampled(f, stride), sampled(changed, stride), stride, 1e-9)
				Expect(d.Gain).To(BeNumerically("~", gain, 0.02*math.Abs(gain-1)), "%v", d)
				Expect(d.Delay).To(BeNumerically("~", delay, 0.02*math.Abs(delay)), "%v", d)
				Expect(d.Growth).To(BeNumerically("~", growth, 0.02*math.Abs(growth)), "%v", d)
				Expect(d.Unexplained).To(BeNumerically("<", 0.01))
			}
		}
	},
		Entry("a slight gain", 1.00001, 0.0, 0.0),
		Entry("a sign", -1.0, 0.0, 0.0),
		Entry("a lost η₀", 376.7, 0.0, 0.0),
		Entry("a lag off by one", 1.0, 1.0, 0.0),
		Entry("a slight lead", 1.0, -0.01, 0.0),
		Entry("a long delay", 1.0, 26.0, 0.0),
		Entry("a slight growth", 1.0, 0.0, 1e-6),
		Entry("damping", 1.0, 0.0, -2e-3),
		Entry("all three", 0.8, 2.5, 1e-3),
	)

	It("finds the first step of a change of shape, and does not explain it away", func() {
		want := sampled(ringing, 2)
		got := sampled(ringing, 2)
		got[60] += 0.01
		d := golden.Diagnose(want, got, 2, 1e-6)
		Expect(d).To(Equal(golden.Diagnosis{FirstStep: 120, Gain: 1, Unexplained: 1}))
		Expect(d.String()).To(ContainSubstring("change of shape"))
		Expect(golden.Diagnose(want, want, 2, 0).FirstStep).To(Equal(-1))
	})

	It("calls a scaled exponential a gain, though a delay would fit too", func() {
		decay := func(t float64) float64 { return math.Exp(-t / 90) }
		d := golden.Diagnose(sampled(decay, 1), sampled(func(t float64) float64 { return 1.01 * decay(t) }, 1), 1, 1e-9)
		Expect(d.Gain).To(BeNumerically("~", 1.01, 1e-9))
		Expect(d.Delay).To(BeZero())
	})

	It("copes with waveforms that nothing can be fitted to", func() {
		for _, want := range [][]float64{{1}, {1, 0}, make([]float64, 50)} {
			got := make([]float64, len(want))
			got[0] = 1e300
			Expect(golden.Diagnose(want, got, 1, 1e-9).FirstStep).To(BeZero())
		}
	})
})

func ExampleDiagnose() {
	late := func(t float64) float64 { return 0.5 * pulse(t-3) }
	d := golden.Diagnose(sampled(pulse, 1), sampled(late, 1), 1, 1e-3)
	fmt.Printf("from step %d: gain %.2f, delay %.1f steps\n", d.FirstStep, d.Gain, d.Delay)
	// Output: from step 49: gain 0.50, delay 3.0 steps
}

func FuzzLoad(f *testing.F) {
	f.Add(sample)
	f.Fuzz(func(t *testing.T, text string) {
		file, err := load(text)
		if err != nil {
			return
		}
		for _, c := range file.Cases {
			for _, p := range c.Pins {
				if d, _ := p.Distance(result.Measurement{Unit: p.Unit, Stride: p.Stride, Series: p.Value}); d != 0 {
					t.Errorf("%q is %v tolerances from itself", p.Name, d)
				}
			}
		}
	})
}
