package guide

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
)

func TestGuide(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "guide")
}

const checkout = "../../.."

func need(programs ...string) {
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			Skip(program + " is not installed")
		}
	}
}

var inherited = regexp.MustCompile(`^(PATH|HOME|TMPDIR|XDG_CACHE_HOME|XDG_CONFIG_HOME|GO\w+|CGO_\w+|CC|TDIE_KERNEL)=`)

// readersEnvironment keeps only what the tools need. CI=true would stop a blessing, and
// the variables of an enclosing make or git hook would point at the real checkout.
func readersEnvironment() []string {
	flags, err := exec.Command("go", "env", "GOFLAGS").Output()
	Expect(err).NotTo(HaveOccurred())
	env := slices.DeleteFunc(os.Environ(), func(setting string) bool { return !inherited.MatchString(setting) })
	return append(env, "LC_ALL=C", "GOWORK=off", "GIT_CONFIG_GLOBAL="+os.DevNull, "GIT_CONFIG_NOSYSTEM=1",
		"GOFLAGS=-vet=off "+strings.TrimSpace(string(flags))) // make lint has vetted the same code
}

// scratchFolder has the same path each time, unless that is taken: Go's build cache is
// keyed by path, so a new one would compile the whole module again.
func scratchFolder() string {
	dir := filepath.Join(os.TempDir(), "tdie-guide")
	if os.Mkdir(dir, 0o700) != nil {
		return GinkgoT().TempDir()
	}
	DeferCleanup(os.RemoveAll, dir)
	return dir
}

// freshClone copies the checkout's source, as it is now, into a repository of its own.
// It leaves out this package, so that no command of the guide can run the guide.
func freshClone(env []string) string {
	dir := scratchFolder()
	for _, name := range []string{"ci", "cmd", "docs", "goldens", "solver", "suites", "verify"} {
		Expect(os.CopyFS(filepath.Join(dir, name), os.DirFS(filepath.Join(checkout, name)))).To(Succeed())
	}
	for _, name := range []string{".gitignore", "Makefile", "go.mod", "go.sum", "source.go"} {
		data, err := os.ReadFile(filepath.Join(checkout, name))
		Expect(err).NotTo(HaveOccurred())
		Expect(os.WriteFile(filepath.Join(dir, name), data, 0o644)).To(Succeed())
	}
	Expect(os.RemoveAll(filepath.Join(dir, "ci", "internal", "guide"))).To(Succeed())
	commit := exec.Command("sh", "-c", "git init -q && git add . && git -c user.name=Reader -c user.email=reader@example.com commit -qm Copy")
	commit.Dir, commit.Env = dir, env
	output, err := commit.CombinedOutput()
	Expect(err).NotTo(HaveOccurred(), "%s", output)
	return dir
}

var _ = Describe("docs/guide.md", func() {
	It("shows what its commands really do in a fresh clone", func(ctx SpecContext) {
		need("sh", "make", "git")
		page, err := os.ReadFile(filepath.Join(checkout, "docs", "guide.md"))
		Expect(err).NotTo(HaveOccurred())
		steps, err := Parse(string(page))
		Expect(err).NotTo(HaveOccurred())
		Expect(steps).To(ContainElement(HaveField("File", HavePrefix("solver/"))), "it must make a numerical change")
		env := readersEnvironment()
		if err := Follow(ctx, steps, freshClone(env), env); err != nil {
			Fail("docs/guide.md, " + err.Error()) // a matcher would cut the output short
		}
	})
})

var _ = Describe("A page", func() {
	const page = "Prose.\n```diff\n--- result\n-pass 0.2393 of 1.2\n+DRIFT 0.2393 of 1.2\n```\n" +
		"```console\n$ cat result; exit 3\nfirst ...\n...\nDRIFT  0.2393 of 1.2\n7 drifted\n$ echo $?\n3\n```\n"
	follow := func(ctx SpecContext, from, to string) error {
		need("sh")
		Expect(page).To(ContainSubstring(from))
		dir := GinkgoT().TempDir()
		Expect(os.WriteFile(filepath.Join(dir, "result"), []byte("first line\nsecond\n\npass 0.2393 of 1.2\n7 drifted\n"), 0o644)).To(Succeed())
		steps, err := Parse(strings.Replace(page, from, to, 1))
		if err != nil {
			return err
		}
		return Follow(ctx, steps, dir, os.Environ())
	}

	DescribeTable("is right", func(ctx SpecContext, from, to string) { Expect(follow(ctx, from, to)).To(Succeed()) },
		Entry("as it is", "", ""),
		Entry("with a last digit rounded the other way", "  0.2393", "  0.2394"),
		Entry("with an elision of nothing", "7 drifted", "...\n7 drifted\n..."),
	)

	DescribeTable("is wrong", func(ctx SpecContext, from, to, cause string) {
		Expect(follow(ctx, from, to)).To(MatchError(ContainSubstring(cause)))
	},
		Entry("in a word", "DRIFT  ", "pass  ", `line 8: cat result; exit 3: it does not print "pass 0.2393 of 1.2"`),
		Entry("in a value", "  0.2393", "  0.2395", "does not print"),
		Entry("in a limit", "1.2\n7", "1.3\n7", "does not print"),
		Entry("in a count", "7 drifted", "8 drifted", "does not print"),
		Entry("in the order of its lines", "DRIFT  0.2393 of 1.2\n7 drifted", "7 drifted\nDRIFT  0.2393 of 1.2", "does not print"),
		Entry("if it drops a line unmarked", "...\n...\n", "...\n", "does not print"),
		Entry("if it drops the last line", "7 drifted\n", "", "more than is shown"),
		Entry("in an exit status", "\n3\n", "\n1\n", `does not print "1"`),
		Entry("if it hides a failure", "$ echo $?\n3\n", "", "exit status 3"),
		Entry("if its edit does not apply", "-pass", "-fail", "occurs 0 times"),
		Entry("if a block cannot be tested", "```console", "```sh", "line 7: only console and diff"),
		Entry("if output has no command", "$ cat", "cat", "belongs to no command"),
	)
})
