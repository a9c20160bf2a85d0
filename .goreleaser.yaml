# goreleaser release --snapshot --clean builds every archive and wheel into dist/. It needs pip, which fetches HiGHS.
version: 2
project_name: eca

builds:
  - main: ./cmd/eca
    env: [CGO_ENABLED=0]
    flags: [-trimpath]
    ldflags: ["-s -w -X github.com/eca-solver/eca/internal/base/build.release=v{{ .Version }}"]
    mod_timestamp: "{{ .CommitTimestamp }}"
    # The platforms for which there is a ready-made HiGHS.
    targets: [linux_amd64, linux_arm64, darwin_amd64, darwin_arm64, windows_amd64]
    hooks:
      post: go run ./internal/tools/release {{ .Os }} {{ .Arch }} "{{ .Path }}" dist/beside/{{ .Os }}_{{ .Arch }} {{ .Version }} dist/wheels

archives:
  - formats: [tar.gz]
    format_overrides:
      - goos: windows
        formats: [zip]
    wrap_in_directory: true
    files:
      - src: dist/beside/{{ .Os }}_{{ .Arch }}/*
        strip_parent: true
      - LICENSE
      - README.md
      - docs/*

checksum:
  name_template: checksums.txt
  extra_files: [{glob: dist/wheels/*.whl}]

release:
  extra_files: [{glob: dist/wheels/*.whl}]

changelog:
  disable: true
