package fileio_test

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/tdie/tdie/solver/fileio"
)

func TestFileio(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "Files")
}

var _ = Describe("Text", func() {
	DescribeTable("decodes, with any line ending", func(enc encoding.Encoding) {
		for _, text := range []string{"angle = 90\n# 90°\n", "θ,σ\n1,2\n", "°C\n1\n"} {
			for _, ending := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
				saved, err := enc.NewEncoder().String(strings.ReplaceAll(text, "\n", ending))
				Expect(err).NotTo(HaveOccurred())
				Expect(string(fileio.Text([]byte(saved)))).To(Equal(text), "ending %q", ending)
			}
		}
	},
		Entry("UTF-8", unicode.UTF8),
		Entry("marked UTF-8", unicode.UTF8BOM),
		Entry("marked UTF-16LE", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		Entry("marked UTF-16BE", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		Entry("UTF-16LE", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		Entry("UTF-16BE", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		Entry("marked UTF-32LE", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		Entry("marked UTF-32BE", utf32.UTF32(utf32.BigEndian, utf32.UseBOM)),
	)
	It("leaves the bytes of a legacy code page, and drops the DOS end mark", func() {
		Expect(fileio.Text([]byte("\xb0C\xff\r\n\x1a"))).To(Equal([]byte("\xb0C\xff\n")))
	})
})

var _ = Describe("a file", func() {
	var dir, path string
	BeforeEach(func() {
		dir = GinkgoT().TempDir()
		path = filepath.Join(dir, "result.txt")
		Expect(os.WriteFile(path, []byte("old"), 0o644)).To(Succeed())
	})
	writeNew := func(result error) func(io.Writer) error {
		return func(w io.Writer) error {
			_, err := io.WriteString(w, strings.Repeat("new", 10_000))
			Expect(os.ReadFile(path)).To(BeEquivalentTo("old"))
			return errors.Join(err, result)
		}
	}

	It("is read up to its limit, and refused past it", func() {
		Expect(fileio.Read(path, 3)).To(BeEquivalentTo("old"))
		Expect(fileio.Read(path, 2)).Error().To(MatchError(HavePrefix(path + ": the file is larger")))
	})
	It("is named when it is missing or a folder", func() {
		Expect(fileio.Read(path+"x", 3)).Error().To(And(MatchError(fs.ErrNotExist), MatchError(HavePrefix(path+"x: "))))
		Expect(fileio.Read(dir, 1<<20)).Error().To(MatchError(HavePrefix(dir + ": ")))
	})
	It("is replaced only when the new one is whole", func() {
		Expect(fileio.Write(path, writeNew(nil))).To(Succeed())
		Expect(os.ReadFile(path)).To(HaveLen(30_000))
		Expect(os.ReadDir(dir)).To(HaveLen(1))
	})
	It("survives a failed write, which leaves nothing behind", func() {
		Expect(fileio.Write(path, writeNew(io.ErrShortWrite))).To(MatchError(io.ErrShortWrite))
		Expect(os.ReadFile(path)).To(BeEquivalentTo("old"))
		Expect(os.ReadDir(dir)).To(HaveLen(1))
	})
	It("is found in the way of an output folder", func() {
		Expect(fileio.PrepareDir(filepath.Join(path, "out"))).To(MatchError(ContainSubstring("cannot create the output folder")))
		Expect(fileio.PrepareDir(filepath.Join(dir, "a", "b"))).To(Succeed())
		Expect(os.ReadDir(filepath.Join(dir, "a", "b"))).To(BeEmpty())
	})
})
