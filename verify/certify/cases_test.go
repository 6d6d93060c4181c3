package certify_test

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/verify/certify"
	"github.com/tdie/tdie/verify/result"
)

var _ = Describe("A folder of cases", func() {
	const name = "tétra <b>, v2"
	const mesh = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\n"
	const body = `[geometry]
mesh = "body.obj"
[wave]
center_hz = 120e6
bandwidth_hz = 119e6
[rcs]
frequencies_hz = [30e6, 50e6]
theta_deg = [0, 90, 180]
phi_deg = [0]
[solver]
alpha = 0
`
	var dir string
	write := func(file, text string) {
		Expect(os.WriteFile(filepath.Join(dir, file), []byte(text), 0o644)).To(Succeed())
	}
	run := func() (certify.Suite, *result.Run) {
		GinkgoHelper()
		suite, err := certify.Cases(dir)
		Expect(err).NotTo(HaveOccurred())
		run, err := suite.Run(context.Background(), certify.Options{})
		Expect(err).NotTo(HaveOccurred())
		return suite, throughFile(run)
	}
	verdict := func() result.Verdict {
		GinkgoHelper()
		_, r := run()
		GinkgoWriter.Println(said(r))
		return r.Verdict
	}
	BeforeEach(func() {
		dir = GinkgoT().TempDir()
		write("body.obj", mesh)
		write(name+".toml", body)
		write("summary.json", "{}")
	})

	It("is guarded by goldens beside it, which follow the problem and not its spelling", func() {
		suite, first := run()
		Expect(first.Verdict).To(Equal(result.Incomplete), said(first))
		Expect(suite.Bless(first, certify.BlessOptions{Reason: "first"})).Error().NotTo(HaveOccurred())
		Expect(filepath.Join(dir, name+".golden.json")).To(BeARegularFile())
		file, err := suite.Goldens.Load(name)
		Expect(err).NotTo(HaveOccurred())
		Expect(file.Cases[0].Pins).To(ContainElements(
			HaveField("Name", "growth rate"), HaveField("Name", HavePrefix("early current")), HaveField("Name", "bistatic RCS at 50 MHz")))

		By("saving both files another way, and changing the kernel")
		write("body.obj", strings.ReplaceAll(strings.ReplaceAll(mesh, "v 1 ", "v 1.000 "), "\n", "\r\n"))
		write(name+".toml", "\uFEFF# A comment\n"+strings.Replace(body, "120e6", "120000000", 1))
		GinkgoT().Setenv("TDIE_KERNEL", "stream")
		Expect(verdict()).To(Equal(result.Certified))

		By("moving a golden")
		file.Cases[0].Pin("bistatic RCS at 30 MHz").Value[2] *= 1.0001
		Expect(suite.Goldens.Save(file)).To(Succeed())
		Expect(verdict()).To(Equal(result.Drifted))

		By("moving a node of the mesh")
		write("body.obj", strings.Replace(mesh, "v 1 ", "v 1.01 ", 1))
		_, moved := run()
		Expect(moved.Verdict).To(Equal(result.Incomplete))
		Expect(moved.Problems).To(ConsistOf(ContainSubstring("different case")))
	})

	It("fails a case that is unstable", func() {
		write(name+".toml", body+"kernel = \"direct\"\nsteps = 3000\n")
		_, r := run()
		Expect(r.Verdict).To(Equal(result.Failed))
		Expect(said(r)).To(ContainSubstring("cannot grow"))
	})

	It("fails a run that was cut short", func() {
		write(name+".toml", body+"steps = 60\n")
		_, r := run()
		Expect(r.Verdict).To(Equal(result.Failed))
		Expect(said(r)).To(And(ContainSubstring("died away"), ContainSubstring("undecided")))
	})

	It("is refused for one bad case, by file and line", func() {
		write("other.TOML", body+"stepz = 5\n")
		Expect(certify.Cases(dir)).Error().To(MatchError(MatchRegexp(`other.TOML.*12`)))
		Expect(certify.Cases(filepath.Join(dir, "other.TOML"))).Error().To(MatchError(ContainSubstring("--only other")))
	})
})
