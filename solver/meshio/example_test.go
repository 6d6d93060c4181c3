package meshio_test

import (
	"fmt"
	"log"

	"github.com/tdie/tdie/solver/meshio"
)

func ExampleRead() {
	f, err := meshio.Read("testdata/samples/sphere-binary.stl", meshio.Centimetre)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %d unknowns, %.2f m across\n", f.Format, f.Mesh.Unknowns(), f.Mesh.Diameter())
	fmt.Println(f.Repairs.List())
	// Output:
	// STL binary: 231 unknowns, 0.02 m across
	// [welded 383 coincident vertices]
}

func ExampleParse() {
	_, err := meshio.Parse("fin.obj", []byte("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 4\n"), meshio.Metre)
	fmt.Println(err)
	// Output: fin.obj: line 4: the face names vertex 4, but the file has 3
}
