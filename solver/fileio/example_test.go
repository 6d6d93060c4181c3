package fileio_test

import (
	"fmt"

	"github.com/tdie/tdie/solver/fileio"
)

func ExampleText() {
	utf16 := []byte("\xff\xfeo\x00k\x00\r\x00\n\x00")
	fmt.Printf("%q\n", fileio.Text(utf16))
	// Output: "ok\n"
}
