package certify

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"time"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
)

var _ = Describe("Provenance", func() {
	It("takes a commit from the build only if it is this module's", func() {
		stamp := []debug.BuildSetting{{Key: "vcs.revision", Value: "abc"}}
		ours := debug.Module{Path: modulePath, Version: "v0.0.0-20260102030405-0123456789ab"}
		theirs := debug.Module{Path: "example.com/other", Version: "v1.0.0"}
		Expect(stamped(&debug.BuildInfo{Main: ours, Settings: stamp}).Commit).To(Equal("abc"))
		Expect(stamped(&debug.BuildInfo{Main: theirs, Settings: stamp}).Commit).To(Equal(unknown))
		Expect(stamped(&debug.BuildInfo{Main: theirs, Settings: stamp, Deps: []*debug.Module{&ours}}).Commit).To(Equal("0123456789ab"))
	})

	It("takes the commit that make linked in", func() {
		DeferCleanup(func() { linked = "" })
		linked = "abc"
		Expect(stamped(&debug.BuildInfo{})).To(And(HaveField("Commit", "abc"), HaveField("Uncommitted", BeEmpty())))
		linked = "abc-dirty"
		Expect(stamped(&debug.BuildInfo{})).To(And(HaveField("Commit", "abc"), HaveField("Uncommitted", HaveLen(1))))
	})

	It("follows a checkout's changes, and not a run's own output", func() {
		if _, err := exec.LookPath("git"); err != nil {
			Skip("git is not installed")
		}
		root := GinkgoT().TempDir()
		write := func(name, text string) {
			Expect(os.WriteFile(filepath.Join(root, name), []byte(text), 0o644)).To(Succeed())
		}
		describe := func() []string {
			p, ok := checkout(root)
			Expect(ok).To(BeTrue())
			Expect(p.Commit).To(MatchRegexp("^[0-9a-f]{40,}$"))
			return append(p.Uncommitted, p.Digest)
		}
		write("rule.go", "1")
		for _, args := range [][]string{
			{"init"}, {"add", "."},
			{"-c", "user.name=A", "-c", "user.email=a@example.com", "-c", "commit.gpgsign=false", "commit", "--no-verify", "-m", "First"},
		} {
			_, ok := git(root, args...)
			Expect(ok).To(BeTrue(), "git %v", args)
		}
		write("results.json", "{}")
		Expect(describe()).To(Equal([]string{""}))
		write("rule.go", "2")
		write("new.go", "")
		changed := describe()
		Expect(changed[:2]).To(Equal([]string{"new.go", "rule.go"}))
		write("rule.go", "3")
		Expect(describe()).NotTo(Equal(changed))

		By("passing over a repository that merely holds the source")
		Expect(os.Mkdir(filepath.Join(root, "vendored"), 0o755)).To(Succeed())
		_, ok := checkout(filepath.Join(root, "vendored"))
		Expect(ok).To(BeFalse())

		By("passing over source that is newer than the program")
		write("tdie", "")
		program, old := filepath.Join(root, "tdie"), time.Now().Add(-time.Hour)
		Expect(builtFrom(program, root)).To(BeTrue())
		Expect(os.Chtimes(program, old, old)).To(Succeed())
		Expect(builtFrom(program, root)).To(BeFalse())
	})
})
