package casefile_test

import (
	"fmt"
	"log"

	"github.com/tdie/tdie/solver/casefile"
)

func ExampleLoad() {
	f, err := casefile.Load("testdata/sphere.toml")
	if err != nil {
		log.Fatal(err)
	}
	c := f.Case
	fmt.Println(c.Mesh.Unknowns(), "unknowns,", len(c.Frequencies)*len(c.Directions), "rows of RCS")
	// Output: 120 unknowns, 18 rows of RCS
}
