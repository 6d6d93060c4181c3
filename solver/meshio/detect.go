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

const supported = "use Gmsh, STL, OBJ, PLY, Nastran or UNV"

// textReader fills the soup from a file of one format.
type textReader func(*soup, *scanner) error

// textFormats says how each format is recognised: by a signature in the file, or by its name.
var textFormats = []struct {
	signature  *regexp.Regexp
	extensions []string
	read       textReader
}{
	{
		signature:  regexp.MustCompile(`(?im)^\s*\$MeshFormat(\s*$|\s+\d)`),
		extensions: []string{".msh", ".msh2", ".msh4", ".gmsh"}, read: readGmsh,
	},
	{
		signature:  plySignature,
		extensions: []string{".ply"}, read: readPLY,
	},
	{
		signature:  regexp.MustCompile(`(?im)\A\s*solid\b|^\s*facet\s+normal\b`),
		extensions: []string{".stl"}, read: readSTL,
	},
	{
		signature:  regexp.MustCompile(`(?m)^\s*-1\s*\n\s*\d+\s*$`),
		extensions: []string{".unv", ".uff"}, read: readUNV,
	},
	{
		signature:  regexp.MustCompile(`(?im)^\s*(BEGIN\s+BULK|(GRID|CTRIA[36]|CQUAD[48])[*,\s]+\d|INCLUDE\s*')`),
		extensions: []string{".bdf", ".nas", ".dat", ".blk", ".fem"}, read: readNastran,
	},
	{
		signature:  regexp.MustCompile(`(?im)^\s*v\s+[-+.\d]`),
		extensions: []string{".obj"}, read: readOBJ,
	},
}

var binaryGmsh = regexp.MustCompile(`(?i)\$MeshFormat\s+[\d.]+[ \t]+1[ \t]+\d`)

// notMeshes are files that are often mistaken for meshes, with what to do about each.
var notMeshes = []struct{ prefix, cause string }{
	{prefix: "\x1f\x8b", cause: "the file is compressed with gzip: unpack it first"},
	{prefix: "PK\x03\x04", cause: "the file is a zip archive: unpack it first"},
	{prefix: "ISO-10303-21", cause: "the file is STEP geometry, not a mesh: mesh its surface first"},
	{prefix: "version https://git-lfs", cause: "the file is a Git LFS pointer: fetch its contents first"},
	{prefix: "$NOD", cause: "Gmsh format 1 is not supported: save as 2.2 or 4.1"},
}

// unsupportedFormats are recognised only to be refused by name. Some share an extension
// with a format that is read.
var unsupportedFormats = []struct {
	signature *regexp.Regexp
	cause     string
}{
	{
		signature: regexp.MustCompile(`(?im)^\s*MESH\b.*\bdimension\b.*\bElemType\b`),
		cause:     "the file is a GiD mesh, which is not supported: export it from GiD as Nastran or STL",
	},
	{
		signature: regexp.MustCompile(`(?im)^\s*[#%].*\bCOMSOL\b|^\s*4 Mesh\s*(#|$)`),
		cause:     comsol,
	},
	{
		signature: regexp.MustCompile(`\A\s*\((0|1|2|10) `),
		cause:     "the file is a Fluent mesh, which is not supported: " + supported,
	},
	{
		signature: regexp.MustCompile(`(?im)^\*NODE\b`),
		cause:     "the file is an Abaqus or LS-DYNA deck, which is not supported: " + supported,
	},
	{
		signature: regexp.MustCompile(`\A# vtk DataFile|<VTKFile`),
		cause:     "the file is a VTK file, which is not supported: " + supported,
	},
}

const comsol = "the file is a COMSOL file, which is not supported: export the mesh from COMSOL as Nastran, STL or PLY"

// read recognises the format of a file and fills the soup from it.
func (s *soup) read(name string, data []byte) error {
	if len(data) > MaxBytes {
		return fmt.Errorf("the file is larger than the limit of %d MiB", MaxBytes>>20)
	}
	raw := data[:min(len(data), sniffBytes)]
	if binaryGmsh.Match(raw) {
		return readGmsh(s, &scanner{text: string(data), soup: s})
	}
	if binaryPLY.Match(raw) {
		return readPLY(s, &scanner{text: string(data), soup: s})
	}
	if isBinarySTL(data) {
		return readBinarySTL(s, data)
	}
	return s.readText(strings.ToLower(filepath.Ext(name)), data)
}

// readText reads a file that has no sure sign of a binary format, or says what else it is.
func (s *soup) readText(extension string, data []byte) error {
	raw := data[:min(len(data), sniffBytes)]
	if extension == ".mph" || extension == ".mphbin" || extension == ".mphtxt" {
		return errors.New(comsol)
	}
	head := fileio.Text(raw)
	for _, l := range notMeshes {
		if bytes.HasPrefix(head, []byte(l.prefix)) {
			return errors.New(l.cause)
		}
	}
	if len(data) == len(raw) && len(bytes.TrimSpace(head)) == 0 {
		return errors.New("the file is empty")
	}
	read := readerByContent(head, extension)
	// A binary STL of the wrong length. Its header may well begin with "solid".
	if extension == ".stl" && bytes.IndexByte(raw, 0) >= 0 && !isText(head, read != nil) {
		return readBinarySTL(s, data)
	}
	if read == nil {
		for _, f := range unsupportedFormats {
			if f.signature.Match(head) {
				return errors.New(f.cause)
			}
		}
		read = readerByName(extension)
	}
	if read != nil {
		return read(s, &scanner{text: string(fileio.Text(data)), soup: s})
	}
	return errors.New("the format is not recognised: " + supported)
}

// isText reports whether a file with zero bytes is text all the same. Its format must
// have been recognised, and the zeros be due to a wide encoding, or strays in an ASCII STL.
func isText(head []byte, recognised bool) bool {
	return recognised && (bytes.IndexByte(head, 0) < 0 || bytes.Contains(bytes.ToLower(head), []byte("endloop")))
}

// readerByContent returns the reader whose signature appears in the head of a file, or
// nil. If several appear, the extension chooses.
func readerByContent(head []byte, extension string) (read textReader) {
	for _, f := range textFormats {
		if named := slices.Contains(f.extensions, extension); (named || read == nil) && f.signature.Match(head) {
			read = f.read
		}
	}
	return read
}

func readerByName(extension string) textReader {
	for _, f := range textFormats {
		if slices.Contains(f.extensions, extension) {
			return f.read
		}
	}
	return nil
}
