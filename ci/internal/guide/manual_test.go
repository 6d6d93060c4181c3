package guide

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/verify/golden"
)

var (
	link        = regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]*))?\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
	goBlock     = regexp.MustCompile("(?s)```go\n(.*?)```")
	sphereRow   = regexp.MustCompile(`│ small: (.*) \(dB\) +│.*│.*│ +(\S+) │ pass`)
)

func read(path ...string) string {
	GinkgoHelper()
	text, err := os.ReadFile(filepath.Join(path...))
	Expect(err).NotTo(HaveOccurred())
	return string(text)
}

// brokenLinks returns the links of a page in a folder that lead to no file, or to no heading of it.
func brokenLinks(dir, page string) (broken []string) {
	for _, l := range link.FindAllStringSubmatch(page, -1) {
		file, anchor, target := filepath.Join(dir, l[1]), l[2], page
		_, missing := os.Stat(file)
		if missing == nil && l[1] != "" && anchor != "" {
			target = read(file)
		}
		isAnchor := func(h []string) bool {
			return strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-") == anchor
		}
		if missing != nil || anchor != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(target, -1), isAnchor) {
			broken = append(broken, strings.Trim(l[0], "]()"))
		}
	}
	return broken
}

var _ = Describe("The manual", func() {
	It("has no link to a file or a heading that is not there", func() {
		pages, err := filepath.Glob(filepath.Join(checkout, "docs", "*.md"))
		Expect(pages, err).NotTo(BeEmpty())
		for _, page := range append(pages, filepath.Join(checkout, "README.md")) {
			Expect(brokenLinks(filepath.Dir(page), read(page))).To(BeEmpty(), page)
		}
	})

	It("would show such a link", func() {
		Expect(brokenLinks(checkout, "# The paper's\n[a](#the-papers) [b](#b) [c](README.md#limits) [d](README.md#d) [e](e.md)")).
			To(Equal([]string{"#b", "README.md#d", "e.md"}))
	})

	It("quotes the suite and its goldens in the README as they are", func() {
		readme := read(checkout, "README.md")
		Expect(tidy(strings.Split(read(checkout, "suites", "sphere_test.go"), "\n"))).
			To(ContainElements(tidy(strings.Split(goBlock.FindStringSubmatch(readme)[1], "\n"))))
		file, err := golden.Dir(filepath.Join(checkout, "goldens")).Load("sphere")
		Expect(err).NotTo(HaveOccurred())
		rows := sphereRow.FindAllStringSubmatch(readme, -1)
		Expect(rows).NotTo(BeEmpty())
		for _, row := range rows {
			Expect(fmt.Sprintf("%.4g", float64(file.Case("small").Pin(row[1]).Value[0]))).To(Equal(row[2]), row[1])
		}
	})
})
