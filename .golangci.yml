version: "2"
linters:
  default: standard
  enable: [copyloopvar, errorlint, gocritic, gocyclo, intrange, nilerr, revive, unconvert, unparam]
  settings:
    gocyclo:
      min-complexity: 26
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable: [gofmt]
