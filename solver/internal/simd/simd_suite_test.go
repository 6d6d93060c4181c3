package simd

import (
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
)

func TestSIMD(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "simd")
}
