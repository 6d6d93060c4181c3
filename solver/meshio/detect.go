package meshio

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/tdie/tdie/solver/fileio"
)

// sniffBytes is how much of a file is searched for its format's signature.
const sniffBytes = 64 << 10

const supported = "use Gmsh, STL, OBJ, Nastran or UNV"

var textFormats = []struct {
	signature  *regexp.Regexp
	extensions []string
	read       func(*soup, *scanner) error
}{
	{regexp.MustCompile(`(?im)^\s*\$MeshFormat\s*$`), []string{".msh", ".msh2", ".msh4", ".gmsh"}, readGmsh},
	{regexp.MustCompile(`(?im)\A\s*solid\b|^\s*facet\s+normal\b`), []string{".stl"}, readSTL},
	{regexp.MustCompile(`(?m)^\s*-1\s*\n\s*\d+\s*$`), []string{".unv", ".uff"}, readUNV},
	{regexp.MustCompile(`(?im)^\s*(BEGIN\s+BULK|(GRID|CTRIA[36]|CQUAD[48])[*,\s]+\d)`), []string{".bdf", ".nas", ".dat", ".blk", ".fem"}, readNastran},
	{regexp.MustCompile(`(?im)^\s*v\s+[-+.\d]`), []string{".obj"}, readOBJ},
}

var binaryGmsh = regexp.MustCompile(`(?i)\$MeshFormat\s+[\d.]+[ \t]+1[ \t]+\d`)

// lookalikes are files that users take for meshes, with what to do about each.
var lookalikes = []struct{ prefix, cause string }{
	{"\x1f\x8b", "the file is compressed with gzip: unpack it first"},
	{"PK\x03\x04", "the file is a zip archive: unpack it first"},
	{"ISO-10303-21", "the file is STEP geometry, not a mesh: mesh its surface first"},
	{"version https://git-lfs", "the file is a Git LFS pointer: fetch its contents first"},
	{"$NOD", "Gmsh format 1 is not supported: save as 2.2 or 4.1"},
	{"ply\n", "PLY is not supported: " + supported},
}

// read recognises the format of a file and fills the soup from it.
func (s *soup) read(name string, data []byte) error {
	if len(data) > MaxBytes {
		return fmt.Errorf("the file is larger than the limit of %d MiB", MaxBytes>>20)
	}
	raw := data[:min(len(data), sniffBytes)]
	if binaryGmsh.Match(raw) {
		return readGmsh(s, &scanner{text: string(data), soup: s})
	}
	if isBinarySTL(data) {
		return readBinarySTL(s, data)
	}
	head := fileio.Text(raw)
	for _, l := range lookalikes {
		if bytes.HasPrefix(head, []byte(l.prefix)) {
			return errors.New(l.cause)
		}
	}
	if len(data) == len(raw) && len(bytes.TrimSpace(head)) == 0 {
		return errors.New("the file is empty")
	}
	extension := strings.ToLower(filepath.Ext(name))
	read := readerByContent(head)
	// A binary STL of the wrong length. Its header may well begin with "solid".
	if extension == ".stl" && bytes.IndexByte(raw, 0) >= 0 && !textual(head, read != nil) {
		return readBinarySTL(s, data)
	}
	if read == nil {
		read = readerByName(extension)
	}
	if read != nil {
		return read(s, &scanner{text: string(fileio.Text(data)), soup: s})
	}
	return errors.New("the format is not recognised: " + supported)
}

// textual reports whether the zero bytes of a recognised file were only its
// encoding, or strays in an ASCII STL.
func textual(head []byte, recognised bool) bool {
	return recognised && (bytes.IndexByte(head, 0) < 0 || bytes.Contains(bytes.ToLower(head), []byte("endloop")))
}

func readerByContent(head []byte) func(*soup, *scanner) error {
	for _, f := range textFormats {
		if f.signature.Match(head) {
			return f.read
		}
	}
	return nil
}

func readerByName(extension string) func(*soup, *scanner) error {
	for _, f := range textFormats {
		if slices.Contains(f.extensions, extension) {
			return f.read
		}
	}
	return nil
}
