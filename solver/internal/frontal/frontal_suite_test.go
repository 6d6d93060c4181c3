package frontal

import (
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
)

func TestFrontal(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "frontal")
}
