package lagged

import (
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
)

func TestLagged(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "lagged")
}
