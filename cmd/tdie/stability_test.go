package main

import (
	"encoding/json"
	"os"
	"path/filepath"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
)

var _ = Describe("tdie stability", func() {
	// sphere writes a case of 120 unknowns and 41 loops.
	sphere := func(solver string) string {
		path := filepath.Join(GinkgoT().TempDir(), "sphere.toml")
		text := "[geometry]\nshape = \"sphere\"\nradius = 1.0\nsize = 0.6\n[wave]\ncenter_hz = 50e6\nbandwidth_hz = 49e6\n[solver]\n" + solver
		Expect(os.WriteFile(path, []byte(text), 0o600)).To(Succeed())
		return path
	}
	// answer holds the keys that scripts rely on.
	type answer struct {
		Stable *bool    `json:"stable"`
		Radius *float64 `json:"spectral_radius"`
		Static int      `json:"static_modes"`
	}
	ask := func(want status, args ...string) (a answer) {
		GinkgoHelper()
		got := tdie(append([]string{"stability", "--json"}, args...)...)
		Expect(got.status).To(Equal(want), got.stderr)
		Expect(json.Unmarshal([]byte(got.stdout), &a)).To(Succeed())
		return a
	}

	It("exits 0 for a stable scheme, and shows the natural resonance", func() {
		a := ask(holds, sphere(""))
		Expect(a.Stable).To(HaveValue(BeTrue()))
		Expect(a.Radius).To(HaveValue(BeNumerically("~", 0.927, 0.001))) // e^{−cΔt/2a}
		Expect(a.Static).To(Equal(41))
		Expect(tdie("stability", sphere("")).stdout).To(And(ContainSubstring("stable"), ContainSubstring(" 41.3")))
	})

	It("exits 1 for an unstable one", func() {
		a := ask(failed, sphere("alpha = 0\nexpansion_order = 2"))
		Expect(a.Stable).To(HaveValue(BeFalse()))
		Expect(a.Radius).To(HaveValue(BeNumerically(">", 1)))
		Expect(a.Static).To(Equal(82))
	})

	It("exits 3, and guesses nothing, when it cannot decide", func() {
		Expect(ask(incomplete, sphere("alpha = 0"), "--max-steps", "20")).To(Equal(answer{Static: 82}))
		Expect(tdie("stability", sphere("alpha = 0"), "--max-steps", "20").stdout).To(ContainSubstring("undecided"))
	})

	DescribeTable("exits 2 on bad input",
		func(solver, cause string, flags ...string) {
			got := tdie(append([]string{"stability", sphere(solver)}, flags...)...)
			Expect(got.status).To(Equal(badInput))
			Expect(got.stderr).To(ContainSubstring(cause))
			Expect(got.stdout).To(BeEmpty())
		},
		Entry("a misspelt key", "alpah = 0", "alpah"),
		Entry("an unknown method", "", "--method", "--method", "qr"),
		Entry("no steps", "", "--max-steps", "--max-steps", "0"),
	)
})
