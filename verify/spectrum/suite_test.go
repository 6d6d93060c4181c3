package spectrum

import (
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
)

func TestSpectrum(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "spectrum")
}
