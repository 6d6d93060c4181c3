package main

import (
	"encoding/json"
	"os"
	"path/filepath"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
)

var _ = Describe("tdie mesh", func() {
	const samples = "../../solver/meshio/testdata/samples/"
	saved := func(text string) string {
		path := filepath.Join(GinkgoT().TempDir(), "body.obj")
		Expect(os.WriteFile(path, []byte(text), 0o644)).To(Succeed())
		return path
	}

	It("prints JSON under the names that scripts rely on, in metres", func() {
		got := tdie("mesh", samples+"thin-box.msh", "--json", "--unit", "CM")
		Expect(got.status).To(Equal(holds))
		Expect(got.stderr).To(BeEmpty())
		var facts struct {
			Triangles, Unknowns int
			Area                float64
			Closed              bool
			Edge                float64 `json:"mean_edge"`
			Frequency           float64 `json:"max_frequency_hz"`
			Memory              int     `json:"memory_bytes"`
		}
		Expect(json.Unmarshal([]byte(got.stdout), &facts)).To(Succeed())
		Expect([]int{facts.Triangles, facts.Unknowns}).To(Equal([]int{278, 417}))
		Expect(facts.Closed).To(BeTrue())
		Expect(facts.Area).To(BeNumerically("~", 2.4e-4, 1e-15))
		Expect(3 * facts.Edge * facts.Frequency).To(BeNumerically("~", 299792458, 1e-3))
		Expect(facts.Memory).To(BeNumerically(">", 8*417*417))
	})
	It("shows topology and repairs as text", func() {
		Expect(tdie("mesh", samples+"fin-on-plate.msh").stdout).To(And(
			ContainSubstring("open: EFIE only"), ContainSubstring("4 at junctions"), ContainSubstring("1.2 m²"),
			ContainSubstring("passed over 42 line elements"), MatchRegexp(`Highest usable frequency.* \d+ MHz`)))
	})
	It("warns on standard error of a mesh that can carry no current", func() {
		got := tdie("mesh", saved("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"), "--json")
		Expect(got.status).To(Equal(holds))
		Expect(got.stderr).To(ContainSubstring("no current can flow"))
		Expect(json.Valid([]byte(got.stdout))).To(BeTrue())
	})
	It("exits 2 with the file, the place and the cause", func() {
		path := saved("v 0 0 0\nv 1 inf 0\n")
		Expect(tdie("mesh", path)).To(Equal(outcome{badInput, "", "tdie: " + path + ": line 2: the point (1, +Inf, 0) has a coordinate that is not finite\n"}))
		Expect(tdie("mesh", samples+"sphere.msh", "--unit", "ell").status).To(Equal(badInput))
	})
})
