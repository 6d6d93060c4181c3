version: "2"
linters:
  default: standard
  enable: [errorlint, ginkgolinter, misspell, nilerr, unconvert, unparam, wastedassign]
  settings:
    staticcheck:
      dot-import-whitelist: [github.com/onsi/ginkgo/v2, github.com/onsi/gomega]
formatters:
  enable: [gofmt]
