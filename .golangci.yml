version: "2"
linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - gocritic
    - misspell
    - nilerr
    - revive
    - unconvert
    - unparam
  settings:
    depguard: # docs/architecture.md gives the reasons.
      rules:
        no-power-terms:
          list-mode: lax
          files:
            - "**/internal/base/**"
            - "**/internal/mip/**"
          deny:
            - {pkg: github.com/eca-solver/eca/referencemodel, desc: base and mip hold no power terms}
        one-door-to-the-engine:
          list-mode: lax
          files:
            - "$all"
            - "!$test"
            - "!**/internal/testkit/**"
            - "!**/internal/tools/**"
            - "!**/internal/engine/**"
            - "!**/referencemodel/scuc/**"
          deny:
            - {pkg: github.com/eca-solver/eca/internal/engine, desc: solve through referencemodel/scuc}
        few-users-of-solvers:
          list-mode: lax
          files:
            - "$all"
            - "!$test"
            - "!**/internal/testkit/**"
            - "!**/internal/tools/**"
            - "!**/internal/mip/**"
            - "!**/internal/engine/**"
            - "!**/internal/rtsced/**"
            - "!**/internal/check/literal/**"
            - "!**/internal/cli/**"
            - "!**/referencemodel/casefile/**" # for the version of HiGHS
          deny:
            - {pkg: github.com/eca-solver/eca/internal/mip, desc: solve through referencemodel/scuc}
        checks-stand-apart:
          list-mode: lax
          files:
            - "**/internal/check/**"
          deny:
            - {pkg: github.com/eca-solver/eca/internal/engine, desc: a check shares no algebra with the model}
        checks-have-their-own-flows:
          list-mode: lax
          files:
            - "**/internal/check/**"
            - "!$test"
          deny:
            - {pkg: github.com/eca-solver/eca/internal/grid, desc: a check works out its own flows}
        formats-never-solve:
          list-mode: lax
          files:
            - "**/internal/format/**"
            - "!$test"
          deny:
            - {pkg: github.com/eca-solver/eca/internal/engine, desc: a format never solves}
            - {pkg: github.com/eca-solver/eca/referencemodel/scuc, desc: a format never solves}
            - {pkg: github.com/eca-solver/eca/internal/analysis, desc: a format never solves}
        markets-read-no-files:
          list-mode: lax
          files:
            - "**/internal/market/**"
            - "!$test"
          deny:
            - {pkg: github.com/eca-solver/eca/internal/format, desc: a market works on systems alone}
            - {pkg: github.com/eca-solver/eca/internal/job, desc: a market works on systems alone}
            - {pkg: github.com/eca-solver/eca/internal/ames, desc: AMES is one set of rules among others}
        studies-make-no-pages:
          list-mode: lax
          files:
            - "**/internal/study/**"
          deny:
            - {pkg: github.com/eca-solver/eca/internal/report, desc: draw with base/chart}
        product-only:
          list-mode: lax
          files:
            - "$all"
            - "!$test"
            - "!**/internal/testkit/**"
            - "!**/internal/tools/**"
          deny:
            - {pkg: github.com/eca-solver/eca/internal/testkit, desc: only tests and tools import this}
            - {pkg: github.com/eca-solver/eca/internal/tools, desc: only tests and tools import this}
    errcheck:
      exclude-functions: # A bufio.Writer keeps its first error for Flush.
        - (*bufio.Writer).Write
        - (*bufio.Writer).WriteByte
        - (*bufio.Writer).WriteString
  exclusions:
    presets:
      - std-error-handling
formatters:
  enable:
    - gofmt
