package main

import (
	"encoding/csv"
	"encoding/json"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/solver/casefile"
)

// smallSphere has 120 unknowns. Lines appended to it fall under [solver].
const smallSphere = `
[geometry]
shape = "sphere"
size = 0.6
[wave]
center_hz = 50e6
bandwidth_hz = 49e6
[rcs]
frequencies_hz = [40e6, 60e6]
theta_deg = [0, 90, 180]
phi_deg = [0, 90]
[solver]
`

const smallSweep = "[monostatic]\ntheta_deg = [0, 45, 90]\n[output]\nvtk_every = 0\n"

// solveFolder is a scratch folder that holds a case file and its output.
type solveFolder struct{ casePath, out string }

func newSolveFolder(settings string) solveFolder {
	dir := GinkgoT().TempDir()
	f := solveFolder{filepath.Join(dir, "case.toml"), filepath.Join(dir, "out")}
	f.set(settings)
	return f
}

func (f solveFolder) set(settings string) {
	GinkgoHelper()
	Expect(os.WriteFile(f.casePath, []byte(smallSphere+settings), 0o644)).To(Succeed())
}

func (f solveFolder) solve(flags ...string) outcome {
	return tdie(append([]string{"solve", f.casePath, "--out", f.out}, flags...)...)
}

func (f solveFolder) path(name string) string { return filepath.Join(f.out, name) }

func (f solveFolder) read(name string) string {
	GinkgoHelper()
	data, err := os.ReadFile(f.path(name))
	Expect(err).NotTo(HaveOccurred())
	return string(data)
}

func (f solveFolder) records(name string) [][]string {
	GinkgoHelper()
	records, err := csv.NewReader(strings.NewReader(f.read(name))).ReadAll()
	Expect(err).NotTo(HaveOccurred())
	return records
}

func (f solveFolder) number(name string, row, column int) float64 {
	GinkgoHelper()
	x, err := strconv.ParseFloat(f.records(name)[row][column], 64)
	Expect(err).NotTo(HaveOccurred())
	return x
}

type solveSummary struct {
	Format, Unknowns, Steps int
	Stable                  *bool
	BlewUp                  bool     `json:"blew_up"`
	Growth                  *float64 `json:"growth_per_step"`
	Warnings                []string
}

func (f solveFolder) summary() (s solveSummary) {
	GinkgoHelper()
	Expect(json.Unmarshal([]byte(f.read("summary.json")), &s)).To(Succeed())
	return s
}

// contents returns every file of the output, by its relative path.
func (f solveFolder) contents() map[string]string {
	GinkgoHelper()
	files := map[string]string{}
	Expect(fs.WalkDir(os.DirFS(f.out), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[name] = f.read(name)
		}
		return err
	})).To(Succeed())
	return files
}

var _ = Describe("tdie solve", func() {
	It("writes the tables, the summary, the plots and the series", func() {
		f := newSolveFolder("steps = 400\n[output]\nvtk_every = 100\n")
		got := f.solve()
		Expect(got.status).To(Equal(holds), got.stderr)
		Expect(got.stdout).To(ContainSubstring("stable"))

		s := f.summary()
		Expect([]int{s.Format, s.Unknowns, s.Steps}).To(Equal([]int{1, 120, 400}))
		Expect(s.Stable).To(HaveValue(BeTrue()))
		Expect(s.Growth).To(HaveValue(BeNumerically("<", 0)))

		rcs := f.records("rcs.csv")
		Expect(rcs).To(HaveLen(1 + 2*3*2))
		Expect(rcs[0][:5]).To(Equal([]string{"frequency_hz", "theta_deg", "phi_deg", "rcs_m2", "rcs_dbsm"}))
		Expect(rcs[5][:3]).To(Equal([]string{"40000000", "90", "90"}))
		total := f.number("rcs.csv", 5, 3)
		Expect(f.number("rcs.csv", 5, 4)).To(BeNumerically("~", 10*math.Log10(total), 1e-12))
		Expect(f.number("rcs.csv", 5, 7)).To(BeNumerically("~", total, 1e-9*total), "the H-plane is polarized along φ̂")

		current := f.records("current.csv")
		Expect(current).To(HaveLen(1 + 400))
		Expect(current[0][:4]).To(Equal([]string{"step", "time_s", "norm_a_per_m", "probe1_x_a_per_m"}))
		Expect(f.number("current.csv", 101, 1)).To(BeNumerically("~", 100/(20*99e6), 1e-20))

		for _, plot := range []string{"current.svg", "probes.svg", "rcs.svg"} {
			Expect(f.read(plot)).To(ContainSubstring("<svg"))
		}
		Expect(strings.Count(f.read("surface.pvd"), "<DataSet")).To(Equal(4))
		Expect(f.path("surface/step-00000300.vtu")).To(BeARegularFile())
	})

	It("exits 1 on a blow-up, keeps the traces and leaves no earlier run's results", func() {
		f := newSolveFolder("steps = 300\n[monostatic]\n[output]\nvtk_every = 150\n")
		Expect(f.solve().status).To(Equal(holds))
		Expect(os.WriteFile(f.path("notes.txt"), nil, 0o644)).To(Succeed())

		f.set("steps = 5000\nalpha = 0\nexpansion_order = 2\n[output]\nvtk_every = 0\n")
		got := f.solve()
		Expect(got.status).To(Equal(failed))
		Expect(got.stderr).To(ContainSubstring("blew up"))
		s := f.summary()
		Expect(s.Stable).To(HaveValue(BeFalse()))
		Expect(s.BlewUp).To(BeTrue())
		Expect(s.Steps).To(BeNumerically("<", 5000))
		Expect(f.records("current.csv")).To(HaveLen(1 + s.Steps))
		Expect(slices.Collect(maps.Keys(f.contents()))).To(ConsistOf("current.csv", "current.svg", "probes.svg", "summary.json", "notes.txt"))
	})

	It("warns of a run that is too short, and claims neither a verdict nor a rate", func() {
		f := newSolveFolder("steps = 1\n")
		got := f.solve()
		Expect(got.status).To(Equal(holds))
		Expect(got.stderr).To(And(ContainSubstring("died away"), ContainSubstring("undecided")))
		Expect(f.read("summary.json")).To(And(ContainSubstring(`"stable": null`), ContainSubstring(`"growth_per_step": null`)))
		Expect(f.summary().Warnings).To(HaveLen(2))
	})

	It("finds an output folder that cannot be written", func() {
		f := newSolveFolder("")
		f.out = filepath.Join(f.casePath, "out")
		got := f.solve()
		Expect(got.status).To(Equal(badInput))
		Expect(got.stderr).To(ContainSubstring("output folder"))
	})

	It("stops if a frame cannot be written, with no checkpoint that would skip it", func() {
		f := newSolveFolder("")
		Expect(os.MkdirAll(f.path("surface/step-00000000.vtu/occupied"), 0o755)).To(Succeed())
		got := f.solve()
		Expect(got.status).To(Equal(badInput))
		Expect(got.stderr).To(ContainSubstring("step-00000000.vtu"))
		Expect(f.contents()).To(BeEmpty())
	})

	DescribeTable("refuses before any work", func(settings, cause string, flags ...string) {
		f := newSolveFolder(settings)
		got := f.solve(flags...)
		Expect(got.status).To(Equal(badInput))
		Expect(got.stderr).To(ContainSubstring(cause))
		Expect(f.out).NotTo(BeAnExistingFile())
	},
		Entry("a misspelt key", "stepz = 3\n", "case.toml"),
		Entry("no output folder", "", "--out", "--out", ""),
		Entry("a shard with no sweep", "", "no [monostatic]", "--shard", "1/2"),
		Entry("more shards than directions", smallSweep, "cannot be split", "--shard", "1/4"),
		Entry("a shard out of range", smallSweep, "I/N", "--shard", "3/2"))

	It("joins the shards of one case into the whole sweep's table", func() {
		whole, f := newSolveFolder("steps = 400\n"+smallSweep), newSolveFolder("steps = 300\n"+smallSweep)
		Expect(whole.solve().status).To(Equal(holds))
		Expect(f.solve("--shard", "1/2").status).To(Equal(holds))

		f.set("steps = 400\n" + smallSweep)
		Expect(f.solve("--shard", "2/2").stdout).To(ContainSubstring("1 of 2 shards have yet to finish"), "shard 1 is of another case")
		Expect(f.path("monostatic.csv")).NotTo(BeAnExistingFile())
		Expect(f.solve("--shard", "1/2").stdout).To(ContainSubstring("Joined all 2 shards"))

		want, got := whole.records("monostatic.csv"), f.records("monostatic.csv")
		Expect(got).To(HaveLen(1 + 3*2*2))
		for row := 1; row < len(got); row++ {
			Expect(got[row][:3]).To(Equal(want[row][:3]))
			Expect(got[row][9]).To(Equal(want[row][9]))
			Expect(f.number("monostatic.csv", row, 4)).To(BeNumerically("~", whole.number("monostatic.csv", row, 4), 1e-3))
		}
	})

	It("has examples that load without a warning", func() {
		paths, err := filepath.Glob("../../docs/examples/*.toml")
		Expect(err).NotTo(HaveOccurred())
		Expect(paths).NotTo(BeEmpty())
		for _, path := range paths {
			Expect(casefile.Load(path)).To(HaveField("Warnings", BeEmpty()))
		}
	})
})
