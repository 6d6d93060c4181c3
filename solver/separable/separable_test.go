package separable_test

import (
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
)

func TestSeparable(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "separable")
}
